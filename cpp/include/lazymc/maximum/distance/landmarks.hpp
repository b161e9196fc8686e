// Landmarks give a graph coordinates. Each is a set of vertices, and its axis is the distance to that set.
//
// Any set would be sound. The useful ones are those whose axis runs straight through the graph, as the
// distance to a corner of a square grid does, or to a side of a triangular mesh.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

#include "lazymc/graph/power.hpp"

namespace lazymc {

class Landmarks {
 public:
  using Axis = std::span<const Vertex>;  // by vertex

  // The graph is connected, and numbered in breadth-first order. Throws Stopped.
  Landmarks(GraphView graph, const Cancellation& stop)
      : graph_(graph),
        stop_(stop),
        finder_(graph, stop),
        to_nearest_(graph.size(), no_vertex),
        bends_(graph.size(), 0) {
    std::vector<Vertex> remote;
    while (remote.size() < rounds) {
      remote.push_back(most_remote(remote.size() % 2 == 1));
      add(add({remote.back()}));
    }
    for (const Vertex start : std::span(remote).subspan(1, paths)) add(path_to_first(start));
  }

  // Adds an axis on which these two differ by their whole distance: its landmark lies beyond the one, as seen
  // from the other. False if there is no room for it.
  bool separate(Vertex one, Vertex other) {
    if (axes_.size() == most) return false;
    const Buffer<Vertex> from_other = distances_to({other});
    const auto height = [&](Vertex vertex) { return from_other[vertex]; };
    for (Vertex next = 0; height(next = std::ranges::max(graph_.neighbours(one), {}, height)) > height(one);)
      one = next;
    add({one});
    return true;
  }

  const std::vector<Buffer<Vertex>>& axes() const { return axes_; }

  // The axes, by how many of these vertices they bend at.
  std::vector<Axis> straightest_first(std::span<const Vertex> vertices) const {
    std::vector<std::pair<std::size_t, std::size_t>> counts;
    counts.reserve(axes_.size());
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) counts.emplace_back(0, axis);
    for (const Vertex vertex : vertices)
      for (Word bends = bends_[vertex]; bends != 0; bends &= bends - 1) ++counts[lowest_bit(bends)].first;
    std::ranges::sort(counts);
    std::vector<Axis> sorted;
    sorted.reserve(counts.size());
    for (const auto& [count, axis] : counts) sorted.emplace_back(axes_[axis]);
    return sorted;
  }

 private:
  // Each round adds a remote vertex, and the vertices farthest from it. Paths join the first to the next few.
  // More landmarks suit more regions, but each costs a search of the graph, and four bytes a vertex.
  static constexpr unsigned rounds = 8, paths = 4;
  static constexpr std::size_t most = 32;  // the bits of a vertex's bends

  // Of vertices that are equally remote, a corner has the fewest neighbours.
  Vertex most_remote(bool prefer_corner) const {
    return std::ranges::max(
        std::views::iota(Vertex{0}, graph_.size()) | std::views::reverse, {}, [&](Vertex vertex) {
          return std::pair(to_nearest_[vertex], prefer_corner ? ~graph_.degree(vertex) : 0);
        });
  }

  std::vector<Vertex> path_to_first(Vertex start) const {
    const auto to_first = [&](Vertex vertex) { return axes_[0][vertex]; };
    std::vector<Vertex> path{start};
    while (to_first(path.back()) > 0)
      path.push_back(std::ranges::min(graph_.neighbours(path.back()), {}, to_first));
    return path;
  }

  Buffer<Vertex> distances_to(const std::vector<Vertex>& landmark) {
    const auto everything = finder_.around(landmark, no_vertex);
    Buffer<Vertex> distances(graph_.size());
    for (Vertex place = 0, layer = 0; place < everything.size(); ++place) {
      if (place == finder_.layer_ends()[layer]) ++layer;
      distances[everything[place]] = layer;
    }
    return distances;
  }

  // Returns the vertices farthest from it.
  std::vector<Vertex> add(const std::vector<Vertex>& landmark) {
    const Axis axis = axes_.emplace_back(distances_to(landmark));
    const Vertex longest = std::ranges::max(axis);
    std::vector<Vertex> farthest;
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      if (vertex % 4096 == 4095) stop_.throw_if_stopped();
      if (axis[vertex] == longest) farthest.push_back(vertex);
      if (landmark.size() == 1) to_nearest_[vertex] = std::min(to_nearest_[vertex], axis[vertex]);
      if (bends_at(axis, vertex)) bends_[vertex] |= 1U << (axes_.size() - 1);
    }
    return farthest;
  }

  // Where an axis runs straight, as many neighbours lie above a vertex as below. The border, where a vertex
  // has a neighbour of higher degree, says nothing.
  bool bends_at(Axis axis, Vertex vertex) const {
    std::int64_t slope = 0;
    for (const Vertex neighbour : graph_.neighbours(vertex))
      slope += std::int64_t{axis[neighbour]} - axis[vertex];
    return slope != 0 && std::ranges::all_of(graph_.neighbours(vertex), [&](Vertex neighbour) {
             return graph_.degree(neighbour) <= graph_.degree(vertex);
           });
  }

  GraphView graph_;
  const Cancellation& stop_;
  BallFinder finder_;
  std::vector<Buffer<Vertex>> axes_;
  Buffer<Vertex> to_nearest_;    // of the landmarks that are single vertices
  Buffer<std::uint32_t> bends_;  // a bit for each axis
};

}  // namespace lazymc
