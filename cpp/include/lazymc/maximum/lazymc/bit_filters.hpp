// The default filters on a root's later neighbours, which try to settle it before its bit matrix is built.
#pragma once

#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/graph/rank_colours.hpp"
#include "lazymc/maximum/lazymc/signatures.hpp"
#include "lazymc/search/statistics.hpp"
#include "lazymc/sets/lanes.hpp"

namespace lazymc {

// One worker's.
class BitFilter {
 public:
  // `colours` and `signatures` may be null.
  BitFilter(const OrientedGraph& graph, const RankColours* colours, bool early_exit,
            const Signatures* signatures = nullptr)
      : inducer(graph),
        graph_(graph),
        colours_(colours),
        signatures_(signatures),
        early_exit_(early_exit),
        seen_(colours == nullptr ? 0 : colours->count) {}

  Inducer inducer;

  // The root's later neighbours, rising, less some that cannot join it in a clique of more than `best`, which
  // is at least 1. None if there is no such clique.
  std::span<const Vertex> candidates(Vertex root, Vertex best, Statistics& stats) {
    if (root >= 2) look_ahead(root, best);
    if (!may_lead(root, best + 1)) return {};
    ++stats.filter_1_survivors;
    const Vertex lowest = !early_exit_             ? 0
                          : signatures_ != nullptr ? lowest_by_signatures(root, best, stats)
                                                   : lowest_in_turn(root, best, stats);
    if (lowest == no_vertex) {
      ++stats.early_exits;
      return {};
    }
    if (!early_exit_) sort_candidates(root);
    const std::span<const Vertex> kept(std::ranges::lower_bound(sorted_, lowest), sorted_.end());
    ++stats.filter_2_survivors;
    stats.intersections += kept.size();
    return kept;
  }

 private:
  bool may_lead(Vertex rank, Vertex size) const {
    return (colours_ != nullptr ? colours_->reach[rank] : graph_.later(rank).size() + 1) >= size;
  }

  void sort_candidates(Vertex root) {
    sorted_.resize(graph_.later(root).size());
    sort_distinct(graph_.later(root), sorted_.data());
  }

  // The lowest candidate of a better clique leads `best` - 1 others. These two find the lowest that can, or
  // no_vertex. If there is one, they leave the candidates in sorted_.
  Vertex lowest_in_turn(Vertex root, Vertex best, Statistics& stats) {
    sort_candidates(root);
    return first_leading(root, std::span(sorted_).first(last_leader(best) + 1), best, stats);
  }

  Vertex lowest_by_signatures(Vertex root, Vertex best, Statistics& stats) {
    if (!signatures_->find_leaders(root, best - 1, leaders_)) return lowest_in_turn(root, best, stats);
    if (leaders_.empty()) return no_vertex;
    for (const Vertex rank : leaders_) graph_.prefetch_row(rank);
    std::ranges::sort(leaders_);
    const Vertex lowest = first_leading(root, leaders_, best, stats);
    if (lowest != no_vertex) sort_candidates(root);
    return lowest;
  }

  Vertex first_leading(Vertex root, std::span<const Vertex> ranks, Vertex size, Statistics& stats) {
    const std::span<const Vertex> later = graph_.later(root);
    common_.resize(later.size() + gather_padding);
    inducer.mark_members(later);
    const auto found =
        std::ranges::find_if(ranks, [&](Vertex rank) { return leads_members(rank, size, stats); });
    inducer.unmark(later);
    return found == ranks.end() ? no_vertex : *found;
  }

  // The last place in sorted_ from which on there are `size` colours, as a clique of that size needs. The
  // whole list has that many.
  std::size_t last_leader(Vertex size) {
    if (colours_ == nullptr) return sorted_.size() - size;
    seen_.reset();
    std::size_t place = sorted_.size();
    while (size > 0) size -= seen_.add(colours_->colour[sorted_[--place]]);
    return place;
  }

  bool leads_members(Vertex rank, Vertex size, Statistics& stats) {
    if (!may_lead(rank, size)) return false;
    const std::span<const Vertex> later = graph_.later(rank);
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
  void look_ahead(Vertex root, Vertex best) const {
    if (graph_.size() < 30000) return;
    if (signatures_ != nullptr) {
      if (may_lead(root - 2, best + 1)) signatures_->prefetch_for(root - 2);
      return;
    }
    if (may_lead(root - 2, best + 1))
      for (const Vertex rank : graph_.later(root - 2)) graph_.prefetch_place(rank);
    if (may_lead(root - 1, best + 1))
      for (const Vertex rank : graph_.later(root - 1)) graph_.prefetch_row(rank);
  }

  const OrientedGraph& graph_;
  const RankColours* colours_;
  const Signatures* signatures_;
  bool early_exit_;
  DistinctCounter seen_;
  Buffer<Vertex> sorted_, common_;
  std::vector<Vertex> leaders_;
};

}  // namespace lazymc
