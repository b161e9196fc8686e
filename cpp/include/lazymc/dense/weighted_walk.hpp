// A tabu search for heavy cliques in a bit matrix. Each move pushes in the vertex that gains most, or loses
// least, and evicts the members that are not adjacent to it. The same matrix gives the same moves.
//
// Every second phase penalises the vertices that have lately been members most, as dynamic local search does
// (Pullan and Hoos, 2006). That leads the walk to cliques away from the densest part of the graph.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "lazymc/dense/local_search.hpp"

namespace lazymc {

class WeightedWalk {
 public:
  // The matrix is not empty. `weights` is indexed by its ids.
  WeightedWalk(const BitMatrix& graph, const Weight* weights)
      : graph_(graph),
        weights_(graph.size),
        penalties_(graph.size),
        barred_until_(graph.size, 0),
        all_(graph.words) {
    std::transform(graph.ids, graph.ids + graph.size, weights_.begin(),
                   [=](Vertex id) { return weights[id]; });
    const auto bits = std::bit_width(static_cast<std::uint64_t>(std::ranges::max(weights_)));
    for (const Weight weight : weights_)
      worth_.push_back(static_cast<Weight>((Wide{weight} << worth_bits) >> bits));
    gains_ = worth_;
    fill_bits(all_.data(), graph.words, graph.size);
  }

  std::uint64_t moves() const { return moves_; }
  Weight weight() const { return weight_; }
  // In the matrix's own numbering.
  std::span<const Vertex> clique() const { return clique_; }

  void move() {
    ++moves_;
    if (moves_ % moves_between_penalties == 0) penalise();
    const Vertex start = random_.below(graph_.size);
    const Vertex vertex = moves_ % moves_between_jumps == 0 ? start : best_from(start);
    if (barred_until_[vertex] == member) return;
    std::erase_if(clique_, [&](Vertex held) {
      if (graph_.adjacent(vertex, held)) return false;
      account(held, -1);
      barred_until_[held] = moves_ + 4 + random_.below(8);
      return true;
    });
    account(vertex, 1);
    barred_until_[vertex] = member;
    clique_.push_back(vertex);
  }

 private:
  static constexpr std::uint64_t member = ~std::uint64_t{0};
  static constexpr std::uint64_t moves_between_jumps = 64;
  static constexpr std::uint64_t moves_between_penalties = 16;
  static constexpr int worth_bits = 32;

  // Each member loses an eighth of its worth. Four times in a phase all get back a quarter of what they
  // lost, and at its end the rest.
  void penalise() {
    const std::uint64_t round = moves_ / moves_between_penalties, quarter = (graph_.size / 2) + 1;
    const bool penalising = round / (4 * quarter) % 2 == 1;
    if (round % quarter == 0)
      for (Vertex vertex = 0; vertex < graph_.size; ++vertex)
        add_penalty(vertex, -penalties_[vertex] / (penalising ? 4 : 1));
    if (penalising)
      for (const Vertex held : clique_) add_penalty(held, worth_[held] / 8);
  }

  void add_penalty(Vertex vertex, Weight penalty) {
    penalties_[vertex] += penalty;
    gains_[vertex] -= penalty;
  }

  // Ties go to the first from `start` on. If all are barred, that is `start`.
  Vertex best_from(Vertex start) const {
    Vertex best = start;
    Weight most = INT64_MIN;
    for (const auto& [from, to] : {std::pair(start, graph_.size), std::pair(Vertex{0}, start)})
      for (Vertex vertex = from; vertex < to; ++vertex)
        if (gains_[vertex] > most && barred_until_[vertex] <= moves_) most = gains_[best = vertex];
    return best;
  }

  void account(Vertex vertex, int sign) {
    weight_ += sign * weights_[vertex];
    const Weight change = sign * worth_[vertex];
    for (std::size_t at = 0; at < graph_.words; ++at)
      for (Word apart = all_[at] & ~graph_.row(vertex)[at]; apart != 0; apart &= apart - 1)
        gains_[(at * 64) + lowest_bit(apart)] -= change;
  }

  BitMatrix graph_;
  std::vector<Weight> weights_;
  std::vector<Weight> worth_;  // the weights at a scale that leaves room for penalties
  std::vector<Weight> gains_;  // a vertex's worth, less its penalty and the members it would evict
  std::vector<Weight> penalties_;
  std::vector<std::uint64_t> barred_until_;
  std::vector<Word> all_;
  std::vector<Vertex> clique_;
  Weight weight_ = 0;
  std::uint64_t moves_ = 0;
  Random random_;
};

}  // namespace lazymc
