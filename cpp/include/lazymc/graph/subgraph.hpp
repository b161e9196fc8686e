// Graphs made from another graph, in compressed sparse rows: an induced subgraph, and the complement.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/parallel/sequence.hpp"

namespace lazymc {

inline bool adjacent(GraphView graph, Vertex one, Vertex other) {
  return std::ranges::binary_search(graph.neighbours(one), other);
}

// Two of these distinct vertices that are not adjacent; nothing if they form a clique.
inline std::optional<std::pair<Vertex, Vertex>> missing_edge(GraphView graph,
                                                             std::span<const Vertex> vertices) {
  for (std::size_t at = 0; at < vertices.size(); ++at)
    for (const Vertex other : vertices.subspan(at + 1))
      if (!adjacent(graph, vertices[at], other)) return std::pair(vertices[at], other);
  return {};
}

// The vertices, rising, that are adjacent to all of these: every vertex if there are none.
inline std::vector<Vertex> common_neighbours(GraphView graph, std::span<const Vertex> vertices) {
  if (vertices.empty()) {
    std::vector<Vertex> all(graph.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  const auto fewest =
      graph.neighbours(std::ranges::min(vertices, {}, [=](Vertex vertex) { return graph.degree(vertex); }));
  std::vector<Vertex> common(fewest.begin(), fewest.end());
  for (const Vertex vertex : vertices)
    std::erase_if(common, [=](Vertex other) { return !adjacent(graph, vertex, other); });
  return common;
}

// The subgraph whose vertex i is vertices[i]. They must rise.
inline Csr induced(GraphView graph, std::span<const Vertex> vertices) {
  const Buffer<Vertex> places = ranks_of(vertices, graph.size());
  const auto is_kept = [&](Vertex vertex) { return places[vertex] != no_vertex; };
  const auto degree = [&](std::size_t at) {
    return std::ranges::count_if(graph.neighbours(vertices[at]), is_kept);
  };
  Csr part{scan<EdgeIndex>(vertices.size(), degree), {}};
  part.neighbours.resize(part.offsets.back());
  parallel_for(0, vertices.size(), [&](std::size_t at) {
    Vertex* out = part.neighbours.data() + part.offsets[at];
    for (const Vertex neighbour : graph.neighbours(vertices[at]))
      if (is_kept(neighbour)) *out++ = places[neighbour];
  });
  return part;
}

// Throws TooLarge or Stopped.
inline Csr complement(GraphView graph, const Cancellation& stop = {}) {
  const Vertex size = graph.size();
  Csr other{scan<EdgeIndex>(size, [=](Vertex vertex) { return size - 1 - graph.degree(vertex); }), {}};
  require_memory(4.0 * static_cast<double>(other.offsets.back()),
                 "the complement, with " + std::to_string(other.offsets.back() / 2) + " edges,");
  other.neighbours.resize(other.offsets.back());
  const auto write_row = [&](Vertex vertex) {
    stop.throw_if_stopped();
    Vertex* out = other.neighbours.data() + other.offsets[vertex];
    const auto row = graph.neighbours(vertex);
    for (Vertex next = 0, passed = 0; next < size; ++next) {
      if (passed < row.size() && row[passed] == next) {
        ++passed;
      } else if (next != vertex) {
        *out++ = next;
      }
    }
  };
  parallel_for(0, size, write_row, 64);
  return other;
}

}  // namespace lazymc
