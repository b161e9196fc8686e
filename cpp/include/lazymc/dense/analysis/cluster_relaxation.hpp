// The cluster bound: for any partition of the candidates, the parts' best cliques together weigh at least as
// much as any clique. It is tight when the parts are blocks with few conflicts between them.
//
// The kernel solves each part, and solves it again only when a branch removes a vertex of its clique. The
// search branches on a conflict between two of those cliques.
#pragma once

#include <memory>
#include <vector>

#include "lazymc/dense/analysis/relaxation.hpp"

namespace lazymc::analysis {

class ClusterRelaxation final : public Relaxation {
 public:
  // `clusters` are disjoint, hold all vertices, and outlive it.
  ClusterRelaxation(const ConflictGraph& graph, const std::vector<Subset>& clusters)
      : clusters_(clusters), picked_(graph.none()), is_solved_(clusters.size(), false) {}

  std::unique_ptr<Relaxation> copy() const override { return std::make_unique<ClusterRelaxation>(*this); }
  std::size_t bytes() const override { return 200 + clusters_.size(); }

  bool tighten(Node& node, Dive& dive) override {
    // A part's best clique less a vertex that the node has chosen is the best among that vertex's neighbours.
    for (const Vertex vertex : node.chosen) picked_.remove(vertex);
    for (std::size_t at = 0; at < clusters_.size(); ++at)
      if (!solve(at, node, dive)) return false;
    std::vector<Vertex> picks = picked_.list();
    Wide sum = node.held;
    for (const Vertex vertex : picks) sum += dive.graph.weights[vertex];
    node.limit(clamp_to_weight(sum));
    LAZYMC_IF_CHECKED(dive.audit(node).bounds("the cluster bound", node.bound));
    std::ranges::stable_sort(picks, {}, [&](Vertex vertex) { return clashes(vertex, dive.graph); });
    node.complete(dive.graph, picks, dive.best);
    dive.effort.work += 1000 + (picks.size() * (60 + (10 * dive.graph.words())));
    ++dive.effort.stats.cluster_bounds;
    return true;
  }

  Vertex choose(const Node& /*node*/, const Orbits& /*orbits*/, Dive& dive) override {
    return std::ranges::max(picked_.list(), {}, [&](Vertex vertex) {
      return std::pair(clashes(vertex, dive.graph), dive.graph.weights[vertex]);
    });
  }

 private:
  Vertex clashes(Vertex vertex, const ConflictGraph& graph) const {
    return picked_.count_in(graph.conflicts.row(vertex));
  }

  // False if the kernel needs longer, which it will get the next time.
  bool solve(std::size_t at, const Node& node, Dive& dive) {
    bool is_intact = is_solved_[at];
    picked_.for_each_in(clusters_[at].data(),
                        [&](Vertex vertex) { is_intact &= node.candidates.has(vertex); });
    if (is_intact) return true;
    picked_.subtract(clusters_[at].data());
    Subset members = node.candidates;
    members.intersect(clusters_[at].data());
    const Kernel::Answer answer =
        dive.effort.kernel.search(dive.graph, members, 0, budget_, dive.effort.work);
    is_solved_[at] = answer.is_complete;
    if (!answer.is_complete) {
      if (!dive.effort.stop.should_stop()) budget_ *= 2;
      return false;
    }
    for (const Vertex vertex : answer.clique) picked_.add(vertex);
    return true;
  }

  const std::vector<Subset>& clusters_;
  Subset picked_;  // the best clique of each cluster that is solved
  std::vector<bool> is_solved_;
  Work budget_ = 100'000;
};

}  // namespace lazymc::analysis
