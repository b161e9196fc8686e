// Local search for a heavy independent set, by edge weighting (NuMVC: Cai et al., JAIR 2013).
//
// It holds a set that is heavier than the best so far, and so has some edges inside it: *clashes*. Each step
// adds the outside vertex that brings the least penalty for its weight, and drops one end of a random clash.
// The penalty of an edge grows for as long as it clashes, which drives the search out of local optima.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "lazymc/sets/random.hpp"
#include "lazymc/sets/tournament.hpp"
#include "lazymc/structure/sparse/best_set.hpp"
#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

class EdgeWeighting {
 public:
  // Starts from an independent set. The problem's graph and weights, all positive, outlive this.
  EdgeWeighting(const Problem& problem, std::span<const Vertex> start)
      : problem_(problem), states_(problem.graph.size()), outside_(states_.size()), best_(states_.size()) {
    const GraphView graph = problem.graph;
    edge_at_.resize(2 * graph.num_edges());
    std::vector<Vertex> filled(graph.size(), 0);
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
      states_[vertex].per_weight = 1 / static_cast<float>(problem.weight(vertex));
      for (const Vertex other : graph.neighbours(vertex).subspan(filled[vertex])) {
        edge_at_[graph.first_entry(vertex) + filled[vertex]++] = edges_.size();
        edge_at_[graph.first_entry(other) + filled[other]++] = edges_.size();
        edges_.push_back({vertex, other});
      }
      rank(vertex);
    }
    for (const Vertex vertex : start) flip(vertex);
    best_.keep(value_);
  }

  const BestSet& best() const { return best_; }

  // Goes on for about this much work.
  void advance(std::int64_t work, Meter& meter) {
    for (const std::int64_t end = meter.spent() + work; meter.spent() < end;) {
      steps_ = 0;
      step();
      if (!meter.spend(100 + (6 * steps_))) return;
    }
  }

 private:
  // Penalties are cut once they have grown by this much on average. Less makes the search forget too soon.
  static constexpr std::size_t memory = 500;

  struct State {
    std::uint64_t penalty = 0;  // of its edges to the set
    float per_weight = 1;
    std::uint32_t moved_at = 0;
    bool inside = false;
    bool may_leave = true;  // a neighbour has moved since it came in
  };

  struct Edge {
    Vertex one, other;
    std::uint32_t penalty = 1;
    Vertex place = 0;  // among the clashes
  };

  // Less is better in the set: the penalty for its weight, and then the time of its last move.
  std::uint64_t key(Vertex vertex) const {
    const State& state = states_[vertex];
    const float cost = static_cast<float>(static_cast<std::int64_t>(state.penalty)) * state.per_weight;
    return (std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32) | state.moved_at;
  }

  void rank(Vertex vertex) { outside_.set(vertex, key(vertex)); }

  void step() {
    ++clock_;
    if (const Vertex cheapest = outside_.least(); cheapest != no_vertex) flip(cheapest);
    for (const Vertex vertex : dropped_)
      if (!states_[vertex].inside) rank(vertex);
    dropped_.clear();
    while (!clashes_.empty()) {
      const Vertex vertex = end_to_drop(edges_[clashes_[random_.below(clashes_.size())]]);
      if (value_ - problem_.weight(vertex) <= best_.value()) return penalise_clashes();
      flip(vertex);
      dropped_.push_back(vertex);
    }
    if (value_ > best_.value()) best_.keep(value_);
  }

  Vertex end_to_drop(const Edge& edge) const {
    if (!states_[edge.one].may_leave) return edge.other;
    if (!states_[edge.other].may_leave) return edge.one;
    // Flipping the low half of the keys makes the older of two equal vertices leave.
    return (key(edge.one) ^ UINT32_MAX) > (key(edge.other) ^ UINT32_MAX) ? edge.one : edge.other;
  }

  // A vertex that leaves is not ranked, so that it cannot come straight back.
  void flip(Vertex vertex) {
    State& own = states_[vertex];
    own.inside = !own.inside;
    own.moved_at = clock_;
    own.may_leave = false;
    value_ += own.inside ? problem_.weight(vertex) : -problem_.weight(vertex);
    best_.note_flip(vertex);
    if (own.inside) outside_.set(vertex, Tournament::absent);
    const EdgeIndex* at = &edge_at_[problem_.graph.first_entry(vertex)];
    for (const Vertex other : problem_.graph.neighbours(vertex)) {
      const EdgeIndex index = *at++;
      State& state = states_[other];
      state.penalty += own.inside ? edges_[index].penalty : -std::uint64_t{edges_[index].penalty};
      state.may_leave = true;
      if (!state.inside) {
        rank(other);
      } else if (own.inside) {
        edges_[index].place = static_cast<Vertex>(clashes_.size());
        clashes_.push_back(index);
      } else {
        edges_[clashes_.back()].place = edges_[index].place;
        clashes_[edges_[index].place] = clashes_.back();
        clashes_.pop_back();
      }
    }
    steps_ += problem_.graph.degree(vertex) + 8;
  }

  void penalise_clashes() {
    for (const EdgeIndex index : clashes_) {
      Edge& edge = edges_[index];
      ++edge.penalty, ++states_[edge.one].penalty, ++states_[edge.other].penalty;
    }
    steps_ += clashes_.size();
    added_ += clashes_.size();
    if (added_ > edges_.size() * memory) forget();
  }

  // Old penalties would otherwise drown the new ones.
  void forget() {
    added_ = 0;
    for (State& state : states_) state.penalty = 0;
    for (Edge& edge : edges_) {
      edge.penalty = (edge.penalty / 3) + 1;
      if (states_[edge.one].inside) states_[edge.other].penalty += edge.penalty;
      if (states_[edge.other].inside) states_[edge.one].penalty += edge.penalty;
    }
    for (Vertex vertex = 0; vertex < states_.size(); ++vertex)
      if (!states_[vertex].inside) rank(vertex);
    steps_ += edges_.size();
  }

  Problem problem_;
  std::vector<State> states_;
  std::vector<Edge> edges_;
  std::vector<EdgeIndex> edge_at_;  // for each entry of a row
  std::vector<EdgeIndex> clashes_;
  std::vector<Vertex> dropped_;  // in the last step
  Tournament outside_;
  BestSet best_;
  Weight value_ = 0;
  std::uint32_t clock_ = 0;
  std::size_t added_ = 0, steps_ = 0;
  Random random_;
};

}  // namespace lazymc::sparse
