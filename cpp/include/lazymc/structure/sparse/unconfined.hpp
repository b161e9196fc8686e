// Finds vertices that some best set does without: dominated and unconfined ones (Xiao and Nagamochi, 2013),
// in the weighted form of Xiao et al. (2021).
//
// Suppose that every best set holds the vertex, and call what they must all hold `forced`. A neighbour of the
// forced vertices could be swapped in for its own neighbours. If that never loses weight, the supposition is
// false. If it loses only when one particular vertex is in the set, that vertex is forced too.
#pragma once

#include <vector>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

class Confinement {
 public:
  // Whether some best set does without the vertex.
  bool is_unconfined(ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    graph.marks.clear();
    border_.clear();
    steps_ = 0;
    force(graph, vertex);
    const std::size_t most_steps = least_steps + (steps_per_neighbour * graph.degree(vertex));
    spare_links_ += links_per_call;
    bool unconfined = false;
    for (bool grown = true; grown && !unconfined;) {
      grown = false;
      for (std::size_t at = 0; at < border_.size() && steps_ < most_steps && !unconfined; ++at) {
        if (border_[at].slack < 0) continue;
        const Obstacle obstacle = obstacle_to(graph, border_[at]);
        unconfined = obstacle.none;
        if (obstacle.only == no_vertex || spare_links_ == 0) continue;
        --spare_links_;
        force(graph, obstacle.only);
        grown = true;
      }
    }
    if (unconfined) spare_links_ += links_per_success;
    meter.spend(20 + (4 * steps_));
    return unconfined;
  }

 private:
  // More steps find longer chains of forced vertices, and cost more where there is none.
  static constexpr std::size_t least_steps = 512, steps_per_neighbour = 64;
  // Each forced vertex is a link, and links are earned. Else a wheel or a strip, where every chain goes on
  // and on and comes to nothing, would cost the most steps at each vertex.
  static constexpr std::size_t first_links = 10'000, links_per_call = 3, links_per_success = 100;

  // A vertex that is forced or next to a forced one. `slack` is its weight less that of its forced
  // neighbours.
  struct Border {
    Vertex vertex;
    Weight slack;
  };

  // What could make a swap lose weight: nothing, one vertex only, or several.
  struct Obstacle {
    bool none = false;
    Vertex only = no_vertex;
  };

  void force(ShrinkingGraph& graph, Vertex vertex) {
    graph.marks.add(vertex);
    border_.push_back({vertex, -1});
    for (const Vertex other : graph.neighbours(vertex)) {
      if (!graph.marks.has(other)) {
        graph.marks.add(other);
        border_.push_back({other, graph.weight(other)});
      }
      border_[graph.marks.number(other)].slack -= graph.weight(vertex);
    }
    steps_ += graph.degree(vertex);
  }

  Obstacle obstacle_to(const ShrinkingGraph& graph, const Border& swapped) {
    Weight outside = 0;
    Weight most = 0;
    Vertex heaviest = no_vertex;
    for (const Vertex other : graph.row(swapped.vertex)) {
      ++steps_;
      if (graph.marks.has(other) || !graph.has(other)) continue;
      const Weight weight = graph.weight(other);
      outside += weight;
      if (weight > most) most = weight, heaviest = other;
      if (outside - most > swapped.slack) return {};
    }
    return outside <= swapped.slack ? Obstacle{.none = true} : Obstacle{.only = heaviest};
  }

  std::vector<Border> border_;  // in the order of the graph's marks
  std::size_t steps_ = 0, spare_links_ = first_links;
};

}  // namespace lazymc::sparse
