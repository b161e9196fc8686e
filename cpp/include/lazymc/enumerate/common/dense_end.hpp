// The last roots of a peeling order may be better counted as one piece. One at a time, each would build
// nearly the same matrix, and would find again the twins and the factors that they all share.
#pragma once

#include <numeric>

#include "lazymc/graph/cores.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/search/frontier.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

// How many of the last vertices to take together: those in which each is adjacent to this share of the
// others, or more of them if most are twins. Throws Stopped.
inline Vertex dense_end(GraphView graph, const Cores& cores, double share, const Cancellation& stop) {
  constexpr Vertex fewest = 32;          // fewer are one step of a search anyway
  constexpr Vertex heavy_root = 64;      // with fewer candidates, roots cost less than looking for twins
  constexpr double thinnest = 1.0 / 32;  // a matrix is then no larger than the rows that it replaces
  const auto last_with = [&](double least_share) {
    auto size = static_cast<Vertex>(cores.order.size());
    while (size >= fewest && cores.coreness[cores.order.size() - size] < least_share * size) --size;
    return size >= fewest ? size : 0;
  };
  const Vertex dense = last_with(share);
  if (cores.degeneracy() < heavy_root) return dense;
  std::vector<Vertex> wider(cores.order.end() - last_with(thinnest), cores.order.end());
  if (wider.size() == dense) return dense;
  std::ranges::sort(wider);
  const Twins twins =
      find_twins(wider.size() == graph.size() ? graph : induced(graph, wider, stop).view(), stop);
  return 8 * twins.leaders.size() <= wider.size() ? static_cast<Vertex>(wider.size()) : dense;
}

// All the work on so many ranks, with the last `gathered` as one piece.
inline Frontier with_one_piece(std::size_t ranks, Vertex gathered) {
  Frontier work = Frontier::all_roots(ranks - gathered);
  if (gathered == 0) return work;
  std::vector<Vertex>& candidates = work.pieces.emplace_back().candidates;
  candidates.resize(gathered);
  std::iota(candidates.begin(), candidates.end(), static_cast<Vertex>(ranks - gathered));
  return work;
}

}  // namespace lazymc
