#include <doctest/doctest.h>

#include "lazymc/maximum/lazymc/bit_filters.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

// Each root is asked to beat one less than its largest clique, so a bound that is off by one loses that
// clique. The long rows of the last graph make neighbours share bits of a signature.
TEST_CASE("the filters keep a root's largest clique, with and without colours and signatures") {
  std::mt19937_64 random(3);
  const Cancellation never;
  for (const auto& [size, density] : {std::pair{40, 0.15}, {30, 0.7}, {700, 0.1}}) {
    Arena arena;
    const BitMatrix matrix = random_matrix(size, density, random, arena);
    const Csr rows = rows_of(matrix);
    const OrientedGraph graph(rows.view(), std::span(matrix.ids, matrix.size), never);
    const RankColours colours(graph, never);
    const Signatures signatures(graph, never);
    for (const RankColours* with_colours : {&colours, {}})
      for (const Signatures* with_signatures : {&signatures, {}}) {
        BitFilter filter(graph, with_colours, true, with_signatures);
        Statistics stats;
        std::size_t lost = 0;
        for (Vertex root = 0; root < graph.size(); ++root) {
          const auto best = clique_number(matrix, {graph.later(root).begin(), graph.later(root).end()});
          if (best == 0) continue;
          const std::span<const Vertex> kept = filter.candidates(root, static_cast<Vertex>(best), stats);
          lost += clique_number(matrix, {kept.begin(), kept.end()}) != best ? 1 : 0;
        }
        CHECK(lost == 0);
      }
  }
}

TEST_CASE("signatures name a leader whose neighbours share bits") {
  // Any 513 vertices have two with the same bit, so this clique has many such pairs.
  constexpr Vertex size = 600;
  const Cancellation never;
  Arena arena;
  std::mt19937_64 random(0);
  const BitMatrix complete = random_matrix(size, 1, random, arena);
  const Csr rows = rows_of(complete);
  const OrientedGraph graph(rows.view(), std::span(complete.ids, size), never);
  const Signatures signatures(graph, never);
  std::vector<Vertex> leaders;
  for (const Vertex root : {0, 300, 595}) {
    CHECK(signatures.find_leaders(root, size - root - 2, leaders, SIZE_MAX));
    CHECK(leaders == std::vector{root + 1});
  }
  CHECK(!signatures.find_leaders(0, 10, leaders));
}

}  // namespace
