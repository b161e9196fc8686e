// Small seeded problems for the sparse solver, and the plainest oracle for them.
#pragma once

#include <doctest/doctest.h>

#include "lazymc/structure/sparse/problem.hpp"
#include "support.hpp"

namespace lazymc::testing {

// Weights run from `least` to `most`; there are none if `most` is 0. A bipartite graph joins even to odd.
inline sparse::Part random_problem(Vertex size, double degree, Weight least, Weight most,
                                   std::mt19937_64& random, bool bipartite = false) {
  Arena arena;
  const BitMatrix matrix = random_matrix(size, std::min(degree / size, 1.0), random, arena);
  for (Vertex from = 0; from < size && bipartite; ++from)
    for (Vertex to = from % 2; to < size; to += 2) reset_bit(matrix.row(from), to);
  sparse::Part part{rows_of(matrix), {}, {}};
  for (Vertex vertex = 0; vertex < size && most > 0; ++vertex)
    part.weights.push_back(std::uniform_int_distribution<Weight>(least, most)(random));
  return part;
}

// Tries each vertex in and out, a vertex without neighbours only in. The graph has at most 64 vertices.
inline Weight heaviest_set(const sparse::Problem& problem, Word left, std::vector<Vertex>* set = nullptr) {
  if (left == 0) return 0;
  const Vertex vertex = highest_bit(left);
  left ^= bit_of(vertex);
  Word apart = left;
  for (const Vertex other : problem.graph.neighbours(vertex)) apart &= ~bit_of(other);
  const Weight with = problem.weight(vertex) + heaviest_set(problem, apart);
  const Weight without = apart == left ? 0 : heaviest_set(problem, left);
  if (set != nullptr && with >= without) set->push_back(vertex);
  if (set != nullptr) heaviest_set(problem, with >= without ? apart : left, set);
  return std::max(with, without);
}

inline Weight heaviest_set(const sparse::Problem& problem, std::vector<Vertex>* set = nullptr) {
  REQUIRE(problem.graph.size() < 64);
  return heaviest_set(problem, bit_of(problem.graph.size()) - 1, set);
}

inline bool has_no_edge(GraphView graph, std::span<const Vertex> set) {
  std::vector<int> times(graph.size(), 0);
  for (const Vertex vertex : set) ++times.at(vertex);
  return std::ranges::all_of(set, [&](Vertex vertex) {
    return times[vertex] == 1 &&
           std::ranges::none_of(graph.neighbours(vertex), [&](Vertex other) { return times[other] > 0; });
  });
}

}  // namespace lazymc::testing
