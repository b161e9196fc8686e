// The last ranks of an OrientedGraph as one bit matrix. In a peeling order they are the dense core, where
// cutting a subgraph out of rows of bits is much cheaper than walking lists.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "lazymc/graph/oriented.hpp"

namespace lazymc {

class CoreMatrix {
 public:
  CoreMatrix() = default;

  explicit CoreMatrix(const OrientedGraph& graph, Vertex most = 2048)
      : first_(graph.size() - std::min(graph.size(), most)) {
    matrix_ = BitMatrix::allocate(storage_, graph.size() - first_);
    matrix_.clear();
    std::iota(matrix_.ids, matrix_.ids + matrix_.size, first_);
    for (Vertex rank = first_; rank < graph.size(); ++rank)
      for (const Vertex later : graph.later(rank)) set_bit(matrix_.row(rank - first_), later - first_);
    symmetrise(matrix_);
  }

  // Its ids are ranks.
  const BitMatrix& matrix() const { return matrix_; }

  // As inducer.induce(ranks, arena), but numbered in any order.
  BitMatrix induce(std::span<const Vertex> ranks, Inducer& inducer, Arena& arena) const {
    const BitMatrix part = BitMatrix::allocate(arena, ranks.size());
    const Arena::Scope scope(arena);
    Word* const members = arena.take<Word>(matrix_.words, 0);
    Vertex inside = part.size;
    for (const Vertex rank : ranks) {
      if (rank >= first_) {
        set_bit(members, rank - first_);
      } else {
        part.ids[--inside] = rank;
      }
    }
    part.clear();
    const Compressor compressor(members, matrix_.words, arena);
    Vertex next = 0;
    for_each_bit(members, matrix_.words, [&](Vertex vertex) {
      inducer.poll(next);
      compressor.compress(matrix_.row(vertex), part.row(next));
      part.ids[next++] = first_ + vertex;
    });
    if (inside == part.size) return part;
    // Every other edge has its earlier end outside the core.
    inducer.mark({part.ids, part.size});
    for (Vertex place = inside; place < part.size; ++place) {
      inducer.poll(place);
      inducer.for_each_later_member(part.ids[place], [&](Vertex other) { part.connect(place, other); });
    }
    inducer.unmark(ranks);
    return part;
  }

 private:
  Vertex first_ = 0;
  Arena storage_;
  BitMatrix matrix_;
};

}  // namespace lazymc
