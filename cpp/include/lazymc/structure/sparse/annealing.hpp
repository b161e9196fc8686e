// Local search for a heavy independent set, by simulated annealing.
//
// A move puts a vertex in the set and takes its neighbours out. One that loses weight is made with a chance
// that falls with the loss and with the temperature. Each cooling takes longer than the one before.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "lazymc/sets/random.hpp"
#include "lazymc/structure/sparse/best_set.hpp"
#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

class Annealing {
 public:
  // The problem's graph and weights outlive this.
  explicit Annealing(const Problem& problem)
      : problem_(problem), losses_(size()), inside_(size(), 0), best_(size()) {
    for (Vertex vertex = 0; vertex < size(); ++vertex) losses_[vertex] = -problem.weight(vertex);
    mean_weight_ = static_cast<double>(problem.total_weight()) / std::max(size(), Vertex{1});
  }

  const BestSet& best() const { return best_; }

  // Goes on for about this much work, or until it has a set that weighs `enough`.
  void advance(std::int64_t work, Weight enough, Meter& meter) {
    for (const std::int64_t end = meter.spent() + work; meter.spent() < end && best_.value() < enough;) {
      if (meter.stopped()) return;
      const double progress = static_cast<double>(sweeps_done_) / static_cast<double>(sweeps_);
      const double last = problem_.weighted() ? coldest_with_weights : coldest;
      sweep(mean_weight_ * (hottest + ((last - hottest) * progress)), meter);
      if (++sweeps_done_ < sweeps_) continue;
      sweep(0, meter);
      sweeps_done_ = 0;
      sweeps_ += sweeps_;
    }
  }

 private:
  // In mean weights. Above these the set is nearly random, and below them nearly frozen.
  static constexpr double hottest = 0.22, coldest = 0.1, coldest_with_weights = 0.02;
  static constexpr Weight never = max_weight;  // the loss of a vertex that is in the set
  static constexpr double largest_allowance = 9e18;

  Vertex size() const { return problem_.graph.size(); }

  // The loss that a move may bring: nearly the temperature times an exponential variate.
  Weight allowance(double temperature) {
    const std::uint32_t bits = static_cast<std::uint32_t>(random_.next());
    const double halvings = std::countl_zero(bits) + ((bits & 255) / 256.0);
    return static_cast<Weight>(std::min(0.693 * temperature * halvings, largest_allowance));
  }

  void sweep(double temperature, Meter& meter) {
    const auto hopeless = static_cast<Weight>(std::min(16 * temperature, largest_allowance));
    for (Vertex vertex = 0; vertex < size(); ++vertex) {
      const Weight loss = losses_[vertex];
      if (loss > hopeless || (loss > 0 && loss > allowance(temperature))) continue;
      // A swap that was always made would be undone as soon as the sweep reached the vertex that it evicted.
      if (loss == 0 && random_.next() % 2 == 0) continue;
      if (loss > 0 && value_ > best_.value()) best_.keep(value_);
      insert(vertex);
      if (!meter.spend(20 + (3 * problem_.graph.degree(vertex)))) break;
    }
    if (value_ > best_.value()) best_.keep(value_);
    meter.spend(4 * std::size_t{size()});
  }

  void insert(Vertex vertex) {
    const Weight weight = problem_.weight(vertex);
    for (const Vertex other : problem_.graph.neighbours(vertex)) {
      if (inside_[other] != 0) evict(other);
      losses_[other] += weight;
    }
    losses_[vertex] = never;
    value_ += weight;
    flip(vertex);
  }

  void evict(Vertex vertex) {
    const Weight weight = problem_.weight(vertex);
    for (const Vertex other : problem_.graph.neighbours(vertex)) losses_[other] -= weight;
    losses_[vertex] = -weight;
    value_ -= weight;
    flip(vertex);
  }

  void flip(Vertex vertex) {
    inside_[vertex] ^= 1;
    best_.note_flip(vertex);
  }

  Problem problem_;
  std::vector<Weight> losses_;  // the weight of each vertex's neighbours in the set, less its own
  std::vector<std::uint8_t> inside_;
  BestSet best_;
  Weight value_ = 0;
  double mean_weight_;
  std::uint64_t sweeps_ = 4, sweeps_done_ = 0;  // of this cooling
  Random random_;
};

}  // namespace lazymc::sparse
