// An order in which removing vertices soon breaks a sparse graph into parts, by the minimum-degree rule.
//
// The vertex of least degree is taken out, and its neighbours are joined to each other. The greatest degree
// met is the width. A search that removes vertices from the last to the first then meets parts that each
// border on at most that many removed vertices, so the same parts come again and again.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/parallel/cancel.hpp"

namespace lazymc {

// Nothing if the width would exceed `widest`. Throws Stopped.
inline std::optional<std::vector<Vertex>> elimination_order(const BitMatrix& graph, Vertex widest,
                                                            Arena& arena, const Cancellation& stop) {
  const Arena::Scope scope(arena);
  const BitMatrix filled = BitMatrix::allocate(arena, graph.size);
  std::copy_n(graph.bits, graph.size * graph.words, filled.bits);
  const auto degree = [&](Vertex vertex) {
    return count_common(filled.row(vertex), filled.row(vertex), graph.words);
  };
  std::vector<Vertex> degrees(graph.size);
  for (Vertex vertex = 0; vertex < graph.size; ++vertex) degrees[vertex] = degree(vertex);
  std::vector<Vertex> order;
  while (order.size() < graph.size) {
    if (order.size() % 64 == 63) stop.throw_if_stopped();
    const Vertex least = std::ranges::min(degrees);
    if (least > widest) return {};
    const auto vertex = static_cast<Vertex>(std::ranges::find(degrees, least) - degrees.begin());
    order.push_back(vertex);
    degrees[vertex] = no_vertex;
    for_each_bit(filled.row(vertex), graph.words, [&](Vertex other) {
      Word* const row = filled.row(other);
      for (std::size_t at = 0; at < graph.words; ++at) row[at] |= filled.row(vertex)[at];
      reset_bit(row, vertex);
      reset_bit(row, other);
      degrees[other] = degree(other);
    });
  }
  return order;
}

}  // namespace lazymc
