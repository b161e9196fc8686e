// What the sparse solver works on and with: a graph with weights, an answer, and a meter for its work.
#pragma once

#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/check/audit.hpp"
#include "lazymc/graph/csr.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/parallel/cancel.hpp"

namespace lazymc::sparse {

// A graph whose heaviest independent set is wanted. It owns nothing. Without weights, each vertex weighs 1.
// No weight is negative, and their sum fits a Weight.
struct Problem {
  GraphView graph;
  std::span<const Weight> weights;
  [[no_unique_address]] Tripwire tripwire{};

  bool weighted() const { return !weights.empty(); }
  Weight weight(Vertex vertex) const { return weighted() ? weights[vertex] : 1; }
  std::size_t entries() const { return graph.size() + (2 * graph.num_edges()); }

  Weight total_weight() const {
    return weighted() ? std::accumulate(weights.begin(), weights.end(), Weight{0}) : Weight{graph.size()};
  }

  Weight weight_of(std::span<const Vertex> vertices) const {
    Weight sum = 0;
    for (const Vertex vertex : vertices) sum += weight(vertex);
    return sum;
  }

  // Of all its independent sets.
  Audit audit() const {
    if (!tripwire.is_armed()) return {};
    std::vector<Vertex> vertices(graph.size());
    std::iota(vertices.begin(), vertices.end(), 0);
    return {tripwire,
            {std::move(vertices), [*this](Vertex one, Vertex other) { return !adjacent(graph, one, other); },
             [*this](Vertex vertex) { return weight(vertex); },
             [*this](Vertex vertex) { return tripwire.has(vertex); }}};
  }
};

// A copy of a part of a graph, numbered from 0. Its vertex v is called ids[v] in the whole.
struct Part {
  Csr rows;
  std::vector<Weight> weights;
  std::vector<Vertex> ids;
  [[no_unique_address]] Tripwire tripwire{};

  Problem problem() const { return {rows.view(), weights, tripwire}; }
};

// An independent set, its weight, and a weight that no independent set exceeds.
struct Found {
  std::vector<Vertex> set;
  Weight value = 0;
  Weight bound = 0;
};

// Counts work, in rough nanoseconds that are the same on every run, and says when to stop.
class Meter {
 public:
  static constexpr std::int64_t unlimited = INT64_MAX;

  explicit Meter(const Cancellation& stop, std::int64_t budget = unlimited) : stop_(stop), budget_(budget) {}

  // Called now and then with the work done since its last call. It returns whether to go on.
  std::function<bool(std::int64_t)> on_poll;

  // Whether to go on.
  bool spend(std::size_t cost) {
    spent_ += static_cast<std::int64_t>(cost);
    if (spent_ - polled_ >= poll_interval) [[unlikely]]
      poll();
    return !stopped_;
  }

  // The same for a pass over the edges that is not counted as work: it only looks at the clock.
  bool pass(std::size_t entries) {
    passed_ += entries;
    if (passed_ >= poll_interval) [[unlikely]] {
      passed_ = 0;
      stopped_ = stopped_ || stop_.should_stop();
    }
    return !stopped_;
  }

  void stop() { stopped_ = true; }
  bool stopped() const { return stopped_; }
  std::int64_t spent() const { return spent_; }
  const Cancellation& cancellation() const { return stop_; }

 private:
  // Shorter answers a stop sooner, and reads the clock more often.
  static constexpr std::int64_t poll_interval = 50'000;

  [[gnu::noinline]] void poll() {
    const std::int64_t fresh = spent_ - std::exchange(polled_, spent_);
    stopped_ = stopped_ || spent_ >= budget_ || stop_.should_stop() || (on_poll && !on_poll(fresh));
  }

  const Cancellation& stop_;
  std::int64_t budget_;
  std::int64_t spent_ = 0, polled_ = 0;
  std::size_t passed_ = 0;
  bool stopped_ = false;
};

}  // namespace lazymc::sparse
