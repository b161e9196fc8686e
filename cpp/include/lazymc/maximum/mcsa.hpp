// Bitset MCSa on a matrix of the whole graph, or of its k-th power: Algorithm 1 of McCreesh and Prosser,
// "Finding Maximum k-Cliques Faster Using Lazy Global Domination". Idle workers resplit the tree at any
// depth.
#pragma once

#include <numeric>
#include <optional>

#include "lazymc/dense/colour_search.hpp"
#include "lazymc/graph/power.hpp"
#include "lazymc/maximum/common/outcome.hpp"

namespace lazymc {

class Mcsa : public MaximumSearch {
 public:
  Mcsa(GraphView graph, Vertex distance, bool domination)
      : MaximumSearch(graph), distance_(distance), dominate_(domination) {}

  // Falling degree in the power graph, ties by number. Throws TooLarge if the matrix cannot fit.
  Plan plan(Control& control) {
    take_first_vertex(control);
    BitMatrix::require_room(graph_.size());
    control.begin("sort");
    const Stopwatch watch(stats_.sort_seconds);
    Plan plan{Buffer<Vertex>(graph_.size()), {}};
    if (plan.order.empty()) return plan;
    std::iota(plan.order.begin(), plan.order.end(), 0);
    plan.work.pieces.push_back({{}, {plan.order.begin(), plan.order.end()}});
    const Buffer<Vertex> degrees = power_degrees(graph_, distance_, plan.order, control);
    std::ranges::stable_sort(plan.order, std::greater(), [&](Vertex vertex) { return degrees[vertex]; });
    limit(degrees[plan.order[0]] + 1, control, "the largest degree");
    return plan;
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    control.begin("neighbourhoods");
    const Stopwatch watch(stats_.prepopulate_seconds);
    order_.assign(order.begin(), order.end());
    matrix_ = power_matrix(graph_, distance_, order, arena_, control);
    if (dominate_) domination_.emplace(matrix_);
  }

  Frontier search(Frontier work, Control& control) {
    const Stopwatch watch(stats_.search_seconds);
    return run_workers(std::move(work), control, [&](Trail& trail) {
      Worker worker(*this, trail);
      trail.work(worker);
      worker.stats.colouring_work_seconds = trail.busy_seconds();
      add(worker.stats);
    });
  }

 private:
  class Worker final : public DenseContext {
   public:
    Worker(Mcsa& search, Trail& trail)
        : DenseContext(trail, search.incumbent_, search.order_.data(), DenseOptions::paper()),
          search_(search) {}

    void root(Vertex root) {
      Piece later;
      for_each_bit(search_.matrix_.row(root), search_.matrix_.words, [&](Vertex rank) {
        if (rank > root) later.candidates.push_back(rank);
      });
      piece(later);
    }

    void piece(const Piece& piece) {
      const Arena::Scope scope(arena);
      Word* const candidates = arena.take<Word>(search_.matrix_.words, 0);
      for (const Vertex rank : piece.candidates) set_bit(candidates, rank);
      ++stats.colouring_calls;
      descend(search_.matrix_, candidates);
    }

    void descend(const BitMatrix& graph, const Word* candidates) override {
      ColourSearch(*this, search_.domination_ ? &*search_.domination_ : nullptr).search(graph, candidates);
    }

   private:
    Mcsa& search_;
  };

  Vertex distance_;
  bool dominate_;
  Buffer<Vertex> order_;
  Arena arena_;
  BitMatrix matrix_;
  std::optional<Domination> domination_;
};

}  // namespace lazymc
