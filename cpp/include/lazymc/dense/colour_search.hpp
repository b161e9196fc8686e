// Branch and bound with the colouring bound. It takes a bit matrix and some candidates, and records each
// clique among them that is large enough.
//
// A node colours its candidates, and branches only on those that do not fit in too few classes to matter.
// With no switch on this is bitset MCSa: Algorithm 1 of McCreesh and Prosser. A subproblem that fits a
// narrower bitset moves to one, in the same order, which changes no step.
#pragma once

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/context.hpp"
#include "lazymc/dense/domination.hpp"

namespace lazymc {

class ColourSearch {
 public:
  // `domination`, if given, is indexed by the matrices' ids.
  explicit ColourSearch(DenseContext& context, Domination* domination = nullptr)
      : context_(context), arena_(context.arena), trail_(context.trail), domination_(domination) {}

  void search(const BitMatrix& graph, const Word* candidates) {
    const Vertex count = count_common(candidates, candidates, graph.words);
    if (count == 0) return context_.record();
    const Arena::Scope scope(arena_);
    Word* const own = arena_.take<Word>(graph.words);
    std::copy_n(candidates, graph.words, own);
    with_width(graph.words, [&]<std::size_t Width>() { expand<Width>(graph, own, count); });
  }

 private:
  // A new order costs about as much as a few dozen nodes. It pays above a subtree with this many branches,
  // once the candidates have shrunk to this share of the matrix.
  static constexpr std::size_t branches_to_reorder = 48;
  static constexpr double share_to_reorder = 0.9;
  // However few the branches, so many candidates in such tiny classes may be a case for another method.
  static constexpr Vertex many_candidates = 200;
  static constexpr std::int64_t tiny_class = 4;
  // With classes smaller than this, the matrix's own order makes better branches than the colours do.
  static constexpr std::int64_t small_class = 6;

  template <std::size_t Width>
  void expand(const BitMatrix& graph, Word* candidates, Vertex count) {
    ++context_.stats.nodes;
    LAZYMC_ASSERT(count == count_common(candidates, candidates, graph.words));
    const std::int64_t need = context_.need();
    if (count < need)
      return LAZYMC_IF_CHECKED(context_.audit(graph, candidates).prunes("the count of candidates"));
    const Arena::Scope scope(arena_);
    Vertex* const room = arena_.take<Vertex>(2 * std::size_t{count});
    Branches branches{room, room + count};
    const auto limit = static_cast<std::size_t>(std::max<std::int64_t>(need - 1, 0));
    ColourBound<Width>::select(graph, candidates, limit, context_.options.unit_propagation, arena_, branches);
    LAZYMC_IF_CHECKED(if (need > 0) context_.audit(graph, candidates)
                          .without({room, branches.size})
                          .prunes("the colouring"));
    if (branches.size == 0) return;
    if (branches.bounds[branches.size - 1] == count) return take_all(graph, candidates, count);
    if (context_.descends() && count < graph.size * share_to_reorder &&
        (branches.size >= branches_to_reorder || (count >= many_candidates && count < tiny_class * need)))
      return context_.descend(graph, candidates);
    if (context_.options.unit_propagation && count < small_class * need) {
      std::sort(branches.vertices, branches.vertices + branches.size);
      std::fill_n(branches.bounds, branches.size, branches.bounds[branches.size - 1]);
    }
    if (Width != 1 && branches.size >= 2 && words_for(count) * (Width == any_width ? 2 : 1) < graph.words)
      return narrow(graph, candidates, branches);
    branch<Width>(graph, candidates, count, branches);
  }

  // Each candidate has a colour of its own, so they are a clique. MCSa would spend a node on each.
  [[gnu::noinline]] void take_all(const BitMatrix& graph, const Word* candidates, Vertex count) {
    LAZYMC_ASSERT(are_pairwise(graph, Subset(candidates, graph.words).list(), true));
    const TrailScope scope(trail_);
    for_each_bit(candidates, graph.words, [&](Vertex vertex) { trail_.chosen.push_back(graph.ids[vertex]); });
    context_.stats.nodes += count - 1;
    context_.record();
  }

  [[gnu::noinline]] void narrow(const BitMatrix& graph, const Word* candidates, Branches& branches) {
    const BitMatrix part = induced(graph, candidates, arena_);
    Vertex* const before = arena_.take<Vertex>(graph.words);
    for (Vertex at = 0, sum = 0; at < graph.words; sum += count_bits(candidates[at++])) before[at] = sum;
    for (Vertex& vertex : std::span(branches.vertices, branches.size))
      vertex = before[vertex / 64] + count_bits(candidates[vertex / 64] & (bit_of(vertex) - 1));
    with_width(part.words,
               [&]<std::size_t Width>() { branch<Width>(part, all_of(part, arena_), part.size, branches); });
  }

  template <std::size_t Width>
  void branch(const BitMatrix& graph, Word* candidates, Vertex count, const Branches& branches) {
    Trail::Level level(trail_, graph, candidates);
    level.set_branches({branches.vertices, branches.size});
    Bitset<Width> next(arena_, graph.words);
    const std::size_t cost = count * (6 + graph.words);
    for (Vertex rejected = no_vertex; context_.proceed(level, cost);) {
      if (branches.bounds[level.branches_left() - 1] < context_.need())
        return LAZYMC_IF_CHECKED(context_.audit(graph, candidates).prunes("the colour of a branch"));
      if (domination_ != nullptr && rejected != no_vertex) {
        reject_dominated(graph, candidates, std::exchange(rejected, no_vertex));
        if (!level.proceed(domination_->cost())) return;
      }
      const Vertex vertex = rejected = level.next_branch();
      if (!test_bit(candidates, vertex)) continue;
      next.assign_and(candidates, graph.row<Width>(vertex));
      reset_bit(candidates, vertex);
      trail_.chosen.push_back(graph.ids[vertex]);
      if (const Vertex left = next.count(); left > 0) {
        expand<Width>(graph, next.data(), left);
      } else {
        context_.record();
      }
      trail_.chosen.pop_back();
    }
  }

  [[gnu::noinline]] void reject_dominated(const BitMatrix& graph, Word* candidates, Vertex rejected) {
    const Word* const dominated = domination_->dominated_by(graph.ids[rejected]);
    for_each_bit(candidates, graph.words, [&](Vertex vertex) {
      if (!test_bit(dominated, graph.ids[vertex])) return;
      LAZYMC_IF_CHECKED(context_.audit(graph, candidates).replaces("global domination", vertex, rejected));
      reset_bit(candidates, vertex);
    });
  }

  DenseContext& context_;
  Arena& arena_;
  Trail& trail_;
  Domination* domination_;
};

}  // namespace lazymc
