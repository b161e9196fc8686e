// LazyMC's two greedy searches for a first clique (Algorithms 5 and 6). Both may throw Stopped.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

#include "lazymc/graph/lazy_graph.hpp"
#include "lazymc/maximum/common/greedy_descent.hpp"
#include "lazymc/maximum/options.hpp"
#include "lazymc/parallel/sequence.hpp"

namespace lazymc {

// An Intersector for each worker.
class Intersectors {
 public:
  explicit Intersectors(const Options& options)
      : all_(num_workers(), {{options.early_exit, options.second_exit}}) {}

  Intersector& mine() { return all_[worker_id()].intersector; }

  void add_to(Statistics& stats) const {
    for (const Padded& padded : all_) add_counts(padded.intersector, stats);
  }

  static void add_counts(const Intersector& intersector, Statistics& stats) {
    stats.intersections += intersector.calls;
    stats.intersection_steps += intersector.steps;
    stats.early_exits += intersector.early_exits;
    stats.second_exits += intersector.second_exits;
  }

 private:
  struct alignas(64) Padded {
    Intersector intersector;
  };
  std::vector<Padded> all_;
};

inline Vertex max_degree(GraphView graph) {
  Vertex most = 0;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) most = std::max(most, graph.degree(vertex));
  return most;
}

// `vertices` in rising order of degree. Stable.
inline Buffer<Vertex> sorted_by_degree(GraphView graph, std::span<const Vertex> vertices) {
  return counting_sort(vertices, max_degree(graph) + 1, [=](Vertex vertex) { return graph.degree(vertex); });
}

// The candidate with the most neighbours among the others, if any has more than `least`; else no_vertex.
inline Vertex best_connected(GraphView graph, std::span<const Vertex> candidates, std::int64_t least,
                             Intersector& intersector, const Cancellation& stop) {
  Vertex best = no_vertex;
  for (std::size_t at = 0; at < candidates.size() && least + 1 < std::ssize(candidates); ++at) {
    if (at % 256 == 0) stop.throw_if_stopped();
    // The shorter list is looked up in the longer, or a hub's candidates would each cost as much as the hub.
    const auto [shorter, longer] =
        std::minmax({candidates, graph.neighbours(candidates[at])},
                    [](auto one, auto other) { return one.size() < other.size(); });
    if (const std::int64_t degree = intersector.size_gt_val(shorter, {longer}, least); degree > least)
      std::tie(least, best) = std::pair(degree, candidates[at]);
  }
  return best;
}

// From each of the top_k vertices by degree, keeps adding the candidate with the most neighbours among the
// others. A descent is given up once that candidate has too few to beat the incumbent.
inline void degree_heuristic(GraphView graph, const Options& options, Incumbent& incumbent, Control& control,
                             Statistics& stats) {
  std::vector<Vertex> starts(std::min<std::size_t>(options.top_k, graph.size()));
  std::ranges::partial_sort_copy(
      std::views::iota(Vertex{0}, graph.size()), starts, [=](Vertex left, Vertex right) {
        return std::pair(graph.degree(right), left) < std::pair(graph.degree(left), right);
      });
  Intersectors intersectors(options);
  parallel_for(
      0, starts.size(),
      [&](std::size_t index) {
        Intersector& intersector = intersectors.mine();
        std::vector<Vertex> clique{starts[index]};
        std::vector<Vertex> candidates;
        for (const Vertex neighbour : graph.neighbours(clique[0]))
          if (graph.degree(neighbour) >= incumbent.value()) candidates.push_back(neighbour);
        for (std::vector<Vertex> next(candidates.size()); !candidates.empty(); candidates.swap(next)) {
          const std::int64_t too_few = std::max<std::int64_t>(incumbent.value() - std::ssize(clique) - 1, -1);
          const Vertex best = best_connected(graph, candidates, too_few, intersector, control);
          if (best == no_vertex) return;
          clique.push_back(best);
          next.resize(intersect_uneven(candidates, graph.neighbours(best), next.data()));
        }
        incumbent.offer(std::ssize(clique), clique, control);
      },
      1);
  intersectors.add_to(stats);
}

// The lowest rank of each coreness that occurs, highest coreness first.
inline std::vector<Vertex> level_starts(std::span<const Vertex> coreness) {
  std::vector<Vertex> starts;
  for (auto rank = static_cast<Vertex>(coreness.size()); rank-- > 0;)
    if (rank == 0 || coreness[rank - 1] != coreness[rank]) starts.push_back(rank);
  return starts;
}

// From the first vertex of each level, keeps adding the highest-ranked candidate.
inline void coreness_heuristic(LazyGraph& graph, std::span<const Vertex> starts, const Vertex* order,
                               const Options& options, Incumbent& incumbent, Control& control,
                               Statistics& stats) {
  Intersectors intersectors(options);
  parallel_for(
      0, starts.size(),
      [&](std::size_t index) {
        if (graph.coreness(starts[index]) < incumbent.value()) return;
        std::vector<Vertex> clique{starts[index]};
        const auto right = graph.right_neighbours(clique[0]);
        std::vector<Vertex> candidates(right.begin(), right.end());
        for (std::vector<Vertex> next(candidates.size()); !candidates.empty(); candidates.swap(next)) {
          control.throw_if_stopped();
          clique.push_back(candidates.back());
          const std::int64_t size = intersectors.mine().intersect_gt(
              candidates, graph.either(clique.back()), next.data(), incumbent.value() - std::ssize(clique));
          if (size == Intersector::too_small) return;
          next.resize(static_cast<std::size_t>(size));
        }
        incumbent.offer(std::ssize(clique), clique, control, order);
      },
      1);
  intersectors.add_to(stats);
}

}  // namespace lazymc
