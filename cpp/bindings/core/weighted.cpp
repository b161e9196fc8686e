#include "lazymc/front/weighted.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<MaxWeightClique> offer_max_weight_clique("MaxWeightClique");

}  // namespace lazymc::bindings
