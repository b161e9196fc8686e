// The rows of each root's neighbours, located for many roots at a time.
//
// On a large sparse graph a root takes less time to search than its neighbours' rows take to arrive from
// memory. Locating them in one tight loop overlaps the waits, and lets rows be fetched ahead across roots.
#pragma once

#include <span>
#include <vector>

#include "lazymc/enumerate/maximal/ranked_graph.hpp"

namespace lazymc {

class RootLookahead {
 public:
  // It is quick when roots are opened one after another, rising or falling as stated.
  RootLookahead(const RankedGraph& graph, bool rising) : graph_(graph), step_(rising ? 1 : ~Vertex{0}) {}

  // Makes this the current root, and returns its earlier neighbours.
  std::span<const Vertex> open(Vertex root) {
    if (place_of(root) + 1 >= starts_.size()) load(root);
    start_ = starts_[place_of(root)];
    return {ranks_.data() + start_,
            starts_[place_of(root) + 1] - start_ - graph_.oriented.later(root).size()};
  }

  // The later neighbours of the root's neighbour at this place: its earlier neighbours, then its later ones.
  // Ask for places in rising order.
  [[gnu::always_inline]] std::span<const Vertex> row(std::size_t place) {
    place += start_;
    for (fetched_ = std::max(fetched_, place); fetched_ < place + distance; ++fetched_) {
      const std::span<const Vertex> coming = rows_[fetched_];
      for (std::size_t quarter = 0; quarter < 4; ++quarter)
        __builtin_prefetch(coming.data() + (coming.size() * quarter / 3));
    }
    return rows_[place];
  }

 private:
  static constexpr std::size_t distance = 12;
  static constexpr std::size_t enough = 1024;

  std::size_t place_of(Vertex root) const { return (root - first_) * step_; }

  void load(Vertex root) {
    first_ = root;
    starts_.assign(1, 0);
    std::size_t size = 0;
    const std::size_t roots = graph_.order.size();
    for (Vertex rank = root; rank < roots && size + starts_.size() < enough; rank += step_) {
      if (const Vertex coming = rank + (8 * step_); coming < roots)
        __builtin_prefetch(graph_.graph.neighbours(graph_.order[coming]).data());
      if (ranks_.size() < size + graph_.degree(rank)) ranks_.resize(size + graph_.degree(rank) + enough);
      size += graph_.earlier(rank, ranks_.data() + size).size();
      for (const Vertex later : graph_.oriented.later(rank)) ranks_[size++] = later;
      starts_.push_back(size);
    }
    if (rows_.size() < size + distance) rows_.resize(size + distance);
    for (std::size_t at = 0; at < size; ++at) rows_[at] = graph_.oriented.later(ranks_[at]);
    fetched_ = 0;
  }

  const RankedGraph& graph_;
  Vertex step_;                      // 1 or -1, as unsigned arithmetic wraps
  Vertex first_ = 0;                 // the root that was loaded first
  std::vector<std::size_t> starts_;  // of each root's neighbours in ranks_ and rows_
  Buffer<Vertex> ranks_;
  std::vector<std::span<const Vertex>> rows_;
  std::size_t start_ = 0;
  std::size_t fetched_ = 0;
};

}  // namespace lazymc
