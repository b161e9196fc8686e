// Distance cliques that cost no search, and the vertices that could be in a larger one.
#pragma once

#include <algorithm>
#include <numeric>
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
      double sum = 0;
      for (const Vertex neighbour : graph.neighbours(vertex)) sum += step == 0 ? 1 : walks[neighbour];
      longer[vertex] = static_cast<float>(std::min<double>(sum, many));
    });
  }
  return walks;
}

// Offers balls of radius k / 2 round the most promising vertices, or round their edges where k is odd. Any
// two vertices of such a ball are within k of each other, by way of its centre.
inline void offer_balls(GraphView graph, Vertex distance, Incumbent& incumbent, Control& control) {
  const Buffer<float> promise = count_walks(graph, std::clamp(distance / 2, 1U, 4U), control);
  const auto most_promising = [&](auto vertices, std::size_t count) {
    std::vector<Vertex> top(std::min<std::size_t>(count, vertices.size()));
    std::ranges::partial_sort_copy(vertices, top, [&](Vertex left, Vertex right) {
      // Ties are scattered: in a chain or a mesh the lowest numbers all lie at the border.
      return std::pair(promise[right], left * 0x9E3779B1U) < std::pair(promise[left], right * 0x9E3779B1U);
    });
    return top;
  };
  BallFinder finder(graph, control);
  const auto offer = [&](std::initializer_list<Vertex> centres) {
    const auto ball = finder.around(centres, distance / 2);
    incumbent.offer(std::ssize(ball), ball, control);
  };
  for (const Vertex centre : most_promising(std::views::iota(Vertex{0}, graph.size()), 128)) {
    control.throw_if_stopped();
    if (finder.steps > 32 * graph.num_edges()) break;
    if (distance % 2 == 0) {
      offer({centre});
    } else {
      for (const Vertex other : most_promising(graph.neighbours(centre), 8)) offer({centre, other});
    }
  }
}

// The vertices of the components that may hold a distance clique better than the incumbent, in breadth-first
// order, which keeps neighbours near each other. A component within k / 2 of its first vertex, or of at most
// k + 1 vertices, is offered whole. Sets `largest` to the size of the largest component.
inline Buffer<Vertex> open_components(GraphView graph, Vertex distance, Incumbent& incumbent,
                                      Control& control, std::size_t& largest) {
  Buffer<Vertex> open;
  std::vector<bool> seen(graph.size(), false);
  BallFinder finder(graph, control);
  largest = 0;
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (start % 4096 == 4095) control.throw_if_stopped();
    if (seen[start]) continue;
    const std::size_t near = finder.around({&start, 1}, distance / 2).size();
    const auto component = finder.around({&start, 1}, no_vertex);
    for (const Vertex vertex : component) seen[vertex] = true;
    largest = std::max(largest, component.size());
    if (near == component.size() || component.size() - 1 <= distance)
      incumbent.offer(std::ssize(component), component, control);
    if (std::ssize(component) > incumbent.value())
      open.insert(open.end(), component.begin(), component.end());
  }
  return open;
}

}  // namespace lazymc
