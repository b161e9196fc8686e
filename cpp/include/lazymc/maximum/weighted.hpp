// The maximum weight clique: a greedy start, peeling by weight, and a bit matrix for each root that a
// colouring of the whole graph does not rule out. The analysis of conflicts works beside it on a hard graph.
// It follows search/frontier.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include <span>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/weighted_solver.hpp"
#include "lazymc/dense/weighted_walk.hpp"
#include "lazymc/graph/core_matrix.hpp"
#include "lazymc/maximum/common/core_analysis.hpp"
#include "lazymc/maximum/common/greedy_descent.hpp"
#include "lazymc/maximum/common/outcome.hpp"
#include "lazymc/maximum/lazymc/heuristics.hpp"
#include "lazymc/maximum/weighted/orbit_pieces.hpp"
#include "lazymc/maximum/weighted/peeling.hpp"

namespace lazymc {

class WeightedSearch : public MaximumSearch {
 public:
  // No weight is negative, and that of any vertex with all its neighbours fits a Weight. Vertices of weight
  // zero are left out. Both arguments outlive the search.
  WeightedSearch(GraphView graph, std::span<const Weight> weights)
      : MaximumSearch(graph, max_weight),
        weights_(weights),
        heaviest_(weights.empty() ? 0 : std::ranges::max(weights)) {}

  Plan plan(Control& control) {
    limit(clamp_to_weight(heaviest_ * (Wide{max_degree(graph_)} + 1)), control, "the largest degree");
    if (heaviest_ == 0) return {};
    control.begin("heuristic");
    take_heaviest(control);
    analyse_if_daunting(control);
    if (is_solved()) return {};
    descend_from_hubs(control);
    control.begin("peeling");
    WeightedCores cores = peel(control);
    descend_from_core(cores.order, control);
    cores.keep_above(incumbent_.value());
    stats_.core_vertices = cores.order.size();
    LAZYMC_IF_CHECKED(check_kept("peeling by weight", cores.order));
    limit(cores.reach.empty() ? 0 : cores.reach.back(), control, "the heaviest load in peeling");
    planned_ = true;
    Frontier work = first_work(cores.order);
    return {std::move(cores.order), std::move(work)};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    const Stopwatch watch(stats_.sort_seconds);
    control.begin("colouring");
    order_.assign(order.begin(), order.end());
    ranked_weights_.resize(order.size());
    std::ranges::transform(order, ranked_weights_.begin(), [&](Vertex vertex) { return weights_[vertex]; });
    oriented_ = OrientedGraph(graph_, order, control);
    core_ = CoreMatrix(oriented_);
    walk_.reset();
    analysis_.emplace(CoreAnalysis::core_of(graph_, order_, ranked_weights_.data()), incumbent_,
                      DenseOptions());
    root_bounds_ = root_bounds(oriented_, [&](Vertex rank) { return ranked_weights_[rank]; }, control);
    if (planned_ && !order.empty())
      limit(std::ranges::max(root_bounds_), control, "the colouring of the core");
  }

  Frontier search(Frontier work, Control& control) {
    const Stopwatch watch(stats_.search_seconds);
    earlier_nodes_ = stats_.nodes;
    Frontier left = present(analysis_).run_workers(std::move(work), control, [&](Trail& trail) {
      Worker worker(*this, trail);
      trail.work(worker);
      add(worker.solver.stats);
    });
    limit(present(analysis_).bound(), control, "the analysis");
    return left;
  }

 private:
  static constexpr std::size_t descents = 16;
  // Orbits are sought in a piece of at most so many vertices, once a trial with this much work has failed.
  static constexpr std::size_t most_for_orbits = 2048;
  static constexpr Work shortest_trial = 300'000, trial_per_pair = 4;

  static Word mark(Weight weight, Vertex degree) { return scramble(weight) + degree; }

  // A small, dense core that may be symmetric is one piece, which a worker will cut along its orbits.
  Frontier first_work(std::span<const Vertex> order) const {
    if (order.size() > most_for_orbits) return Frontier::all_roots(order.size());
    std::vector<Word> marks;
    std::size_t ends = 0;
    for (const Vertex vertex : order) {
      marks.push_back(mark(weights_[vertex], graph_.degree(vertex)));
      ends += graph_.degree(vertex);
    }
    if (3 * ends < order.size() * graph_.size() || !looks_symmetric(std::move(marks)))
      return Frontier::all_roots(order.size());
    Piece whole{{}, std::vector<Vertex>(order.size())};
    std::iota(whole.candidates.begin(), whole.candidates.end(), 0);
    return {{}, {std::move(whole)}};
  }

