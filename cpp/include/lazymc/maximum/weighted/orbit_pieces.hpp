// Orbital branching for the weighted search: a symmetric piece is cut into one piece for each orbit, which
// takes one vertex of that orbit and none of the orbits before it. dense/orbit_search.hpp says why that is
// enough.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/dense/orbit_search.hpp"

namespace lazymc {

// The ids of the matrix are ranks. The orbit with the lowest rank goes first, as a root would, so the last
// pieces are the smallest.
inline std::vector<Piece> orbit_pieces(const BitMatrix& graph, std::span<const Vertex> chosen,
                                       const Orbits& orbits) {
  std::vector<Vertex> left(graph.size);
  std::iota(left.begin(), left.end(), 0);
  std::ranges::sort(left, {}, [&](Vertex vertex) { return graph.ids[vertex]; });
  std::vector<Piece> pieces;
  while (!left.empty()) {
    const Vertex first = left[0];
    Piece& piece = pieces.emplace_back(Piece{{chosen.begin(), chosen.end()}, {}});
    piece.chosen.push_back(graph.ids[first]);
    for (const Vertex other : left)
      if (graph.adjacent(first, other)) piece.candidates.push_back(graph.ids[other]);
    std::erase_if(left, [&](Vertex other) { return orbits.leader_of(other) == orbits.leader_of(first); });
  }
  return pieces;
}

}  // namespace lazymc
