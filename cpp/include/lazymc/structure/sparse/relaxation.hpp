// The LP, or crown, reduction. It settles a bipartite graph by itself.
//
// Relax the problem so that vertices may be taken in part. Some optimum gives each vertex 0, 1/2 or 1, and
// some best set has every vertex at 1 (Nemhauser and Trotter, 1975). The optima are the minimum cuts of the
// double cover. The strong components of the residual graph give the one with the fewest halves (Iwata, Oka
// and Yoshida, 2014).
#pragma once

#include <vector>

#include "lazymc/structure/sparse/flow.hpp"
#include "lazymc/structure/sparse/parts.hpp"

namespace lazymc::sparse {

class Relaxation {
 public:
  Relaxation(const Problem& problem, Meter& meter)
      : graph_(problem.graph), meter_(meter), flow_(problem, meter) {}

  // The vertices at 1. There are none if the meter has stopped.
  std::vector<Vertex> whole_vertices() {
    std::vector<Vertex> whole;
    if (meter_.stopped()) return whole;
    ranks_.assign(2 * std::size_t{graph_.size()}, unseen);
    // Every minimum cut has what spare supply reaches on the source's side, and its mirror on the sink's.
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
      if (flow_.has_supply(vertex)) explore(left(vertex));
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      for (const Copy copy : {left(vertex), right(vertex)})
        if (is_finished(copy) && ranks_[copy ^ 1] == unseen) ranks_[copy ^ 1] = last_rank;
    }
    for (Copy copy = 0; copy < ranks_.size(); ++copy) explore(copy);
    if (meter_.stopped()) return whole;
    // A component is finished after all that it reaches, so this choice is closed under the residual arcs.
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
      if (ranks_[left(vertex)] < ranks_[right(vertex)]) whole.push_back(vertex);
    return whole;
  }

 private:
  using Copy = std::size_t;
  // A copy's rank is its place on the stack while it is there, and then the number of its component.
  static constexpr std::size_t unseen = 0, first_rank = SIZE_MAX / 2, last_rank = SIZE_MAX;

  struct Visit {
    Copy copy;
    Vertex next;
  };

  static Copy left(Vertex vertex) { return 2 * Copy{vertex}; }
  static Copy right(Vertex vertex) { return left(vertex) + 1; }
  bool is_finished(Copy copy) const { return ranks_[copy] >= first_rank; }

  void enter(Copy copy) {
    stack_.push_back(copy);
    ranks_[copy] = stack_.size();
    heads_.push_back(stack_.size());
    path_.push_back({copy, 0});
  }

  // Gabow's path-based search for strong components, without recursion.
  void explore(Copy start) {
    if (ranks_[start] != unseen || meter_.stopped()) return;
    enter(start);
    while (!path_.empty() && meter_.spend(10)) {
      const auto [copy, place] = path_.back();
      const auto vertex = static_cast<Vertex>(copy / 2);
      if (place == graph_.degree(vertex)) {
        leave(copy);
        continue;
      }
      ++path_.back().next;
      if (copy == right(vertex) && !flow_.receives(vertex, place)) continue;
      const Vertex other = graph_.neighbours(vertex)[place];
      const Copy target = copy == left(vertex) ? right(other) : left(other);
      if (ranks_[target] == unseen) enter(target);
      while (heads_.back() > ranks_[target]) heads_.pop_back();
    }
  }

  void leave(Copy copy) {
    path_.pop_back();
    if (heads_.back() != ranks_[copy]) return;
    for (; stack_.size() >= heads_.back(); stack_.pop_back()) ranks_[stack_.back()] = next_rank_;
    heads_.pop_back();
    ++next_rank_;
  }

  GraphView graph_;
  Meter& meter_;
  DoubleCoverFlow flow_;
  Buffer<std::size_t> ranks_;
  std::vector<Copy> stack_;
  std::vector<std::size_t> heads_;  // the places on the stack at which its components begin
  std::vector<Visit> path_;
  std::size_t next_rank_ = first_rank;
};

// Takes the vertices at 1, and says whether there were any. Unless the meter has stopped, no independent set
// then has more than half the weight that is left.
inline bool reduce_by_relaxation(ShrinkingGraph& graph, Meter& meter) {
  if (graph.left() == 0) return false;
  const Part part = copy_whole(graph, meter);
  if (meter.stopped()) return false;
  const std::vector<Vertex> whole = Relaxation(part.problem(), meter).whole_vertices();
  for (const Vertex vertex : whole) graph.take(part.ids[vertex]);
  return !whole.empty();
}

}  // namespace lazymc::sparse