  struct Worker {
    Worker(WeightedSearch& search, Trail& trail)
        : search(search),
          trail(trail),
          inducer(search.oriented_),
          solver(trail, arena, search.incumbent_, search.ranked_weights_.data(), search.order_.data()),
          helper(present(search.analysis_), solver, solver.stats) {
      inducer.stop_with(trail.control());
    }

    void root(Vertex rank) {
      if (search.root_bounds_[rank] <= search.incumbent_.value())
        return LAZYMC_IF_CHECKED(search.audit_root(search.order_, rank, search.ranked_weights_.data())
                                     .prunes("the bound of a root"));
      if (!helper.admit(rank)) return;
      ++solver.stats.coreness_survivors;
      extend(search.oriented_.later(rank));
    }
    void piece(const Piece& piece) {
      LAZYMC_ASSERT(search.is_piece(search.order_, piece));
      if (helper.admit(piece)) extend(piece.candidates);
    }

    void extend(std::span<const Vertex> candidates) {
      const Arena::Scope scope(arena);
      Weight held = 0;
      for (const Vertex rank : trail.chosen) held += search.ranked_weights_[rank];
      const BitMatrix matrix = search.core_.induce(candidates, inducer, arena);
      if (trail.at_root() || !cut_along_orbits(matrix, held)) solver.solve(matrix, held);
      if (worker_id() == 0) search.walk(solver.stats, trail.control());
      trail.spend(candidates.size() * candidates.size());
    }

    // Whether it has settled the piece, or given out smaller ones in its place. Throws Stopped.
    bool cut_along_orbits(const BitMatrix& matrix, Weight held) {
      if (matrix.size > most_for_orbits) return false;
      const Weight* const weights = search.ranked_weights_.data();
      std::vector<Word> marks;
      marks.reserve(matrix.size);
      for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
        marks.push_back(mark(weights[matrix.ids[vertex]],
                             count_common(matrix.row(vertex), matrix.row(vertex), matrix.words)));
      if (!looks_symmetric(std::move(marks))) return false;
      const Work budget = shortest_trial + (trial_per_pair * matrix.size * matrix.size);
      const bool must_cut = is_forced(Forced::orbits) && trail.chosen.size() < 2;
      if (!must_cut && solver.solve_within(matrix, held, budget)) return true;
      const ConflictGraph graph(matrix, all_of(matrix, arena), weights);
      Work work = 0;
      const Orbits orbits(graph, graph.all(), work);
      // The whole core is cut in any case, since local search runs only between tasks.
      if (!trail.chosen.empty() && !are_large(orbits, graph.all())) return false;
      std::vector<Piece> pieces = orbit_pieces(matrix, trail.chosen, orbits);
      LAZYMC_IF_CHECKED(check_orbits(matrix, orbits, held));
      solver.stats.symmetric_vertices += matrix.size - pieces.size();
      for (Piece& piece : pieces) trail.give(std::move(piece));
      trail.spend(work);
      return true;
    }

    void check_orbits(const BitMatrix& matrix, const Orbits& orbits, Weight held) const {
      const Audit audit =
          search.audit(search.order_, {matrix.ids, matrix.size}, held, search.ranked_weights_.data());
      for (Vertex vertex = 0; vertex < matrix.size; ++vertex) {
        const Vertex rank = matrix.ids[vertex], leader = matrix.ids[orbits.leader_of(vertex)];
        if (rank == leader) continue;
        audit.replaces("orbital branching", rank, leader);
        audit.replaces("orbital branching", leader, rank);
      }
    }

    WeightedSearch& search;
    Trail& trail;
    Arena arena;
    Inducer inducer;
    WeightedSolver solver;
    CoreAnalysis::Helper<analysis::WeightedKernel> helper;
  };

  // Local search is bought with nodes already searched, at a rate that falls, so an easy graph never pays for
  // it.
  void walk(Statistics& stats, Control& control) {
    const BitMatrix& core = core_.matrix();
    const auto nodes = static_cast<double>(earlier_nodes_ + stats.nodes);
    const double earned = 100 * std::min(nodes, std::sqrt(3e4 * nodes)) / (core.size + 100);
    if (earned < core.size) return;
    if (!walk_) walk_.emplace(core, ranked_weights_.data());
    while (static_cast<double>(walk_->moves()) < earned &&
           (walk_->moves() % 64 != 0 || !control.should_stop())) {
      walk_->move();
      ++stats.local_search_moves;
      incumbent_.offer(walk_->weight(), walk_->clique(), control, &order_[core.ids[0]]);
    }
  }

