// Pre-Core and Pre-List (Yuan et al., section V), which take vertices out of a search for k-cliques.
//
// Both work on a level for each vertex: no_vertex once it is taken out, and otherwise its degree or its core
// number among those that are left.
#pragma once

#include <functional>
#include <vector>

#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/cancel.hpp"

namespace lazymc {

// Algorithm 3: takes out vertices of degree below `floor` until there are none. A vertex of a k-clique has
// k - 1 neighbours in it. Throws Stopped.
inline void pre_core(GraphView graph, Vertex floor, std::span<Vertex> degrees, const Cancellation& stop) {
  std::vector<Vertex> queue;
  const auto check = [&](Vertex vertex) {
    if (degrees[vertex] >= floor) return;
    degrees[vertex] = no_vertex;
    queue.push_back(vertex);
  };
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) check(vertex);
  for (std::size_t at = 0; at < queue.size(); ++at) {
    if (at % 1024 == 0) stop.throw_if_stopped();
    for (const Vertex other : graph.neighbours(queue[at])) {
      if (degrees[other] == no_vertex) continue;
      --degrees[other];
      check(other);
    }
  }
}

using ComponentSink = std::function<void(std::span<const Vertex>)>;

// Algorithm 4: gives each complete component to `complete`, and takes it out. One of s vertices has the level
// s - 1 throughout, and is the neighbourhood of its first vertex. Throws Stopped.
inline void pre_list(GraphView graph, std::span<Vertex> levels, const ComponentSink& complete,
                     const Cancellation& stop) {
  std::vector<bool> claimed(graph.size());
  std::vector<Vertex> members;
  const auto is_left = [&](Vertex vertex) { return levels[vertex] != no_vertex; };
  const auto leads_complete_component = [&](Vertex first) {
    members.assign(1, first);
    for (const Vertex other : graph.neighbours(first)) {
      if (!is_left(other)) continue;
      if (other < first || levels[other] != levels[first] || claimed[other]) return false;
      members.push_back(other);
    }
    if (members.size() != levels[first] + 1) return false;
    for (const Vertex member : members) claimed[member] = true;
    return std::ranges::all_of(members, [&](Vertex member) {
      auto next = members.begin();  // both lists rise
      return std::ranges::all_of(graph.neighbours(member), [&](Vertex other) {
        while (next != members.end() && *next < other) ++next;
        return !is_left(other) || (next != members.end() && *next == other);
      });
    });
  };
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    if (vertex % 4096 == 0) stop.throw_if_stopped();
    if (!is_left(vertex) || !leads_complete_component(vertex)) continue;
    complete(members);
    for (const Vertex member : members) levels[member] = no_vertex;
  }
}

}  // namespace lazymc
