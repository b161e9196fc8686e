// LazyMC's three filters on a root's right-neighbourhood (Algorithm 8), over the lazy graph.
#pragma once

#include <optional>
#include <vector>

#include "lazymc/graph/lazy_graph.hpp"
#include "lazymc/search/control.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

// Leaves in `candidates` those that may join the root in a clique of more than `best`, and returns their
// estimated density; nothing if too few are left. Such a clique needs `best` of them, each adjacent to `best`
// - 1 others.
inline std::optional<double> filter_lazily(LazyGraph& graph, Vertex root, std::int64_t best,
                                           Intersector& intersector, std::vector<Vertex>& candidates,
                                           Statistics& stats, const Control& control) {
  const auto keep_if = [&](auto keep) {
    for (std::size_t at = 0, tried = 1; at < candidates.size() && std::ssize(candidates) >= best; ++tried) {
      if (tried % 256 == 0) control.throw_if_stopped();
      if (keep(candidates[at])) {
        ++at;
      } else {
        candidates.erase(candidates.begin() + static_cast<std::ptrdiff_t>(at));
      }
    }
    return std::ssize(candidates) >= best;
  };

  candidates.clear();
  for (const Vertex rank : graph.right_neighbours(root))
    if (graph.coreness(rank) >= best) candidates.push_back(rank);
  if (std::ssize(candidates) < best) return {};
  ++stats.filter_1_survivors;

  if (!keep_if(
          [&](Vertex rank) { return intersector.size_gt_bool(candidates, graph.either(rank), best - 2); }))
    return {};
  ++stats.filter_2_survivors;

  double ends = 0;
  if (!keep_if([&](Vertex rank) {
        const std::int64_t degree = intersector.size_gt_val(candidates, graph.either(rank), best - 2);
        if (degree != Intersector::too_small) ends += static_cast<double>(degree);
        return degree != Intersector::too_small;
      }))
    return {};
  ++stats.filter_3_survivors;
  const auto size = static_cast<double>(candidates.size());
  return std::min(ends / std::max(size * (size - 1), 1.0), 1.0);
}

}  // namespace lazymc