  // Whether the vertex could be in a better clique if all its neighbours were as heavy as any vertex is.
  bool promising(Vertex vertex) const {
    return weights_[vertex] > 0 &&
           weights_[vertex] + (Wide{heaviest_} * graph_.degree(vertex)) > incumbent_.value();
  }

  template <class Score>
  void descend(std::span<const Vertex> starts, Score score, Control& control) {
    if (is_any_forced()) return;
    GreedyDescent descent(graph_, control);
    for (const Vertex start : starts) {
      if (!promising(start) || std::ranges::count(incumbent_.clique(), start) > 0) continue;
      const auto clique = descent.from(start, [&](Vertex vertex) { return promising(vertex); }, score);
      Weight weight = 0;
      for (const Vertex vertex : clique) weight += weights_[vertex];
      incumbent_.offer(weight, clique, control);
      control.throw_if_stopped();
    }
  }

  void take_heaviest(Control& control) {
    const auto first = static_cast<Vertex>(std::ranges::find(weights_, heaviest_) - weights_.begin());
    incumbent_.offer(heaviest_, {&first, 1}, control);
  }

  // On a large, dense graph, peeling and ordering alone take longer than the analysis often needs for all of
  // it. So it goes first, with a like amount of work.
  void analyse_if_daunting(Control& control) {
    constexpr Work work_per_edge = 5;
    const double size = graph_.size();
    if (analysis::Outlook{size, 2 * static_cast<double>(graph_.num_edges()) / size, true}.haste() < 1) return;
    const Stopwatch watch(stats_.search_seconds);
    const Buffer<Vertex> vertices =
        pack<Vertex>(graph_.size(), [&](Vertex vertex) { return weights_[vertex] > 0; });
    std::vector<Weight> weights;
    for (const Vertex vertex : vertices) weights.push_back(weights_[vertex]);
    CoreAnalysis first(CoreAnalysis::core_of(graph_, vertices, weights.data()), incumbent_, DenseOptions());
    first.run_alone<analysis::WeightedKernel>(work_per_edge * graph_.num_edges(), stats_, control);
    limit(first.bound(), control, "the first analysis");
  }

  void descend_from_hubs(Control& control) {
    const Stopwatch watch(stats_.degree_heuristic_seconds);
    const auto degree = [&](Vertex vertex) { return graph_.degree(vertex); };
    std::vector<Vertex> hubs(std::min<std::size_t>(descents, graph_.size()));
    std::ranges::partial_sort_copy(std::views::iota(Vertex{0}, graph_.size()), hubs, std::greater(), degree,
                                   degree);
    descend(hubs, degree, control);
    stats_.degree_heuristic_size = incumbent_.clique().size();
  }

  WeightedCores peel(Control& control) {
    const Stopwatch watch(stats_.core_seconds);
    Buffer<Vertex> left = pack<Vertex>(graph_.size(), [&](Vertex vertex) { return promising(vertex); });
    return peel_by_weight(graph_, weights_, std::move(left), incumbent_.value(), control);
  }

  void descend_from_core(std::span<const Vertex> order, Control& control) {
    const Stopwatch watch(stats_.coreness_heuristic_seconds);
    const Buffer<Vertex> ranks = ranks_of(order, graph_.size());
    std::vector<Vertex> starts;
    for (std::size_t back = 1; back <= order.size(); back += 1 + (back / 2))
      starts.push_back(order[order.size() - back]);
    descend(starts, [&](Vertex vertex) { return static_cast<std::int32_t>(ranks[vertex]); }, control);
    stats_.coreness_heuristic_size = incumbent_.clique().size();
  }

  std::span<const Weight> weights_;
  Weight heaviest_;
  std::uint64_t earlier_nodes_ = 0;  // of the calls of search before this one
  bool planned_ = false;
  Buffer<Vertex> order_;
  Buffer<Weight> ranked_weights_, root_bounds_;
  OrientedGraph oriented_;
  CoreMatrix core_;
  std::optional<CoreAnalysis> analysis_;
  std::optional<WeightedWalk> walk_;  // the first worker's
};

}  // namespace lazymc
