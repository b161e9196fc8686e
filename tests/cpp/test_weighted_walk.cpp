#include <doctest/doctest.h>

#include "lazymc/dense/weighted_walk.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

TEST_CASE("the weighted walk keeps a true clique under penalties, and finds one among low degrees") {
  constexpr Vertex size = 500, planted = 28;
  std::mt19937_64 random(1);
  Arena arena;
  const BitMatrix graph = random_matrix(size, 0.72, random, arena);
  for (Vertex member = 0; member < planted; ++member)
    for (Vertex other = member + 1; other < size; ++other) {
      if (other < planted) graph.connect(member, other);
      if (other >= planted && random() % 10 == 0)
        reset_bit(graph.row(member), other), reset_bit(graph.row(other), member);
    }
  std::vector<Weight> weights(size);
  for (Weight& weight : weights) weight = 800 + static_cast<Weight>(random() % 200);
  const Weight wanted = std::accumulate(weights.begin(), weights.begin() + planted, Weight{0});
  WeightedWalk walk(graph, weights.data());
  int wrong = 0;
  while (walk.weight() < wanted && walk.moves() < 200'000) {
    walk.move();
    Weight sum = 0;
    for (const Vertex member : walk.clique()) sum += weights[member];
    wrong += sum != walk.weight() ||
             (walk.moves() % 16 == 0 && !is_clique(graph, {walk.clique().begin(), walk.clique().end()}));
  }
  CHECK(wrong == 0);
  CHECK(walk.weight() >= wanted);
}

}  // namespace
