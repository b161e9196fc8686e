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

// The request outlives the engine.
inline std::unique_ptr<Engine<CliqueResult>> start(GraphView graph, const MaxWeightClique& request) {
  const std::span<const Weight> weights = request.weights;
  if (weights.size() != graph.size() || std::ranges::any_of(weights, [](Weight one) { return one < 0; }))
    throw std::invalid_argument("each vertex must have one weight, of zero or more");
  return make_engine<WeightedSearch>(graph, weights);
}

// A heaviest clique or, if the search is stopped, the best so far.
inline CliqueResult max_weight_clique(GraphView graph, const MaxWeightClique& request,
                                      const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

}  // namespace lazymc
