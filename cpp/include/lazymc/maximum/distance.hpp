// Maximum distance clique: a maximum clique of the k-th power of the graph.
//
// Balls give a first clique. Trees are settled outright, long graphs are thinned out by landmarks, and only
// the vertices with enough others in reach to beat the incumbent are kept. Their power graph is then held in
// the form that suits it: a weighted graph of twins; sparse rows, on which LazyMC runs unchanged; a bit
// matrix, peeled and searched root by root; or, where both would be large, not at all, each root's part being
// built when it is needed.
#pragma once

#include <algorithm>
#include <optional>
#include <ranges>

#include "lazymc/graph/power.hpp"
#include "lazymc/maximum/distance/balls.hpp"
#include "lazymc/maximum/distance/components.hpp"
#include "lazymc/maximum/distance/probes.hpp"
#include "lazymc/maximum/distance/roots.hpp"
#include "lazymc/maximum/distance/twin_search.hpp"
#include "lazymc/maximum/lazymc.hpp"

namespace lazymc {

class DistanceSearch : public MaximumSearch {
 public:
  // `room` is the most bytes that the whole power graph may take.
  DistanceSearch(GraphView graph, Vertex distance, const Options& options, double room = 1e9)
      : MaximumSearch(graph), distance_(distance), options_(options), room_(room) {}

  Plan plan(Control& control) {
    Buffer<Vertex> vertices = reduce(control);
    if (is_solved()) return {};
    if (form_ == Form::rows) build_rows(vertices, control);
    if (delegates()) {
      Plan plan;
      delegate(control, [&](auto& inner) { plan = inner.plan(control); });
      return plan;
    }
    if (form_ == Form::matrix) {
      peel_matrix(vertices, control);
    } else {
      std::ranges::stable_sort(vertices, {}, [&](Vertex vertex) { return degrees_[vertex]; });
    }
    if (is_solved()) return {};
    // The matching bound can settle the end of the order at one go, where the clique is well over half of it.
    const std::size_t top =
        form_ == Form::matrix ? std::min<std::size_t>(vertices.size(), std::size_t{best()} * 8 / 5) : 0;
    Frontier work = Frontier::all_roots(vertices.size() - top);
    if (top > 0) {
      std::vector<Vertex>& ranks = work.pieces.emplace_back().candidates;
      ranks.resize(top);
      std::iota(ranks.begin(), ranks.end(), vertices.size() - top);
    }
    return {std::move(vertices), std::move(work)};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    if (form_ == Form::unknown && !merge_twins(order, control)) {
      degrees_ = power_degrees(graph_, distance_, order, control);
      choose_form(order);
      if (form_ == Form::rows) build_rows(order, control);
    }
    if (delegates()) return delegate(control, [&](auto& inner) { inner.adopt(order, control); });
    ranked_.assign(order.begin(), order.end());
    ranks_ = ranks_of(order, graph_.size());
    if (form_ == Form::matrix) build_matrix(control);
  }

  Frontier search(Frontier work, Control& control) {
    if (is_solved()) return {};
    if (delegates()) {
      delegate(control, [&](auto& inner) { work = inner.search(std::move(work), control); });
      return work;
    }
    const Stopwatch watch(stats_.search_seconds);
    report(control);
    const unsigned workers = num_workers();
    return run_workers(std::move(work), control, [&](Trail& trail) {
      DenseSolver solver(trail, incumbent_, ranked_.data(), options_.dense);
      if (form_ == Form::matrix) {
        MatrixRoots worker(matrix_, colours_, solver);
        trail.work(worker);
      } else {
        OnDemandRoots worker(graph_, distance_, ranked_, ranks_, workers, solver);
        trail.work(worker);
      }
      add(solver.statistics());
    });
  }

 private:
  enum class Form { unknown, twins, rows, matrix, on_demand };

  bool delegates() const { return form_ == Form::twins || form_ == Form::rows; }

