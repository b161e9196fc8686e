#include <doctest/doctest.h>

#include "lazymc/structure/twins.hpp"
#include "support.hpp"

using namespace lazymc;

TEST_CASE("two vertices are in one class exactly when all others see them alike") {
  std::mt19937_64 random(1);
  for (unsigned round = 0; round < 400; ++round) {
    Arena arena;
    const BitMatrix matrix = testing::random_matrix(round % 9, (round % 11) / 10.0, random, arena);
    const Twins twins = find_twins(testing::rows_of(matrix).view(), {});
    for (Vertex one = 0; one < matrix.size; ++one) {
      const Vertex own = twins.class_of[one];
      CHECK(twins.sizes[own] == std::ranges::count(twins.class_of, own));
      CHECK(twins.leaders[own] == std::ranges::find(twins.class_of, own) - twins.class_of.begin());
      for (Vertex other = 0; other < one; ++other) {
        const bool alike = ((*matrix.row(one) ^ *matrix.row(other)) & ~bit_of(one) & ~bit_of(other)) == 0;
        CHECK((twins.class_of[other] == own) == alike);
        if (alike) CHECK((twins.adjacent[own] != 0) == matrix.adjacent(one, other));
      }
    }
  }
}
