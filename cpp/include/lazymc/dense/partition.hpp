// A colouring with few classes, for graphs that are built from large independent sets.
//
// It takes the largest independent set that a greedy search finds from any start, again and again, and then
// recolours greedily class by class, which never adds a class (Culberson's iterated greedy).
#pragma once

#include <algorithm>
#include <queue>
#include <vector>

#include "lazymc/dense/local_search.hpp"
#include "lazymc/graph/audit.hpp"
#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/search/work.hpp"

namespace lazymc {

using Partition = std::vector<std::vector<Vertex>>;

namespace detail {
// Grows the set by the vertex that leaves the most others free to join.
inline std::vector<Vertex> grow_independent_set(const BitMatrix& graph, Vertex start, std::vector<Word> free,
                                                Work& work) {
  std::vector<Vertex> set;
  for (Vertex vertex = start; vertex != no_vertex;) {
    set.push_back(vertex);
    reset_bit(free.data(), vertex);
    for (std::size_t at = 0; at < graph.words; ++at) free[at] &= ~graph.row(vertex)[at];
    vertex = no_vertex;
    Vertex fewest = no_vertex;
    for_each_bit(free.data(), graph.words, [&](Vertex other) {
      const Vertex neighbours = count_common(free.data(), graph.row(other), graph.words);
      work += 2 + graph.words;
      if (neighbours == 0) {
        set.push_back(other);
        reset_bit(free.data(), other);
      } else if (neighbours < fewest) {
        fewest = neighbours;
        vertex = other;
      }
    });
  }
  return set;
}

inline bool is_colouring(const BitMatrix& graph, const Partition& classes) {
  Subset coloured(graph.words);
  for (const std::vector<Vertex>& members : classes) {
    if (!are_pairwise(graph, members, false)) return false;
    for (const Vertex vertex : members) coloured.add(vertex);
  }
  return coloured.count() == graph.size;
}

inline Partition recolour(const BitMatrix& graph, const Partition& before) {
  Partition after;
  std::vector<Word> blocked(before.size() * graph.words, 0);  // the neighbours of each class
  for (const auto& members : before)
    for (const Vertex vertex : members) {
      std::size_t colour = 0;
      while (test_bit(&blocked[colour * graph.words], vertex)) ++colour;
      if (colour == after.size()) after.emplace_back();
      after[colour].push_back(vertex);
      for (std::size_t at = 0; at < graph.words; ++at)
        blocked[(colour * graph.words) + at] |= graph.row(vertex)[at];
    }
  return after;
}
}  // namespace detail

struct PartitionAim {
  std::size_t enough;    // it stops at so few classes
  std::size_t useful;    // it gives none if it sees no way to so few
  Work budget;           // past this it tries fewer starts
  std::size_t patience;  // how many starts it tries for a class before it may give up
};

// Largest class first. Throws Stopped.
inline Partition partition(const BitMatrix& graph, const PartitionAim& aim, const Cancellation& stop,
                           Work& work) {
  const auto [enough, useful, budget, patience] = aim;
  const Work end = work + budget;
  std::vector<Word> left(graph.words);
  fill_bits(left.data(), graph.words, graph.size);
  // A start is tried again only while the size it last gave would beat the best of this round.
  std::priority_queue<std::pair<std::size_t, Vertex>> starts;
  for (Vertex vertex = 0; vertex < graph.size; ++vertex) starts.emplace(graph.size, vertex);
  Partition classes;
  for (std::size_t coloured = 0; coloured < graph.size; coloured += classes.back().size()) {
    std::vector<Vertex> best;
    for (std::size_t tries = 0;
         !starts.empty() && starts.top().first > best.size() && (best.empty() || work < end);) {
      // Even with all further classes somewhat larger than this one, there would be too many.
      if (++tries > patience && !best.empty() &&
          graph.size - coloured >
              (best.size() * (useful - std::min(useful, classes.size())) * 5 / 4) + (graph.size / 8))
        return {};
      stop.throw_if_stopped();
      const Vertex start = starts.top().second;
      starts.pop();
      if (!test_bit(left.data(), start)) continue;
      std::vector<Vertex> set = detail::grow_independent_set(graph, start, left, work);
      starts.emplace(set.size(), start);
      if (set.size() > best.size()) best = std::move(set);
    }
    for (const Vertex vertex : best) reset_bit(left.data(), vertex);
    classes.push_back(std::move(best));
  }
  const auto largest_first = [&] {
    std::ranges::stable_sort(classes, std::greater(), &std::vector<Vertex>::size);
  };
  Random random;
  for (std::size_t round = 0, idle = 0; idle < 12 && classes.size() > enough; ++round, ++idle) {
    stop.throw_if_stopped();
    if (round % 3 == 0) std::ranges::reverse(classes);
    if (round % 3 == 1) largest_first();
    if (round % 3 == 2)
      for (std::size_t at = 1; at < classes.size(); ++at)
        std::swap(classes[at], classes[random.below(at + 1)]);
    const std::size_t before = classes.size();
    classes = detail::recolour(graph, classes);
    if (classes.size() < before) idle = 0;
  }
  largest_first();
  LAZYMC_ASSERT(detail::is_colouring(graph, classes));
  return classes;
}

}  // namespace lazymc
