// The sizes of maximal clique that are wanted, and the bounds that keep a search from the others.
#pragma once

#include <algorithm>
#include <cstdint>

#include "lazymc/graph/bit_matrix.hpp"

namespace lazymc {

struct SizeWindow {
  static constexpr std::int64_t unbounded = std::int64_t{1} << 40;

  std::int64_t least = 1;
  std::int64_t most = unbounded;

  bool holds(std::size_t size) const {
    return least <= static_cast<std::int64_t>(size) && static_cast<std::int64_t>(size) <= most;
  }

  // False if no maximal clique of a wanted size can be made of `chosen` vertices and some of the candidates.
  bool within_reach(std::size_t chosen, const BitMatrix& graph, const Word* candidates, Arena& arena) const {
    const auto size = static_cast<std::int64_t>(chosen);
    if (least > size && !needs_colours(least - size, graph, candidates, arena)) return false;
    return most - size >= graph.size || !forces_more_than(most - size, graph, candidates, arena);
  }

 private:
  // Whether a greedy colouring uses this many colours. A clique has at most one vertex of each.
  [[gnu::noinline]] static bool needs_colours(std::int64_t colours, const BitMatrix& graph,
                                              const Word* candidates, Arena& arena) {
    const Arena::Scope scope(arena);
    const std::size_t words = graph.words;
    Word* const uncoloured = arena.take<Word>(2 * words);
    Word* const free = uncoloured + words;
    std::copy_n(candidates, words, uncoloured);
    for (std::int64_t left = count_common(candidates, candidates, words); left >= colours; --colours) {
      if (colours == 1) return true;
      std::copy_n(uncoloured, words, free);
      for (std::size_t at = 0; at < words; ++at) {
        for (; free[at] != 0; --left) {
          const Vertex vertex = static_cast<Vertex>(64 * at) + lowest_bit(free[at]);
          reset_bit(free, vertex);
          reset_bit(uncoloured, vertex);
          for (std::size_t rest = at; rest < words; ++rest) free[rest] &= ~graph.row(vertex)[rest];
        }
      }
    }
    return false;
  }

  // A maximal clique holds each candidate or one of its non-neighbours, so it has at least as many of the
  // candidates as there are such sets that do not meet.
  [[gnu::noinline]] static bool forces_more_than(std::int64_t room, const BitMatrix& graph,
                                                 const Word* candidates, Arena& arena) {
    const Arena::Scope scope(arena);
    Word* const used = arena.take<Word>(graph.words, 0);
    for_each_bit(candidates, graph.words, [&](Vertex vertex) {
      const Word* const row = graph.row(vertex);
      for (std::size_t at = 0; at < graph.words; ++at)
        if ((used[at] & ~row[at]) != 0) return;
      for (std::size_t at = 0; at < graph.words; ++at) used[at] |= candidates[at] & ~row[at];
      --room;
    });
    return room < 0;
  }
};

}  // namespace lazymc
