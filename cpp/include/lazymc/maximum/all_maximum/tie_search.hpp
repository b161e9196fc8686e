// Lists the cliques of a bit matrix that reach a given size, by branch and bound with colouring. It keeps
// ties: it prunes only what cannot reach the size, and uses no rule that swaps one optimum for another.
//
// Where the size is half the candidates or more, a greedy colouring is weak, and a matching of the non-edges
// takes its place for as long as that is tight.
#pragma once

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/context.hpp"
#include "lazymc/dense/matching.hpp"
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
    search(graph, members, arena_.take<Vertex>(graph.size), arena_.take<Vertex>(graph.size, no_vertex));
  }

 private:
  static constexpr Vertex fewest_to_match = 64;  // colouring soon gets through fewer, however weak it is

  std::size_t need() const { return size_ - trail_.chosen.size(); }

  // `degrees` is scratch, and `mates` the last matching found.
  void search(const BitMatrix& graph, Word* members, Vertex* degrees, Vertex* mates) {
    const Arena::Scope scope(arena_);
    const TrailScope trail_scope(trail_);
    Word* const next = arena_.take<Word>(graph.words);
    Vertex count = reduce(graph, members, degrees);
    for (; count >= fewest_to_match && count > need() && count <= (2 * need()) + 1;
         count = reduce(graph, members, degrees)) {
      const Slack slack = match(graph, members, count, mates);
      if (slack == Slack::negative) return;
      if (slack == Slack::some) break;
      if (slack == Slack::forced) continue;
      Vertex vertex = no_vertex;
      for_each_bit(members, graph.words, [&](Vertex other) {
        if (vertex == no_vertex || degrees[other] < degrees[vertex]) vertex = other;
      });
      Trail::Level level(trail_, graph, members);
      if (!level.proceed(4 * count * graph.words)) return;
      reset_bit(members, vertex);
      for (std::size_t at = 0; at < graph.words; ++at) next[at] = members[at] & graph.row(vertex)[at];
      trail_.chosen.push_back(graph.ids[vertex]);
      search(graph, next, degrees, mates);
      trail_.chosen.pop_back();
      if (!level.proceed(0)) return;
    }
    if (count < need()) return;
    if (need() == 0) return emit_();
    const BitMatrix part = arranged(graph, smallest_last(graph, members, degrees, arena_), arena_);
    with_width(part.words, [&]<std::size_t Width>() { expand<Width>(part, all_of(part, arena_), count); });
  }

  // How far the matching bound is above the size. `forced` is none, with some members taken for that reason.
  enum class Slack { negative, none, forced, some };

  // Leaving out a forced vertex lowers the bound by one, so with no slack every tie holds it.
  Slack match(const BitMatrix& graph, Word* members, Vertex count, Vertex* mates) {
    const std::size_t left_out = count - need();
    CoverRelaxation relaxation(graph, members, mates, false, arena_);
    if (relaxation.exceeds(left_out)) return Slack::negative;
    std::size_t matched = 0;
    std::vector<Vertex> forced;
    for_each_bit(members, graph.words, [&](Vertex vertex) {
      matched += mates[vertex] != no_vertex ? 1 : 0;
      if (relaxation.forced(vertex)) forced.push_back(vertex);
    });
    if (matched + 1 < 2 * left_out) return Slack::some;
    for (const Vertex vertex : forced) {
      trail_.chosen.push_back(graph.ids[vertex]);
      for (std::size_t at = 0; at < graph.words; ++at) members[at] &= graph.row(vertex)[at];
    }
    return forced.empty() ? Slack::none : Slack::forced;
  }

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
