// For tests: see lazymc/check/forced_method.hpp.
#include "lazymc/check/forced_method.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

struct ForceMethod {
  Forced method = Forced::none;
  LAZYMC_FIELDS(method)
};

// Answers with the method that was forced before.
inline ForceMethod compute(GraphView /*unused*/, ForceMethod request, Control& /*unused*/) {
  return {forced_method.exchange(request.method)};
}

const Offer<ForceMethod> offer_force_method("ForceMethod");

}  // namespace lazymc::bindings
