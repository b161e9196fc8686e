// Counts the cliques of the roots that have few candidates. In a sparse graph those are nearly all, and
// building a matrix and adding to a Tally would cost them more than the count itself.
#pragma once

#include <array>

#include "lazymc/enumerate/k_cliques/small_count.hpp"
#include "lazymc/enumerate/k_cliques/tally.hpp"
#include "lazymc/graph/oriented.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/few_vertices.hpp"

namespace lazymc {

class SmallRoots {
 public:
  // `sizes` are those wanted of the candidates.
  SmallRoots(const OrientedGraph& graph, Sizes sizes, bool enumerate, Trail& trail)
      : graph_(graph), sizes_(sizes), enumerate_(enumerate), trail_(trail) {}

  // False if the root has too many candidates.
  bool count(Vertex root) {
    const std::span<const Vertex> candidates = graph_.later(root);
    if (candidates.size() <= 1) {
      add_without_edges(candidates.size());
    } else if (candidates.size() <= FewVertices<1>::capacity) {
      count_among<1>(candidates);
    } else if (candidates.size() <= FewVertices<2>::capacity) {
      count_among<2>(candidates);
    } else {
      return false;
    }
    return true;
  }

  // Adds all that it has counted, the roots included.
  void add_to(Tally& tally) const {
    std::size_t end = sums_.size();
    while (end > 0 && sums_[end - 1] == 0) --end;
    tally.add(1, 0, std::span(sums_).first(end));
  }

 private:
  void add_without_edges(std::size_t candidates) {
    sums_[0] += 1;
    sums_[1] += candidates;
  }

  template <std::size_t Blocks>
  void count_among(std::span<const Vertex> candidates) {
    // A block of 8 by 8 arcs is a word, with a byte for each row.
    Word arcs[Blocks][Blocks] = {};
    Word any = 0;
    const FewVertices<Blocks> members(candidates);
    const Vertex last = std::ranges::max(candidates);
    for (std::size_t place = 0; place < candidates.size(); ++place) {
      const std::span<const Vertex> later = graph_.later(candidates[place]);
      const Word row = members.found_in(later.first(candidates[place] == last ? 0 : later.size()));
      any |= row;
      for (std::size_t block = 0; block < Blocks; ++block)
        arcs[place / 8 % Blocks][block] |= ((row >> (8 * block)) & 255) << (8 * (place % 8));
    }
    if (any == 0) return add_without_edges(candidates.size());
    Word rows[8 * Blocks] = {};
    for (std::size_t down = 0; down < Blocks; ++down)
      for (std::size_t across = 0; across < Blocks; ++across) {
        const Word edges = arcs[down][across] | transpose_bytes(arcs[across][down]);
#pragma GCC unroll 8
        for (std::size_t row = 0; row < 8; ++row)
          rows[(8 * down) + row] |= ((edges >> (8 * row)) & 255) << (8 * across);
      }
    SmallCounter counter(rows, bit_of(candidates.size()) - 1, enumerate_);
    const SmallPolynomial::Coefficients counts = counter.count(sizes_).coefficients();
    for (std::size_t size = 0; size <= 8 * Blocks; ++size) sums_[size] += counts[size];
    trail_.spend(counter.nodes() * 50);
  }

  const OrientedGraph& graph_;
  Sizes sizes_;
  bool enumerate_;
  Trail& trail_;
  std::array<std::uint64_t, 17> sums_{};  // by the number of candidates in the clique
};

}  // namespace lazymc
