// What every maximum search has to show: its best clique, a bound, and its counters.
#pragma once

#include <algorithm>
#include <mutex>

#include "lazymc/graph/csr.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

class MaximumSearch {
 public:
  Incumbent& incumbent() { return incumbent_; }
  const Statistics& statistics() const { return stats_; }

  // No clique in the whole graph is larger, whatever part of the work has been done.
  std::int64_t upper_bound() const { return std::max(bound_, incumbent_.value()); }

 protected:
  explicit MaximumSearch(GraphView graph) : MaximumSearch(graph, graph.size()) {}
  MaximumSearch(GraphView graph, std::int64_t bound) : graph_(graph), bound_(bound) {}

  bool is_solved() const { return incumbent_.value() >= bound_; }
  Vertex best() const { return static_cast<Vertex>(incumbent_.value()); }

  // Says that no clique that beats the incumbent has more vertices than this.
  void limit(std::int64_t bound, Control& control) {
    bound_ = std::min(bound_, std::max(bound, incumbent_.value()));
    control.bound = bound_;
    control.best = incumbent_.value();
  }

  // Any vertex is a clique, so even a search that gets no time has one to show.
  void take_first_vertex(Control& control) {
    const Vertex first = 0;
    if (graph_.size() > 0) incumbent_.offer(1, {&first, 1}, control);
  }

  // Any worker may call this.
  void add(const Statistics& stats) {
    const std::scoped_lock lock(mutex_);
    stats_ += stats;
  }

  GraphView graph_;
  Incumbent incumbent_;
  Statistics stats_;

 private:
  std::int64_t bound_;
  std::mutex mutex_;
};

}  // namespace lazymc
