#include "lazymc/front/independent.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<MaxIndependentSet> offer_max_independent_set("MaxIndependentSet");

}  // namespace lazymc::bindings
