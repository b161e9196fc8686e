// Lets a test reach any method with a graph that is small enough for brute force.
//
// A method is normally used only on a large graph, or after much work. Once one is forced, the first
// heuristics are left out, and that method runs at once and alone, whatever its thresholds. The plain search
// finishes what it cannot. This holds for the whole process, and may be set only while no search runs.
#pragma once

#include <atomic>
#include <string_view>

namespace lazymc {

enum class Forced {
  none,
  // Of the solvers on a bit matrix.
  plain,
  few_colours,
  orbits,
  shortcut,
  // Of the analysis: all of them with their usual shares, and then each alone.
  analysis,
  sparse,
  linear,
  clusters,
  classes,
  kernel,
  walk,
  ceilings,
  // Of the search for an independent set, whose first pass is then left out.
  branching,
  blow_up,
  complement,
  transversal,
  sparse_walk,
};

constexpr std::string_view names_of(Forced /*unused*/) {
  return "none, plain, few colours, orbits, shortcut, analysis, sparse, linear, clusters, classes, kernel, "
         "walk, "
         "ceilings, branching, blow-up, complement, transversal, sparse walk";
}

inline std::atomic<Forced> forced_method = Forced::none;

inline bool is_forced(Forced first, Forced last) {
  const Forced method = forced_method.load(std::memory_order_relaxed);
  return first <= method && method <= last;
}

inline bool is_forced(Forced method) { return is_forced(method, method); }
inline bool is_any_forced() { return !is_forced(Forced::none); }
inline bool is_analysis_forced() { return is_forced(Forced::analysis, Forced::ceilings); }
inline bool is_core_search_forced() { return is_forced(Forced::branching, Forced::sparse_walk); }

}  // namespace lazymc
