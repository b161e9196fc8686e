// Goes through the components of a graph, settles those that need no search, and thins out the long ones.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/maximum/distance/sieve.hpp"
#include "lazymc/maximum/distance/trees.hpp"

namespace lazymc {

// The component with its vertices numbered as they are listed. In breadth-first order that keeps neighbours
// near each other in memory. `places` is scratch, with room for each vertex of the graph. Throws Stopped.
inline Csr renumbered_component(GraphView graph, std::span<const Vertex> component, Buffer<Vertex>& places,
                                const Cancellation& stop) {
  Csr copy;
  for (Vertex place = 0; place < component.size(); ++place) {
    places[component[place]] = place;
    copy.offsets.push_back(copy.offsets.back() + graph.degree(component[place]));
  }
  copy.neighbours.resize(copy.offsets.back());
  // Writing each edge into its other end's row makes every row rise.
  Buffer<EdgeIndex> ends = copy.offsets;
  for (Vertex place = 0; place < component.size(); ++place) {
    if (place % 1024 == 1023) stop.throw_if_stopped();
    for (const Vertex neighbour : graph.neighbours(component[place]))
      copy.neighbours[ends[places[neighbour]]++] = place;
  }
  return copy;
}

struct OpenComponents {
  Buffer<Vertex> vertices;  // that may be in a better clique than the incumbent, in breadth-first order
  std::size_t largest = 0;  // the most of them in one component
};

// Throws Stopped.
inline OpenComponents open_components(GraphView graph, Vertex distance, Incumbent& incumbent,
                                      Control& control) {
  // At shorter distances balls are so small, or hubs so near, that landmarks cost more than they save.
  constexpr Vertex least_distance_for_landmarks = 5;
  OpenComponents open;
  const auto keep = [&](std::span<const Vertex> vertices) {
    if (std::ssize(vertices) <= incumbent.value()) return;
    open.vertices.insert(open.vertices.end(), vertices.begin(), vertices.end());
    open.largest = std::max(open.largest, vertices.size());
  };
  std::vector<bool> seen(graph.size(), false);
  Buffer<Vertex> places(graph.size());
  BallFinder finder(graph, control);
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (start % 1024 == 1023) control.throw_if_stopped();
    if (seen[start]) continue;
    const std::uint64_t steps = finder.steps;
    const auto component = finder.around({&start, 1}, no_vertex);
    const std::size_t edges = (finder.steps - steps - component.size()) / 2;
    const std::size_t depth = finder.layer_ends().size() - 2;  // the last layer is empty
    for (const Vertex vertex : component) seen[vertex] = true;
    if (2 * depth <= distance || component.size() - 1 <= distance)
      incumbent.offer(std::ssize(component), component, control);
    if (std::ssize(component) <= incumbent.value()) continue;
    if (edges == component.size() - 1) {
      const Csr tree = renumbered_component(graph, component, places, control);
      const std::vector<Vertex> ball = TreeBalls::largest(tree.view(), distance, control);
      incumbent.offer(std::ssize(ball), ball, control, component.data());
    } else if (distance >= least_distance_for_landmarks) {
      const Csr copy = renumbered_component(graph, component, places, control);
      keep(LandmarkSieve(copy.view(), component.data(), distance, incumbent, control).open_vertices());
    } else {
      keep(component);
    }
  }
  return open;
}

}  // namespace lazymc
