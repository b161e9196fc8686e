// Greedy covers of a sparse graph by cliques. An independent set has at most one vertex of each clique.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

class CliqueGrower {
 public:
  // The weight of each vertex that no clique has yet covered.
  std::vector<Weight> uncovered;

  CliqueGrower(const Problem& problem, Meter& meter) : graph_(problem.graph), meter_(meter) {
    uncovered.resize(graph_.size());
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) uncovered[vertex] = problem.weight(vertex);
    marks_.resize(graph_.size());
  }

  // A clique of uncovered vertices around this one. It grows by whichever vertex keeps the most candidates.
  std::span<const Vertex> grow(Vertex start) {
    clique_.assign(1, start);
    candidates_.clear();
    for (const Vertex other : graph_.neighbours(start))
      if (uncovered[other] > 0) candidates_.push_back(other);
    while (!candidates_.empty() && meter_.spend(20)) add_best();
    return clique_;
  }

 private:
  // A row so many times longer than the list of candidates is searched, and not read through.
  static constexpr std::size_t long_row = 16;
  // The best of so many candidates is taken. Trying all would make a dense neighbourhood cubic.
  static constexpr std::size_t most_tried = 32;

  void add_best() {
    marks_.reset_to(candidates_);
    const std::size_t before = clique_.size();
    Vertex best = no_vertex;
    std::size_t most = 0;
    for (const Vertex vertex : std::span(candidates_).first(std::min(candidates_.size(), most_tried))) {
      const std::size_t kept = candidates_next_to(vertex);
      if (kept + 1 == candidates_.size()) {
        clique_.push_back(vertex);
      } else if (best == no_vertex || kept > most ||
                 (kept == most && graph_.degree(vertex) < graph_.degree(best))) {
        best = vertex;
        most = kept;
      }
    }
    if (best == no_vertex) {
      // All that were tried are adjacent to every candidate, and have joined the clique.
      const auto joined = static_cast<std::ptrdiff_t>(clique_.size() - before);
      candidates_.erase(candidates_.begin(), candidates_.begin() + joined);
      return;
    }
    marks_.reset_to(std::span(clique_).subspan(before));
    clique_.push_back(best);
    std::erase_if(candidates_, [&](Vertex vertex) {
      return marks_.has(vertex) || !std::ranges::binary_search(graph_.neighbours(best), vertex);
    });
  }

  std::size_t candidates_next_to(Vertex vertex) {
    const auto row = graph_.neighbours(vertex);
    meter_.spend(std::min(row.size(), long_row * candidates_.size()) + 5);
    std::size_t count = 0;
    if (row.size() > long_row * candidates_.size()) {
      for (const Vertex other : candidates_) count += std::ranges::binary_search(row, other) ? 1 : 0;
    } else {
      for (const Vertex other : row) count += marks_.has(other) ? 1 : 0;
    }
    return count;
  }

  GraphView graph_;
  Meter& meter_;
  Marks marks_;
  std::vector<Vertex> clique_, candidates_;
};

// A weight that no independent set exceeds. Each clique takes one amount off the weight of all its vertices,
// and so adds only that amount to the bound.
inline Weight cover_bound(const Problem& problem, Meter& meter) {
  std::vector<Vertex> order(problem.graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Vertex vertex) { return problem.graph.degree(vertex); });
  CliqueGrower grower(problem, meter);
  Weight bound = 0;
  for (const Vertex vertex : order) {
    while (grower.uncovered[vertex] > 0 && !meter.stopped()) {
      const auto clique = grower.grow(vertex);
      LAZYMC_ASSERT(is_clique(problem.graph, clique));
      Weight amount = grower.uncovered[vertex];
      for (const Vertex member : clique) amount = std::min(amount, grower.uncovered[member]);
      for (const Vertex member : clique) grower.uncovered[member] -= amount;
      bound += amount;
    }
    bound += std::exchange(grower.uncovered[vertex], 0);
  }
  LAZYMC_IF_CHECKED(problem.audit().bounds("the cover by cliques", bound));
  return bound;
}

}  // namespace lazymc::sparse
