// Decides when, and for how long, one worker's exact search pauses for local search. The walks are bought
// with the work that the exact search has done, so an easy task never pays for them.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "lazymc/dense/local_search.hpp"
#include "lazymc/dense/pursuit.hpp"

namespace lazymc {

class Walker {
 public:
  // Starts on a task whose cliques join the first `prefix` chosen vertices. Returns the work at which to walk
  // first: when the task has cost about as much as setting up a walk.
  Work begin(const BitMatrix& graph, std::size_t prefix, Work work) {
    graph_ = graph;
    search_.reset();
    prefix_ = prefix;
    begun_at_ = work;
    return work + (graph.size * (1000 + (20 * graph.words * graph.words)));
  }

  // Calls offer(clique) for cliques of more than `best`, and returns the work at which to walk next. A clique
  // of `enough` vertices would end the task.
  template <class Offer>
  Work walk(std::span<const Vertex> chosen, std::int64_t best, std::int64_t enough, Work work, Offer offer) {
    if (std::exchange(best_, best) != best) improved_at_ = work;
    const Pace pace = enough - best <= 2 + (best / 8) ? nearly_done : usual;
    const double staleness = static_cast<double>(work - improved_at_) / (graph_.size * pace.patience);
    const double share = std::max(pace.share / (1 + staleness), least_share);
    const Work step = std::min((work - begun_at_) / 2, longest_step);
    const auto moves =
        static_cast<std::size_t>(share * static_cast<double>(step)) / LocalSearch::move_cost(graph_);
    if (!search_) search_.emplace(graph_);
    search_->run(
        moves, std::max(static_cast<std::size_t>(best), prefix_) - prefix_, [&](const Word* members) {
          std::vector<Vertex> clique(chosen.data(), chosen.data() + prefix_);
          for_each_bit(members, graph_.words, [&](Vertex vertex) { clique.push_back(graph_.ids[vertex]); });
          offer(clique);
        });
    moves_ += moves;
    return work + step;
  }

  std::uint64_t moves() const { return moves_; }

 private:
  // Walking more finds a good clique sooner, and slows the proof that there is no better one.
  struct Pace {
    double share;     // of the exact search's work, just after the best clique has improved
    double patience;  // the work for each vertex, without improvement, that halves the share
  };
  static constexpr Pace usual{0.3, 4e4};
  static constexpr Pace nearly_done{1.0, 4e5};  // a slightly better clique would end the task
  static constexpr double least_share = 0.01;
  static constexpr Work longest_step = 20'000'000;  // a walk does not watch the clock, so it must be short

  BitMatrix graph_;
  std::optional<LocalSearch> search_;
  std::size_t prefix_ = 0;
  std::int64_t best_ = 0;
  Work begun_at_ = 0, improved_at_ = 0;
  std::uint64_t moves_ = 0;
};

}  // namespace lazymc
