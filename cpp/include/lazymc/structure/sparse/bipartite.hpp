// Settles the components that are bipartite, by one minimum cut between their sides (Kőnig and Egerváry).
//
// The relaxation would settle them too, but at twice the cost, and only if no struction has come first.
#pragma once

#include <vector>

#include "lazymc/structure/sparse/flow.hpp"
#include "lazymc/structure/sparse/parts.hpp"

namespace lazymc::sparse {

class TwoColouring {
 public:
  // The vertices of the bipartite components, breadth first. They are of no use if the meter has stopped.
  std::vector<Vertex> vertices;

  TwoColouring(ShrinkingGraph& graph, Meter& meter) : colours_(graph.end(), Colour::none) {
    for (Vertex start = 0; start < graph.end() && !meter.stopped(); ++start) {
      if (!graph.has(start) || colours_[start] != Colour::none) continue;
      const std::size_t first = vertices.size();
      if (colour_from(start, graph, meter)) continue;
      for (; vertices.size() > first; vertices.pop_back()) colours_[vertices.back()] = Colour::spoilt;
    }
  }

  Side side(Vertex vertex) const { return colours_[vertex] == Colour::left ? Side::left : Side::right; }

 private:
  // A vertex is spoilt if its component has an odd cycle.
  enum class Colour : std::uint8_t { none, left, right, spoilt };

  // Gives up at the first sign of an odd cycle, so most rows of a graph with triangles are hardly read.
  bool colour_from(Vertex start, ShrinkingGraph& graph, Meter& meter) {
    colours_[start] = Colour::left;
    vertices.push_back(start);
    for (std::size_t at = vertices.size() - 1; at < vertices.size(); ++at) {
      graph.prefetch_ahead(vertices, at);
      const Colour opposite = colours_[vertices[at]] == Colour::left ? Colour::right : Colour::left;
      for (const Vertex other : graph.neighbours(vertices[at])) {
        if (colours_[other] == Colour::none) colours_[other] = opposite, vertices.push_back(other);
        if (colours_[other] != opposite) return false;
      }
      if (!meter.spend(copy_cost * graph.degree(vertices[at]))) return false;
    }
    return true;
  }

  std::vector<Colour> colours_;
};

// Whether there were any.
inline bool settle_bipartite_components(ShrinkingGraph& graph, Meter& meter) {
  if (graph.left() == 0) return false;
  TwoColouring colouring(graph, meter);
  if (colouring.vertices.empty() || meter.stopped()) return false;
  graph.marks.reset_to(colouring.vertices);
  const Part part = copy_marked(graph, std::move(colouring.vertices), meter);
  if (meter.stopped()) return false;
  std::vector<Side> sides;
  sides.reserve(part.ids.size());
  for (const Vertex vertex : part.ids) sides.push_back(colouring.side(vertex));
  const DoubleCoverFlow flow(part.problem(), meter, sides);
  if (meter.stopped()) return false;
  for (Vertex vertex = 0; vertex < sides.size(); ++vertex)
    if (flow.reaches_room(vertex, sides[vertex]) == (sides[vertex] == Side::right))
      graph.take(part.ids[vertex]);
  return true;
}

}  // namespace lazymc::sparse
