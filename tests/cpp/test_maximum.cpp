#include <doctest/doctest.h>

#include "lazymc/maximum/distance.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

TEST_CASE("LazyMC finds the clique number under both presets and with each solver") {
  std::mt19937_64 random(1);
  const WorkerCount workers(2, {.eager = true});
  for (const auto& [size, density] : {std::pair{0, 0.0}, {25, 0.9}, {70, 0.5}, {140, 0.3}, {600, 0.04}}) {
    Arena arena;
    const BitMatrix matrix = random_matrix(size, density, random, arena);
    const Csr rows = rows_of(matrix);
    const std::size_t expected = clique_number(matrix, elements(all_of(matrix, arena), matrix.words));
    for (Options options : {Options(), Options::paper()})
      for (const double threshold : {0.0, 1.0}) {
        options.dense.density_threshold = threshold;
        LazyMc search(rows.view(), options);
        Control control;
        REQUIRE(run_to_end(search, control));
        CHECK(search.incumbent().clique().size() == expected);
        CHECK(is_clique(matrix, search.incumbent().clique()));
      }
  }
}

TEST_CASE("the power graph is the same whether it is held or built on demand") {
  std::mt19937_64 random(2);
  for (const auto& [size, density] : {std::pair{90, 0.04}, {700, 0.003}}) {
    Arena arena;
    const Csr rows = rows_of(random_matrix(size, density, random, arena));
    DistanceSearch held(rows.view(), 3, Options());
    DistanceSearch on_demand(rows.view(), 3, Options(), 0);
    Control control;
    REQUIRE(run_to_end(held, control));
    REQUIRE(run_to_end(on_demand, control));
    CHECK(held.incumbent().value() == on_demand.incumbent().value());
  }
}

}  // namespace
