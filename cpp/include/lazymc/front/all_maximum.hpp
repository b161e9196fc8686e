// The front door's questions with more than one answer: every maximum clique, and a number for each vertex.
#pragma once

#include "lazymc/front/ask.hpp"
#include "lazymc/maximum/all_maximum.hpp"
#include "lazymc/maximum/clique_numbers.hpp"

namespace lazymc {

struct VertexNumbers {
  std::vector<Vertex> by_vertex;
  LAZYMC_FIELDS(by_vertex)
};

struct AllMaxCliques {};

inline bool produce(GraphView graph, AllMaxCliques /*unused*/, Control& control, Channel& channel) {
  return list_maximum_cliques(graph, control,
                              [&](const Vertex* names) { return Channel::Sink(channel, names); });
}

inline bool all_max_cliques(GraphView graph, const CliqueCallback& take, const Limits& limits = {}) {
  return list(graph, AllMaxCliques(), take, limits);
}

struct LargestCliqueByVertex {};

inline VertexNumbers compute(GraphView graph, LargestCliqueByVertex /*unused*/, Control& control) {
  return {CliqueNumbers::of(graph, control)};
}

// The size of the largest clique through each vertex.
inline std::optional<VertexNumbers> clique_numbers(GraphView graph, const Limits& limits = {}) {
  return ask(graph, LargestCliqueByVertex(), limits);
}

struct CoreNumbers {};

inline VertexNumbers compute(GraphView graph, CoreNumbers /*unused*/, Control& control) {
  control.begin("cores");
  const Buffer<Vertex> coreness = peel(graph, 0, control).by_vertex(graph.size());
  return {{coreness.begin(), coreness.end()}};
}

inline std::optional<VertexNumbers> core_numbers(GraphView graph, const Limits& limits = {}) {
  return ask(graph, CoreNumbers(), limits);
}

}  // namespace lazymc
