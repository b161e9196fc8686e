#include <doctest/doctest.h>

#include <set>

#include "lazymc/lazymc.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;

Csr graph_of(Vertex size, auto adjacent) {
  EdgeList edges;
  for (Vertex from = 0; from < size; ++from)
    for (Vertex to = 0; to < from; ++to)
      if (adjacent(from, to)) edges.add(from, to);
  return build_graph(std::move(edges), size).csr;
}

// The 4-clique 0 1 2 3, and the path 3 4 5.
Csr kite() {
  return graph_of(6, [](Vertex from, Vertex to) { return from < 4 || to + 1 == from; });
}

using Cliques = std::multiset<std::set<Vertex>>;

CliqueCallback into(Cliques& cliques) {
  return [&cliques](std::span<const Vertex> clique) {
    cliques.emplace(clique.begin(), clique.end());
    return true;
  };
}

TEST_CASE("the front door finds the best of each kind") {
  const Csr rows = kite();
  const GraphView graph = rows.view();
  CHECK(max_clique(graph).optimal());
  CHECK(max_clique(graph, {.switches = Options::paper()}).value == 4);
  CHECK(heuristic_clique(graph).vertices.size() == 4);
  CHECK(max_weight_clique(graph, {.weights = {1, 1, 1, 1, 2, 3}}).value == 5);
  CHECK(max_distance_clique(graph, {.distance = 2}).value == 5);
  CHECK(max_independent_set(graph).value == 2);
  CHECK(max_independent_set(graph, {.weights = {1, 7, 1, 1, 2, 3}}).value == 10);
  CHECK_THROWS_AS(max_weight_clique(graph, {.weights = {1}}), std::invalid_argument);
  CHECK_THROWS_AS(max_clique(graph, {.initial = {0, 5}}), std::invalid_argument);
}

TEST_CASE("the front door takes weights up to their limit, and no further") {
  const Csr rows = kite();
  const Weight part = max_weight / 5;  // vertex 3 has four neighbours
  std::vector<Weight> weights{part, part, part, max_weight - (4 * part), part, part};
  CHECK(max_weight_clique(rows.view(), {weights}).value == max_weight - part);
  CHECK_THROWS_AS(max_independent_set(rows.view(), {weights}), std::invalid_argument);
  weights[5] = 0;
  CHECK(max_independent_set(rows.view(), {weights}).value == 2 * part);
  ++weights[0];
  CHECK_THROWS_AS(max_weight_clique(rows.view(), {weights}), std::invalid_argument);
  CHECK_THROWS_AS(max_independent_set(rows.view(), {weights}), std::invalid_argument);
}

TEST_CASE("the front door counts and lists") {
  const Csr rows = kite();
  const GraphView graph = rows.view();
  CHECK(count_maximal_cliques(graph)->by_size[2] == 2);
  CHECK(k_clique_counts_by_vertex(graph, {.k = 3})->by_vertex == std::vector<Natural>{3, 3, 3, 3, 0, 0});
  CHECK(clique_numbers(graph)->by_vertex == std::vector<Vertex>{4, 4, 4, 4, 2, 2});
  CHECK(core_numbers(graph)->by_vertex == std::vector<Vertex>{3, 3, 3, 3, 1, 1});
  CHECK(k_clique_communities(graph, {.k = 3})->communities == Communities{{0, 1, 2, 3}});
  Cliques largest, maximal, triangles;
  CHECK(all_max_cliques(graph, into(largest)));
  CHECK(maximal_cliques(graph, {}, into(maximal)));
  CHECK(k_cliques(graph, {.sizes = {3, 3}}, into(triangles)));
  CHECK(largest == Cliques{{0, 1, 2, 3}});
  CHECK(maximal == Cliques{{0, 1, 2, 3}, {3, 4}, {4, 5}});
  CHECK(triangles == Cliques{{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}});
}

TEST_CASE("a count past 64 bits is exact") {
  const Csr complete = graph_of(68, [](Vertex, Vertex) { return true; });
  CHECK(count_cliques(complete.view(), {.sizes = {34, 34}})->by_size[34].to_string() ==
        "28453041475240576740");
}

TEST_CASE("a part is never taken for the whole") {
  std::mt19937_64 random(1);
  const Csr rows = graph_of(300, [&](Vertex, Vertex) { return random() % 10 > 0; });
  const GraphView hard = rows.view();
  const Limits moment{.threads = 2, .seconds = 0.05};
  CHECK_FALSE(max_clique(hard, {}, moment).optimal());
  CHECK_FALSE(count_maximal_cliques(hard, {}, moment).has_value());
  CHECK_FALSE(maximal_cliques(hard, {}, [](std::span<const Vertex>) { return false; }));
}

}  // namespace
