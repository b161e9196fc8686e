#include "lazymc/front/maximal.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<MaximalCliques> offer_maximal_cliques("MaximalCliques");

}  // namespace lazymc::bindings
