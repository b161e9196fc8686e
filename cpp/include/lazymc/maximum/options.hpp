// The switches of the LazyMC pipeline. python/lazymc/config.py says what each one does.
#pragma once

#include <cstddef>

#include "lazymc/dense/options.hpp"

// The type, the name, the default value, and the value in the paper.
#define LAZYMC_SWITCHES(X)                                          \
  X(Prepopulate, prepopulate, Prepopulate::must, Prepopulate::must) \
  X(bool, early_exit, true, true)                                   \
  X(bool, second_exit, true, true)                                  \
  X(std::size_t, hash_threshold, 16, 16)                            \
  X(std::size_t, top_k, 16, 128)                                    \
  X(bool, core_probe, true, false)                                  \
  X(bool, peeling_order, true, false)                               \
  X(bool, bit_filters, true, false)                                 \
  X(bool, colour_filter, true, false)                               \
  X(bool, dense_core, true, false)

namespace lazymc {

enum class Prepopulate { must, all, none };
constexpr std::string_view names_of(Prepopulate /*unused*/) { return "must, all, none"; }

struct Options {
  LAZYMC_SWITCHES(LAZYMC_DECLARE)
  DenseOptions dense;

  // LazyMC as published.
  static constexpr Options paper() {
    Options options;
    LAZYMC_SWITCHES(LAZYMC_PUBLISH)
    options.dense = DenseOptions::paper();
    return options;
  }

  template <class Visit>
  void visit_fields(Visit& visit) {
    LAZYMC_SWITCHES(LAZYMC_VISIT)
    dense.visit_fields(visit);
  }
};

}  // namespace lazymc
