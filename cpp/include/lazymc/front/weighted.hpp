// The front door's question about a heaviest clique.
#pragma once

#include <stdexcept>

#include "lazymc/front/ask.hpp"
#include "lazymc/maximum/weighted.hpp"

namespace lazymc {

struct MaxWeightClique {
  // One for each vertex. None is negative, and that of any vertex with all its neighbours fits a Weight.
  std::vector<Weight> weights;
  LAZYMC_FIELDS(weights)
};

namespace detail {
inline void require_clique_weights(GraphView graph, std::span<const Weight> weights) {
  Weight any = 0;  // has the bits of all weights, so it is negative if one is, and otherwise below none
  for (const Weight weight : weights) any |= weight;
  if (weights.size() != graph.size() || any < 0)
    throw std::invalid_argument("each vertex must have one weight, of zero or more");
  if (Wide{any} * graph.size() <= max_weight) return;
  const Weight heaviest = std::ranges::max(weights);
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    if (heaviest * (Wide{graph.degree(vertex)} + 1) <= max_weight) continue;
    Wide load = weights[vertex];
    for (const Vertex other : graph.neighbours(vertex)) load += weights[other];
    if (load > max_weight)
      throw std::invalid_argument("the weights of a vertex and its neighbours must together fit 64 bits");
  }
}
}  // namespace detail

// The request outlives the engine.
inline std::unique_ptr<Engine<CliqueResult>> start(GraphView graph, const MaxWeightClique& request) {
  const std::span<const Weight> weights = request.weights;
  detail::require_clique_weights(graph, weights);
  auto engine = make_engine<WeightedSearch>(graph, weights);
  engine->verify = [=](CliqueResult& answer, const Cancellation&) { verify_clique(graph, weights, answer); };
  return engine;
}

// A heaviest clique or, if the search is stopped, the best so far.
inline CliqueResult max_weight_clique(GraphView graph, const MaxWeightClique& request,
                                      const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

}  // namespace lazymc
