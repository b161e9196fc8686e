// Finds large independent sets: vertices that all conflict with each other, such as the bids for one item. A
// clique has at most one vertex of each, which makes them the rows of the linear relaxation.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/graph/arrange.hpp"
#include "lazymc/sets/random.hpp"
#include "lazymc/structure/conflicts.hpp"

namespace lazymc {

using SetList = std::vector<std::vector<Vertex>>;

// Makes the independent set maximal within `free`, preferring the vertices that have most conflicts there.
inline void extend_independent_set(const ConflictGraph& graph, std::vector<Vertex>& set, Subset free,
                                   Work& work) {
  for (const Vertex member : set) free.intersect(graph.conflicts.row(member));
  std::vector<Word> ranked;  // a number of conflicts, and then a vertex
  for (Vertex count = free.count(); count > 0;) {
    ranked.clear();
    free.for_each([&](Vertex vertex) {
      ranked.push_back((Word{free.count_in(graph.conflicts.row(vertex))} << 32) | vertex);
    });
    std::ranges::sort(ranked, std::greater());
    work += 100 + (count * (25 + graph.words()));
    // The ranking is stale once it has led to the loss of a quarter of the vertices.
    const Vertex stale = count / 4;
    Vertex lost = 0;
    for (const Word key : ranked) {
      const auto vertex = static_cast<Vertex>(key);
      if (!free.has(vertex)) continue;
      set.push_back(vertex);
      free.intersect(graph.conflicts.row(vertex));
      const Vertex before = std::exchange(count, free.count());
      lost += before - count - 1;
      if (lost > stale) break;
    }
  }
}

// Covers every conflict with a maximal independent set, a few sets at a time.
class ConflictCover {
 public:
  explicit ConflictCover(const ConflictGraph& graph)
      : graph_(graph), all_(graph.all()), ends_left_(graph.conflict_ends) {
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
      uncovered_.emplace_back(graph.conflicts.row(vertex), graph.words());
      waiting_.push_back(vertex);
    }
  }

  bool is_complete() const { return waiting_.empty(); }
  const SetList& sets() const { return sets_; }

  // The total size of its sets in the end, if further ones cover as much as the last few did.
  double forecast() const {
    if (sets_.size() < memory) return 0;
    return static_cast<double>(entries_) *
           (1 + (static_cast<double>(ends_left_) / recent_ends_ / static_cast<double>(sets_.size())));
  }

  // Adds a set, grown from a conflict that none holds yet, or finds that a vertex has no such conflict.
  void step(Work& work) {
    const std::size_t place = random_.below(waiting_.size());
    const Vertex vertex = waiting_[place];
    work += 10 + graph_.words();
    const std::vector<Vertex> open = uncovered_[vertex].list();
    if (open.empty()) {
      waiting_[place] = waiting_.back();
      return waiting_.pop_back();
    }
    std::vector<Vertex>& set = sets_.emplace_back();
    set = {vertex, open[random_.below(open.size())]};
    extend_independent_set(graph_, set, all_, work);
    const Subset members = graph_.subset(set);
    std::size_t ends = 0;
    for (const Vertex member : set) {
      ends += uncovered_[member].count_in(members.data());
      uncovered_[member].subtract(members.data());
    }
    ends_left_ -= ends;
    entries_ += set.size();
    recent_ends_ +=
        (static_cast<double>(ends) - recent_ends_) / static_cast<double>(std::min(sets_.size(), memory));
    work += 100 + open.size() + (set.size() * graph_.words());
  }

 private:
  static constexpr std::size_t memory = 16;  // how many sets the forecast looks back on

  const ConflictGraph& graph_;
  Subset all_;
  std::size_t ends_left_;  // of uncovered conflicts
  std::size_t entries_ = 0;
  double recent_ends_ = 0;  // that a set has covered, as a running mean
  std::vector<Subset> uncovered_;
  std::vector<Vertex> waiting_;  // the vertices that may still have an uncovered conflict
  SetList sets_;
  Random random_;
};

// A vertex and how much of it a fractional solution takes.
struct Share {
  Vertex vertex;
  double amount;
};

// The independent sets that are wanted: those that a fractional solution takes too much of.
struct Violation {
  std::span<const Share> shares;  // in falling order
  double least;                   // a set's shares must sum to more
  std::size_t most;               // so many sets are enough
};

// The most violated of these sets. There may be more than enough, if they have few vertices in common.
inline SetList violated_among(const SetList& sets, const ConflictGraph& graph, const Violation& wanted,
                              Work& work) {
  constexpr double once_used = 0.3;  // the share of a vertex counts this much less for each set that has it
  std::vector<double> amounts(graph.size(), 0);
  for (const Share& share : wanted.shares) amounts[share.vertex] = share.amount;
  const auto sum_of = [&](std::span<const Vertex> set) {
    double sum = 0;
    for (const Vertex vertex : set) sum += amounts[vertex];
    work += 3 + set.size();
    return sum;
  };
  std::vector<std::pair<double, std::size_t>> ranking;
  for (std::size_t at = 0; at < sets.size(); ++at)
    if (const double sum = sum_of(sets[at]); sum > wanted.least) ranking.emplace_back(-sum, at);
  std::ranges::sort(ranking);
  SetList violated;
  for (const auto& [sum, at] : ranking) {
    if (violated.size() >= wanted.most && sum_of(sets[at]) <= wanted.least) continue;
    for (const Vertex vertex : sets[at]) amounts[vertex] *= once_used;
    violated.push_back(sets[at]);
    if (violated.size() == 4 * wanted.most) break;
  }
  return violated;
}

// New violated sets, made maximal among `candidates`. From each vertex with a share it grows a set greedily,
// with a few choices of second member.
inline SetList violated_independent_sets(const ConflictGraph& graph, const Subset& candidates,
                                         const Violation& wanted, Arena& arena, Work& work) {
  const auto [shares, least, most] = wanted;
  if (shares.empty()) return {};
  constexpr int second_choices = 4;  // more find a few more sets, each at the price of the first
  const Arena::Scope scope(arena);
  std::vector<Vertex> order;
  for (const Share& share : shares) order.push_back(share.vertex);
  const BitMatrix conflicts = arranged(graph.conflicts, order, arena);
  work += 300 + (graph.words() * conflicts.words * 150);
  std::vector<std::pair<double, std::vector<Vertex>>> found;
  std::vector<bool> is_used(order.size());
  std::vector<Vertex> set, best;
  Subset seconds, free;
  for (Vertex start = 0; start < conflicts.size; ++start) {
    if (is_used[start]) continue;
    seconds = Subset(conflicts.row(start), conflicts.words);
    double heaviest = least;
    for (int choice = 0; choice < second_choices && !seconds.empty(); ++choice) {
      free = seconds;
      set.assign(1, start);
      double sum = shares[start].amount;
      for (Vertex next = 0; (next = free.first()) != no_vertex; free.intersect(conflicts.row(next))) {
        set.push_back(next);
        sum += shares[next].amount;
      }
      seconds.remove(set[1]);
      work += 10 + (set.size() * (4 + conflicts.words));
      if (sum > heaviest) std::tie(heaviest, best) = std::pair(sum, set);
    }
    if (heaviest <= least) continue;
    for (Vertex& member : best) {
      is_used[member] = true;
      member = order[member];
    }
    found.emplace_back(-heaviest, best);
  }
  std::ranges::sort(found);
  SetList sets;
  for (auto& [sum, members] : std::span(found).first(std::min(most, found.size()))) {
    extend_independent_set(graph, members, candidates, work);
    sets.push_back(std::move(members));
  }
  return sets;
}

}  // namespace lazymc
