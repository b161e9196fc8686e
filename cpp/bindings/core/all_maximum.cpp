#include "lazymc/front/all_maximum.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<AllMaxCliques> offer_all_max_cliques("AllMaxCliques");
const Offer<LargestCliqueByVertex> offer_largest_clique_by_vertex("LargestCliqueByVertex");
const Offer<CoreNumbers> offer_core_numbers("CoreNumbers");

}  // namespace lazymc::bindings
