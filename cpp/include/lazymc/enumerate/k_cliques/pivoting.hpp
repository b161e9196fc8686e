// The steps of a pivot tree that counting and listing k-cliques share.
#pragma once

#include "lazymc/enumerate/k_cliques/small_count.hpp"
#include "lazymc/graph/colour_classes.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/bitset.hpp"

namespace lazymc {

// Takes back, at the end of its scope, the vertices that were made optional within it.
class OptionalScope {
 public:
  explicit OptionalScope(Trail& trail) : optional_(trail.optional), size_(optional_.size()) {}
  ~OptionalScope() { optional_.resize(size_); }
  OptionalScope(const OptionalScope&) = delete;
  OptionalScope& operator=(const OptionalScope&) = delete;

 private:
  std::vector<Vertex>& optional_;
  std::size_t size_;
};

struct Survey {
  unsigned pivots = 0;   // moved from the candidates to the list of pivots
  bool dropped = false;  // whether a candidate was discarded, which leaves the two below out of date
  Vertex sparsest = 0, densest = 0;
  std::size_t degrees = 0;  // their sum among the candidates that are left
};

// Discards the candidates of too low a degree for a clique of `least`. If there are none, it sets aside those
// that are adjacent to all others.
template <std::size_t Width>
Survey survey_candidates(const BitMatrix& matrix, Bitset<Width>& candidates, int least,
                         std::vector<Vertex>& pivots, Arena& arena) {
  Survey survey;
  const unsigned others = candidates.count() - 1;
  Bitset<Width> universal(arena, matrix.words, candidates.data());
  std::uint64_t lowest = ~std::uint64_t{0};
  std::uint64_t highest = 0;
  for (std::size_t at = 0; at < candidates.words(); ++at) {
    Word kept = 0;
    Word full = 0;
    for (Word word = candidates.data()[at]; word != 0; word &= word - 1) {
      const Vertex vertex = static_cast<Vertex>(at * 64) + lowest_bit(word);
      const unsigned degree = candidates.count_common(matrix.row<Width>(vertex));
      const std::uint64_t key = (std::uint64_t{degree} << 32) + vertex;
      survey.degrees += degree;
      lowest = std::min(lowest, key);
      highest = std::max(highest, degree == others ? 0 : key);
      full |= degree == others ? word & -word : 0;
      // A vertex of a clique is adjacent to the rest of it.
      kept |= static_cast<int>(degree) + 1 >= least ? word & -word : 0;
    }
    universal.data()[at] = full;
    survey.dropped |= kept != candidates.data()[at];
    candidates.data()[at] = kept;
  }
  if (survey.dropped) return survey;
  universal.for_each([&](Vertex vertex) { pivots.push_back(matrix.ids[vertex]); });
  candidates.subtract(universal.data());
  const unsigned count = universal.count();
  return {count, false, static_cast<Vertex>(lowest), static_cast<Vertex>(highest),
          survey.degrees - (std::size_t{count} * ((2 * others) + 1 - count))};
}

// Calls visit(its neighbours among the candidates) with each of `branches` chosen in turn and then taken out
// of the candidates. False if what was left of the candidates has been handed over.
template <std::size_t Width, class Visit>
bool take_branches(const BitMatrix& matrix, Bitset<Width>& candidates, const Bitset<Width>& branches,
                   Trail& trail, Arena& arena, Visit visit) {
  Trail::Level level(trail, matrix, candidates.data());
  Bitset<Width> neighbours(arena, matrix.words);
  const std::size_t cost = candidates.count() * (candidates.words() + 1);
  for (std::size_t at = 0; at < branches.words(); ++at)
    for (Word word = branches.data()[at]; word != 0; word &= word - 1) {
      const Vertex vertex = static_cast<Vertex>(at * 64) + lowest_bit(word);
      candidates.reset(vertex);
      neighbours.assign_and(candidates.data(), matrix.row<Width>(vertex));
      trail.chosen.push_back(matrix.ids[vertex]);
      visit(neighbours.data());
      trail.chosen.pop_back();
      if (!level.proceed(cost)) return false;
    }
  return true;
}

// The candidates that are neither the pivot nor its neighbours. Once they are gone, the pivot is adjacent to
// all that is left, so its own branch comes last and a level is always a single piece.
template <std::size_t Width>
void strangers_to(Vertex pivot, const BitMatrix& matrix, const Bitset<Width>& candidates,
                  Bitset<Width>& strangers) {
  strangers.assign_minus(candidates.data(), matrix.row<Width>(pivot));
  strangers.reset(pivot);
}

// Empties `set`, and returns how many edges it had.
template <std::size_t Width>
std::uint64_t drain_edges(const BitMatrix& matrix, Bitset<Width>& set) {
  std::uint64_t edges = 0;
  for (std::size_t at = 0; at < set.words(); ++at)
    for (Word& word = set.data()[at]; word != 0; word &= word - 1)
      edges += set.count_common(matrix.row<Width>(static_cast<Vertex>(at * 64) + lowest_bit(word)));
  return edges;
}

}  // namespace lazymc
