// Greedy colouring of some vertices of a bit matrix, one class at a time (San Segundo's BBMC). A class is an
// independent set, so a clique has at most one vertex of each.
#pragma once

#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/sets/bitset.hpp"

namespace lazymc {

inline void subtract_block(Word* __restrict set, const Word* __restrict other) {
  for (std::size_t at = 0; at < 8; ++at) set[at] &= ~other[at];
}

// Takes a greedy independent set, lowest vertices first, out of `uncoloured`. Calls visit(vertex) for each,
// and finish(index, word) with each word of the set.
template <std::size_t Width, class Visit, class Finish>
[[gnu::always_inline]] inline void take_colour_class(const BitMatrix& graph, Bitset<Width>& uncoloured,
                                                     Bitset<Width>& open, Visit visit, Finish finish) {
  open.assign(uncoloured.data());
  const std::size_t words = open.words();
#pragma GCC unroll 8
  for (std::size_t at = 0; at < words; ++at) {
    Word taken = 0;
    for (Word word = open.data()[at]; word != 0;) {
      const Vertex vertex = static_cast<Vertex>(at * 64) + lowest_bit(word);
      const Word* const row = graph.row<Width>(vertex);
      taken |= word & -word;
      word &= (word - 1) & ~row[at];
      if constexpr (Width == any_width) {
        for (std::size_t from = (at + 1) / 8 * 8; from < words; from += 8)
          subtract_block(open.data() + from, row + from);
      } else {
#pragma GCC unroll 8
        for (std::size_t later = at + 1; later < Width; ++later) open.data()[later] &= ~row[later];
      }
      visit(vertex);
    }
    uncoloured.data()[at] ^= taken;
    finish(at, taken);
  }
}

// Whether greedy colouring needs at most `limit` classes, so that the candidates hold no larger clique.
// A kernel passes its Width.
template <std::size_t Width>
bool is_colourable(const BitMatrix& graph, const Word* candidates, std::int64_t limit, Arena& arena) {
  Bitset<Width> uncoloured(arena, graph.words, candidates);
  Bitset<Width> open(arena, graph.words);
  // Once there is a class to spare for each vertex that is left, the answer is known.
  for (std::int64_t left = uncoloured.count(); left > limit; --limit) {
    if (limit <= 0) return false;
    take_colour_class(graph, uncoloured, open, [&](Vertex) { --left; }, [](std::size_t, Word) {});
  }
  return true;
}

inline bool is_colourable(const BitMatrix& graph, const Word* candidates, std::int64_t limit, Arena& arena) {
  return with_width(graph.words, [&]<std::size_t Width>() {
    return is_colourable<Width>(graph, candidates, limit, arena);
  });
}

}  // namespace lazymc
