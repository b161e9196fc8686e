#include <doctest/doctest.h>

#include "lazymc/enumerate/common/factorise.hpp"
#include "support.hpp"

using namespace lazymc;

namespace {
// A random graph in which some vertices copy an earlier one, as a twin of either kind.
BitMatrix with_twins(Vertex size, std::mt19937_64& random, Arena& arena) {
  const BitMatrix graph =
      testing::random_matrix(size, 0.3 + (static_cast<double>(random() % 70) / 100), random, arena);
  const unsigned share = random() % 4;
  for (Vertex copy = 1; copy < size; ++copy) {
    if (random() % 4 >= share) continue;
    const Vertex model = random() % copy;
    *graph.row(copy) = (*graph.row(model) | (bit_of(model) * (random() % 2))) & ~bit_of(copy);
    for (Vertex other = 0; other < size; ++other)
      *graph.row(other) =
          (*graph.row(other) & ~bit_of(copy)) | (graph.adjacent(copy, other) ? bit_of(copy) : 0);
  }
  return graph;
}

// Calls visit(clique, its common neighbours) for each clique that adds some candidates to this one.
void for_each_clique(const BitMatrix& graph, Word clique, Word candidates, Word common, auto visit) {
  visit(clique, common);
  for (; candidates != 0; candidates &= candidates - 1) {
    const Word row = *graph.row(lowest_bit(candidates));
    for_each_clique(graph, clique | (candidates & -candidates), candidates & row, common & row, visit);
  }
}
}  // namespace

TEST_CASE("a circuit counts the cliques, the maximal cliques and those through each vertex") {
  std::mt19937_64 random(1);
  const Cancellation never;
  unsigned solved = 0;
  for (unsigned round = 0; round < 1500; ++round) {
    Arena arena;
    const Vertex size = 1 + (random() % 14);
    const BitMatrix graph = with_twins(size + (random() % 4), random, arena);
    const Word candidates = bit_of(size) - 1;
    const Counted counted = round % 2 == 0 ? Counted::all_cliques : Counted::maximal_cliques;
    std::vector<Vertex> excluded;
    if (counted == Counted::maximal_cliques)
      for (Vertex vertex = size; vertex < graph.size; ++vertex) excluded.push_back(vertex);
    const std::size_t most = 1 + (random() % 12);
    const auto circuit =
        factorise(graph, &candidates, excluded, counted, {1000, 900'000, 100, most}, arena, never);
    if (!circuit) continue;
    ++solved;
    Polynomial expected(most + 1);
    std::vector<Natural> through(size);
    for_each_clique(graph, 0, candidates, ~Word{0}, [&](Word clique, Word common) {
      if (count_bits(clique) <= most && (counted == Counted::all_cliques || common == 0))
        expected[count_bits(clique)] += 1;
      if (count_bits(clique) == most) for_each_bit(&clique, 1, [&](Vertex vertex) { through[vertex] += 1; });
    });
    Polynomial found = circuit->count(most, never);
    found.resize(most + 1);
    CHECK(found == expected);
    if (counted == Counted::maximal_cliques) continue;
    const Circuit::Shares shares = circuit->count_by_class(most, never);
    CHECK(shares.total == expected[most]);
    for (Vertex vertex = 0; vertex < size; ++vertex)
      CHECK(shares.by_class[circuit->inputs().class_of[vertex]] == through[vertex]);
  }
  CHECK(solved > 1400);
}