  // Takes one step of the search that the form calls for. Even if that is stopped, what it found is
  // collected.
  template <class Step>
  void delegate(Control& control, Step step) {
    if (!own_stats_) own_stats_ = stats_;
    const auto run = [&](auto& inner) {
      inner.incumbent().raise_floor(incumbent_.value());
      inner.incumbent().stop_at(incumbent_.enough());
      step(inner);
    };
    try {
      form_ == Form::twins ? run(*on_twins_) : run(present(on_rows_));
    } catch (const Stopped&) {
      collect(control);
      throw;
    }
    collect(control);
  }

  // Makes what the inner search has found this one's own.
  void collect(Control& control) {
    const auto take = [&](auto& inner, std::span<const Vertex> clique) {
      incumbent_.offer(std::ssize(clique), clique, control);
      limit(inner.upper_bound(), control, "the search of the power graph");
      stats_ = present(own_stats_);
      stats_ += inner.statistics();
    };
    if (form_ == Form::twins) return take(*on_twins_, on_twins_->members_of(on_twins_->incumbent().clique()));
    LazyMc& on_rows = present(on_rows_);
    take(on_rows, on_rows.incumbent().clique());
  }

  // The vertices that may be in a better clique than the first ones found. Chooses the form for them.
  Buffer<Vertex> reduce(Control& control) {
    take_first_vertex(control);
    control.begin("balls");
    const Stopwatch watch(stats_.degree_heuristic_seconds);
    offer_balls(graph_, distance_, incumbent_, control);
    auto [vertices, largest] = open_components(graph_, distance_, incumbent_, control);
    LAZYMC_IF_CHECKED(check_kept("the sieve of components", vertices));
    limit(static_cast<std::int64_t>(largest), control, "the largest component");
    stats_.degree_heuristic_size = best();
    if (is_solved()) return {};
    control.begin("cores");
    const Buffer<float> walks = count_walks(graph_, distance_, control);
    keep_by_walks(vertices, walks, control);
    if (is_solved() || merge_twins(vertices, control)) return {};
    extend_incumbent(vertices, control);
    keep_by_walks(vertices, walks, control);
    if (is_solved()) return {};
    keep_by_degrees(vertices, control);
    choose_form(vertices);
    return std::move(vertices);
  }

  // A vertex of a better clique has at least as many others in reach as the incumbent has vertices.
  void keep_by_walks(Buffer<Vertex>& vertices, std::span<const float> walks, Control& control) {
    const auto least = static_cast<float>(std::min(best(), 1U << 24));
    std::erase_if(vertices, [&](Vertex vertex) { return walks[vertex] < least; });
    LAZYMC_IF_CHECKED(check_kept("the count of walks", vertices));
    limit(std::ssize(vertices), control, "the vertices with enough walks");
  }

  // Whether the vertices have enough twins for that form, which is then chosen.
  bool merge_twins(std::span<const Vertex> vertices, Control& control) {
    on_twins_ = TwinSearch::of(graph_, distance_, vertices, room_, control);
    if (!on_twins_) return false;
    on_twins_->set_tripwire(incumbent_.tripwire);
    form_ = Form::twins;
    return true;
  }

  // Where a few hubs share their neighbours, a ball holds one hub only, and the others may all be added.
  void extend_incumbent(std::span<const Vertex> vertices, Control& control) {
    // One search of the whole graph for so many vertices costs a fraction of counting their degrees.
    constexpr std::size_t vertices_per_search = 1024;
    std::vector<Vertex> clique = incumbent_.clique();
    BallFinder finder(graph_, control);
    finder.around(clique, 0);
    std::vector<Vertex> others;
    std::ranges::copy_if(vertices, std::back_inserter(others),
                         [&](Vertex vertex) { return !finder.holds(vertex); });
    extend_clique(clique, std::move(others), distance_, best(), finder,
                  vertices.size() / vertices_per_search * graph_.num_edges(), control);
    incumbent_.offer(std::ssize(clique), clique, control);
  }

