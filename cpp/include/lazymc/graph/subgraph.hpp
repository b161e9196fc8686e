// Graphs made from another graph, in compressed sparse rows: an induced subgraph, and the complement.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/parallel/sequence.hpp"
#include "lazymc/sets/merge.hpp"

namespace lazymc {

inline bool adjacent(GraphView graph, Vertex one, Vertex other) {
  return std::ranges::binary_search(graph.neighbours(one), other);
}

// Whether the vertex is adjacent to all of the others, which rise and are at least one.
inline bool adjacent_to_all(GraphView graph, Vertex vertex, std::span<const Vertex> others) {
  constexpr std::size_t long_row = 16;  // a row so many times longer is searched, and not read through
  const std::span<const Vertex> whole = graph.neighbours(vertex);
  const std::span<const Vertex> row(std::ranges::lower_bound(whole, others[0]), whole.end());
  if (row.size() < others.size()) return false;
  if (std::equal(others.begin(), others.end(), row.begin())) return true;
  if (row.size() < long_row * others.size()) return count_sorted(others, row) == others.size();
  return std::ranges::all_of(others, [&](Vertex other) { return std::ranges::binary_search(row, other); });
}

// Whether the vertices are distinct, and any two of them adjacent.
inline bool is_clique(GraphView graph, std::span<const Vertex> vertices) {
  std::vector<Vertex> rising(vertices.begin(), vertices.end());
  std::ranges::sort(rising);
  if (std::ranges::adjacent_find(rising) != rising.end()) return false;
  for (std::size_t at = 0; at + 1 < rising.size(); ++at) {
    graph.prefetch_ahead(rising, at);
    if (!adjacent_to_all(graph, rising[at], std::span(rising).subspan(at + 1))) return false;
  }
  return true;
}

// Whether the vertices are distinct, and no two of them adjacent.
inline bool is_independent(GraphView graph, std::span<const Vertex> vertices) {
  std::vector<std::uint8_t> inside(graph.size(), 0);
  unsigned faults = 0;
  for (const Vertex vertex : vertices) {
    faults |= std::exchange(inside[vertex], 1);
    for (const Vertex other : graph.neighbours(vertex)) faults |= inside[other];
  }
  return faults == 0;
}

// Two of these distinct vertices that are not adjacent; nothing if they form a clique.
inline std::optional<std::pair<Vertex, Vertex>> missing_edge(GraphView graph,
                                                             std::span<const Vertex> vertices) {
  if (is_clique(graph, vertices)) return {};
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

// The subgraph whose vertex i is vertices[i]. They must rise. Throws Stopped.
inline Csr induced(GraphView graph, std::span<const Vertex> vertices, const Cancellation& stop = {}) {
  const Buffer<Vertex> places = ranks_of(vertices, graph.size());
  const auto is_kept = [&](Vertex vertex) { return places[vertex] != no_vertex; };
  const auto row = [&](std::size_t at) {
    if (at % 256 == 255) stop.throw_if_stopped();
    return graph.neighbours(vertices[at]);
  };
  const auto degree = [&](std::size_t at) { return std::ranges::count_if(row(at), is_kept); };
  Csr part{scan<EdgeIndex>(vertices.size(), degree), {}};
  part.neighbours.resize(part.offsets.back());
  parallel_for(0, vertices.size(), [&](std::size_t at) {
    Vertex* out = part.neighbours.data() + part.offsets[at];
    for (const Vertex neighbour : row(at))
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
