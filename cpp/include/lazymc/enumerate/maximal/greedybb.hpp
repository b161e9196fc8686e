// GreedyBB and its variants: Algorithm 4 of San Segundo, Artieda and Strash, "Efficiently Enumerating all
// Maximal Cliques with Bit-Parallelism", on a matrix of the whole graph in maximum-degree-first order.
#pragma once

#include <queue>

#include "lazymc/enumerate/maximal/output.hpp"
#include "lazymc/enumerate/maximal/ranked_graph.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/bitset.hpp"

namespace lazymc {

// Where no vertex is excluded, all but Tomita's take the first candidate. Ties go to the first vertex.
enum class PivotRule {
  greedybb,     // the first excluded vertex
  greedybb_tx,  // the excluded vertex with the most neighbours among the candidates
  greedybb_nx,  // the same, but giving up on a vertex once it cannot win (Naudé)
  tomita,       // the excluded vertex or candidate with the most neighbours among the candidates
};

// Each vertex has the greatest degree among those from it on; ties go to the lowest. Throws Stopped.
inline Buffer<Vertex> maximum_degree_first(GraphView graph, const Cancellation& stop) {
  std::vector<Vertex> degrees(graph.size());
  std::priority_queue<std::pair<Vertex, Vertex>> queue;  // a degree that may be stale, and ~vertex
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
    queue.emplace(degrees[vertex] = graph.degree(vertex), ~vertex);
  Buffer<Vertex> order;
  while (!queue.empty()) {
    const auto [degree, inverted] = queue.top();
    queue.pop();
    if (degree != degrees[~inverted]) {
      queue.emplace(degrees[~inverted], inverted);
      continue;
    }
    if (order.size() % 64 == 0) stop.throw_if_stopped();
    order.push_back(~inverted);
    for (const Vertex neighbour : graph.neighbours(~inverted)) --degrees[neighbour];
  }
  return order;
}

// The order of roots that makes them the paper's top-level branches: the first pivot and its non-neighbours
// come first. The other roots then lie within the pivot's neighbours, and are skipped.
inline Buffer<Vertex> top_level_branches_first(GraphView graph, Buffer<Vertex> order) {
  if (!order.empty())
    std::ranges::stable_partition(order, [row = graph.neighbours(order[0])](Vertex vertex) {
      return !std::ranges::binary_search(row, vertex);
    });
  return order;
}

class GreedyBB {
 public:
  // columns[rank] is the vertex's number in graph.whole.
  GreedyBB(const RankedGraph& graph, std::span<const Vertex> columns, PivotRule rule, Trail& trail,
           MaximalOutput& output)
      : graph_(graph), matrix_(graph.whole), columns_(columns), rule_(rule), trail_(trail), output_(output) {}

  void root(Vertex rank) {
    const Arena::Scope scope(arena_);
    const std::span<const Vertex> candidates = graph_.oriented.later(rank);
    const auto beside_pivot = [&](Vertex other) { return matrix_.adjacent(columns_[0], columns_[other]); };
    if (beside_pivot(rank) && std::ranges::all_of(candidates, beside_pivot)) return;
    if (rank == 0) ++output_.steps;  // the call that makes the top-level branches
    start(candidates, graph_.earlier(rank, arena_.take<Vertex>(graph_.degree(rank))));
  }

  void piece(const Piece& piece) {
    const Arena::Scope scope(arena_);
    start(piece.candidates, graph_.excluded(piece));
  }

 private:
  void start(std::span<const Vertex> candidates, std::span<const Vertex> excluded) {
    output_.make_room(trail_.chosen.size() + candidates.size());
    Word* const sets = arena_.take<Word>(2 * matrix_.words, 0);
    for (const Vertex rank : candidates) set_bit(sets, columns_[rank]);
    for (const Vertex rank : excluded) set_bit(sets + matrix_.words, columns_[rank]);
    with_width(matrix_.words, [&]<std::size_t Width> {
      Bitset<Width> open(arena_, matrix_.words, sets);
      Bitset<Width> closed(arena_, matrix_.words, sets + matrix_.words);
      step(open, closed);
    });
  }

