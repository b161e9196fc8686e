// The answer of a maximum search, and the checks that it passes before a user sees it.
//
// They read only the graph and the weights as they were given, and throw InternalError.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "lazymc/check/assert.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/search/fields.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

// The best that a maximum search has found.
struct CliqueResult {
  std::vector<Vertex> vertices;
  std::int64_t value = 0;        // their number, or their weight
  std::int64_t upper_bound = 0;  // no answer has a greater value
  Statistics stats;
  LAZYMC_FIELDS(vertices, value, upper_bound, stats)

  bool optimal() const { return value >= upper_bound; }
};

// The vertices are the graph's, the value is theirs, and the bound is not below it. Without weights, each
// vertex weighs 1.
inline void verify_value(GraphView graph, std::span<const Weight> weights, const CliqueResult& answer) {
  Wide sum = 0;
  for (const Vertex vertex : answer.vertices) {
    if (vertex >= graph.size()) throw InternalError("the answer has a vertex that the graph lacks");
    sum += weights.empty() ? 1 : weights[vertex];
  }
  if (sum != answer.value) throw InternalError("the answer's vertices do not add up to its value");
  if (answer.upper_bound < answer.value) throw InternalError("the answer is better than its upper bound");
}

inline void verify_clique(GraphView graph, std::span<const Weight> weights, const CliqueResult& answer) {
  verify_value(graph, weights, answer);
  if (!is_clique(graph, answer.vertices)) throw InternalError("the answer is not a clique");
}

inline void verify_independent_set(GraphView graph, std::span<const Weight> weights,
                                   const CliqueResult& answer) {
  verify_value(graph, weights, answer);
  if (!is_independent(graph, answer.vertices)) throw InternalError("the answer is not an independent set");
}

}  // namespace lazymc
