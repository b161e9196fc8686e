// Finds symmetries of a weighted graph, and from them orbits: sets of vertices that symmetries map to each
// other. If a vertex of an orbit is in a best clique then so is each, so a search need try only one.
//
// It refines a colouring by the colours of each vertex's conflicts, singles out a vertex, and refines again
// until all colours differ (McKay's individualisation and refinement). Two such descents that look alike
// propose a map, which is then checked edge by edge. It may miss symmetries, but never reports a false one.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "lazymc/sets/random.hpp"
#include "lazymc/structure/conflicts.hpp"

namespace lazymc {

class Orbits {
 public:
  // Each vertex alone.
  Orbits() = default;

  // Of the subgraph on `members`.
  Orbits(const ConflictGraph& graph, const Subset& members, Work& work);

  bool any() const { return !leaders_.empty(); }
  Vertex size_of(Vertex vertex) const { return any() ? sizes_[leaders_[vertex]] : 1; }
  Vertex leader_of(Vertex vertex) const { return any() ? leaders_[vertex] : vertex; }

 private:
  std::vector<Vertex> leaders_, sizes_;
};

namespace detail {
class SymmetrySearch {
 public:
  SymmetrySearch(const ConflictGraph& graph, const Subset& members, Work& work)
      : graph_(graph),
        vertices_(members.list()),
        leaders_(vertices_.size()),
        end_(work + budget),
        work_(work) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    std::vector<Vertex> places(graph.size());
    for (Vertex place = 0; place < size(); ++place) places[vertices_[place]] = place;
    for (const Vertex vertex : vertices_) {
      members.for_each_in(graph.conflicts.row(vertex),
                          [&](Vertex other) { conflicts_.push_back(places[other]); });
      starts_.push_back(conflicts_.size());
    }
    work_ += 2 * conflicts_.size();
  }

  // Calls join(vertex, leader of its orbit) for each vertex that is not its own leader.
  template <class Join>
  void run(Join join) {
    Colouring start;
    for (const Vertex vertex : vertices_) start.colours.push_back(scramble(graph_.weights[vertex]));
    refine(start);
    // The largest cells say most, and one symmetry that moves them usually moves the others too.
    std::vector<std::vector<Vertex>> cells = cells_of(start);
    std::ranges::stable_sort(cells, std::greater(), &std::vector<Vertex>::size);
    int failures = 0;
    for (const std::vector<Vertex>& cell : cells) {
      path_.clear();
      for (const Vertex other : cell) {
        if (leader(other) == leader(cell[0]) || failures == most_failures || work_ >= end_) continue;
        if (path_.empty()) descend(start, cell[0]);
        int tries = most_wrong_turns;
        failures = follow(start, other, 0, tries) ? 0 : failures + 1;
      }
    }
    for (Vertex place = 0; place < size(); ++place)
      if (leader(place) != place) join(vertices_[place], vertices_[leader(place)]);
  }

 private:
  static constexpr Work budget = 30'000'000;  // more would find more, and delay a stop
  // Giving up sooner misses more symmetries, and wastes less on a regular graph that has none.
  static constexpr int most_failures = 4, most_wrong_turns = 6;

  struct Colouring {
    std::vector<Word> colours;
    Word signature = 0;  // the same for two colourings that a symmetry maps to each other
    Word target = 0;     // the colour from which the next vertex is singled out
    bool is_discrete = false;
  };

  Vertex size() const { return static_cast<Vertex>(vertices_.size()); }
  std::span<const Vertex> conflicts_of(Vertex place) const {
    return {conflicts_.data() + starts_[place], conflicts_.data() + starts_[place + 1]};
  }

  Vertex leader(Vertex place) {
    while (leaders_[place] != place) place = leaders_[place] = leaders_[leaders_[place]];
    return place;
  }

  void refine(Colouring& colouring) {
    std::vector<Word>& colours = colouring.colours;
    std::vector<Word> next(size());
    for (std::size_t count = 0, before = SIZE_MAX; count != before && count < size() && work_ < end_;) {
      for (Vertex place = 0; place < size(); ++place) {
        Word sum = 3 * colours[place];
        for (const Vertex other : conflicts_of(place)) sum += colours[other];
        next[place] = scramble(sum + 1) ^ (sum >> 29);
      }
      colours = next;
      std::ranges::sort(next);
      work_ += (conflicts_.size() / 2) + (35 * size());
      before = std::exchange(count, 0);
      colouring.signature = 0;
      for (std::size_t from = 0, to = 0, largest = 0; from < size(); from = to, ++count) {
        while (to < size() && next[to] == next[from]) ++to;
        colouring.signature += next[from] * (to - from);
        if (to - from > largest) std::tie(largest, colouring.target) = std::pair(to - from, next[from]);
      }
      colouring.is_discrete = count == size();
    }
  }

