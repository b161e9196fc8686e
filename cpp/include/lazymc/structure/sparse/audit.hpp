// What the checked build asks of a graph that the reductions rewrite.
#pragma once

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

// Whether its count, its total weight and its degrees agree with its rows.
inline bool is_consistent(const ShrinkingGraph& graph) {
  Vertex left = 0;
  Wide total = 0;
  for (Vertex vertex = 0; vertex < graph.end(); ++vertex) {
    if (!graph.has(vertex)) continue;
    ++left;
    total += graph.weight(vertex);
    const auto degree =
        std::ranges::count_if(graph.row(vertex), [&](Vertex other) { return graph.has(other); });
    if (degree != graph.degree(vertex)) return false;
  }
  return left == graph.left() && total == graph.total_weight() && graph.spare_weight() >= 0;
}

// Reductions trade one optimum for another, so it is the optimum's value that they must keep. That can be
// checked once the graph is small enough for brute force.
class ReductionAudit {
 public:
  explicit ReductionAudit(const ShrinkingGraph& graph) : graph_(graph), value_(audit().best()) {}

  void after(const char* rule) {
    if (!graph_.tripwire.is_armed()) return;
    if (graph_.left() > Audit::most_for_brute_force) return graph_.tripwire.note_trade(rule);
    const Audit left = audit();
    left.reaches(rule, value_);
    value_ = std::max(value_, left.best());
  }

 private:
  Audit audit() const {
    if (!graph_.tripwire.is_armed()) return {};
    std::vector<Vertex> vertices;
    for (Vertex vertex = 0; vertex < graph_.end(); ++vertex)
      if (graph_.has(vertex)) vertices.push_back(vertex);
    return {graph_.tripwire,
            {std::move(vertices), [this](Vertex one, Vertex other) { return !graph_.adjacent(one, other); },
             [this](Vertex vertex) { return graph_.weight(vertex); },
             [this](Vertex vertex) { return graph_.tripwire.has(vertex); }, graph_.gained()}};
  }

  const ShrinkingGraph& graph_;
  Wide value_;  // of some independent set of the graph as it was at first
};

}  // namespace lazymc::sparse