  template <std::size_t Width>
  [[gnu::always_inline]] void step(Bitset<Width>& candidates, Bitset<Width>& excluded) {
    ++output_.steps;
    if (candidates.any()) {
      expand(candidates, excluded);
    } else if (!excluded.any()) {
      output_.report(trail_.chosen);
    }
  }

  template <std::size_t Width>
  void expand(Bitset<Width>& candidates, Bitset<Width>& excluded) {
    if (!output_.window.within_reach(trail_.chosen.size(), matrix_, candidates.data(), arena_)) return;
    // A clique within the pivot's neighbours is not maximal, so only the other candidates need a branch.
    Bitset<Width> branches(arena_, matrix_.words);
    branches.assign_minus(candidates.data(), matrix_.row<Width>(choose_pivot(candidates, excluded)));
    Bitset<Width> next_candidates(arena_, matrix_.words);
    Bitset<Width> next_excluded(arena_, matrix_.words);
    Trail::Level level(trail_, matrix_, candidates.data());
    const std::size_t cost = 20 + (branches.words() * (rule_ == PivotRule::greedybb ? 2 : 20));
    for (Vertex vertex = 0; (vertex = branches.first()) != no_vertex && level.proceed(cost);) {
      branches.reset(vertex);
      candidates.reset(vertex);
      next_candidates.assign_and(candidates.data(), matrix_.row<Width>(vertex));
      next_excluded.assign_and(excluded.data(), matrix_.row<Width>(vertex));
      trail_.chosen.push_back(matrix_.ids[vertex]);
      step(next_candidates, next_excluded);
      trail_.chosen.pop_back();
      excluded.set(vertex);
    }
  }

  template <std::size_t Width>
  Vertex choose_pivot(const Bitset<Width>& candidates, const Bitset<Width>& excluded) {
    if (rule_ == PivotRule::tomita) {
      Bitset<Width> both(arena_, matrix_.words, candidates.data());
      both.unite(excluded.data());
      return most_neighbours(both, candidates);
    }
    if (!excluded.any()) return candidates.first();
    if (rule_ == PivotRule::greedybb) return excluded.first();
    return rule_ == PivotRule::greedybb_tx ? most_neighbours(excluded, candidates)
                                           : fewest_non_neighbours(excluded, candidates);
  }

  template <std::size_t Width>
  Vertex most_neighbours(const Bitset<Width>& choices, const Bitset<Width>& candidates) const {
    Vertex pivot = no_vertex;
    int most = -1;
    choices.for_each([&](Vertex vertex) {
      const auto count = static_cast<int>(candidates.count_common(matrix_.row<Width>(vertex)));
      pivot = count > most ? vertex : pivot;
      most = std::max(count, most);
    });
    return pivot;
  }

  template <std::size_t Width>
  Vertex fewest_non_neighbours(const Bitset<Width>& choices, const Bitset<Width>& candidates) const {
    Vertex pivot = no_vertex;
    unsigned fewest = ~0U;
    choices.for_each([&](Vertex vertex) {
      const Word* const row = matrix_.row<Width>(vertex);
      unsigned count = 0;
      for (std::size_t at = 0; at < candidates.words() && count < fewest; ++at)
        count += count_bits(candidates.data()[at] & ~row[at]);
      pivot = count < fewest ? vertex : pivot;
      fewest = std::min(count, fewest);
    });
    return pivot;
  }

  const RankedGraph& graph_;
  const BitMatrix matrix_;
  std::span<const Vertex> columns_;
  PivotRule rule_;
  Trail& trail_;
  MaximalOutput& output_;
  Arena arena_;
};

}  // namespace lazymc
