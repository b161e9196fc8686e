// Maximum distance clique: a maximum clique of the k-th power of the graph.
//
// Balls give a first clique, and only the vertices with enough others in reach to beat it are kept. Their
// power graph is then held in the form that suits it: sparse rows, on which LazyMC runs unchanged; a bit
// matrix, peeled and searched root by root; or, where both would be large, not at all, each root's part being
// built when it is needed.
#pragma once

#include <algorithm>
#include <ranges>

#include "lazymc/dense/probe.hpp"
#include "lazymc/graph/power.hpp"
#include "lazymc/maximum/distance/balls.hpp"
#include "lazymc/maximum/distance/roots.hpp"
#include "lazymc/maximum/lazymc.hpp"

namespace lazymc {

class DistanceSearch : public LazyMc {
 public:
  // `room` is the most bytes that the whole power graph may take.
  DistanceSearch(GraphView graph, Vertex distance, const Options& options, double room = 1e9)
      : LazyMc(graph, options),
        base_(graph),
        distance_(distance),
        dense_options_(options.dense),
        room_(room) {}

  Plan plan(Control& control) {
    Buffer<Vertex> vertices = reduce(control);
    if (is_solved()) return {};
    if (form_ == Form::rows) {
      build_rows(vertices, control);
      return LazyMc::plan(control);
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
    if (form_ == Form::unknown) {
      degrees_ = power_degrees(base_, distance_, order, control);
      choose_form(order);
      if (form_ == Form::rows) build_rows(order, control);
    }
    if (form_ == Form::rows) return LazyMc::adopt(order, control);
    ranked_.assign(order.begin(), order.end());
    ranks_ = ranks_of(order, base_.size());
    if (form_ == Form::matrix) build_matrix(control);
  }

  Frontier search(Frontier work, Control& control) {
    if (form_ == Form::rows || is_solved()) return LazyMc::search(std::move(work), control);
    const Stopwatch watch(stats_.search_seconds);
    limit(upper_bound(), control);
    const unsigned workers = num_workers();
    return run_workers(std::move(work), control, [&](Trail& trail) {
      DenseSolver solver(trail, incumbent_, ranked_.data(), dense_options_);
      if (form_ == Form::matrix) {
        MatrixRoots worker(matrix_, colours_, solver);
        trail.work(worker);
      } else {
        OnDemandRoots worker(base_, distance_, ranked_, ranks_, workers, solver);
        trail.work(worker);
      }
      add(solver.statistics());
    });
  }

 private:
  enum class Form { unknown, rows, matrix, on_demand };

  // A vertex of a better clique has at least as many of the kept vertices in reach as the incumbent has
  // vertices.
  Buffer<Vertex> reduce(Control& control) {
    take_first_vertex(control);
    control.begin("balls");
    const Stopwatch watch(stats_.degree_heuristic_seconds);
    offer_balls(base_, distance_, incumbent_, control);
    std::size_t largest = 0;
    Buffer<Vertex> vertices = open_components(base_, distance_, incumbent_, control, largest);
    limit(static_cast<std::int64_t>(largest), control);
    stats_.degree_heuristic_size = best();
    if (is_solved()) return {};
    control.begin("cores");
    const Buffer<float> walks = count_walks(base_, distance_, control);
    std::erase_if(vertices, [&](Vertex vertex) {
      return walks[vertex] < static_cast<float>(std::min(best(), 1U << 24));
    });
    // A better clique would be sought in a matrix at least as large as the incumbent's.
    if (vertices.size() > best()) BitMatrix::require_room(best());
    for (std::size_t before = 2 * vertices.size(); 4 * vertices.size() < 3 * before;) {
      before = vertices.size();
      degrees_ = power_degrees(base_, distance_, vertices, control);
      std::erase_if(vertices, [&](Vertex vertex) { return degrees_[vertex] < best(); });
    }
    Vertex most = 0;
    for (const Vertex vertex : vertices) most = std::max(most, degrees_[vertex]);
    limit(std::min<std::int64_t>(most + 1, std::ssize(vertices)), control);
    choose_form(vertices);
    return vertices;
  }

  void choose_form(std::span<const Vertex> vertices) {
    double rows = 0;  // with their oriented copy
    for (const Vertex vertex : vertices) rows += 6.0 * degrees_[vertex];
    const auto matrix = static_cast<double>(8 * vertices.size() * words_for(vertices.size()));
    form_ = std::min(rows, matrix) > room_       ? Form::on_demand
            : rows < std::min(room_, 2 * matrix) ? Form::rows
                                                 : Form::matrix;
  }

  void build_rows(std::span<const Vertex> vertices, Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    power_ = power_rows(base_, distance_, vertices, control);
    graph_ = power_.view();
  }

  // Puts the vertices in peeling order, without those that peeling rules out.
  void peel_matrix(Buffer<Vertex>& vertices, Control& control) {
    control.begin("cores");
    const Stopwatch watch(stats_.core_seconds);
    Arena arena;
    const BitMatrix whole = power_matrix(base_, distance_, vertices, arena, control);
    const PeeledMatrix peeled(whole, arena, control);
    incumbent_.offer(std::ssize(peeled.clique()), peeled.clique(), control, vertices.data());
    if (dense_options_.local_search) probe(whole, peeled.core(best()), vertices.data(), control);
    limit(peeled.degeneracy() + 1, control);
    stats_.coreness_heuristic_size = best();
    Buffer<Vertex> kept;
    for (const Vertex place : std::views::reverse(peeled.core(best()))) kept.push_back(vertices[place]);
    stats_.core_vertices = kept.size();
    vertices = std::move(kept);
  }

  // A root is settled quickly only by a good incumbent, so a sample of neighbourhoods, which costs a fraction
  // of the roots, is probed first. A core that is mostly one clique is left to the matching bound.
  void probe(const BitMatrix& whole, std::span<const Vertex> core, const Vertex* names, Control& control) {
    if (core.size() <= 2 * std::size_t{best()}) return;
    const std::size_t samples = std::min<std::size_t>(core.size() / 100, 100000 / best());
    Buffer<Word> eligible(whole.words, 0);
    for (const Vertex place : core) set_bit(eligible.data(), place);
    std::vector<Arena> arenas(num_workers());
    parallel_for(
        0, samples,
        [&](std::size_t sample) {
          const std::vector<Vertex> clique =
              probe_neighbourhood(whole, eligible.data(), core[spaced(sample, samples, core.size())], best(),
                                  arenas[worker_id()], control);
          incumbent_.offer(std::ssize(clique), clique, control, names);
        },
        1);
  }

  // The last rank comes first, as the dense solvers like it.
  void build_matrix(Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    arena_ = {};
    matrix_ =
        power_matrix(base_, distance_, Buffer<Vertex>(ranked_.rbegin(), ranked_.rend()), arena_, control);
    std::reverse(matrix_.ids, matrix_.ids + matrix_.size);
    const Branches coloured = select_branches(matrix_, all_of(matrix_, arena_), 0, false, arena_);
    colours_.resize(matrix_.size);
    for (std::size_t at = 0; at < coloured.size; ++at) colours_[coloured.vertices[at]] = coloured.bounds[at];
  }

  GraphView base_;
  Vertex distance_;
  DenseOptions dense_options_;
  double room_;
  Form form_ = Form::unknown;
  Buffer<Vertex> degrees_;  // by vertex; each is at least the degree among the vertices kept
  Csr power_;
  Buffer<Vertex> ranked_, ranks_;
  Arena arena_;
  BitMatrix matrix_;
  Buffer<Vertex> colours_;  // a greedy colouring of the matrix, from 1
};

}  // namespace lazymc
