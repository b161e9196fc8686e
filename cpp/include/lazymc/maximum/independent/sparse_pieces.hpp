// A worker that searches pieces by branch and reduce.
//
// A reduced graph has vertices of its own, so its search tree cannot be handed over as it stands. A piece
// that must be shared, or that has outlasted a whole slice, is given up instead: what the search has settled
// is kept, and the rest is cut into smaller pieces at its busiest vertices.
#pragma once

#include <functional>
#include <ranges>
#include <vector>

#include "lazymc/maximum/independent/agenda.hpp"
#include "lazymc/maximum/independent/dense_kernels.hpp"
#include "lazymc/sets/gather.hpp"
#include "lazymc/structure/sparse/branch_and_reduce.hpp"

namespace lazymc::sparse {

class SparseWorker {
 public:
  bool cuts_when_stopped = true;
  std::function<void(std::int64_t work)> on_too_deep;  // the search has run out of room after this much work
  std::uint64_t nodes = 0;

  SparseWorker(const Problem& problem, Incumbent& best, Trail& trail)
      : problem_(problem), best_(best), trail_(trail), places_(problem.graph.size(), no_vertex) {}

  void root(Vertex /*rank*/) {}  // there are none

  void piece(Piece piece) {
    std::ranges::sort(piece.candidates);
    const Part part = induce(problem_, std::move(piece.candidates), places_, trail_.control());
    const Weight held = problem_.weight_of(piece.chosen);
    Meter meter(trail_.control());
    Kernel kernel = kernel_of(part.problem(), meter);
    if (!kernel.complete) throw Stopped();
    bool shares = false;
    meter.on_poll = [&](std::int64_t work) {
      trail_.spend(static_cast<std::size_t>(work));
      shares = trail_.others_starve() && is_worth_sharing(meter.spent(), part);
      return !shares;
    };
    BranchAndReduce search(meter);
    search.dense = solve_if_dense;
    search.rising_floor = [&] { return best_.value() - held; };
    trail_.spend(static_cast<std::size_t>(meter.spent()));
    const Found found = search.solve(part.problem(), kernel, best_.value() - held);
    nodes += search.nodes;
    best_.offer(held + found.value, joined(piece.chosen, renamed(found.set, part.ids)), trail_.control());
    const bool is_first = std::exchange(spent_, spent_ + meter.spent()) == 0;
    if (found.bound <= best_.value() - held)
      return LAZYMC_IF_CHECKED(part.problem().audit().bounds("branch and reduce", best_.value() - held));

    const bool stopped = trail_.control().should_stop();
    if (!stopped && !shares) on_too_deep(meter.spent());
    const Piece left = kernel.narrowed(part.rows.view());
    const std::size_t cuts = shares || (stopped && is_first && cuts_when_stopped) ? most_cuts
                             : stopped                                            ? 0
                                                                                  : 1;
    cut({joined(piece.chosen, renamed(left.chosen, part.ids)), renamed(left.candidates, part.ids)}, cuts);
  }

 private:
  // More cuts make smaller pieces, each of which must be reduced again.
  static constexpr std::size_t most_cuts = 8;
  // The work that a piece gets before it is shared, and how much more than that may be thrown away to share
  // it.
  static constexpr std::int64_t least_work = 10'000'000, work_per_entry = 2000, most_loss = 8;

  bool is_worth_sharing(std::int64_t work, const Part& part) const {
    const auto least = least_work + (work_per_entry * static_cast<std::int64_t>(part.problem().entries()));
    return work > least && work < (most_loss * least) + (spent_ / most_loss);
  }

  // So many of the candidates, with the most neighbours among the others.
  std::vector<Vertex> busiest(std::span<const Vertex> candidates, std::size_t count) const {
    std::vector<Vertex> found(std::min(count, candidates.size()));
    if (found.empty()) return found;
    std::vector<Word> members(words_for(problem_.graph.size()), 0);
    for (const Vertex vertex : candidates) set_bit(members.data(), vertex);
    Buffer<Vertex> degrees(problem_.graph.size());
    for (const Vertex vertex : candidates)
      degrees[vertex] = count_members(problem_.graph.neighbours(vertex), members.data());
    const auto degree = [&](Vertex vertex) { return degrees[vertex]; };
    std::ranges::partial_sort_copy(candidates, found, std::greater(), degree, degree);
    return found;
  }

  // Each cut gives away the sets with one vertex, and goes on with those without it.
  void cut(Piece piece, std::size_t cuts) {
    for (const Vertex vertex : busiest(piece.candidates, cuts)) {
      std::erase(piece.candidates, vertex);
      Piece with{joined(piece.chosen, {vertex}), {}};
      std::ranges::set_difference(piece.candidates, problem_.graph.neighbours(vertex),
                                  std::back_inserter(with.candidates));
      trail_.give(std::move(with));
    }
    trail_.give(std::move(piece));
  }

  Problem problem_;
  Incumbent& best_;
  Trail& trail_;
  std::vector<Vertex> places_;
  std::int64_t spent_ = 0;
};

}  // namespace lazymc::sparse
