// The size of the largest clique through each vertex, by one maximum search in each neighbourhood.
//
// Each vertex has a lower bound, raised by every clique found through it, and an upper bound: its coreness
// plus one, and its answer once that is known. Vertices go in peeling order, so a hub's turn comes when most
// of its neighbours are known to be of no use to it.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "lazymc/dense/solver.hpp"
#include "lazymc/graph/core_matrix.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/maximum/lazymc/bit_filters.hpp"

namespace lazymc {

class CliqueNumbers {
 public:
  // All of it may throw Stopped.
  static std::vector<Vertex> of(GraphView graph, Control& control) {
    control.begin("cores");
    CliqueNumbers numbers(graph, peel(graph, 0, control), control);
    const Frontier left = run_workers(Frontier::all_roots(graph.size()), control, [&](Trail& trail) {
      Worker worker(numbers, trail);
      trail.work(worker);
    });
    if (!left.empty()) throw Stopped();
    std::vector<Vertex> sizes(graph.size());
    for (Vertex rank = 0; rank < graph.size(); ++rank) sizes[numbers.order_[rank]] = numbers.lower(rank);
    return sizes;
  }

 private:
  static constexpr std::size_t widest_matrix = 4096;
  static constexpr std::memory_order relaxed = std::memory_order_relaxed;

  CliqueNumbers(GraphView graph, Cores cores, Control& control)
      : graph_(graph),
        order_(std::move(cores.order)),
        oriented_(graph, order_, control),
        colours_(oriented_, control),
        core_(oriented_),
        lower_(graph.size()),
        upper_(graph.size()) {
    for (Vertex rank = 0; rank < graph.size(); ++rank) {
      lower_[rank].store(std::min(cores.coreness[rank], 1U) + 1, relaxed);
      upper_[rank].store(cores.coreness[rank] + 1, relaxed);
    }
  }

  Vertex lower(Vertex rank) const { return lower_[rank].load(relaxed); }
  Vertex upper(Vertex rank) const { return upper_[rank].load(relaxed); }

  void raise(std::span<const Vertex> clique) {
    const auto size = static_cast<Vertex>(clique.size());
    for (const Vertex rank : clique)
      for (Vertex held = lower(rank); held < size;)
        if (lower_[rank].compare_exchange_weak(held, size, relaxed)) break;
  }

  class Worker {
   public:
    Worker(CliqueNumbers& numbers, Trail& trail)
        : numbers_(numbers),
          trail_(trail),
          solver_(trail, incumbent_, nullptr, DenseOptions()),
          inducer_(numbers.oriented_),
          seen_(numbers.colours_.count) {}

    // Roots are handed out from the last.
    void root(Vertex from_end) {
      const Vertex rank = trail_.chosen[0] = numbers_.graph_.size() - 1 - from_end;
      const Vertex known = numbers_.lower(rank);
      if (known < numbers_.upper(rank)) {
        incumbent_.restart(known);
        search_around(rank, known);
        numbers_.raise(incumbent_.clique());
      }
      numbers_.upper_[rank].store(numbers_.lower(rank), relaxed);
    }

    // Never called: no search here is shared.
    void piece(const Piece& /*unused*/) {}

   private:
    void search_around(Vertex rank, Vertex known) {
      neighbours_.clear();
      // A neighbour with no larger clique of its own is in no larger clique of this vertex.
      for (const Vertex vertex : numbers_.graph_.neighbours(numbers_.order_[rank]))
        if (const Vertex other = numbers_.oriented_.rank(vertex); numbers_.upper(other) > known)
          neighbours_.push_back(other);
      if (neighbours_.size() <= widest_matrix) return extend(neighbours_);
      // A hub's matrix might not fit: each neighbour is taken in turn as the lowest of the clique's others.
      std::vector<Word> members(words_for(numbers_.graph_.size()));
      for (const Vertex other : neighbours_) set_bit(members.data(), other);
      std::ranges::sort(neighbours_, std::greater());
      std::vector<Vertex> common;
      for (const Vertex other : neighbours_) {
        common.clear();
        for_each_member(numbers_.oriented_.later(other), members.data(),
                        [&](Vertex member) { common.push_back(member); });
        const TrailScope scope(trail_);
        trail_.chosen.push_back(other);
        extend(common);
      }
    }

    void extend(std::span<const Vertex> candidates) {
      // A clique has no two vertices of one colour.
      Vertex colours = 0;
      seen_.reset();
      for (const Vertex rank : candidates) colours += seen_.add(numbers_.colours_.colour[rank]);
      if (colours < solver_.need()) return;
      const Trail::Unshared unshared(trail_);
      const Arena::Scope scope(solver_.arena);
      solver_.solve(numbers_.core_.induce(candidates, inducer_, solver_.arena));
      trail_.control().throw_if_stopped();
    }

    CliqueNumbers& numbers_;
    Trail& trail_;
    Incumbent incumbent_;
    DenseSolver solver_;
    Inducer inducer_;
    DistinctCounter seen_;
    std::vector<Vertex> neighbours_;
  };

  GraphView graph_;
  Buffer<Vertex> order_;
  OrientedGraph oriented_;
  RankColours colours_;
  CoreMatrix core_;
  std::vector<std::atomic<Vertex>> lower_, upper_;  // by rank
};

}  // namespace lazymc
