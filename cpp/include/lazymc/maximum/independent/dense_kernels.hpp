// Hands a small, dense component to the clique solvers, as its complement.
#pragma once

#include <optional>

#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/lazymc.hpp"
#include "lazymc/maximum/weighted.hpp"
#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

// Bitsets beat reductions once the mean degree reaches this, since few vertices then reduce after a branch.
inline constexpr std::size_t least_dense_degree = 6;
// A complement is built only if it has at most so many entries for each entry of the graph.
inline constexpr std::size_t most_complement_growth = 64;

inline bool suits_dense_solver(const Problem& problem) {
  const std::size_t size = problem.graph.size();
  return 2 * problem.graph.num_edges() >= least_dense_degree * size &&
         size * size <= most_complement_growth * problem.entries();
}

template <class Search>
Found run_clique_search(Search& search, const Tripwire& tripwire, Weight floor, Meter& meter) {
  Control control;
  control.stop_with(meter.cancellation());
  control.on_charge = [&](std::int64_t work) { return meter.spend(static_cast<std::size_t>(work)); };
  Incumbent& best = search.incumbent();
  best.raise_floor(floor);
  best.tripwire = tripwire;
  const bool finished = run_to_end(search, control);
  if (!finished) meter.stop();
  return {best.clique(), best.clique_value(), finished ? best.value() : search.upper_bound()};
}

// A DenseCallback.
inline std::optional<Found> solve_if_dense(const Problem& problem, Weight floor, Meter& meter) {
  if (!suits_dense_solver(problem)) return {};
  const WorkerCount alone(1);
  Csr rows;
  try {
    rows = complement(problem.graph, meter.cancellation());
  } catch (const Stopped&) {
    meter.stop();
    return Found{{}, 0, problem.total_weight()};
  }
  meter.spend(4 * rows.neighbours.size());
  if (problem.weighted()) {
    WeightedSearch search(rows.view(), problem.weights);
    return run_clique_search(search, problem.tripwire, floor, meter);
  }
  LazyMc search(rows.view(), Options());
  return run_clique_search(search, problem.tripwire, floor, meter);
}

}  // namespace lazymc::sparse
