// The two things that the analysis passes around: a best clique, and a subproblem.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/structure/symmetry.hpp"

namespace lazymc::analysis {

// The best clique that is known in a graph, and the weight that another must beat to matter.
struct Best {
  std::vector<Vertex> clique;
  Weight weight = 0;
  Weight to_beat = 0;  // more than `weight` if the search as a whole has better

  void offer(std::span<const Vertex> vertices, Weight their_weight) {
    if (their_weight <= weight) return;
    clique.assign(vertices.begin(), vertices.end());
    weight = their_weight;
    to_beat = std::max(to_beat, weight);
  }
};

// The cliques that hold all of `chosen`, and otherwise only candidates.
struct Node {
  std::vector<Vertex> chosen;
  Weight held = 0;  // the weight of `chosen`
  Subset candidates;
  Weight bound = max_weight;  // on those that beat the best clique

  void take(const ConflictGraph& graph, Vertex vertex) {
    chosen.push_back(vertex);
    held += graph.weights[vertex];
    candidates.intersect(graph.edges.row(vertex));
  }

  // For the branch beside one that takes the vertex: a symmetry maps a clique with any vertex of the orbit to
  // one with that vertex.
  void drop_orbit(const Orbits& orbits, Vertex vertex) {
    candidates.for_each([&](Vertex other) {
      if (orbits.leader_of(other) == orbits.leader_of(vertex)) candidates.remove(other);
    });
  }

  void limit(Weight weight) { bound = std::min(bound, weight); }

  // Offers the clique that comes of taking, in turn, each of these vertices that fits.
  void complete(const ConflictGraph& graph, std::span<const Vertex> wanted, Best& best) const {
    Node grown = *this;
    for (const Vertex vertex : wanted)
      if (grown.candidates.has(vertex)) grown.take(graph, vertex);
    for (Vertex vertex = 0; (vertex = grown.candidates.first()) != no_vertex;) grown.take(graph, vertex);
    best.offer(grown.chosen, grown.held);
  }
};

}  // namespace lazymc::analysis
