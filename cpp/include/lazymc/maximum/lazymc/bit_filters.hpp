// The default filters on a root's later neighbours, which try to settle it before its bit matrix is built.
#pragma once

#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/graph/rank_colours.hpp"
#include "lazymc/search/statistics.hpp"
#include "lazymc/sets/lanes.hpp"

namespace lazymc {

// One worker's.
class BitFilter {
 public:
  // `colours` may be null.
  BitFilter(const OrientedGraph& graph, const RankColours* colours, bool early_exit)
      : inducer(graph),
        graph_(graph),
        colours_(colours),
        early_exit_(early_exit),
        seen_(colours == nullptr ? 0 : colours->count) {}

  Inducer inducer;

  // The root's later neighbours, rising, less some that cannot join it in a clique of more than `best`, which
  // is at least 1. None if there is no such clique.
  std::span<const Vertex> candidates(Vertex root, Vertex best, Statistics& stats) {
    if (root >= 2) prefetch(root, best);
    if (!may_lead(root, best + 1)) return {};
    ++stats.filter_1_survivors;
    const std::span<const Vertex> later = graph_.later(root);
    sorted_.resize(later.size());
    common_.resize(later.size() + gather_padding);
    sort_distinct(later, sorted_.data());
    std::size_t first = 0;
    if (early_exit_) {
      // The lowest candidate, if it is in the clique, must lead the other `best` - 1. Until one can, drop
      // them.
      inducer.mark_members(later);
      while (first + best <= later.size() && !leads_members(sorted_[first], best, stats)) ++first;
      inducer.unmark(later);
      if (first + best > later.size()) {
        ++stats.early_exits;
        return {};
      }
    }
    ++stats.filter_2_survivors;
    stats.intersections += later.size() - first;
    return std::span(sorted_).subspan(first);
  }

 private:
  bool may_lead(Vertex rank, Vertex size) const {
    return (colours_ != nullptr ? colours_->reach[rank] : graph_.later(rank).size() + 1) >= size;
  }

  bool leads_members(Vertex rank, Vertex size, Statistics& stats) {
    const std::span<const Vertex> later = graph_.later(rank);
    if (later.size() + 1 < size) return false;
    ++stats.intersections;
    stats.intersection_steps += later.size();
    const std::span common(common_.data(), keep_members(later, inducer.members(), common_.data()));
    if (common.size() + 1 < size) return false;
    if (colours_ == nullptr) return true;
    seen_.reset();
    Vertex distinct = 0;
    for (const Vertex other : common) distinct += seen_.add(colours_->colour[other]);
    return distinct + 1 >= size;
  }

  // Roots come in falling order. A small graph is in the cache already.
  void prefetch(Vertex root, Vertex best) const {
    if (graph_.size() < 30000) return;
    if (may_lead(root - 2, best + 1))
      for (const Vertex rank : graph_.later(root - 2)) graph_.prefetch_place(rank);
    if (may_lead(root - 1, best + 1))
      for (const Vertex rank : graph_.later(root - 1)) graph_.prefetch_row(rank);
  }

  const OrientedGraph& graph_;
  const RankColours* colours_;
  bool early_exit_;
  DistinctCounter seen_;
  Buffer<Vertex> sorted_, common_;
};

}  // namespace lazymc
