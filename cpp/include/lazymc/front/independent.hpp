// The front door's question about a largest or heaviest independent set.
#pragma once

#include <stdexcept>

#include "lazymc/front/ask.hpp"
#include "lazymc/maximum/independent.hpp"

namespace lazymc {

struct MaxIndependentSet {
  // One for each vertex, or none to count the vertices. None is negative, and their sum fits a Weight.
  std::vector<Weight> weights{};
  LAZYMC_FIELDS(weights)
};

// The request outlives the engine.
inline std::unique_ptr<Engine<CliqueResult>> start(GraphView graph, const MaxIndependentSet& request) {
  const std::span<const Weight> weights = request.weights;
  if (!weights.empty() && weights.size() != graph.size())
    throw std::invalid_argument("each vertex must have one weight");
  if (std::ranges::any_of(weights, [](Weight one) { return one < 0; }) || sum_of(weights) > max_weight)
    throw std::invalid_argument("no weight may be negative, and their sum must fit 64 bits");
  auto engine = make_engine<IndependentSearch>(graph, weights);
  engine->verify = [=](CliqueResult& answer, const Cancellation&) {
    verify_independent_set(graph, weights, answer);
  };
  return engine;
}

// A best independent set or, if the search is stopped, the best so far. The other vertices are a vertex
// cover.
inline CliqueResult max_independent_set(GraphView graph, const MaxIndependentSet& request = {},
                                        const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

}  // namespace lazymc
