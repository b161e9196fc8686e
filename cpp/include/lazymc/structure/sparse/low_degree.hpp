// The rules for a vertex with two neighbours at most, with or without weights (Lamm et al., ALENEX 2019).
// They work in place, take nearly constant time, and do most of the work on real networks.
#pragma once

#include <algorithm>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

// For a vertex whose neighbours are all adjacent. A best set holds exactly one vertex of that clique, so the
// weight of this one is gained for sure, and each neighbour is worth only what it has beyond that.
inline void transfer_weight(ShrinkingGraph& graph, Vertex vertex) {
  const Weight weight = graph.weight(vertex);
  graph.credit(vertex);
  for (const Vertex other : graph.row(vertex)) {
    if (!graph.has(other)) continue;
    if (graph.weight(other) <= weight) {
      graph.remove(other);
    } else {
      graph.set_weight(other, graph.weight(other) - weight);
      graph.lifting.yield(vertex, other);
    }
  }
}

// For a vertex that outweighs each of its two neighbours, which are not adjacent, but not both together. It
// can replace either, so some best set has it or has both of them: one vertex, `kept`, stands for that
// choice.
inline void fold(ShrinkingGraph& graph, Vertex centre, Vertex kept, Vertex merged, Meter& meter) {
  const Weight weight = graph.weight(kept) + graph.weight(merged) - graph.weight(centre);
  graph.credit(centre);
  const auto moved = graph.neighbours(merged);
  graph.remove(merged);
  // Common neighbours are found from whichever side is cheaper, so that a hub is not read at each fold.
  std::size_t their_rows = 0;
  for (const Vertex other : moved) their_rows += graph.row(other).size();
  const bool by_marks = graph.row(kept).size() < their_rows;
  meter.spend(4 * std::min(graph.row(kept).size(), their_rows));
  if (by_marks) graph.marks.reset_to(graph.neighbours(kept));
  for (const Vertex other : moved)
    if (by_marks ? !graph.marks.has(other) : !graph.adjacent(other, kept)) graph.connect(kept, other);
  graph.set_weight(kept, weight);
  graph.lifting.yield(centre, kept);
  graph.lifting.follow(merged, kept);
}

// Whether a rule removed the vertex, which has two neighbours at most.
inline bool reduce_low_degree(ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
  if (graph.degree(vertex) < 2) {
    transfer_weight(graph, vertex);
    return true;
  }
  const auto around = graph.neighbours(vertex);
  Vertex larger = around[0];
  Vertex smaller = around[1];
  if (graph.degree(larger) < graph.degree(smaller)) std::swap(larger, smaller);
  meter.spend(graph.degree(smaller));
  if (graph.weight(vertex) >= graph.weight(larger) + graph.weight(smaller)) {
    graph.take(vertex);  // it can replace both
  } else if (graph.adjacent(larger, smaller)) {
    transfer_weight(graph, vertex);
  } else if (graph.weight(vertex) >= std::max(graph.weight(larger), graph.weight(smaller))) {
    fold(graph, vertex, larger, smaller, meter);
  }
  return !graph.has(vertex);
}

}  // namespace lazymc::sparse
