// Maximum clique by work avoidance: Vandierendonck, "Less is More" (arXiv 2509.22245).
//
// plan, adopt and search together are the paper's Algorithm 1. Options::paper() gives each phase as
// published; the default options swap in faster ones. To solve a graph:
//
//   LazyMc search(graph, Options());
//   Control control;
//   if (run_to_end(search, control)) use(search.incumbent().clique());
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "lazymc/dense/solver.hpp"
#include "lazymc/maximum/common/core_analysis.hpp"
#include "lazymc/maximum/common/outcome.hpp"
#include "lazymc/maximum/lazymc/bit_filters.hpp"
#include "lazymc/maximum/lazymc/core_probe.hpp"
#include "lazymc/maximum/lazymc/heuristics.hpp"
#include "lazymc/maximum/lazymc/lazy_filters.hpp"

namespace lazymc {

class LazyMc : public MaximumSearch {
 public:
  LazyMc(GraphView graph, const Options& options) : MaximumSearch(graph), options_(options) {}

  Plan plan(Control& control) {
    search_by_degree(control);
    Cores cores = decompose(control);
    if (options_.core_probe)
      search_by_coreness(control, [&] { search_core_end(graph_, cores, 0, incumbent_, control); });
    if (is_solved()) return {};
    sort_vertices(std::move(cores), control);
    return {order_, first_work()};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    if (!std::ranges::equal(order, order_)) take_order(order, control);
    build_graphs(control);
    analysis_.emplace(CoreAnalysis::core_of(graph_, order_, nullptr), incumbent_, options_.dense);
    if (!options_.core_probe)
      search_by_coreness(control, [&] {
        coreness_heuristic(*lazy_, level_starts(coreness_), order_.data(), options_, incumbent_, control,
                           stats_);
      });
  }

  Frontier search(Frontier work, Control& control) {
    if (is_solved()) return {};
    const Stopwatch watch(stats_.search_seconds);
    report(control);
    Frontier left = present(analysis_).run_workers(std::move(work), control, [&](Trail& trail) {
      Worker worker(*this, trail);
      trail.work(worker);
      add(worker.statistics());
    });
    count_lazy_sets();
    limit(present(analysis_).bound(), control, "the analysis");
    return left;
  }

  // Whether the proof came from the structure of the conflicts, and not from the plain search.
  bool was_proved_by_analysis() const { return analysis_ && analysis_->has_proved(); }

  // The first phase alone.
  void search_by_degree(Control& control) {
    take_first_vertex(control);
    control.begin("degree heuristic");
    const Stopwatch watch(stats_.degree_heuristic_seconds);
    if (options_.core_probe) {
      search_core_end(graph_, peel(graph_, best(), control, hub_degree(graph_)), 0, incumbent_, control);
    } else {
      limit(max_degree(graph_) + 1, control, "the largest degree");
      degree_heuristic(graph_, options_, incumbent_, control, stats_);
    }
    stats_.degree_heuristic_size = best();
  }

  // The second. A clique that beats the incumbent lies in the core of that many neighbours.
  Cores decompose(Control& control) {
    control.begin("cores");
    const Stopwatch watch(stats_.core_seconds);
    Cores cores = peel(graph_, best(), control);
    LAZYMC_IF_CHECKED(check_kept("peeling", cores.order));
    limit(cores.degeneracy() + 1, control, "the degeneracy");
    stats_.core_vertices = cores.order.size();
    return cores;
  }

 private:
  template <class Heuristic>
  void search_by_coreness(Control& control, Heuristic heuristic) {
    control.begin("coreness heuristic");
    const Stopwatch watch(stats_.coreness_heuristic_seconds);
    heuristic();
    stats_.coreness_heuristic_size = best();
    count_lazy_sets();
  }

