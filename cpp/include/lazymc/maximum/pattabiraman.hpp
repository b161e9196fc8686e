// Pattabiraman, Patwary, Gebremedhin, Liao and Choudhary, "Fast Algorithms for the Maximum Clique Problem on
// Massive Sparse Graphs": the exact Algorithm 1 and the heuristic Algorithm 2, on adjacency lists. Without
// the prunings by degree, Algorithm 1 is that of Carraghan and Pardalos. It takes the roots, and the
// candidates of each node, from the graph's last vertex to its first: that order gives the published counts.
//
// Prunings 1, 3 and 5 share one reason: a vertex of a clique that beats the incumbent has at least as many
// neighbours as the incumbent has vertices.
#pragma once

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/maximum/common/greedy_descent.hpp"
#include "lazymc/maximum/common/outcome.hpp"
#include "lazymc/maximum/lazymc/heuristics.hpp"
#include "lazymc/search/trail.hpp"

namespace lazymc {

class Pattabiraman : public MaximumSearch {
 public:
  Pattabiraman(GraphView graph, bool prune_by_degree)
      : MaximumSearch(graph), prune_by_degree_(prune_by_degree) {}

  Plan plan(Control& control) {
    start(control);
    Buffer<Vertex> order(graph_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::reverse(order);
    return {std::move(order), Frontier::all_roots(graph_.size())};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    order_.assign(order.begin(), order.end());
    oriented_ = OrientedGraph(graph_, order, control);
    oriented_.sort_rows(control);
    if (prune_by_degree_) pruned_neighbours_ = std::vector<std::atomic<std::uint64_t>>(graph_.size());
  }

  Frontier search(Frontier work, Control& control) {
    const Stopwatch watch(stats_.search_seconds);
    const auto body = [&](Trail& trail) {
      Worker worker(*this, trail);
      trail.work(worker);
      add(worker.stats);
    };
    return run_workers(std::move(work), control, body, RootOrder::rising);
  }

  // Algorithm 2. Each start depends on those before it, so one thread takes them all. False if it was
  // stopped.
  bool search_heuristically(Control& control) {
    const Stopwatch watch(stats_.degree_heuristic_seconds);
    start(control);
    control.begin("heuristic", graph_.size());
    GreedyDescent descent(graph_, control);
    const auto degree = [&](Vertex vertex) { return graph_.degree(vertex); };
    const auto may_improve = [&](Vertex vertex) { return degree(vertex) >= best(); };
    for (Vertex first = 0; first < graph_.size(); ++first) {
      if (!may_improve(first)) continue;
      if (control.should_stop()) return false;
      const auto clique = descent.from(first, may_improve, degree);
      incumbent_.offer(std::ssize(clique), clique, control);
      control.done.store(first, std::memory_order_relaxed);
    }
    return !control.should_stop();
  }

 private:
  void start(Control& control) {
    take_first_vertex(control);
    limit(max_degree(graph_) + 1, control, "the largest degree");
  }

  // What the paper counts as pruning 5: all of a branch vertex's neighbours whose degree is too low, whether
  // or not they are candidates. A hub's are counted once for each size of the incumbent, and remembered.
  Vertex count_pruned_neighbours(Vertex vertex) {
    const std::uint64_t least = best();
    std::uint64_t known = pruned_neighbours_[vertex].load(std::memory_order_relaxed);
    if (known >> 32 != least) {
      const auto is_low = [&](Vertex neighbour) { return graph_.degree(neighbour) < least; };
      known = least << 32 | static_cast<Vertex>(std::ranges::count_if(graph_.neighbours(vertex), is_low));
      pruned_neighbours_[vertex].store(known, std::memory_order_relaxed);
    }
    return static_cast<Vertex>(known);
  }

  class Worker {
   public:
    Worker(Pattabiraman& search, Trail& trail) : search_(search), trail_(trail) {}

    Statistics stats;

    void root(Vertex root) {
      if (is_pruned(root)) {
        LAZYMC_IF_CHECKED(search_.audit_root(search_.order_, root).prunes("pruning 1"));
        ++stats.pruning_1;
        return;
      }
      // Pruning 2: a clique with an earlier neighbour belongs to that one's root.
      const std::span<const Vertex> later = search_.oriented_.later(root);
      if (search_.prune_by_degree_) stats.pruning_2 += degree(root) - later.size();
      const Arena::Scope scope(arena_);
      const std::span<Vertex> candidates = without_pruned(copy_of(later));
      LAZYMC_IF_CHECKED(
          if (candidates.size() < later.size()) audit(later).keeps_only("pruning 3", candidates));
      stats.pruning_3 += later.size() - candidates.size();
      clique(candidates);
    }

    void piece(const Piece& piece) {
      const Arena::Scope scope(arena_);
      const std::span<Vertex> candidates = copy_of(piece.candidates);
      std::ranges::sort(candidates);
      clique(candidates);
    }

   private:
    Audit audit(std::span<const Vertex> candidates) const {
      return search_.audit(search_.order_, candidates, std::ssize(trail_.chosen));
    }

    Vertex degree(Vertex rank) const { return search_.graph_.degree(search_.order_[rank]); }
    bool is_pruned(Vertex rank) const { return search_.prune_by_degree_ && degree(rank) < search_.best(); }

    std::span<Vertex> copy_of(std::span<const Vertex> ranks) {
      const std::span<Vertex> copy(arena_.take<Vertex>(ranks.size()), ranks.size());
      std::ranges::copy(ranks, copy.begin());
      return copy;
    }

    std::span<Vertex> without_pruned(std::span<Vertex> ranks) const {
      const std::size_t pruned =
          std::ranges::remove_if(ranks, [&](Vertex rank) { return is_pruned(rank); }).size();
      return ranks.first(ranks.size() - pruned);
    }

    // The paper's Clique. The candidates rise, and are taken from the first.
    void clique(std::span<Vertex> candidates) {
      ++stats.nodes;
      if (candidates.empty()) {
        search_.incumbent_.offer(std::ssize(trail_.chosen), trail_.chosen, trail_.control(),
                                 search_.order_.data());
        return;
      }
      const Arena::Scope scope(arena_);
      const auto count = static_cast<Vertex>(candidates.size());
      Word* const untried = arena_.take<Word>(words_for(count));
      fill_bits(untried, words_for(count), count);
      Vertex* const next = arena_.take<Vertex>(count);
      Trail::Level level(trail_, candidates, untried);
      for (Vertex place = 0; place < count && level.proceed(20 + std::min(count, 1000U)); ++place) {
        // Pruning 4: even all the candidates would not be enough.
        if (trail_.chosen.size() + count - place <= search_.best()) {
          LAZYMC_IF_CHECKED(audit(candidates.subspan(place)).prunes("pruning 4"));
          ++stats.pruning_4;
          return;
        }
        reset_bit(untried, place);
        const std::size_t size =
            intersect_uneven(candidates.subspan(place + 1), search_.oriented_.later(candidates[place]), next);
        if (search_.prune_by_degree_)
          stats.pruning_5 += search_.count_pruned_neighbours(search_.order_[candidates[place]]);
        trail_.chosen.push_back(candidates[place]);
        LAZYMC_IF_CHECKED(const std::vector<Vertex> common(next, next + size));
        const std::span<Vertex> kept = without_pruned({next, size});
        LAZYMC_IF_CHECKED(if (kept.size() < size) audit(common).keeps_only("pruning 5", kept));
        clique(kept);
        trail_.chosen.pop_back();
      }
    }

    Pattabiraman& search_;
    Trail& trail_;
    Arena arena_;
  };

  bool prune_by_degree_;
  Buffer<Vertex> order_;
  OrientedGraph oriented_;
  std::vector<std::atomic<std::uint64_t>> pruned_neighbours_;  // the incumbent's size, then 32 bits of count
};

}  // namespace lazymc
