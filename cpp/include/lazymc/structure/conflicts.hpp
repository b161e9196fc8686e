// A weighted graph seen from both sides: its edges, and its conflicts, which are the pairs that are not
// adjacent. The graphs of applications are made by listing conflicts, so that is where their structure lies.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "lazymc/graph/audit.hpp"
#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/search/work.hpp"
#include "lazymc/sets/subset.hpp"

namespace lazymc {

class ConflictGraph {
 public:
  // A copy of the subgraph on `members`, numbered from 0. `weight_by_id` is positive and indexed by the ids
  // of the matrix; without it each vertex weighs 1. With `stop` it may throw Stopped.
  ConflictGraph(const BitMatrix& graph, const Word* members, const Weight* weight_by_id,
                const Tripwire& tripwire_by_id = {}, const Cancellation* stop = nullptr)
      : edges(induced(graph, members, storage_, stop)),
        conflicts(BitMatrix::allocate(storage_, edges.size)),
        names(edges.ids, edges.ids + edges.size),
        tripwire(tripwire_by_id.among(names)) {
    for (const Vertex id : names) weights.push_back(weight_by_id == nullptr ? 1 : weight_by_id[id]);
    LAZYMC_ASSERT(std::ranges::all_of(weights, [](Weight weight) { return weight > 0; }));
    is_weighted = std::ranges::any_of(weights, [](Weight weight) { return weight != 1; });
    std::iota(edges.ids, edges.ids + size(), 0);
    std::iota(conflicts.ids, conflicts.ids + size(), 0);
    const Subset everything = all();
    for (Vertex vertex = 0; vertex < size(); ++vertex) {
      for (std::size_t at = 0; at < words(); ++at)
        conflicts.row(vertex)[at] = everything.data()[at] & ~edges.row(vertex)[at];
      reset_bit(conflicts.row(vertex), vertex);
      conflict_ends += everything.count_in(conflicts.row(vertex));
    }
  }

  Vertex size() const { return edges.size; }
  std::size_t words() const { return edges.words; }

  Subset none() const { return Subset(words()); }
  Subset subset(std::span<const Vertex> vertices) const {
    Subset members = none();
    for (const Vertex vertex : vertices) members.add(vertex);
    return members;
  }
  Subset all() const {
    std::vector<Word> bits(words());
    fill_bits(bits.data(), words(), size());
    return {bits.data(), words()};
  }

  Weight weight_of(std::span<const Vertex> clique) const {
    LAZYMC_ASSERT(are_pairwise(edges, clique, true));
    Weight sum = 0;
    for (const Vertex vertex : clique) sum += weights[vertex];
    return sum;
  }

  Audit audit(const Subset& candidates, Weight held, Weight to_beat) const {
    return audit_cliques(tripwire, edges, candidates.data(), weights.data(), nullptr, held, to_beat);
  }

 private:
  Arena storage_;

 public:
  BitMatrix edges, conflicts;  // each vertex is its own id
  std::vector<Vertex> names;   // the ids that the vertices had in the matrix given
  [[no_unique_address]] Tripwire tripwire;
  std::vector<Weight> weights;
  bool is_weighted = false;
  std::size_t conflict_ends = 0;  // twice the number of conflicts
};

// The connected components of the conflicts among `left`, smallest first. Vertices of different components
// are adjacent, so their best cliques join to make the best clique of all.
inline std::vector<std::vector<Vertex>> conflict_components(const ConflictGraph& graph, Subset left) {
  std::vector<std::vector<Vertex>> components;
  for (Vertex start = 0; (start = left.first()) != no_vertex;) {
    std::vector<Vertex>& reached = components.emplace_back(1, start);
    left.remove(start);
    for (std::size_t next = 0; next < reached.size() && !left.empty(); ++next)
      left.for_each_in(graph.conflicts.row(reached[next]), [&](Vertex other) {
        reached.push_back(other);
        left.remove(other);
      });
  }
  std::ranges::stable_sort(components, {}, &std::vector<Vertex>::size);
  return components;
}

// Drops each candidate that another can replace in any clique: one that conflicts with it, weighs as much,
// and is adjacent to all of its neighbours. Returns how many were dropped. Throws Stopped.
inline Vertex drop_dominated(const ConflictGraph& graph, Subset& candidates, const Cancellation& stop) {
  const Vertex before = candidates.count();
  Subset rivals;
  for (const Vertex vertex : candidates.list()) {
    if (vertex % 64 == 0) stop.throw_if_stopped();
    const Word* const row = graph.edges.row(vertex);
    rivals = candidates;
    rivals.intersect(graph.conflicts.row(vertex));
    // A neighbour that shows up one rival usually shows up many.
    for (Vertex rival = 0; (rival = rivals.first()) != no_vertex;) {
      rivals.remove(rival);
      if (graph.weights[rival] < graph.weights[vertex]) continue;
      const Vertex missed = candidates.first_in_both(row, graph.conflicts.row(rival));
      LAZYMC_IF_CHECKED(
          if (missed == no_vertex) graph.audit(candidates, 0, 0).replaces("domination", vertex, rival));
      if (missed == no_vertex) candidates.remove(vertex);
      if (missed == no_vertex || !rivals.intersect(graph.edges.row(missed))) break;
    }
  }
  return before - candidates.count();
}

// The sum of the heaviest vertex of each class of a greedy colouring.
inline Weight colouring_bound(const ConflictGraph& graph) {
  Wide sum = 0;
  for (Subset left = graph.all(); !left.empty();) {
    Weight heaviest = 0;
    Subset free = left;
    for (Vertex vertex = 0; (vertex = free.first()) != no_vertex;
         free.intersect(graph.conflicts.row(vertex))) {
      heaviest = std::max(heaviest, graph.weights[vertex]);
      left.remove(vertex);
    }
    sum += heaviest;
  }
  return clamp_to_weight(sum);
}

}  // namespace lazymc