  Colouring single_out(Colouring colouring, Vertex place) {
    colouring.colours[place] = scramble(~colouring.colours[place]);
    refine(colouring);
    return colouring;
  }

  std::vector<Vertex> sorted_by_colour(const Colouring& colouring) const {
    std::vector<Vertex> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Vertex place) { return colouring.colours[place]; });
    return order;
  }

  std::vector<std::vector<Vertex>> cells_of(const Colouring& colouring) const {
    std::vector<std::vector<Vertex>> cells;
    if (colouring.is_discrete) return cells;
    for (const Vertex place : sorted_by_colour(colouring)) {
      if (cells.empty() || colouring.colours[cells.back()[0]] != colouring.colours[place])
        cells.emplace_back();
      cells.back().push_back(place);
    }
    return cells;
  }

  // Makes the path that other descents are compared with.
  void descend(const Colouring& start, Vertex place) {
    path_.push_back(single_out(start, place));
    while (!path_.back().is_discrete && work_ < end_ && path_.size() < size()) {
      const Colouring& last = path_.back();
      path_.push_back(single_out(last, std::ranges::find(last.colours, last.target) - last.colours.begin()));
    }
  }

  // Whether singling out `place`, and then others, leads to a symmetry. Those others are picked at random,
  // because a random symmetry joins far more orbits than a simple one.
  bool follow(const Colouring& above, Vertex place, std::size_t depth, int& tries) {
    const Colouring colouring = single_out(above, place);
    if (colouring.signature == path_[depth].signature && work_ < end_) {
      const bool is_last = depth + 1 == path_.size();
      if (is_last && join_if_symmetry(path_[depth], colouring)) return true;
      const Vertex offset = random_.below(size());
      for (Vertex step = 0; !is_last && step < size() && tries > 0; ++step)
        if (const Vertex next = (offset + step) % size();
            colouring.colours[next] == colouring.target && follow(colouring, next, depth + 1, tries))
          return true;
    }
    --tries;
    return false;
  }

  // Colours are only hashes, so the map is checked: it must keep weights, and take conflicts to conflicts.
  bool join_if_symmetry(const Colouring& from, const Colouring& to) {
    const std::vector<Vertex> sources = sorted_by_colour(from), targets = sorted_by_colour(to);
    std::vector<Vertex> images(size());
    for (Vertex at = 0; at < size(); ++at) images[sources[at]] = vertices_[targets[at]];
    work_ += conflicts_.size() + (80 * size());
    for (Vertex place = 0; place < size(); ++place) {
      if (graph_.weights[images[place]] != graph_.weights[vertices_[place]]) return false;
      for (const Vertex other : conflicts_of(place))
        if (!graph_.conflicts.adjacent(images[place], images[other])) return false;
    }
    for (Vertex at = 0; at < size(); ++at) leaders_[leader(sources[at])] = leader(targets[at]);
    return true;
  }

  const ConflictGraph& graph_;
  std::vector<Vertex> vertices_;  // all else here calls a vertex by its place in this list
  std::vector<Vertex> conflicts_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<Vertex> leaders_;
  std::vector<Colouring> path_;
  Random random_;
  Work end_;
  Work& work_;
};
}  // namespace detail

inline Orbits::Orbits(const ConflictGraph& graph, const Subset& members, Work& work) {
  constexpr std::size_t most_conflict_ends = 4'000'000;  // one refinement of more would use up the budget
  if (graph.conflict_ends > most_conflict_ends) return;
  detail::SymmetrySearch(graph, members, work).run([&](Vertex vertex, Vertex leader) {
    if (!any()) {
      leaders_.resize(graph.size());
      std::iota(leaders_.begin(), leaders_.end(), 0);
      sizes_.assign(graph.size(), 1);
    }
    leaders_[vertex] = leader;
    ++sizes_[leader];
  });
}

}  // namespace lazymc
