// A simple undirected graph in compressed sparse rows: each edge is stored from both ends, each row rises.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

using EdgeIndex = std::uint64_t;

// Owns nothing.
class GraphView {
 public:
  GraphView(std::span<const EdgeIndex> offsets, const Vertex* neighbours)
      : offsets_(offsets.data()), neighbours_(neighbours), size_(static_cast<Vertex>(offsets.size() - 1)) {}

  Vertex size() const { return size_; }
  EdgeIndex num_edges() const { return offsets_[size_] / 2; }
  Vertex degree(Vertex vertex) const { return static_cast<Vertex>(offsets_[vertex + 1] - offsets_[vertex]); }
  std::span<const Vertex> neighbours(Vertex vertex) const {
    return {neighbours_ + offsets_[vertex], degree(vertex)};
  }

  // The first vertex whose row starts at this entry or later.
  Vertex vertex_at(EdgeIndex entry) const {
    return static_cast<Vertex>(std::lower_bound(offsets_, offsets_ + size_, entry) - offsets_);
  }

  // Where the row begins among the entries of all rows.
  EdgeIndex first_entry(Vertex vertex) const { return offsets_[vertex]; }

  // Call for the vertex at vertices[at] to have the rows of those after it on their way to the cache.
  [[gnu::always_inline]] void prefetch_ahead(std::span<const Vertex> vertices, std::size_t at) const {
    if (at + 12 < vertices.size()) prefetch(offsets_ + vertices[at + 12]);
    if (at + 6 < vertices.size()) {
      const Vertex* row = neighbours_ + offsets_[vertices[at + 6]];
      prefetch(row);
      prefetch(row + 15);
      prefetch(row + std::min(degree(vertices[at + 6]), 31U));
    }
  }

 private:
  const EdgeIndex* offsets_;
  const Vertex* neighbours_;
  Vertex size_;
};

struct Csr {
  Buffer<EdgeIndex> offsets = Buffer<EdgeIndex>(1, 0);
  Buffer<Vertex> neighbours;

  GraphView view() const { return {offsets, neighbours.data()}; }
};

}  // namespace lazymc
