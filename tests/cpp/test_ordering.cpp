#include <doctest/doctest.h>

#include <set>

#include "lazymc/graph/cores.hpp"
#include "lazymc/graph/rank_colours.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;

// Large enough for the parallel paths, with a clique that needs more than a word of colours.
Csr sparse_graph_with_clique(Vertex size, Vertex clique) {
  std::mt19937_64 random(1);
  std::vector<std::vector<Vertex>> rows(size);
  const auto connect = [&](Vertex from, Vertex to) {
    if (from == to || std::ranges::find(rows[from], to) != rows[from].end()) return;
    rows[from].push_back(to);
    rows[to].push_back(from);
  };
  for (Vertex edge = 0; edge < 3 * size; ++edge) connect(random() % size, random() % (1 + (random() % size)));
  for (Vertex from = 0; from < clique; ++from)
    for (Vertex to = 0; to < from; ++to) connect(from * 1000, to * 1000);
  Csr graph;
  for (std::vector<Vertex>& row : rows) {
    std::ranges::sort(row);
    graph.neighbours.insert(graph.neighbours.end(), row.begin(), row.end());
    graph.offsets.push_back(graph.neighbours.size());
  }
  return graph;
}

// The ranks whose colour is not the least that their later neighbours leave, or whose reach is wrong.
std::size_t miscoloured(const OrientedGraph& graph, const RankColours& colours) {
  std::size_t count = 0;
  for (Vertex rank = 0; rank < graph.size(); ++rank) {
    std::set<Vertex> seen;
    for (const Vertex other : graph.later(rank)) seen.insert(colours.colour[other]);
    Vertex least = 0;
    while (seen.contains(least)) ++least;
    count += colours.colour[rank] != least || colours.reach[rank] != seen.size() + 1 ? 1 : 0;
  }
  return count;
}

TEST_CASE("any number of workers gives the same cores, a peeling order, and the greedy colouring") {
  const Csr graph = sparse_graph_with_clique(110'000, 70);
  const Cancellation never;
  const Buffer<Vertex> coreness = peel(graph.view(), 0, never).by_vertex(graph.view().size());
  for (const unsigned count : {1, 2, 5}) {
    const WorkerCount workers(count, {.eager = true});
    const Cores cores = peel(graph.view(), 0, never);
    REQUIRE(cores.order.size() == graph.view().size());
    CHECK(cores.by_vertex(graph.view().size()) == coreness);
    const OrientedGraph oriented(graph.view(), cores.order, never);
    std::size_t too_long = 0;
    for (Vertex rank = 0; rank < oriented.size(); ++rank)
      too_long += oriented.later(rank).size() > cores.coreness[rank] ? 1 : 0;
    CHECK(too_long == 0);
    const RankColours colours(oriented, never);
    CHECK(miscoloured(oriented, colours) == 0);
    CHECK(colours.count == 70);
  }
}

}  // namespace
