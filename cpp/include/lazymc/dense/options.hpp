// The switches of the solvers on a bit matrix. python/lazymc/config.py says what each one does.
#pragma once

#include "lazymc/search/fields.hpp"

// The type, the name, the default value, and the value in the paper.
#define LAZYMC_DENSE_SWITCHES(X)          \
  X(double, density_threshold, 0.95, 0.1) \
  X(bool, unit_propagation, true, false)  \
  X(bool, reordering, true, false)        \
  X(bool, colouring_order, true, false)   \
  X(bool, local_search, true, false)      \
  X(bool, matching_bound, true, false)    \
  X(bool, folding, true, false)           \
  X(bool, domination, true, false)        \
  X(bool, bisection, false, true)         \
  X(bool, components, true, false)        \
  X(bool, clusters, true, false)          \
  X(bool, relaxation, true, false)        \
  X(bool, cuts, true, false)              \
  X(bool, symmetry, true, false)          \
  X(bool, transversals, true, false)      \
  X(bool, sparse_conflicts, true, false)  \
  X(bool, ceilings, true, false)

namespace lazymc {

struct DenseOptions {
  LAZYMC_DENSE_SWITCHES(LAZYMC_DECLARE)

  // Whether any method of the analysis of conflicts is on.
  constexpr bool analyses() const {
    return components || clusters || relaxation || transversals || sparse_conflicts || ceilings;
  }

  // The solvers as the papers describe them.
  static constexpr DenseOptions paper() {
    DenseOptions options;
    LAZYMC_DENSE_SWITCHES(LAZYMC_PUBLISH)
    return options;
  }

  template <class Visit>
  void visit_fields(Visit& visit) {
    LAZYMC_DENSE_SWITCHES(LAZYMC_VISIT)
  }
};

}  // namespace lazymc
