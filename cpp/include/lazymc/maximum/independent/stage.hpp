// The exact search of one part of the core: by the clique solvers if it is dense, else by branch and reduce.
#pragma once

#include <atomic>
#include <functional>
#include <numeric>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/maximum/independent/sparse_pieces.hpp"

namespace lazymc::sparse {

class Stage {
 public:
  const Part part;
  bool cuts_when_stopped = true;                       // as in SparseWorker
  std::function<void(std::int64_t work)> on_too_deep;  // likewise
  std::atomic<std::uint64_t> nodes = 0;

  Stage(Part whole, const Cancellation& stop)
      : part(std::move(whole)), dense_(stays_dense(part.problem(), stop)) {}

  bool is_dense() const { return dense_; }

  // Any worker may call these two. The value to beat is that of the best set, or the floor.
  Weight to_beat() const { return active_->value(); }
  void offer(std::span<const Vertex> set, Control& control) {
    const Weight value = part.problem().weight_of(set);
    best_.offer(value, set, control);
    active_->offer(value, set, control);
  }

  // While no worker runs.
  Incumbent& best() { return best_; }

  // Returns what is left when it is stopped.
  std::vector<Piece> search(std::vector<Piece> pieces, Control& control) {
    for (const Piece& piece : pieces) offer(piece.chosen, control);
    std::erase_if(pieces, [](const Piece& piece) { return piece.candidates.empty(); });
    if (pieces.empty() || control.should_stop()) return pieces;
    if (dense_) {
      Csr rows;
      try {
        rows = complement(part.rows.view(), control);
      } catch (const Stopped&) {
        return pieces;
      }
      if (part.weights.empty()) return search_cliques(LazyMc(rows.view(), Options()), rows, pieces, control);
      return search_cliques(WeightedSearch(rows.view(), part.weights), rows, pieces, control);
    }
    const auto work = [&](Trail& trail) {
      SparseWorker worker(part.problem(), best_, trail);
      worker.cuts_when_stopped = cuts_when_stopped;
      worker.on_too_deep = on_too_deep;
      trail.work(worker);
      nodes += worker.nodes;
    };
    return run_workers({{}, std::move(pieces)}, control, work).pieces;
  }

  bool is_whole(const std::vector<Piece>& pieces) const {
    return pieces.size() == 1 && pieces[0].candidates.size() == part.ids.size();
  }

 private:
  // The clique solvers share their work out finely, but get the part as it is. So they take it only if the
  // reductions would leave most of it in one component.
  static bool stays_dense(const Problem& problem, const Cancellation& stop) {
    if (is_core_search_forced()) return is_forced(Forced::complement);
    if (!suits_dense_solver(problem)) return false;
    Meter meter(stop);
    const Kernel kernel = kernel_of(problem, meter);
    return kernel.parts.size() == 1 && kernel.size >= problem.graph.size() / 4 * 3;
  }

  // The independent sets of a piece are the cliques of the same piece in the complement.
  template <class Search>
  std::vector<Piece> search_cliques(Search&& search, const Csr& rows, std::vector<Piece>& pieces,
                                    Control& control) {
    Incumbent& found = search.incumbent();
    found.offer(best_.clique_value(), best_.clique(), control);
    found.raise_floor(best_.value());
    found.tripwire = part.tripwire;
    active_ = &found;
    try {
      Plan plan{Buffer<Vertex>(part.ids.size()), {{}, pieces}};
      std::iota(plan.order.begin(), plan.order.end(), 0);
      if (is_whole(pieces)) plan = search.plan(control);
      if (!plan.work.empty()) {
        search.adopt(plan.order, control);
        plan.work = search.search(std::move(plan.work), control);
      }
      pieces = as_pieces(std::move(plan), rows.view());
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): all the pieces are left
    }
    active_ = &best_;
    nodes += search.statistics().nodes;
    offer(found.clique(), control);
    return std::move(pieces);
  }

  static std::vector<Piece> as_pieces(Plan left, GraphView graph) {
    std::vector<Piece> pieces;
    const Buffer<Vertex> ranks = ranks_of(left.order, graph.size());
    for (const RootRange& range : left.work.roots)
      for (Vertex root = range.begin; root < range.end; ++root) {
        Piece& piece = pieces.emplace_back(Piece{{root}, {}});
        for (const Vertex other : graph.neighbours(left.order[root]))
          if (ranks[other] > root && ranks[other] != no_vertex) piece.candidates.push_back(ranks[other]);
      }
    std::ranges::move(left.work.pieces, std::back_inserter(pieces));
    rename(pieces, left.order);
    return pieces;
  }

  bool dense_;
  Incumbent best_;
  Incumbent* active_ = &best_;  // or that of the clique search, while one runs
};

}  // namespace lazymc::sparse
