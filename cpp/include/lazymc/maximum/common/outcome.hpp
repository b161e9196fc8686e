// What every maximum search has to show: its best clique, a bound, and its counters.
#pragma once

#include <algorithm>
#include <mutex>

#include "lazymc/check/audit.hpp"
#include "lazymc/graph/csr.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/search/frontier.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

class MaximumSearch {
 public:
  Incumbent& incumbent() { return incumbent_; }
  const Statistics& statistics() const { return stats_; }

  // No clique in the whole graph is larger, whatever part of the work has been done.
  std::int64_t upper_bound() const { return bound_; }

 protected:
  explicit MaximumSearch(GraphView graph) : MaximumSearch(graph, graph.size()) {}
  MaximumSearch(GraphView graph, std::int64_t bound) : graph_(graph), bound_(bound) {}

  bool is_solved() const { return incumbent_.value() >= bound_; }
  Vertex best() const { return static_cast<Vertex>(incumbent_.value()); }

  // Says that no clique that beats the incumbent has more vertices than this.
  void limit(std::int64_t bound, Control& control, [[maybe_unused]] const char* rule) {
    bound = std::max(bound, incumbent_.value());
    LAZYMC_IF_CHECKED(incumbent_.tripwire.check_bound(rule, bound));
    bound_ = std::min(bound_, bound);
    report(control);
  }

  void report(Control& control) const {
    control.bound = bound_;
    control.best = incumbent_.value();
  }

  // Any vertex is a clique, so even a search that gets no time has one to show.
  void take_first_vertex(Control& control) {
    const Vertex first = 0;
    if (graph_.size() > 0) incumbent_.offer(1, {&first, 1}, control);
  }

  // These four are for the checked build. The rule says that each better clique lies among `kept`.
  void check_kept(const char* rule, std::span<const Vertex> kept) const {
    incumbent_.tripwire.check_kept(rule, kept, incumbent_.value());
  }

  // Whether the chosen ranks are a clique, and each candidate is adjacent to all of them.
  bool is_piece(std::span<const Vertex> order, const Piece& piece) const {
    std::vector<Vertex> chosen;
    chosen.reserve(piece.chosen.size());
    for (const Vertex rank : piece.chosen) chosen.push_back(order[rank]);
    std::ranges::sort(chosen);
    return is_clique(graph_, chosen) && std::ranges::all_of(piece.candidates, [&](Vertex rank) {
             return chosen.empty() || adjacent_to_all(graph_, order[rank], chosen);
           });
  }

  // Of the cliques that join some of these ranks to one that weighs `held`. `weights` is by rank, or null.
  Audit audit(std::span<const Vertex> order, std::span<const Vertex> ranks, Weight held,
              const Weight* weights = nullptr) const {
    if (!incumbent_.tripwire.is_armed()) return {};
    return {incumbent_.tripwire,
            {{ranks.begin(), ranks.end()},
             [=, this](Vertex one, Vertex other) { return adjacent(graph_, order[one], order[other]); },
             [=](Vertex rank) { return weights == nullptr ? 1 : weights[rank]; },
             [=, this](Vertex rank) { return incumbent_.tripwire.has(order[rank]); },
             held,
             incumbent_.value()}};
  }

  // Of a root's cliques. It reads the whole order, so in a large graph it passes all roots but the optimum's.
  Audit audit_root(std::span<const Vertex> order, Vertex root, const Weight* weights = nullptr) const {
    constexpr std::size_t large = 1000;
    const Tripwire& tripwire = incumbent_.tripwire;
    if (!tripwire.is_armed() || (order.size() > large && !tripwire.has(order[root]))) return {};
    std::vector<Vertex> later(order.size() - root - 1);
    std::iota(later.begin(), later.end(), root + 1);
    return audit(order, later, 0, weights).with(root);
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
