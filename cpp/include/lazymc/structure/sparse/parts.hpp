// Copies what is left of a shrinking graph into compact rows, whole or one component at a time.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

// The cost of copying one entry of a row, in the meter's units.
inline constexpr std::size_t copy_cost = 8;

// Copies the vertices `ids`, which the graph's marks number in that order, and which have no other
// neighbours. The copy is of no use if the meter has stopped.
inline Part copy_marked(ShrinkingGraph& graph, std::vector<Vertex> ids, Meter& meter) {
  Part part{{}, {}, std::move(ids)};
  part.tripwire = graph.tripwire.among(part.ids);
  Buffer<EdgeIndex>& offsets = part.rows.offsets;
  offsets.resize(part.ids.size() + 1);
  EdgeIndex entries = 0;
  if (graph.weighted()) part.weights.reserve(part.ids.size());
  for (Vertex place = 0; place < part.ids.size(); ++place) {
    offsets[place + 1] = std::exchange(entries, entries + graph.degree(part.ids[place]));
    if (graph.weighted()) part.weights.push_back(graph.weight(part.ids[place]));
  }
  // Each vertex writes itself into its neighbours' rows, which leaves every row sorted.
  part.rows.neighbours.resize(entries);
  // One vertex may write to every row, and would then wait for all the fresh pages between two polls.
  constexpr EdgeIndex page = 1024, many = 1 << 22;
  for (EdgeIndex at = 0; entries > many && at < entries; at += page) {
    if (!meter.pass(page)) return part;
    part.rows.neighbours[at] = 0;
  }
  for (Vertex place = 0; place < part.ids.size(); ++place) {
    graph.prefetch_ahead(part.ids, place);
    const auto around = graph.neighbours(part.ids[place]);
    for (const Vertex other : around) part.rows.neighbours[offsets[graph.marks.number(other) + 1]++] = place;
    if (!meter.spend(copy_cost * (around.size() + 1))) break;
  }
  return part;
}

// Appends the component of `start` to `ids`. It goes breadth first, which puts neighbours close in memory.
inline void list_component(ShrinkingGraph& graph, Vertex start, std::vector<std::uint8_t>& reached,
                           std::vector<Vertex>& ids, Meter& meter) {
  reached[start] = 1;
  ids.push_back(start);
  for (std::size_t at = ids.size() - 1; at < ids.size() && meter.spend(copy_cost * graph.degree(ids[at]));
       ++at) {
    graph.prefetch_ahead(ids, at);
    for (const Vertex other : graph.neighbours(ids[at]))
      if (std::exchange(reached[other], 1) == 0) ids.push_back(other);
  }
}

// The copy is of no use if the meter has stopped.
inline Part copy_whole(ShrinkingGraph& graph, Meter& meter) {
  std::vector<Vertex> ids;
  ids.reserve(graph.left());
  std::vector<std::uint8_t> reached(graph.end(), 0);
  for (Vertex start = 0; start < graph.end() && !meter.stopped(); ++start)
    if (graph.has(start) && reached[start] == 0) list_component(graph, start, reached, ids, meter);
  if (meter.stopped()) return {};
  graph.marks.reset_to(ids);
  return copy_marked(graph, std::move(ids), meter);
}

// The components, smallest first. They are of no use if the meter has stopped.
inline std::vector<Part> copy_components(ShrinkingGraph& graph, Meter& meter) {
  std::vector<Part> parts;
  if (graph.left() == 0) return parts;
  std::vector<std::uint8_t> reached(graph.end(), 0);
  for (Vertex start = 0; start < graph.end() && !meter.stopped(); ++start) {
    if (!graph.has(start) || reached[start] != 0) continue;
    std::vector<Vertex> ids;
    list_component(graph, start, reached, ids, meter);
    if (meter.stopped()) break;
    graph.marks.reset_to(ids);
    parts.push_back(copy_marked(graph, std::move(ids), meter));
  }
  std::ranges::stable_sort(parts, {}, [](const Part& part) { return part.ids.size(); });
  return parts;
}

// The subgraph on these vertices, which rise. `places` has no_vertex for each vertex, before and after.
// Throws Stopped.
inline Part induce(const Problem& problem, std::vector<Vertex> vertices, std::vector<Vertex>& places,
                   const Cancellation& stop) {
  Part part{{}, {}, std::move(vertices)};
  part.tripwire = problem.tripwire.among(part.ids);
  EdgeIndex entries = 0;
  for (Vertex place = 0; place < part.ids.size(); ++place) {
    places[part.ids[place]] = place;
    entries += problem.graph.degree(part.ids[place]);
  }
  part.rows.offsets.reserve(part.ids.size() + 1);
  part.rows.neighbours.resize(std::exchange(entries, 0));
  Meter meter(stop);
  for (const Vertex vertex : part.ids) {
    if (!meter.pass(problem.graph.degree(vertex))) break;
    for (const Vertex other : problem.graph.neighbours(vertex)) {
      part.rows.neighbours[entries] = places[other];
      entries += places[other] != no_vertex ? 1 : 0;
    }
    part.rows.offsets.push_back(entries);
    if (problem.weighted()) part.weights.push_back(problem.weights[vertex]);
  }
  part.rows.neighbours.resize(entries);
  for (const Vertex vertex : part.ids) places[vertex] = no_vertex;
  if (meter.stopped()) throw Stopped();
  return part;
}

inline Part induce(const Problem& problem, std::vector<Vertex> vertices, const Cancellation& stop) {
  std::vector<Vertex> places(vertices.empty() ? 0 : problem.graph.size(), no_vertex);
  return induce(problem, std::move(vertices), places, stop);
}

// The vertex v becomes names[v].
inline std::vector<Vertex> renamed(std::vector<Vertex> vertices, std::span<const Vertex> names) {
  for (Vertex& vertex : vertices) vertex = names[vertex];
  return vertices;
}

inline std::vector<Vertex> joined(std::vector<Vertex> first, const std::vector<Vertex>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace lazymc::sparse
