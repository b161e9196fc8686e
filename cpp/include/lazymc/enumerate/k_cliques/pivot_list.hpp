// Lists k-cliques from the leaves of a pivot tree. Every choice among a leaf's pivots is a clique, so little
// of the search is in vain, even when k is close to the clique number.
#pragma once

#include "lazymc/enumerate/k_cliques/output.hpp"
#include "lazymc/enumerate/k_cliques/pivoting.hpp"

namespace lazymc {

class PivotLister {
 public:
  PivotLister(Trail& trail, Arena& arena, KCliqueOutput& output)
      : trail_(trail), arena_(arena), output_(output) {}

  // Outputs the trail's chosen vertices with each clique of `wanted` among its optional ones and the matrix.
  // Throws Stopped, after which the frontier tells only that the list is incomplete.
  void list(const BitMatrix& matrix, int wanted) {
    const Word* const all = all_of(matrix, arena_);
    with_width(matrix.words, [&]<std::size_t Width>() { list<Width>(matrix, all, wanted); });
  }

 private:
  template <std::size_t Width>
  void list(const BitMatrix& matrix, const Word* given, int wanted) {
    const OptionalScope pivots(trail_);
    Bitset<Width> candidates(arena_, matrix.words, given);
    Bitset<Width> branches(arena_, matrix.words);
    while (wanted > 1 && candidates.any()) {
      const int least = wanted - static_cast<int>(trail_.optional.size());
      if (is_colourable<Width>(matrix, candidates.data(), least - 1, arena_)) return;
      const Survey survey = survey_candidates(matrix, candidates, least, trail_.optional, arena_);
      if (survey.dropped || !candidates.any()) continue;
      strangers_to(survey.densest, matrix, candidates, branches);
      const auto descend = [&](const Word* rest) { list<Width>(matrix, rest, wanted - 1); };
      if (!take_branches(matrix, candidates, branches, trail_, arena_, descend)) return;
    }
    candidates.for_each([&](Vertex vertex) { trail_.optional.push_back(matrix.ids[vertex]); });
    output_.finish_complete(trail_.chosen, trail_.optional, wanted, trail_.control());
  }

  Trail& trail_;
  Arena& arena_;
  KCliqueOutput& output_;
};

}  // namespace lazymc
