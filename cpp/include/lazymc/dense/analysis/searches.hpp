// The methods that run another search on the whole problem: local search, the kernel, and sparse branch and
// reduce.
#pragma once

#include <optional>

#include "lazymc/dense/analysis/method.hpp"
#include "lazymc/dense/sparse_shortcut.hpp"
#include "lazymc/dense/weighted_walk.hpp"

namespace lazymc::analysis {

// A bound prunes only against a good clique. The plain search walks too, but only in step with its own work.
class Walk final : public Method {
 public:
  explicit Walk(Problem& problem) : problem_(problem) {}

  Forced name() const override { return Forced::walk; }
  bool can_go_on() const override { return static_cast<double>(stale_) < patience * problem_.graph.size(); }
  double share() const override { return 0; }

  double service_share() const override {
    const double staleness = static_cast<double>(stale_) / (patience * problem_.graph.size());
    return problem_.options.local_search ? std::max(fresh_share / (1 + staleness), least_share) : 0;
  }

  void step(Work end, Effort& effort) override {
    const ConflictGraph& graph = problem_.graph;
    const Work cost = problem_.graph.is_weighted
                          ? 100 + (2 * graph.size()) + (3 * graph.conflict_ends / graph.size())
                          : LocalSearch::move_cost(graph.edges);
    const std::size_t moves = std::min(end - effort.work, longest_turn) / cost;
    const Weight before = problem_.best.weight;
    problem_.graph.is_weighted ? walk_by_weight(moves) : walk_by_size(moves);
    effort.work += moves * cost;
    effort.stats.local_search_moves += moves;
    stale_ = problem_.best.weight > before ? 0 : stale_ + (moves * cost);
  }

 private:
  static constexpr double fresh_share = 0.3, least_share = 0.02;  // just after a gain, and long after
  static constexpr double patience = 2e4;  // the work for each vertex, without gain, that halves the share

  void walk_by_weight(std::size_t moves) {
    if (!weighted_) weighted_.emplace(problem_.graph.edges, problem_.graph.weights.data());
    for (; moves > 0; --moves) {
      weighted_->move();
      problem_.best.offer(weighted_->clique(), weighted_->weight());
    }
  }

  void walk_by_size(std::size_t moves) {
    if (!unweighted_) unweighted_.emplace(problem_.graph.edges);
    unweighted_->run(moves, problem_.best.clique.size(), [&](const Word* members) {
      const std::vector<Vertex> clique = Subset(members, problem_.graph.words()).list();
      problem_.best.offer(clique, std::ssize(clique));
    });
  }

  Problem& problem_;
  std::optional<WeightedWalk> weighted_;
  std::optional<LocalSearch> unweighted_;
  Work stale_ = 0;
};

// The plain search, for a component that it would otherwise meet only in combination with all the others. It
// starts afresh each time, with a larger budget.
class PlainSearch final : public Method {
 public:
  explicit PlainSearch(Problem& problem) : problem_(problem) {}

  Forced name() const override { return Forced::kernel; }
  double share() const override { return problem_.is_apart ? 1 : 0; }

  void step(Work end, Effort& effort) override {
    if (end < effort.work + budget_) return;
    const Work budget = std::exchange(budget_, no_budget / 2);  // which keeps other workers out
    const Weight floor = problem_.best.to_beat;
    Kernel::Answer answer;
    {
      const Unlocked unlocked(effort);
      answer = effort.kernel.search(problem_.graph, problem_.graph.all(), floor, budget, effort.work);
    }
    problem_.best.offer(answer.clique, problem_.graph.weight_of(answer.clique));
    if (answer.is_complete) problem_.limit(floor, "the search of a component");
    budget_ = effort.stop.should_stop() ? budget : 4 * budget;
  }

 private:
  Problem& problem_;
  Work budget_ = 200'000;
};

// Where conflicts are few, or form no triangles, the best clique is a heaviest independent set of a sparse
// graph, which reductions and flows often settle outright. It too starts afresh with growing budgets.
class SparseSearch final : public Method {
 public:
  explicit SparseSearch(Problem& problem)
      : problem_(problem), budget_(work_to_reduce(problem.graph.size(), problem.graph.conflict_ends)) {
    const ConflictGraph& graph = problem.graph;
    is_sparse_ = graph.conflict_ends <= sparse_degree * graph.size();
    applies_ =
        problem.options.sparse_conflicts && can_go_on() && (is_sparse_ || problem.set_size < few_triangles);
  }

  Forced name() const override { return Forced::sparse; }
  bool can_go_on() const override { return sum_of(problem_.graph.weights) <= max_weight; }

  double share() const override {
    if (!applies_) return 0;
    return calls_ == 0  ? std::max(problem_.outlook.haste(), 1.0)
           : is_sparse_ ? problem_.outlook.haste() / 10
                        : problem_.outlook.idle();
  }

  void step(Work end, Effort& effort) override {
    // The first call is made on credit, since it usually needs far less than its budget.
    if (end < effort.work + (calls_ == 0 ? budget_ / 16 : budget_)) return;
    const ConflictGraph& graph = problem_.graph;
    sparse::Meter meter(effort.stop, static_cast<std::int64_t>(budget_));
    const std::span<const Weight> weights(graph.weights.data(),
                                          problem_.graph.is_weighted ? graph.size() : 0);
    const sparse::Found found =
        solve_conflicts(graph.edges, weights, problem_.best.to_beat, meter, graph.tripwire);
    problem_.best.offer(found.set, found.value);
    problem_.limit(found.bound, "the sparse solver");
    effort.work += meter.spent();
    ++effort.stats.sparse_calls;
    ++calls_;
    if (!effort.stop.should_stop()) budget_ *= 4;
  }

 private:
  static constexpr std::size_t sparse_degree = 8;  // with more conflicts a vertex, few reduce after a branch
  static constexpr double few_triangles = 2.3;     // independent sets of a smaller mean size are mostly pairs

  Problem& problem_;
  Work budget_;
  bool is_sparse_, applies_;
  unsigned calls_ = 0;
};

}  // namespace lazymc::analysis
