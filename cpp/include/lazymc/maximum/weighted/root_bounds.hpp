// For each root, a bound on the weight of its cliques, from one greedy colouring of the whole graph.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "lazymc/graph/oriented.hpp"

namespace lazymc {

// weight(rank) is positive. Throws Stopped.
template <class WeightOf>
Buffer<Weight> root_bounds(const OrientedGraph& graph, WeightOf weight, const Cancellation& stop) {
  Buffer<Weight> bounds(graph.size());
  Buffer<Vertex> colours(graph.size());
  std::vector<Weight> heaviest(1, 0);  // of each colour among the later neighbours; the last stays unused
  for (Vertex root = graph.size(); root-- > 0;) {
    if (root % 256 == 0) stop.throw_if_stopped();
    Weight by_colour = 0;
    Weight by_next_root = 0;
    for (const Vertex later : graph.later(root)) {
      Weight& held = heaviest[colours[later]];
      const Weight gain = std::max<Weight>(weight(later) - held, 0);
      held += gain;
      by_colour += gain;
      by_next_root = std::max(by_next_root, bounds[later]);
    }
    // The rest of a clique has at most one vertex of each colour, and belongs to one of the later roots.
    bounds[root] = weight(root) + std::min(by_colour, by_next_root);
    colours[root] = static_cast<Vertex>(std::ranges::find(heaviest, 0) - heaviest.begin());
    if (colours[root] + 1 == heaviest.size()) heaviest.push_back(0);
    for (const Vertex later : graph.later(root)) heaviest[colours[later]] = 0;
  }
  return bounds;
}

}  // namespace lazymc
