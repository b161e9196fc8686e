// Remembers what a root counted, for the roots that pose the same problem again. Non-adjacent twins do, and
// there may be thousands of them beside one hard neighbourhood.
//
// Counts are kept only from a problem's second appearance, so a graph without twins pays for a hash alone.
#pragma once

#include <algorithm>
#include <span>
#include <unordered_map>

#include "lazymc/search/trail.hpp"
#include "lazymc/sets/random.hpp"

namespace lazymc {

template <class Counts>
class RepeatedRoots {
 public:
  explicit RepeatedRoots(const Trail& trail) : trail_(trail) {}

  // A root's problem is told by a list of vertices, which outlives this object, and its number of candidates.
  // Null if the problem is small or new. Otherwise its counts, which come from count() unless they are known.
  template <class Count>
  const Counts* counts_of(std::span<const Vertex> list, std::size_t candidates, Count count) {
    if (candidates < fewest_candidates) return nullptr;
    Word hash = 0;
    for (const Vertex vertex : list) hash = (hash * 31) + vertex;
    if (problems_.size() >= most_problems) problems_.clear();
    const auto [entry, is_new] = problems_.try_emplace(scramble(hash) + candidates);
    if (is_new) return nullptr;
    Problem& problem = entry->second;
    if (problem.candidates != candidates || !std::ranges::equal(problem.list, list)) {
      const std::size_t given = trail_.pieces_given();
      problem.counts = count();
      // What was handed over is missing from these counts, so they serve this root only.
      problem.list = trail_.pieces_given() == given ? list : list.first(0);
      problem.candidates = candidates;
    }
    return &problem.counts;
  }

 private:
  static constexpr std::size_t fewest_candidates = 32;   // fewer are counted within microseconds
  static constexpr std::size_t most_problems = 1 << 13;  // bounds the memory

  struct Problem {
    std::span<const Vertex> list;
    std::size_t candidates = 0;
    Counts counts;
  };

  const Trail& trail_;
  std::unordered_map<Word, Problem> problems_;
};

}  // namespace lazymc