  // The lazy graph numbers all vertices, and gives those outside the core a coreness of 0.
  void sort_vertices(Cores cores, Control& control) {
    control.begin("sort");
    const Stopwatch watch(stats_.sort_seconds);
    cores.keep_core(best());
    LAZYMC_IF_CHECKED(check_kept("the coreness of a vertex", cores.order));
    if (options_.bit_filters && options_.peeling_order) {
      order_ = std::move(cores.order);
      coreness_ = std::move(cores.coreness);
      return;
    }
    const Buffer<Vertex> coreness = cores.by_vertex(graph_.size());
    order_ = pack<Vertex>(graph_.size(),
                          [&](Vertex vertex) { return coreness[vertex] == 0 && !options_.bit_filters; });
    order_.insert(order_.end(), cores.order.begin(), cores.order.end());
    if (!options_.peeling_order)
      order_ = counting_sort<Vertex>(sorted_by_degree(graph_, order_), cores.degeneracy() + 1,
                                     [&](Vertex vertex) { return coreness[vertex]; });
    rank_coreness(coreness);
  }

  void take_order(std::span<const Vertex> order, Control& control) {
    order_.assign(order.begin(), order.end());
    rank_coreness(peel(graph_, 0, control).by_vertex(graph_.size()));
  }

  void rank_coreness(const Buffer<Vertex>& by_vertex) {
    coreness_.resize(order_.size());
    parallel_for(
        0, order_.size(), [&](std::size_t rank) { coreness_[rank] = by_vertex[order_[rank]]; }, 65536);
  }

  // A small core is one piece, and so is the end of a larger one for as far as its density may reach 1/12.
  // The paper then takes the first root of each level, lowest level first, before all others from the highest
  // down (Algorithm 7).
  Frontier first_work() const {
    const auto begin = static_cast<Vertex>(std::ranges::lower_bound(coreness_, best()) - coreness_.begin());
    auto end = static_cast<Vertex>(order_.size());
    Frontier work;
    if (options_.dense_core) {
      const bool is_small = end - begin <= 512;
      work.pieces.emplace_back();
      for (std::vector<Vertex>& top = work.pieces[0].candidates;
           end > begin && (is_small || top.size() < std::size_t{12} * coreness_[end - 1]);)
        top.push_back(--end);
    }
    if (options_.peeling_order) {
      if (begin < end) work.roots.push_back({begin, end});
      return work;
    }
    std::vector<RootRange> firsts;
    for (const Vertex start : level_starts(coreness_)) {
      if (start < begin || start >= end) continue;
      firsts.push_back({start, start + 1});
      if (start + 1 < end) work.roots.push_back({start + 1, end});
      end = start;
    }
    std::ranges::reverse(work.roots);
    work.roots.insert(work.roots.end(), firsts.begin(), firsts.end());
    return work;
  }

  void build_graphs(Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    if (options_.bit_filters || options_.colour_filter) oriented_ = OrientedGraph(graph_, order_, control);
    if (options_.colour_filter) {
      colours_ = RankColours(oriented_, control);
      limit(colours_.count, control, "the colouring of the core");
    }
    signatures_.reset();
    if (options_.bit_filters && options_.early_exit && signatures_pay())
      signatures_.emplace(oriented_, control);
    if (options_.bit_filters && options_.core_probe) return;
    lazy_ = std::make_unique<LazyGraph>(
        graph_, order_, coreness_, [this] { return incumbent_.value(); }, options_.hash_threshold);
    if (options_.bit_filters || options_.prepopulate == Prepopulate::none) return;
    const Vertex floor = options_.prepopulate == Prepopulate::all ? 0 : best();
    parallel_blocks(0, order_.size(), 256, [&](Vertex from, Vertex to) {
      control.throw_if_stopped();
      for (Vertex rank = from; rank < to; ++rank)
        if (coreness_[rank] >= floor) lazy_->either(rank);
    });
  }

