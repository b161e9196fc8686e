// Lists the cliques of a bit matrix that reach a given size, by branch and bound with colouring. It keeps
// ties: it prunes only what cannot reach the size, and uses no rule that swaps one optimum for another.
#pragma once

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/context.hpp"
#include "lazymc/graph/arrange.hpp"

namespace lazymc {

// Calls emit() whenever the trail holds a clique of `size`, which no clique exceeds.
template <class Emit>
class TieSearch {
 public:
  TieSearch(Trail& trail, Arena& arena, std::size_t size, Emit emit)
      : trail_(trail), arena_(arena), size_(size), emit_(emit) {}

  // Reduces and orders the subgraph on `members`, which it changes, and searches that.
  void search(const BitMatrix& graph, Word* members) {
    const Arena::Scope scope(arena_);
    const TrailScope trail_scope(trail_);
    Vertex* const degrees = arena_.take<Vertex>(graph.size);
    const Vertex count = reduce(graph, members, degrees);
    if (count < need()) return;
    if (need() == 0) return emit_();
    const BitMatrix part = arranged(graph, smallest_last(graph, members, degrees, arena_), arena_);
    with_width(part.words, [&]<std::size_t Width>() { expand<Width>(part, all_of(part, arena_), count); });
  }

 private:
  std::size_t need() const { return size_ - trail_.chosen.size(); }

  // Drops each member with too few neighbours to reach the size, and takes each that is adjacent to all
  // others: a clique without it would not be maximum.
  Vertex reduce(const BitMatrix& graph, Word* members, Vertex* degrees) {
    Vertex count = count_common(members, members, graph.words);
    for (Vertex before = 0; count != before && count >= need();) {
      before = count;
      for_each_bit(members, graph.words, [&](Vertex vertex) {
        const Vertex degree = degrees[vertex] = count_common(members, graph.row(vertex), graph.words);
        if (degree + 1 >= need() && degree + 1 < count) return;
        if (degree + 1 >= need()) trail_.chosen.push_back(graph.ids[vertex]);
        reset_bit(members, vertex);
        --count;
      });
    }
    return count;
  }

  template <std::size_t Width>
  void expand(const BitMatrix& graph, Word* candidates, Vertex count) {
    const Arena::Scope scope(arena_);
    Vertex* const room = arena_.take<Vertex>(2 * std::size_t{count});
    Branches branches{room, room + count};
    // The candidates that are not branches hold too small a clique, so each tie has a branch in it.
    const std::size_t too_small = need() - 1;
    ColourBound<Width>::select(graph, candidates, too_small, too_small > 1 && too_small <= 256, arena_,
                               branches);
    if (branches.size == 0) return;
    if (count < graph.size && (count == need() || (branches.size >= 4 && words_for(count) < graph.words)))
      return search(graph, candidates);
    Bitset<Width> next(arena_, graph.words);
    Trail::Level level(trail_, graph, candidates);
    level.set_branches({branches.vertices, branches.size});
    while (level.proceed(count * (6 + graph.words))) {
      const Vertex vertex = level.next_branch();
      reset_bit(candidates, vertex);
      next.assign_and(candidates, graph.row<Width>(vertex));
      trail_.chosen.push_back(graph.ids[vertex]);
      if (need() == 0) {
        emit_();
      } else if (const Vertex left = next.count(); left >= need()) {
        expand<Width>(graph, next.data(), left);
      }
      trail_.chosen.pop_back();
    }
  }

  Trail& trail_;
  Arena& arena_;
  std::size_t size_;
  Emit emit_;
};

}  // namespace lazymc
