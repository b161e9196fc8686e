// The size of the largest clique through each vertex, by one maximum search in each neighbourhood.
//
// Each vertex has a lower bound, raised by every clique found through it, and an upper bound: its coreness
// plus one, and its answer once that is known. Vertices go in peeling order, so a hub's turn comes when most
// of its neighbours are known to be of no use to it. Twins share their answer.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "lazymc/dense/solver.hpp"
#include "lazymc/graph/core_matrix.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/graph/rank_colours.hpp"
#include "lazymc/maximum/clique_numbers/bounds.hpp"
#include "lazymc/maximum/common/greedy_descent.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

class NeighbourhoodSearches {
 public:
  // By vertex. `twins` may be null. Throws Stopped.
  static std::vector<Vertex> clique_numbers(GraphView graph, Cores cores, const Twins* twins,
                                            Control& control) {
    NeighbourhoodSearches numbers(graph, std::move(cores), control);
    if (twins != nullptr) numbers.link(*twins);
    const auto work = [&](Trail& trail) {
      Worker worker(numbers, trail);
      trail.work(worker);
    };
    if (!run_workers(Frontier::all_roots(graph.size()), control, work, RootOrder::rising).empty())
      throw Stopped();
    std::vector<Vertex> sizes(graph.size());
    for (Vertex rank = 0; rank < graph.size(); ++rank)
      sizes[numbers.order_[rank]] = numbers.bounds_.lower(rank);
    return sizes;
  }

 private:
  // A matrix of so few vertices costs less than the test for whether it pays.
  static constexpr std::size_t small_matrix = 512;
  // From this degree on, a good guess at a vertex's clique saves much more than it costs.
  static constexpr Vertex degree_for_guesses = 256;
  // A greedy descent reads a row for each vertex that it takes, so it pays where a clique is this many times
  // smaller than the neighbourhood.
  static constexpr Vertex descent_ratio = 32;

  NeighbourhoodSearches(GraphView graph, Cores cores, Control& control)
      : graph_(graph),
        order_(std::move(cores.order)),
        oriented_(graph, order_, control),
        colours_(oriented_, control),
        core_(oriented_),
        bounds_(graph.size()),
        next_twins_(graph.size()) {
    std::iota(next_twins_.begin(), next_twins_.end(), 0);
    for (Vertex rank = 0; rank < graph.size(); ++rank)
      bounds_.set(rank, std::min(cores.coreness[rank], 1U) + 1, cores.coreness[rank] + 1);
  }

  void link(const Twins& twins) {
    for (Vertex rank = 0; rank < graph_.size(); ++rank)
      std::swap(next_twins_[rank], next_twins_[oriented_.rank(twins.leaders[twins.class_of[order_[rank]]])]);
  }

  // Says that no clique through this vertex is larger than its lower bound.
  void settle(Vertex rank) {
    const Vertex size = bounds_.lower(rank);
    for (Vertex twin = next_twins_[rank]; twin != rank; twin = next_twins_[twin])
      bounds_.set(twin, size, size);
    bounds_.set(rank, size, size);
  }

  class Worker {
   public:
    Worker(NeighbourhoodSearches& numbers, Trail& trail)
        : numbers_(numbers),
          bounds_(numbers.bounds_),
          trail_(trail),
          solver_(trail, incumbent_, nullptr, DenseOptions()),
          inducer_(numbers.oriented_),
          seen_(numbers.colours_.count),
          in_last_clique_(numbers.graph_.size()),
          descent_(numbers.graph_, trail.control()) {
      inducer_.stop_with(trail.control());
      if (numbers.graph_.size() > 0) descend(numbers.graph_.size() - 1);
    }

    void root(Vertex rank) {
      if (!bounds_.is_open(rank)) return;
      const Vertex degree = numbers_.graph_.degree(numbers_.order_[rank]);
      if (degree >= degree_for_guesses) {
        borrow_last_clique(rank);
        if (bounds_.is_open(rank) && bounds_.lower(rank) <= degree / descent_ratio) descend(rank);
      }
      if (const Vertex known = bounds_.lower(rank); known < bounds_.upper(rank)) {
        incumbent_.restart(known);
        search_around(rank, known);
        bounds_.raise(incumbent_.clique());
        if (degree >= degree_for_guesses && !incumbent_.clique().empty()) remember(incumbent_.clique());
      }
      numbers_.settle(rank);
      trail_.spend(degree);
    }

    // Never called: no search here is shared.
    void piece(const Piece& /*unused*/) {}

   private:
    void remember(std::span<const Vertex> clique) {
      in_last_clique_.reset();
      for (const Vertex rank : clique) in_last_clique_.add(numbers_.order_[rank]);
    }

    // A vertex and its neighbours in the last clique found are a clique, and often as large as any of its
    // own.
    void borrow_last_clique(Vertex rank) {
      neighbours_.assign(1, rank);
      for (const Vertex vertex : numbers_.graph_.neighbours(numbers_.order_[rank]))
        if (in_last_clique_.has(vertex)) neighbours_.push_back(numbers_.oriented_.rank(vertex));
      bounds_.raise(neighbours_);
    }

    void descend(Vertex rank) {
      const auto rank_of = [&](Vertex vertex) { return numbers_.oriented_.rank(vertex); };
      const auto clique =
          descent_.from(numbers_.order_[rank], [](Vertex /*unused*/) { return true; }, rank_of);
      neighbours_.resize(clique.size());
      std::ranges::transform(clique, neighbours_.begin(), rank_of);
      bounds_.raise(neighbours_);
      remember(neighbours_);
    }

    // Whether their matrix has no more words than there are entries in the lists that it is made from.
    bool suits_matrix(std::span<const Vertex> ranks) const {
      if (ranks.size() <= small_matrix) return true;
      std::size_t entries = 0;
      for (const Vertex rank : ranks) entries += numbers_.oriented_.later(rank).size();
      return ranks.size() * words_for(ranks.size()) <= entries;
    }

    void search_around(Vertex rank, Vertex known) {
      neighbours_.clear();
      // A neighbour with no larger clique of its own is in no larger clique of this vertex.
      for (const Vertex vertex : numbers_.graph_.neighbours(numbers_.order_[rank]))
        if (const Vertex other = numbers_.oriented_.rank(vertex); bounds_.upper(other) > known)
          neighbours_.push_back(other);
      if (suits_matrix(neighbours_)) return extend(neighbours_);
      // A hub's matrix would be nearly empty, so each neighbour is taken in turn as the lowest of the
      // clique's others.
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

    NeighbourhoodSearches& numbers_;
    CliqueNumberBounds& bounds_;
    Trail& trail_;
    Incumbent incumbent_;
    DenseSolver solver_;
    Inducer inducer_;
    DistinctCounter seen_;
    DistinctCounter in_last_clique_;  // by vertex
    GreedyDescent descent_;
    std::vector<Vertex> neighbours_;
  };

  GraphView graph_;
  Buffer<Vertex> order_;
  OrientedGraph oriented_;
  RankColours colours_;
  CoreMatrix core_;
  CliqueNumberBounds bounds_;  // by rank
  Buffer<Vertex> next_twins_;  // by rank: each class of twins is a cycle
};

}  // namespace lazymc
