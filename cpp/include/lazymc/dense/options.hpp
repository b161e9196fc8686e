// The switches of the solvers on a bit matrix.
#pragma once

namespace lazymc {

// python/lazymc/config.py says what each one does.
struct DenseOptions {
  double density_threshold = 0.95;
  bool unit_propagation = true;
  bool reordering = true;
  bool colouring_order = true;
  bool local_search = true;
  bool matching_bound = true;
  bool folding = true;
  bool domination = true;
  bool bisection = false;

  // The solvers as the papers describe them.
  static constexpr DenseOptions paper() {
    return {0.5, false, false, false, false, false, false, false, true};
  }
};

}  // namespace lazymc
