// Lists the maximum cliques of a graph that colouring cannot prune, with a full search as the guide (Lawler
// 1972).
//
// Given one tie among the candidates, it branches on a vertex of that. The branch that takes the vertex has
// the rest of the tie. For the branch that drops it, LazyMC finds another tie or proves that there is none.
// So no large branch is entered in vain. The small ones go to the plain listing.
#pragma once

#include <vector>

#include "lazymc/maximum/lazymc.hpp"

namespace lazymc {

template <class Ties>
class GuidedTies {
 public:
  // No clique has more than `size` vertices.
  GuidedTies(Trail& trail, Arena& arena, const BitMatrix& graph, std::size_t size, Ties& ties)
      : trail_(trail), arena_(arena), graph_(graph), size_(size), ties_(ties) {}

  // `known` completes the trail's clique among the candidates, or is empty. It changes the candidates.
  void search(Word* candidates, std::vector<Vertex> known) {
    const Arena::Scope scope(arena_);
    Word* const next = arena_.take<Word>(graph_.words);
    Trail::Level level(trail_, graph_, candidates);
    for (; level.proceed(step_cost); known.clear()) {
      const Vertex count = count_common(candidates, candidates, graph_.words);
      if (count <= small) {
        level.close();
        return ties_.search(graph_, candidates);
      }
      if (known.empty()) known = find_tie(candidates);
      if (trail_.control().should_stop()) continue;  // so that the level is handed back
      if (known.empty()) return;
      const Vertex vertex = known.back();
      known.pop_back();
      reset_bit(candidates, vertex);
      for (std::size_t at = 0; at < graph_.words; ++at) next[at] = candidates[at] & graph_.row(vertex)[at];
      trail_.chosen.push_back(graph_.ids[vertex]);
      search(next, std::move(known));
      trail_.chosen.pop_back();
    }
  }

 private:
  static constexpr Vertex small = 64;  // with more, one plain listing may take longer than many full searches
  static constexpr std::size_t step_cost = 30'000;

  // Empty if there is none, or if the search was stopped.
  std::vector<Vertex> find_tie(const Word* candidates) {
    const Arena::Scope scope(arena_);
    const BitMatrix part = induced(graph_, candidates, arena_);
    Csr rows;
    for (Vertex vertex = 0; vertex < part.size; ++vertex) {
      for_each_bit(part.row(vertex), part.words, [&](Vertex other) { rows.neighbours.push_back(other); });
      rows.offsets.push_back(rows.neighbours.size());
    }
    const WorkerCount alone(1);
    const auto need = static_cast<Weight>(size_ - trail_.chosen.size());
    Control control;
    control.stop_with(trail_.control());
    LazyMc search(rows.view(), Options());
    search.incumbent().raise_floor(need - 1);
    search.incumbent().stop_at(need);
    run_to_end(search, control);
    const std::vector<Vertex> places = Subset(candidates, graph_.words).list();
    std::vector<Vertex> tie = search.incumbent().clique();
    for (Vertex& vertex : tie) vertex = places[vertex];
    return tie;
  }

  Trail& trail_;
  Arena& arena_;
  const BitMatrix& graph_;
  std::size_t size_;
  Ties& ties_;
};

}  // namespace lazymc
