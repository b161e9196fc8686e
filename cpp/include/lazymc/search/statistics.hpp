// The counters of a maximum search. Each worker keeps its own, and they are summed at the end.
// python/lazymc/results.py says what each one means.
#pragma once

#include <cstdint>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/search/fields.hpp"

#define LAZYMC_COUNTERS(X)                  \
  X(double, degree_heuristic_seconds)       \
  X(double, core_seconds)                   \
  X(double, sort_seconds)                   \
  X(double, prepopulate_seconds)            \
  X(double, coreness_heuristic_seconds)     \
  X(double, search_seconds)                 \
  X(double, filter_work_seconds)            \
  X(double, colouring_work_seconds)         \
  X(double, cover_work_seconds)             \
  X(std::uint64_t, degree_heuristic_size)   \
  X(std::uint64_t, coreness_heuristic_size) \
  X(std::uint64_t, core_vertices)           \
  X(std::uint64_t, coreness_survivors)      \
  X(std::uint64_t, filter_1_survivors)      \
  X(std::uint64_t, filter_2_survivors)      \
  X(std::uint64_t, filter_3_survivors)      \
  X(std::uint64_t, colouring_calls)         \
  X(std::uint64_t, cover_calls)             \
  X(std::uint64_t, nodes)                   \
  X(std::uint64_t, local_search_moves)      \
  X(std::uint64_t, intersections)           \
  X(std::uint64_t, intersection_steps)      \
  X(std::uint64_t, early_exits)             \
  X(std::uint64_t, second_exits)            \
  X(std::uint64_t, hash_sets)               \
  X(std::uint64_t, sorted_arrays)           \
  X(std::uint64_t, pruning_1)               \
  X(std::uint64_t, pruning_2)               \
  X(std::uint64_t, pruning_3)               \
  X(std::uint64_t, pruning_4)               \
  X(std::uint64_t, pruning_5)               \
  X(std::uint64_t, dominated_vertices)      \
  X(std::uint64_t, component_splits)        \
  X(std::uint64_t, cluster_bounds)          \
  X(std::uint64_t, relaxation_nodes)        \
  X(std::uint64_t, simplex_pivots)          \
  X(std::uint64_t, cuts)                    \
  X(std::uint64_t, symmetric_vertices)      \
  X(std::uint64_t, transversal_nodes)       \
  X(std::uint64_t, sparse_calls)            \
  X(std::uint64_t, ceiling_probes)

namespace lazymc {

struct Statistics {
#define LAZYMC_COUNTER(type, name) type name = 0;
  LAZYMC_COUNTERS(LAZYMC_COUNTER)
#undef LAZYMC_COUNTER

  Statistics& operator+=(const Statistics& other) {
#define LAZYMC_ADD(type, name) name += other.name;
    LAZYMC_COUNTERS(LAZYMC_ADD)
#undef LAZYMC_ADD
    return *this;
  }

  template <class Visit>
  void visit_fields(Visit& visit) {
    LAZYMC_COUNTERS(LAZYMC_VISIT)
  }
};

// Adds the time until the end of its scope to a counter.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(seconds) {}
  ~Stopwatch() { seconds_ += seconds_since(start_); }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  double& seconds_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace lazymc
