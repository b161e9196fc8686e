// One greedy descent on sorted adjacency lists, and the intersection that it is made of.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/merge.hpp"

namespace lazymc {

// As intersect_sorted, but the far longer list of a hub is searched and not walked.
inline std::size_t intersect_uneven(std::span<const Vertex> left, std::span<const Vertex> right,
                                    Vertex* out) {
  if (left.size() > right.size()) std::swap(left, right);
  if (right.size() < 32 * left.size()) return intersect_sorted(left, right, out);
  const auto in_right = [=](Vertex vertex) { return std::ranges::binary_search(right, vertex); };
  return static_cast<std::size_t>(std::ranges::copy_if(left, out, in_right).out - out);
}

class GreedyDescent {
 public:
  GreedyDescent(GraphView graph, const Cancellation& stop) : graph_(graph), stop_(stop) {}

  // Grows a clique from `start` among its neighbours that pass `keep`, always by the first candidate of
  // greatest score. Ends early once stopped. The result lasts until the next call.
  template <class Keep, class Score>
  std::span<const Vertex> from(Vertex start, Keep keep, Score score) {
    clique_.assign(1, start);
    candidates_.clear();
    std::ranges::copy_if(graph_.neighbours(start), std::back_inserter(candidates_), keep);
    while (!candidates_.empty() && (clique_.size() % 64 != 0 || !stop_.should_stop())) {
      clique_.push_back(std::ranges::max(candidates_, {}, score));
      next_.resize(candidates_.size());
      next_.resize(intersect_uneven(candidates_, graph_.neighbours(clique_.back()), next_.data()));
      candidates_.swap(next_);
    }
    return clique_;
  }

 private:
  GraphView graph_;
  const Cancellation& stop_;
  Buffer<Vertex> clique_, candidates_, next_;
};

}  // namespace lazymc
