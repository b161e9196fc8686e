// The checked build's view of a bit matrix: as a subproblem to audit, and for assertions.
#pragma once

#include "lazymc/check/audit.hpp"
#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/sets/subset.hpp"

namespace lazymc {

// `weights` and `names` are indexed by the ids of the matrix. Without them each vertex weighs 1, and the
// tripwire knows it by its id.
inline Audit audit_cliques(const Tripwire& tripwire, const BitMatrix& graph, const Word* candidates,
                           const Weight* weights, const Vertex* names, Weight held, Weight to_beat) {
  if (!tripwire.is_armed()) return {};
  return {tripwire,
          {Subset(candidates, graph.words).list(),
           [=](Vertex one, Vertex other) { return graph.adjacent(one, other); },
           [=](Vertex vertex) { return weights == nullptr ? 1 : weights[graph.ids[vertex]]; },
           [=](Vertex vertex) {
             return tripwire.has(names == nullptr ? graph.ids[vertex] : names[graph.ids[vertex]]);
           },
           held, to_beat}};
}

// Whether the rows are symmetric, and have no loop and no bit beyond the last vertex.
inline bool is_simple(const BitMatrix& graph) {
  bool holds = true;
  for (Vertex vertex = 0; vertex < graph.size; ++vertex)
    for_each_bit(graph.row(vertex), graph.words, [&](Vertex other) {
      holds = holds && other < graph.size && other != vertex && graph.adjacent(other, vertex);
    });
  return holds;
}

// Whether the vertices are distinct, and any two of them are adjacent or, if not `adjacent`, none are.
inline bool are_pairwise(const BitMatrix& graph, std::span<const Vertex> vertices, bool adjacent) {
  for (std::size_t at = 0; at < vertices.size(); ++at)
    for (const Vertex other : vertices.first(at))
      if (other == vertices[at] || graph.adjacent(vertices[at], other) != adjacent) return false;
  return true;
}

}  // namespace lazymc
