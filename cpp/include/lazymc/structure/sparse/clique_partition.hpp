// A partition of a sparse graph into few cliques. It is slower than cover_bound, and often much tighter.
#pragma once

#include <vector>

#include "lazymc/sets/tournament.hpp"
#include "lazymc/structure/sparse/clique_cover.hpp"

namespace lazymc::sparse {

using Partition = std::vector<std::vector<Vertex>>;

inline bool is_clique_partition(GraphView graph, const Partition& cliques) {
  std::vector<Vertex> times(graph.size(), 0);
  for (const std::vector<Vertex>& clique : cliques) {
    if (!is_clique(graph, clique)) return false;
    for (const Vertex vertex : clique) ++times[vertex];
  }
  return std::ranges::count(times, 1U) == graph.size();
}

// Saves a clique wherever two lone vertices are joined by a path through pairs, as in a maximum matching.
inline void pair_lone_vertices(GraphView graph, Partition& cliques, Meter& meter) {
  // A lone vertex is its own mate, and one in a larger clique has none.
  std::vector<Vertex> mates(graph.size(), no_vertex);
  for (const auto& clique : cliques)
    if (clique.size() <= 2) mates[clique.front()] = clique.back(), mates[clique.back()] = clique.front();
  std::erase_if(cliques, [](const auto& clique) { return clique.size() <= 2; });
  std::vector<Vertex> came_from(graph.size(), no_vertex);
  std::vector<Vertex> queue;
  const auto find_other_end = [&](Vertex start) {
    came_from[start] = start;
    queue.assign(1, start);
    for (std::size_t at = 0; at < queue.size() && meter.spend(10 * graph.degree(queue[at])); ++at)
      for (const Vertex other : graph.neighbours(queue[at])) {
        if (mates[other] == no_vertex || came_from[other] != no_vertex) continue;
        came_from[other] = came_from[mates[other]] = queue[at];
        if (mates[other] == other) return other;
        queue.push_back(mates[other]);
      }
    return no_vertex;
  };
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (mates[start] != start || came_from[start] != no_vertex) continue;
    Vertex end = find_other_end(start);
    if (end == no_vertex) continue;
    for (Vertex before = no_vertex; before != start;) {
      before = mates[end] = came_from[end];
      end = std::exchange(mates[before], end);
    }
    // What a successful search has seen may serve another.
    for (const Vertex vertex : queue) came_from[vertex] = came_from[mates[vertex]] = no_vertex;
  }
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    if (mates[vertex] == vertex) cliques.push_back({vertex});
    if (mates[vertex] < vertex) cliques.push_back({mates[vertex], vertex});
  }
}

// A partition into few cliques, which is incomplete if the meter has stopped. The largest cliques go first,
// but a vertex that is down to one free neighbour goes before them: some best partition pairs the two.
inline Partition clique_partition(GraphView graph, Meter& meter) {
  CliqueGrower grower({graph, {}}, meter);
  std::vector<Vertex> degrees(graph.size());
  std::vector<Vertex> sizes(graph.size());  // of the clique that each vertex may hope for
  Tournament waiting(graph.size());
  const auto rank = [&](Vertex vertex) {
    const Vertex lack = degrees[vertex] < 2 ? 0 : graph.size() - sizes[vertex] + 1;
    waiting.set(vertex, (std::uint64_t{lack} << 32) | degrees[vertex]);
  };
  for (Vertex vertex = 0; vertex < graph.size() && meter.spend(50); ++vertex) {
    degrees[vertex] = graph.degree(vertex);
    sizes[vertex] = degrees[vertex] + 1;
    rank(vertex);
  }
  Partition cliques;
  for (Vertex vertex = waiting.least(); vertex != no_vertex && meter.spend(100); vertex = waiting.least()) {
    const auto clique = grower.grow(vertex);
    if (degrees[vertex] >= 2 && clique.size() < sizes[vertex]) {
      sizes[vertex] = static_cast<Vertex>(clique.size());
      rank(vertex);
      continue;
    }
    cliques.emplace_back(clique.begin(), clique.end());
    for (const Vertex member : clique) grower.uncovered[member] = 0, waiting.set(member, Tournament::absent);
    for (const Vertex member : clique) {
      if (!meter.pass(graph.degree(member))) break;
      for (const Vertex other : graph.neighbours(member))
        if (grower.uncovered[other] > 0) --degrees[other], rank(other);
    }
  }
  pair_lone_vertices(graph, cliques, meter);
  LAZYMC_ASSERT(meter.stopped() || is_clique_partition(graph, cliques));
  return cliques;
}

}  // namespace lazymc::sparse