  // The test of keep_by_walks, with exact counts among the vertices kept, for as long as a quarter of them
  // goes.
  void keep_by_degrees(Buffer<Vertex>& vertices, Control& control) {
    // A better clique would be sought in a matrix at least as large as the incumbent's.
    BitMatrix::require_room(best());
    for (std::size_t before = 2 * vertices.size(); 4 * vertices.size() < 3 * before;) {
      before = vertices.size();
      degrees_ = power_degrees(graph_, distance_, vertices, control);
      std::erase_if(vertices, [&](Vertex vertex) { return degrees_[vertex] < best(); });
    }
    Vertex most = 0;
    for (const Vertex vertex : vertices) most = std::max(most, degrees_[vertex]);
    LAZYMC_IF_CHECKED(check_kept("the degree in the power graph", vertices));
    limit(std::min<std::int64_t>(most + 1, std::ssize(vertices)), control, "the largest degree");
  }

  void choose_form(std::span<const Vertex> vertices) {
    const double rows = power_rows_bytes(vertices, degrees_);
    const auto matrix = static_cast<double>(8 * vertices.size() * words_for(vertices.size()));
    form_ = std::min(rows, matrix) > room_       ? Form::on_demand
            : rows < std::min(room_, 2 * matrix) ? Form::rows
                                                 : Form::matrix;
  }

  void build_rows(std::span<const Vertex> vertices, Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    power_ = power_rows(graph_, distance_, vertices, control);
    on_rows_.emplace(power_.view(), options_).incumbent().tripwire = incumbent_.tripwire;
    stats_.degree_heuristic_size = 0;  // LazyMC counts its own, which is no smaller
  }

  // Puts the vertices in peeling order, without those that peeling rules out.
  void peel_matrix(Buffer<Vertex>& vertices, Control& control) {
    control.begin("cores");
    const Stopwatch watch(stats_.core_seconds);
    Arena arena;
    const BitMatrix whole = power_matrix(graph_, distance_, vertices, arena, control);
    const PeeledMatrix peeled(whole, arena, control);
    incumbent_.offer(std::ssize(peeled.clique()), peeled.clique(), control, vertices.data());
    if (options_.dense.local_search)
      probe_power_matrix(whole, peeled.core(best()), vertices, incumbent_, control);
    limit(peeled.degeneracy() + 1, control, "the degeneracy");
    stats_.coreness_heuristic_size = best();
    Buffer<Vertex> kept;
    for (const Vertex place : std::views::reverse(peeled.core(best()))) kept.push_back(vertices[place]);
    LAZYMC_IF_CHECKED(check_kept("peeling", kept));
    stats_.core_vertices = kept.size();
    vertices = std::move(kept);
  }

  // The last rank comes first, as the dense solvers like it.
  void build_matrix(Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    arena_ = {};
    matrix_ =
        power_matrix(graph_, distance_, Buffer<Vertex>(ranked_.rbegin(), ranked_.rend()), arena_, control);
    std::reverse(matrix_.ids, matrix_.ids + matrix_.size);
    if (!options_.colour_filter) return;
    const Branches coloured = select_branches(matrix_, all_of(matrix_, arena_), 0, false, arena_);
    colours_.resize(matrix_.size);
    for (std::size_t at = 0; at < coloured.size; ++at) colours_[coloured.vertices[at]] = coloured.bounds[at];
  }

  Vertex distance_;
  Options options_;
  double room_;
  Form form_ = Form::unknown;
  Buffer<Vertex> degrees_;  // by vertex; each is at least the degree among the vertices kept
  Csr power_;
  std::optional<LazyMc> on_rows_;
  std::unique_ptr<TwinSearch> on_twins_;
  std::optional<Statistics> own_stats_;  // as they stood when one of those took over
  Buffer<Vertex> ranked_, ranks_;
  Arena arena_;
  BitMatrix matrix_;
  Buffer<Vertex> colours_;  // a greedy colouring of the matrix, from 1; empty without the colour filter
};

}  // namespace lazymc
