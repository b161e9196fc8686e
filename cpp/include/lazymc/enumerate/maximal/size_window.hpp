// The sizes of maximal clique that are wanted, and the bounds that keep a search from the others.
#pragma once

#include <algorithm>
#include <cstdint>

#include "lazymc/graph/colour_classes.hpp"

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
    if (least > size && has_few_colours(least - size - 1, graph, candidates, arena)) return false;
    return most - size >= graph.size || !forces_more_than(most - size, graph, candidates, arena);
  }

 private:
  // A clique has at most one vertex of each colour.
  [[gnu::noinline]] static bool has_few_colours(std::int64_t most, const BitMatrix& graph,
                                                const Word* candidates, Arena& arena) {
    return is_colourable(graph, candidates, most, arena);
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
