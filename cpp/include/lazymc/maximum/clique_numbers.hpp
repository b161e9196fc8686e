// The size of the largest clique through each vertex.
//
// The graph is first taken apart as far as that pays. Of non-adjacent twins one is kept, since a clique holds
// at most one. Where the complement falls into components, a clique is any choice of a clique from each, so
// they are solved one by one. What is left gets a maximum search for each vertex: in its neighbourhood or, if
// the graph is nearly complete, in the complement.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/clique_numbers/nearly_complete.hpp"
#include "lazymc/maximum/clique_numbers/neighbourhoods.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

class CliqueNumbers {
 public:
  // By vertex. Throws Stopped.
  static std::vector<Vertex> of(GraphView graph, Control& control) {
    if (graph.num_edges() == 0) return std::vector<Vertex>(graph.size(), 1);
    control.begin("cores");
    Cores cores = peel(graph, 0, control);
    if (cores.degeneracy() < dense_degeneracy)
      return NeighbourhoodSearches::clique_numbers(graph, std::move(cores), nullptr, control);
    const Twins twins = find_twins(graph, control);
    std::vector<Vertex> kept;
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
      if (const Vertex own = twins.class_of[vertex]; twins.adjacent[own] != 0 || twins.leaders[own] == vertex)
        kept.push_back(vertex);
    if (is_worth_copying(graph, kept)) return through_twins(graph, twins, kept, control);
    const std::vector<std::vector<Vertex>> parts = complement_components(graph, control);
    if (std::ranges::all_of(parts, [&](const auto& part) { return is_worth_copying(graph, part); }))
      return through_parts(graph, parts, control);
    const EdgeIndex pairs = EdgeIndex{graph.size()} * (graph.size() - 1) / 2;
    if (pairs - graph.num_edges() <= few_conflicts * graph.size())
      if (auto sizes = clique_numbers_by_conflicts(complement(graph, control).view(), control);
          !sizes.empty())
        return sizes;
    return NeighbourhoodSearches::clique_numbers(graph, std::move(cores), &twins, control);
  }

 private:
  // In a graph with a lower degeneracy the searches are so small that a look at its structure would not pay.
  static constexpr Vertex dense_degeneracy = 128;
  // With more non-edges than this for each vertex, the bit matrix is the quicker to search.
  static constexpr EdgeIndex few_conflicts = 3;
  // A subgraph is copied only if its vertices have at most this share of the edges' ends. The lower it is,
  // the less time and memory all the copies take together.
  static constexpr double largest_copy = 7.0 / 8;

  static bool is_worth_copying(GraphView graph, std::span<const Vertex> vertices) {
    EdgeIndex ends = 0;
    for (const Vertex vertex : vertices) ends += graph.degree(vertex);
    return static_cast<double>(ends) <= largest_copy * static_cast<double>(2 * graph.num_edges());
  }

  static std::vector<Vertex> through_twins(GraphView graph, const Twins& twins, std::span<const Vertex> kept,
                                           Control& control) {
    const std::vector<Vertex> kept_sizes = of(induced(graph, kept, control).view(), control);
    std::vector<Vertex> sizes(graph.size());
    for (std::size_t place = 0; place < kept.size(); ++place) sizes[kept[place]] = kept_sizes[place];
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
      sizes[vertex] = sizes[twins.leaders[twins.class_of[vertex]]];
    return sizes;
  }

  // A vertex's best clique in its own part is joined by a maximum clique of each other part.
  static std::vector<Vertex> through_parts(GraphView graph, std::span<const std::vector<Vertex>> parts,
                                           Control& control) {
    std::vector<Vertex> shortfalls(graph.size(), 0);
    Vertex total = 0;
    for (const std::vector<Vertex>& part : parts) {
      control.throw_if_stopped();
      const std::vector<Vertex> sizes =
          part.size() == 1 ? std::vector<Vertex>{1} : of(induced(graph, part, control).view(), control);
      const Vertex largest = std::ranges::max(sizes);
      total += largest;
      for (std::size_t place = 0; place < part.size(); ++place)
        shortfalls[part[place]] = largest - sizes[place];
    }
    for (Vertex& size : shortfalls) size = total - size;
    return shortfalls;
  }

  // Each rises. A vertex stays unreached only by being a neighbour, so the time is linear in the graph.
  static std::vector<std::vector<Vertex>> complement_components(GraphView graph, const Cancellation& stop) {
    std::vector<std::vector<Vertex>> parts;
    std::vector<Vertex> unreached(graph.size());
    std::iota(unreached.begin(), unreached.end(), 0);
    DistinctCounter neighbours(graph.size());
    while (!unreached.empty()) {
      std::vector<Vertex>& part = parts.emplace_back(1, unreached.back());
      unreached.pop_back();
      for (std::size_t next = 0; next < part.size() && !unreached.empty(); ++next) {
        stop.throw_if_stopped();
        neighbours.reset();
        for (const Vertex vertex : graph.neighbours(part[next])) neighbours.add(vertex);
        std::ranges::copy_if(unreached, std::back_inserter(part),
                             [&](Vertex vertex) { return !neighbours.has(vertex); });
        std::erase_if(unreached, [&](Vertex vertex) { return !neighbours.has(vertex); });
      }
      std::ranges::sort(part);
    }
    return parts;
  }
};

}  // namespace lazymc
