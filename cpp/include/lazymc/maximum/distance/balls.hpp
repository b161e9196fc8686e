// Distance cliques that cost no search, and a quick bound on how many vertices are in reach of each.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

#include "lazymc/graph/power.hpp"
#include "lazymc/search/incumbent.hpp"

namespace lazymc {

// For each vertex, an upper bound on how many others are within the distance. The count at a neighbour, for
// one step less, includes the vertex itself, which thus stands in for that neighbour. Long distances get no
// bound but the size of the graph.
inline Buffer<float> count_walks(GraphView graph, Vertex distance, const Cancellation& stop) {
  // Floats are exact below 2^24, and the count matters only below that.
  constexpr float many = 1 << 24;
  Buffer<float> walks(graph.size(), distance > 16 ? many : 0);
  Buffer<float> longer(graph.size());
  for (Vertex step = 0; step < distance && distance <= 16; ++step, walks.swap(longer)) {
    stop.throw_if_stopped();
    parallel_for(0, graph.size(), [&](Vertex vertex) {
      if (vertex % 1024 == 1023) stop.throw_if_stopped();
      double sum = step == 0 ? graph.degree(vertex) : 0;
      if (step > 0)
        for (const Vertex neighbour : graph.neighbours(vertex)) sum += walks[neighbour];
      longer[vertex] = static_cast<float>(std::min<double>(sum, many));
    });
  }
  return walks;
}

// Offers balls of radius k / 2 round the most promising vertices, or round cliques of theirs where k is odd.
// Any two vertices of such a ball are within k of each other, by way of its centre.
inline void offer_balls(GraphView graph, Vertex distance, Incumbent& incumbent, Control& control) {
  // More centres, more cliques at each, and more steps for each edge of the graph buy a better first clique.
  constexpr std::size_t centres = 128, cliques_per_centre = 8, steps_per_edge = 32;
  const Buffer<float> promise = count_walks(graph, std::clamp(distance / 2, 1U, 4U), control);
  const auto is_better = [&](Vertex left, Vertex right) {
    // Ties are scattered: in a chain or a mesh the lowest numbers all lie at the border.
    return std::pair(promise[right], left * 0x9E3779B1U) < std::pair(promise[left], right * 0x9E3779B1U);
  };
  const auto most_promising = [&](auto vertices, std::size_t count) {
    std::vector<Vertex> top(std::min<std::size_t>(count, vertices.size()));
    std::ranges::partial_sort_copy(vertices, top, is_better);
    return top;
  };
  BallFinder finder(graph, control);
  const auto greedy_clique = [&](Vertex first, Vertex second) {
    std::vector<Vertex> clique{first, second};
    std::vector<Vertex> common(graph.neighbours(second).begin(), graph.neighbours(second).end());
    for (Vertex latest = first;; clique.push_back(latest = std::ranges::min(common, is_better))) {
      finder.around({&latest, 1}, 1);
      std::erase_if(common, [&](Vertex vertex) { return vertex == latest || !finder.holds(vertex); });
      if (common.empty()) return clique;
    }
  };
  const auto offer = [&](std::span<const Vertex> centre) {
    control.throw_if_stopped();
    const auto ball = finder.around(centre, distance / 2);
    incumbent.offer(std::ssize(ball), ball, control);
    return incumbent.value() < graph.size() && finder.steps <= steps_per_edge * graph.num_edges();
  };
  for (const Vertex centre : most_promising(std::views::iota(Vertex{0}, graph.size()), centres)) {
    if (distance % 2 == 0) {
      if (!offer({&centre, 1})) return;
    } else {
      for (const Vertex other : most_promising(graph.neighbours(centre), cliques_per_centre))
        if (!offer(greedy_clique(centre, other))) return;
    }
  }
}

// Adds to a distance clique those of the candidates that fit, the last first. Each costs a breadth-first
// search or two. Gives up once the clique cannot come to exceed `best`, or the finder has taken `last_step`.
inline void extend_clique(std::vector<Vertex>& clique, std::vector<Vertex> candidates, Vertex distance,
                          std::size_t best, BallFinder& finder, std::uint64_t last_step,
                          const Cancellation& stop) {
  const auto is_far = [&](Vertex vertex) { return !finder.holds(vertex); };
  while (!candidates.empty() && clique.size() + candidates.size() > best && finder.steps < last_step) {
    stop.throw_if_stopped();
    const Vertex candidate = candidates.back();
    candidates.pop_back();
    finder.around({&candidate, 1}, distance);
    if (const auto missed = std::ranges::find_if(clique, is_far); missed == clique.end()) {
      clique.push_back(candidate);
    } else {
      finder.around({&*missed, 1}, distance);  // a member that is far from one candidate is far from many
    }
    std::erase_if(candidates, is_far);
  }
}

}  // namespace lazymc
