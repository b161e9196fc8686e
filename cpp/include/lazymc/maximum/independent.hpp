// The largest or heaviest independent set, in memory that is linear in the graph. It follows
// search/frontier.hpp, with independent sets in place of cliques.
//
// The plan is the first pass, and its order is the core that the pass leaves. The pieces speak of the core
// alone. So a saved frontier holds only for a plan that leaves the same vertices.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "lazymc/check/assert.hpp"
#include "lazymc/maximum/independent/core_search.hpp"
#include "lazymc/maximum/independent/first_pass.hpp"
#include "lazymc/structure/sparse/clique_partition.hpp"

namespace lazymc {

class IndependentSearch : public MaximumSearch {
 public:
  // Without weights each vertex weighs 1. No weight is negative, and their sum fits a Weight. Vertices of
  // weight zero are left out. Both arguments outlive the search.
  explicit IndependentSearch(GraphView graph, std::span<const Weight> weights = {})
      : MaximumSearch(graph, sparse::Problem{graph, weights}.total_weight()), problem_{graph, weights} {
    // Equal weights are as good as none, for which there are more rules.
    if (!weights.empty() && weights[0] > 0 && std::ranges::count(weights, weights[0]) == std::ssize(weights))
      unit_ = weights[0], problem_.weights = {};
  }

  Plan plan(Control& control) {
    run_first_pass(control);
    planned_ = true;
    if (core_.ids.empty()) return {};
    control.begin("bounding");
    limit(unit_ * (problem_.weight_of(fixed_) + core_bound(control)), control,
          "the cover of the core by cliques");
    std::vector<Vertex> all(core_.ids.size());
    std::iota(all.begin(), all.end(), 0);
    return {{core_.ids.begin(), core_.ids.end()}, {{}, {Piece{{}, std::move(all)}}}};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    if (!planned_) run_first_pass(control);
    if (order.size() != core_.ids.size() || !std::ranges::all_of(order, [&](Vertex vertex) {
          return std::ranges::binary_search(core_.ids, vertex);
        }))
      solve_beside(order, control);
    const Buffer<Vertex> places = ranks_of(core_.ids, graph_.size());
    place_of_rank_ = sparse::renamed({order.begin(), order.end()}, places);
    rank_of_place_ = ranks_of(place_of_rank_, order.size());
    search_.reset();
  }

  Frontier search(Frontier work, Control& control) {
    if (is_solved() || work.empty()) return {};
    const Stopwatch watch(stats_.search_seconds);
    control.begin("search");
    report(control);
    sparse::rename(work.pieces, place_of_rank_);
    work.pieces = search_core(std::move(work.pieces), control);
    sparse::rename(work.pieces, rank_of_place_);
    return work;
  }

 private:
  // The work that the bound of the core may take, for each entry of its rows.
  static constexpr std::int64_t bounding_per_entry = 500;

  std::vector<Piece> search_core(std::vector<Piece> pieces, Control& control) {
    try {
      if (!search_ || !search_->fits(pieces))
        search_.emplace(core_.problem(), pieces, best_in_core(), control);
    } catch (const Stopped&) {
      return pieces;
    }
    sparse::CoreSearch& search = present(search_);
    search.is_shared = !planned_;
    search.report = [&](const std::vector<Vertex>& set) {
      offer(sparse::joined(sparse::renamed(set, core_.ids), fixed_), control);
    };
    const Weight floor = (incumbent_.value() / unit_) - problem_.weight_of(fixed_);
    pieces = search.search(std::move(pieces), floor, control);
    stats_.nodes += std::exchange(search.nodes, 0);
    return pieces;
  }

  void run_first_pass(Control& control) {
    const Stopwatch watch(stats_.core_seconds);
    problem_.tripwire = incumbent_.tripwire;
    sparse::FirstPass pass = sparse::first_pass(problem_, control);
    offer(pass.found.set, control);
    limit(unit_ * pass.found.bound, control, "the first pass");
    stats_.nodes += pass.nodes;
    if (!pass.complete) throw Stopped();
    fixed_ = std::move(pass.left.chosen);
    core_ = induce(problem_, std::move(pass.left.candidates), control);
    stats_.core_vertices = core_.ids.size();
  }

  // Reductions can hide the cliques that give a tight bound, so the core is bounded as it stands, too.
  Weight core_bound(const Control& control) const {
    sparse::Meter meter(control, bounding_per_entry * static_cast<std::int64_t>(core_.problem().entries()));
    if (problem_.weighted()) return sparse::cover_bound(core_.problem(), meter);
    const Weight cliques = std::ssize(sparse::clique_partition(core_.rows.view(), meter));
    return meter.stopped() ? std::ssize(core_.ids) : cliques;
  }

  // Takes on the core of another build's plan. What that plan had fixed was a best set of the vertices with
  // no edge to its core, so any such set will do.
  void solve_beside(std::span<const Vertex> core, Control& control) {
    std::vector<sparse::Choice> choices(graph_.size(), sparse::Choice::open);
    for (const Vertex vertex : core)
      for (const Vertex other : graph_.neighbours(vertex)) choices[other] = sparse::Choice::out;
    for (const Vertex vertex : core) choices[vertex] = sparse::Choice::in;
    const sparse::Part beside = induce(problem_, vertices_with(sparse::Choice::open, choices), control);
    IndependentSearch search(beside.rows.view(), beside.weights);
    Control inner;
    inner.stop_with(control);
    if (!run_to_end(search, inner)) throw Stopped();
    fixed_ = sparse::renamed(search.incumbent().clique(), beside.ids);
    core_ = induce(problem_, vertices_with(sparse::Choice::in, choices), control);
  }

  std::vector<Vertex> best_in_core() const {
    std::vector<Vertex> set = sparse::renamed(incumbent_.clique(), ranks_of(core_.ids, graph_.size()));
    std::erase(set, no_vertex);
    return set;
  }

  void offer(const std::vector<Vertex>& set, Control& control) {
    const Weight value = unit_ * problem_.weight_of(set);
    if (value <= incumbent_.value()) return;
    LAZYMC_ASSERT(is_independent(graph_, set));
    incumbent_.offer(value, set, control);
  }

  sparse::Problem problem_;
  Weight unit_ = 1;  // what a weight of 1 in the problem stands for
  bool planned_ = false;
  std::vector<Vertex> fixed_;  // with a best set of the core, they make a best set
  sparse::Part core_;
  std::vector<Vertex> place_of_rank_;
  Buffer<Vertex> rank_of_place_;
  std::optional<sparse::CoreSearch> search_;
};

}  // namespace lazymc
