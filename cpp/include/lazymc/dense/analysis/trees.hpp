// The two methods that branch over a relaxation: how each is set up, and what share of the work it deserves.
#pragma once

#include <optional>

#include "lazymc/dense/analysis/cluster_relaxation.hpp"
#include "lazymc/dense/analysis/linear_relaxation.hpp"
#include "lazymc/dense/analysis/tree.hpp"
#include "lazymc/structure/clusters.hpp"

namespace lazymc::analysis {

// The most that a tree's share may be. However good its bound, it falls back once it has spent a good part of
// what the plain search seems to need, which branches on orbits too.
inline double allowance_of(const Tree& tree, const Problem& problem) {
  constexpr double good_part = 0.05, least_allowance = 0.5;
  if (problem.plain_forecast == 0 || problem.is_apart) return HUGE_VAL;
  const double needed = problem.plain_forecast / tree.orbit_size();
  return std::max(good_part * needed / static_cast<double>(tree.spent() + 1), least_allowance);
}

// A tree whose root is solved is judged by its bound, beside that of the kernel and those of the other
// methods.
inline double share_of(const Tree& tree, const Problem& problem) {
  // Its gap must be within these multiples of the best method's, and of the kernel's.
  constexpr double behind_best = 1.25, behind_plain = 0.6;
  // It gets the share of haste at these: a gap so small beside the clique or beside the kernel's, or a plain
  // search that seems to need so many times what it has had.
  constexpr double small_gap = 0.03, small_beside_plain = 0.25, long_forecast = 100;
  const Outlook& outlook = problem.outlook;
  const auto gap = [&](Weight bound) {
    return std::max(static_cast<double>(bound - problem.best.to_beat), 1.0);
  };
  const double own = gap(tree.bound());
  if (own > behind_best * gap(problem.bound) || own > behind_plain * gap(problem.plain_bound))
    return outlook.idle();
  if (tree.bound() >= problem.class_bound) return outlook.haste() / 10;
  const double promise =
      std::max({small_gap * static_cast<double>(problem.best.to_beat) / own,
                std::pow(small_beside_plain * gap(problem.plain_bound) / own, 2),
                problem.plain_forecast / static_cast<double>(outlook.plain_work) / long_forecast});
  return std::max(std::min(outlook.haste() * std::min(promise, 2.0), allowance_of(tree, problem)),
                  outlook.idle());
}

class ClusterSearch final : public Method {
 public:
  explicit ClusterSearch(Problem& problem) : problem_(problem) {}

  Forced name() const override { return Forced::clusters; }
  bool can_go_on() const override { return !is_over_; }

  double share() const override {
    const ConflictGraph& graph = problem_.graph;
    if (!problem_.options.clusters || is_over_) return 0;
    // Blocks with few conflicts between them make a graph of high density.
    if (!tree_)
      return graph.conflict_ends < std::size_t{graph.size()} * graph.size() / 5 ? problem_.outlook.haste() / 2
                                                                                : problem_.outlook.idle();
    return tree_->has_bound() ? share_of(*tree_, problem_)
           : is_clear_        ? problem_.outlook.haste()
                              : problem_.outlook.idle();
  }

  void step(Work end, Effort& effort) override {
    if (tree_) return tree_->step(end, effort);
    const ConflictGraph& graph = problem_.graph;
    if (graph.conflict_ends > most_conflict_ends) is_over_ = true;
    if (is_over_ || end < effort.work + (graph.conflict_ends * (40 + graph.words()))) return;
    for (const std::vector<Vertex>& members : conflict_clusters(graph, effort.work))
      clusters_.push_back(graph.subset(members));
    is_over_ = clusters_.size() < 2;
    is_clear_ = modularity(graph, clusters_) > clear_modularity;
    tree_.emplace(problem_, std::make_unique<ClusterRelaxation>(graph, clusters_));
  }

  std::vector<Node> open_nodes() const override {
    return tree_ && tree_->has_bound() ? tree_->open_nodes() : std::vector<Node>();
  }

 private:
  static constexpr double clear_modularity = 0.27;              // random conflicts seldom reach it
  static constexpr std::size_t most_conflict_ends = 1'000'000;  // clustering more would delay a stop

  Problem& problem_;
  std::vector<Subset> clusters_;
  std::optional<Tree> tree_;
  bool is_clear_ = false;
  bool is_over_ = false;
};

class LinearSearch final : public Method {
 public:
  explicit LinearSearch(Problem& problem) : problem_(problem) {}

  Forced name() const override { return Forced::linear; }

  double share() const override {
    if (!problem_.options.relaxation) return 0;
    if (tree_ && tree_->has_bound()) return share_of(*tree_, problem_);
    if (!problem_.has_large_sets) return problem_.outlook.idle();
    const double thrift = cover_ ? compact_cover * problem_.graph.size() / (1 + cover_->forecast()) : 1;
    return std::max(problem_.outlook.haste() * std::min(1.0, std::pow(thrift, 4)), problem_.outlook.idle());
  }

  void step(Work end, Effort& effort) override {
    if (tree_) return tree_->step(end, effort);
    if (!cover_) cover_.emplace(problem_.graph);
    for (int steps = 0; steps < steps_a_turn && effort.work < end; ++steps) {
      if (cover_->is_complete() || cover_->sets().size() >= most_sets_per_vertex * problem_.graph.size()) {
        tree_.emplace(problem_, std::make_unique<LinearRelaxation<>>(problem_.graph, cover_->sets()));
        return tree_->step(end, effort);
      }
      cover_->step(effort.work);
    }
  }

  std::vector<Node> open_nodes() const override {
    return tree_ && tree_->has_bound() ? tree_->open_nodes() : std::vector<Node>();
  }

 private:
  static constexpr int steps_a_turn = 32;  // of the cover, after which its forecast sets the share again
  // With each vertex in many more sets than this, the conflicts do not come from a few constraints.
  static constexpr double compact_cover = 30;
  static constexpr std::size_t most_sets_per_vertex = 4;  // further rows are found as they are violated

  Problem& problem_;
  std::optional<ConflictCover> cover_;
  std::optional<Tree> tree_;
};

}  // namespace lazymc::analysis
