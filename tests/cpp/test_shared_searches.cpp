// Whole searches on four workers, so that ThreadSanitizer follows them: through the analysis, through the
// trees that leave its lock and take it again, and through the search for an independent set.
#include <doctest/doctest.h>

#include <thread>

#include "lazymc/maximum/independent.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

class Forcing {
 public:
  explicit Forcing(Forced method) { forced_method = method; }
  ~Forcing() { forced_method = Forced::none; }
};

// In slices, each of which stops all workers wherever they are. One worker with no forced method gives the
// value to compare with. Returns the counters.
template <class Make>
Statistics check_shared(Forced method, Make make) {
  Control whole;
  auto alone = make();
  REQUIRE(run_to_end(alone, whole));
  const Forcing forcing(method);
  const WorkerCount workers(4, {.eager = true});
  auto search = make();
  Plan plan = search.plan(whole);
  if (!plan.work.empty()) search.adopt(plan.order, whole);
  for (std::int64_t allowance = 500'000; !plan.work.empty(); allowance *= 4) {
    Control slice;
    slice.set_work_limit(allowance);
    plan.work = search.search(std::move(plan.work), slice);
  }
  CHECK(search.incumbent().value() == alone.incumbent().value());
  return search.statistics();
}

std::vector<Weight> random_weights(std::size_t size, std::mt19937_64& random) {
  std::vector<Weight> weights(size);
  for (Weight& weight : weights) weight = 1 + static_cast<Weight>(random() % 50);
  return weights;
}

TEST_CASE("workers take turns at each method of the analysis, beside the plain search") {
  std::mt19937_64 random(1);
  for (const Forced method : {Forced::analysis, Forced::sparse, Forced::linear, Forced::clusters,
                              Forced::classes, Forced::kernel, Forced::walk, Forced::ceilings}) {
    CAPTURE(method);
    Arena arena;
    const Csr graph = rows_of(random_matrix(50, 0.8, random, arena));
    const std::vector<Weight> weights = random_weights(50, random);
    check_shared(method, [&] { return LazyMc(graph.view(), Options()); });
    check_shared(method, [&] { return WeightedSearch(graph.view(), weights); });
  }
}

// With no plain search to finish first, the workers meet in the dives and probes, which run without the lock.
TEST_CASE("workers share the trees and the probes of the analysis") {
  std::mt19937_64 random(4);
  Arena arena;
  const Csr graph = rows_of(random_matrix(72, 0.8, random, arena));
  const std::vector<Weight> weights = random_weights(72, random);
  std::vector<Vertex> order(72);
  std::iota(order.begin(), order.end(), 0);
  Control control;
  WeightedSearch alone(graph.view(), weights);
  REQUIRE(run_to_end(alone, control));
  Statistics total;
  for (const Forced method : {Forced::linear, Forced::clusters, Forced::kernel, Forced::ceilings}) {
    const Forcing forcing(method);
    Incumbent best;
    CoreAnalysis shared(CoreAnalysis::core_of(graph.view(), order, weights.data()), best, DenseOptions());
    std::vector<Statistics> stats(4);
    {
      std::vector<std::jthread> workers;
      for (Statistics& own : stats)
        workers.emplace_back([&] {
          while (!shared.has_proved()) shared.run_alone<analysis::WeightedKernel>(2'400'000, own, control);
        });
    }
    for (const Statistics& own : stats) total += own;
    CHECK(best.value() == alone.incumbent().value());
  }
  CHECK(total.relaxation_nodes > 2);
  CHECK(total.cluster_bounds > 10);
  CHECK(total.ceiling_probes > 1);
}

TEST_CASE("workers share a symmetric weighted graph along its orbits") {
  std::mt19937_64 random(2);
  Arena arena;
  const BitMatrix matrix = random_matrix(70, 0, random, arena);
  const Word steps = random() | random();
  for (Vertex from = 0; from < matrix.size; ++from)
    for (Vertex to = 0; to < from; ++to)
      if (test_bit(&steps, std::min(from - to, matrix.size - from + to))) matrix.connect(from, to);
  const Csr graph = rows_of(matrix);
  const std::vector<Weight> weights(matrix.size, 7);
  CHECK(check_shared(Forced::orbits, [&] {
          return WeightedSearch(graph.view(), weights);
        }).symmetric_vertices > 0);
}

TEST_CASE("workers share the search for an independent set, with its local search beside it") {
  std::mt19937_64 random(3);
  Statistics total;
  for (const Forced method :
       {Forced::branching, Forced::complement, Forced::transversal, Forced::sparse_walk}) {
    CAPTURE(method);
    Arena arena;
    const Csr graph = rows_of(random_matrix(70, 0.16, random, arena));
    const std::vector<Weight> weights = random_weights(70, random);
    total += check_shared(method, [&] { return IndependentSearch(graph.view()); });
    total += check_shared(method, [&] { return IndependentSearch(graph.view(), weights); });
  }
  CHECK(total.nodes > 100);
}

}  // namespace
