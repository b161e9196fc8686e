// A tabu search for heavy cliques in a bit matrix. Each move pushes in the vertex that gains most, or loses
// least, and evicts the members that are not adjacent to it. The same matrix gives the same moves.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/dense/local_search.hpp"

namespace lazymc {

class WeightedWalk {
 public:
  // The matrix is not empty. `weights` is indexed by its ids.
  WeightedWalk(const BitMatrix& graph, const Weight* weights)
      : graph_(graph), weights_(graph.size), barred_until_(graph.size, 0), all_(graph.words) {
    std::transform(graph.ids, graph.ids + graph.size, weights_.begin(),
                   [=](Vertex id) { return weights[id]; });
    gains_ = weights_;
    fill_bits(all_.data(), graph.words, graph.size);
  }

  std::uint64_t moves() const { return moves_; }
  Weight weight() const { return weight_; }
  // In the matrix's own numbering.
  std::span<const Vertex> clique() const { return clique_; }

  void move() {
    ++moves_;
    const Vertex start = random_.below(graph_.size);
    const Vertex vertex = moves_ % moves_between_jumps == 0 ? start : best_from(start);
    if (barred_until_[vertex] == member) return;
    std::erase_if(clique_, [&](Vertex held) {
      if (graph_.adjacent(vertex, held)) return false;
      account(held, -weights_[held]);
      barred_until_[held] = moves_ + 4 + random_.below(8);
      return true;
    });
    account(vertex, weights_[vertex]);
    barred_until_[vertex] = member;
    clique_.push_back(vertex);
  }

 private:
  static constexpr std::uint64_t member = ~std::uint64_t{0};
  static constexpr std::uint64_t moves_between_jumps = 64;

  // Ties go to the first from `start` on. If all are barred, that is `start`.
  Vertex best_from(Vertex start) const {
    Vertex best = start;
    Weight most = INT64_MIN;
    for (const auto& [from, to] : {std::pair(start, graph_.size), std::pair(Vertex{0}, start)})
      for (Vertex vertex = from; vertex < to; ++vertex)
        if (gains_[vertex] > most && barred_until_[vertex] <= moves_) most = gains_[best = vertex];
    return best;
  }

  void account(Vertex vertex, Weight change) {
    weight_ += change;
    for (std::size_t at = 0; at < graph_.words; ++at)
      for (Word apart = all_[at] & ~graph_.row(vertex)[at]; apart != 0; apart &= apart - 1)
        gains_[(at * 64) + lowest_bit(apart)] -= change;
  }

  BitMatrix graph_;
  std::vector<Weight> weights_;
  std::vector<Weight> gains_;  // a vertex's weight, less that of the members it would evict
  std::vector<std::uint64_t> barred_until_;
  std::vector<Word> all_;
  std::vector<Vertex> clique_;
  Weight weight_ = 0;
  std::uint64_t moves_ = 0;
  Random random_;
};

}  // namespace lazymc
