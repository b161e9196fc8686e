// The two workers that cut a root's subgraph out of a power graph, for the dense solver.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "lazymc/dense/solver.hpp"
#include "lazymc/graph/power.hpp"
#include "lazymc/graph/rank_colours.hpp"

namespace lazymc {

// For a power graph held as one matrix, with the last rank first and the ranks as ids.
class MatrixRoots {
 public:
  // `colours` is a colouring of the matrix, from 1. Without one, no colouring filters the roots.
  MatrixRoots(const BitMatrix& whole, std::span<const Vertex> colours, DenseSolver& solver)
      : whole_(whole),
        colours_(colours),
        solver_(solver),
        arena_(solver.arena),
        mates_(whole.size, no_vertex),
        seen_(whole.size + 1) {}

  void root(Vertex root) {
    ++solver_.stats.coreness_survivors;
    const Arena::Scope scope(arena_);
    const Vertex place = whole_.size - 1 - root;
    Word* const later = arena_.take<Word>(whole_.words);
    fill_bits(later, whole_.words, place);
    for (std::size_t at = 0; at < whole_.words; ++at) later[at] &= whole_.row(place)[at];
    solve(later);
  }

  void piece(const Piece& piece) {
    const Arena::Scope scope(arena_);
    Word* const candidates = arena_.take<Word>(whole_.words, 0);
    for (const Vertex rank : piece.candidates) set_bit(candidates, whole_.size - 1 - rank);
    solver_.trail.keeps_order = false;  // a set has lost it
    solve(candidates);
  }

 private:
  // Most roots fall to a bound that needs no matrix of their own.
  void solve(const Word* candidates) {
    const std::int64_t count = count_common(candidates, candidates, whole_.words);
    const std::int64_t need = solver_.need();
    // A clique has no two vertices of one colour.
    if (count < need || (!colours_.empty() && count_colours(candidates) < need))
      return LAZYMC_IF_CHECKED(solver_.audit(whole_, candidates).prunes("the colours that a root sees"));
    ++solver_.stats.filter_1_survivors;
    solver_.trail.spend(static_cast<std::size_t>(count) * whole_.words);
    if (solver_.options.matching_bound && count < 2 * need
            ? CoverRelaxation(whole_, candidates, mates_.data(), false, arena_)
                  .exceeds(static_cast<std::size_t>(count - need))
            : !colours_.empty() && is_colourable(whole_, candidates, need - 1, arena_))
      return LAZYMC_IF_CHECKED(
          solver_.audit(whole_, candidates).prunes("the matching or colouring of a root"));
    ++solver_.stats.filter_2_survivors;
    solver_.trail.control().throw_if_stopped();
    solver_.solve(induced(whole_, candidates, arena_));
  }

  std::int64_t count_colours(const Word* candidates) {
    seen_.reset();
    std::int64_t count = 0;
    for_each_bit(candidates, whole_.words, [&](Vertex place) { count += seen_.add(colours_[place]); });
    return count;
  }

  const BitMatrix& whole_;
  std::span<const Vertex> colours_;
  DenseSolver& solver_;
  Arena& arena_;
  std::vector<Vertex> mates_;  // the last root's matching, from which the next one starts
  DistinctCounter seen_;
};

// For a power graph that is not held at all.
class OnDemandRoots {
 public:
  OnDemandRoots(GraphView graph, Vertex distance, std::span<const Vertex> order,
                std::span<const Vertex> ranks, unsigned workers, DenseSolver& solver)
      : distance_(distance),
        order_(order),
        ranks_(ranks),
        workers_(workers),
        solver_(solver),
        stop_(solver.trail.control()),
        balls_(graph, stop_),
        bit_balls_(graph) {}

  void root(Vertex root) {
    stop_.throw_if_stopped();
    ++solver_.stats.coreness_survivors;
    later_.clear();
    for (const Vertex vertex : balls_.around(order_.subspan(root, 1), distance_))
      if (const Vertex rank = ranks_[vertex]; rank != no_vertex && rank > root) later_.push_back(rank);
    solve(later_);
  }

  void piece(const Piece& piece) { solve(piece.candidates); }

 private:
  void solve(std::span<const Vertex> ranks) {
    if (std::ssize(ranks) < solver_.need()) return;
    ++solver_.stats.filter_1_survivors;
    // The solver reorders it into a copy or two, and every worker does the same.
    BitMatrix::require_room(ranks.size(), 3 * workers_);
    const Arena::Scope scope(solver_.arena);
    const BitMatrix matrix = BitMatrix::allocate(solver_.arena, ranks.size());
    std::ranges::copy(ranks, matrix.ids);
    const std::span vertices(solver_.arena.take<Vertex>(ranks.size()), ranks.size());
    std::ranges::transform(ranks, vertices.begin(), [&](Vertex rank) { return order_[rank]; });
    for (std::size_t first = 0; first < ranks.size(); first += BitBallFinder::width) {
      bit_balls_.run(vertices.subspan(first, std::min(BitBallFinder::width, ranks.size() - first)), distance_,
                     stop_);
      write_power_columns(matrix, vertices, first, bit_balls_);
    }
    solver_.solve(matrix);
  }

  Vertex distance_;
  std::span<const Vertex> order_, ranks_;
  unsigned workers_;
  DenseSolver& solver_;
  const Cancellation& stop_;
  BallFinder balls_;
  BitBallFinder bit_balls_;
  std::vector<Vertex> later_;
};

}  // namespace lazymc
