// Two rules of the search for distance cliques, against their definitions.
#include <doctest/doctest.h>

#include "lazymc/dense/domination.hpp"
#include "lazymc/maximum/distance/boxes.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

TEST_CASE("the points of a box with one more than the most are crowded") {
  constexpr Vertex side = 3, extent = 10;
  std::mt19937_64 random(1);
  const Cancellation never;
  for (int round = 0; round < 100; ++round) {
    std::vector<CrowdedBoxes::Point> points(40, CrowdedBoxes::Point{});
    for (auto& point : points) point[0] = random() % extent, point[1] = random() % extent;
    std::vector<std::size_t> fullest;
    for (Vertex corner = 0; corner < extent * extent; ++corner) {
      std::vector<std::size_t> inside;
      for (std::size_t at = 0; at < points.size(); ++at)
        if (points[at][0] - (corner / extent) <= side && points[at][1] - (corner % extent) <= side)
          inside.push_back(at);
      if (inside.size() > fullest.size()) fullest = inside;
    }
    CrowdedBoxes boxes(side, never);
    const auto is_crowded = boxes.find(points, 40, fullest.size() - 1, 1'000'000);
    CHECK(std::ranges::all_of(fullest, [&](std::size_t at) { return is_crowded[at] != 0; }));
    CHECK(std::ranges::count(boxes.find(points, 40, fullest.size(), 1'000'000), 0) == 40);
  }
}

TEST_CASE("a vertex dominates just those whose neighbours it has, in every word of a row") {
  std::mt19937_64 random(2);
  Arena arena;
  const BitMatrix matrix = random_matrix(250, 0.008, random, arena);
  Domination domination(matrix);
  int wrong = 0;
  for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
    for (Vertex other = 0; other < matrix.size; ++other) {
      const auto is_near = [&](Vertex next) { return next == vertex || matrix.adjacent(vertex, next); };
      wrong += test_bit(domination.dominated_by(vertex), other) !=
               std::ranges::all_of(elements(matrix.row(other), matrix.words), is_near);
    }
  CHECK(wrong == 0);
}

}  // namespace
