// Weights, and the one contract on their sums.
//
// Each question promises that certain sums fit a Weight, and its front door refuses weights that do not:
//
//   heaviest clique            any vertex with all its neighbours, and so any clique
//   heaviest independent set   all vertices together
//
// Code may hold in a Weight only such a sum, a part of one, or the difference of two. Every other sum or
// product is taken in Wide: above all the weight of a set of candidates, and a sum of bounds. No answer
// weighs more than max_weight, so an upper bound stays valid when clamp_to_weight brings it back.
//
// Reductions can make a graph heavier, so they keep a limit of their own: see ShrinkingGraph. A bound from
// a reduced graph may therefore be as high as max_weight, however light the graph was at first.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>

namespace lazymc {

using Weight = std::int64_t;
inline constexpr Weight max_weight = INT64_MAX;

// Holds the sum of as many weights as a graph has vertices, even in fixed point.
__extension__ using Wide = __int128;

constexpr Weight clamp_to_weight(Wide sum) {
  return static_cast<Weight>(std::clamp<Wide>(sum, -max_weight, max_weight));
}

inline Wide sum_of(std::span<const Weight> weights) {
  return std::accumulate(weights.begin(), weights.end(), Wide{0});
}

}  // namespace lazymc
