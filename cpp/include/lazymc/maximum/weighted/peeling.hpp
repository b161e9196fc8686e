// Peeling by weight. A vertex's load is its own weight and that of its remaining neighbours, and the vertices
// of least load go first. A clique weighs no more than the load of the first of its vertices to go.
#pragma once

#include <algorithm>
#include <span>

#include "lazymc/maximum/weighted/root_bounds.hpp"
#include "lazymc/parallel/sequence.hpp"

namespace lazymc {

struct WeightedCores {
  Buffer<Vertex> order;  // as peeled
  Buffer<Weight>
      reach;  // no clique with order[i] weighs more, unless it weighs at most the floor; never falls

  // Drops the vertices that are in no clique heavier than `floor`.
  void keep_above(Weight floor) {
    const auto dropped = std::ranges::upper_bound(reach, floor) - reach.begin();
    order.erase(order.begin(), order.begin() + dropped);
    reach.erase(reach.begin(), reach.begin() + dropped);
  }
};

// Peels the subgraph on `left`, whose weights are positive, down from the vertices that cannot beat `floor`.
// Throws Stopped.
inline WeightedCores peel_by_weight(GraphView graph, std::span<const Weight> weights, Buffer<Vertex> left,
                                    Weight floor, const Cancellation& stop) {
  constexpr std::size_t few = 1024;
  Buffer<Word> waiting(words_for(graph.size()), 0);
  Buffer<Weight> load(graph.size());
  for (const Vertex vertex : left) set_bit(waiting.data(), vertex);
  parallel_blocks(0, left.size(), 1024, [&](std::size_t from, std::size_t to) {
    stop.throw_if_stopped();
    for (std::size_t at = from; at < to; ++at) {
      graph.prefetch_ahead(left, at);
      Weight sum = weights[left[at]];
      for_each_member(graph.neighbours(left[at]), waiting.data(),
                      [&](Vertex other) { sum += weights[other]; });
      load[left[at]] = sum;
    }
  });

  WeightedCores cores;
  cores.order.reserve(left.size());
  const auto queue = [&](Vertex vertex) {
    reset_bit(waiting.data(), vertex);
    cores.order.push_back(vertex);
  };
  // Removes all that is queued, and whatever falls to `level` meanwhile.
  const auto remove_queued = [&](Weight level, Weight reach) {
    for (std::size_t next = cores.reach.size(); next < cores.order.size(); ++next) {
      if (next % 256 == 0) stop.throw_if_stopped();
      graph.prefetch_ahead(cores.order, next);
      const Vertex vertex = cores.order[next];
      for_each_member(graph.neighbours(vertex), waiting.data(), [&](Vertex other) {
        load[other] -= weights[vertex];
        if (load[other] <= level) queue(other);
      });
    }
    cores.reach.resize(cores.order.size(), reach);
    std::erase_if(left, [&](Vertex vertex) { return !test_bit(waiting.data(), vertex); });
  };

  // Levels rise by a sixteenth or more, so there are few of them whatever the weights.
  Weight level = floor;
  for (bool first = true; first || left.size() > few; first = false) {
    if (!first) level = load[std::ranges::min(left, {}, [&](Vertex vertex) { return load[vertex]; })];
    if (!first) level += std::min(level / 16, max_weight - level);
    for (const Vertex vertex : left)
      if (load[vertex] <= level) queue(vertex);
    remove_queued(level, level);
  }
  // The last vertices are where the search is hard, and go strictly by the weight of their neighbours.
  while (!left.empty()) {
    const Vertex vertex =
        std::ranges::min(left, {}, [&](Vertex other) { return load[other] - weights[other]; });
    level = std::max(level, load[vertex]);
    queue(vertex);
    remove_queued(0, level);
  }
  cores.keep_above(floor);
  return cores;
}

}  // namespace lazymc