  bool signatures_pay() const {
    EdgeIndex edges = 0;
    EdgeIndex edges_ahead = 0;
    std::size_t open_roots = 0;
    for (Vertex rank = 0, step = (oriented_.size() / 1024) + 1; rank < oriented_.size(); rank += step) {
      const std::size_t row = oriented_.later(rank).size();
      const bool is_open = (options_.colour_filter ? colours_.reach[rank] : row + 1) > best();
      edges += row;
      edges_ahead += is_open ? row : 0;
      open_roots += is_open ? 1 : 0;
    }
    return Signatures::pay(edges, edges_ahead, open_roots, best());
  }

  void count_lazy_sets() {
    if (!lazy_) return;
    stats_.hash_sets = lazy_->hash_sets;
    stats_.sorted_arrays = lazy_->sorted_arrays;
  }

  // The paper's NeighborSearch.
  class Worker {
   public:
    Worker(LazyMc& search, Trail& trail)
        : search_(search),
          options_(search.options_),
          solver_(trail, search.incumbent_, search.order_.data(), options_.dense),
          helper_(present(search.analysis_), solver_, solver_.stats),
          intersector_(options_.early_exit, options_.second_exit) {
      if (!options_.bit_filters) return;
      filter_
          .emplace(search.oriented_, options_.colour_filter ? &search.colours_ : nullptr, options_.early_exit,
                   search.signatures_ ? &*search.signatures_ : nullptr)
          .inducer.stop_with(trail.control());
    }

    void root(Vertex root) {
      Statistics& stats = solver_.stats;
      const Vertex best = std::max(search_.best(), 1U);
      if (search_.coreness_[root] < best)
        return LAZYMC_IF_CHECKED(audit(root).prunes("the coreness of a root"));
      if (!helper_.admit(root)) return;
      ++stats.coreness_survivors;
      if (filter_) {
        const auto candidates = filter_->candidates(root, best, stats);
        LAZYMC_IF_CHECKED(audit(root).keeps_only("the filters on bitsets", candidates));
        if (!candidates.empty()) solve(candidates);
      } else if (!options_.colour_filter || search_.colours_.reach[root] > best) {
        const std::uint64_t before = intersector_.steps;
        const auto density = filter_lazily(*search_.lazy_, root, best, intersector_, candidates_, stats,
                                           solver_.trail.control());
        LAZYMC_IF_CHECKED(density ? audit(root).keeps_only("the lazy filters", candidates_)
                                  : audit(root).prunes("the lazy filters"));
        if (density) solve(candidates_, density);
        solver_.trail.spend(intersector_.steps - before);
      } else {
        LAZYMC_IF_CHECKED(audit(root).prunes("the colours that a root sees"));
      }
    }

    void piece(const Piece& piece) {
      LAZYMC_ASSERT(search_.is_piece(search_.order_, piece));
      if (helper_.admit(piece)) solve(piece.candidates);
    }

    const Statistics& statistics() {
      Intersectors::add_counts(intersector_, solver_.stats);
      return solver_.statistics();
    }

   private:
    Audit audit(Vertex root) const { return search_.audit_root(search_.order_, root); }

    void solve(std::span<const Vertex> candidates, std::optional<double> density = {}) {
      Arena& arena = solver_.arena;
      const Arena::Scope scope(arena);
      const BitMatrix matrix = filter_ ? filter_->inducer.induce(candidates, arena)
                                       : search_.lazy_->induce(candidates, arena, solver_.trail.control());
      solver_.solve(matrix, density);
      solver_.trail.spend(candidates.size() * candidates.size() / 2);
    }

    LazyMc& search_;
    const Options& options_;
    DenseSolver solver_;
    CoreAnalysis::Helper<analysis::UnweightedKernel> helper_;
    Intersector intersector_;
    std::optional<BitFilter> filter_;
    std::vector<Vertex> candidates_;
  };

  Options options_;
  Buffer<Vertex> order_;
  Buffer<Vertex> coreness_;  // by rank
  OrientedGraph oriented_;
  RankColours colours_;
  std::optional<Signatures> signatures_;
  std::unique_ptr<LazyGraph> lazy_;
  std::optional<CoreAnalysis> analysis_;
};

}  // namespace lazymc
