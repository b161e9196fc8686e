#include "lazymc/maximum/independent.hpp"
#include "sparse_support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::sparse;
using namespace lazymc::testing;

const Cancellation never;

struct Case {
  Part whole;
  Weight optimum = 0;
};

// The disjoint union of random graphs.
Case union_of(int count, Vertex size, double degree, Weight most, std::mt19937_64& random) {
  Case made;
  for (Vertex first = 0; count-- > 0; first += size) {
    const Part part = random_problem(size, degree, 1, most, random);
    made.optimum += heaviest_set(part.problem());
    for (Vertex vertex = 0; vertex < size; ++vertex) {
      for (const Vertex other : part.rows.view().neighbours(vertex))
        made.whole.rows.neighbours.push_back(first + other);
      made.whole.rows.offsets.push_back(made.whole.rows.neighbours.size());
    }
    made.whole.weights.insert(made.whole.weights.end(), part.weights.begin(), part.weights.end());
  }
  return made;
}

TEST_CASE("peeling keeps the optimum") {
  std::mt19937_64 random(1);
  std::size_t taken = 0;
  for (int round = 0; round < 600; ++round) {
    const Part part = random_problem(10, 1 + (round % 8), 0, round % 3 * 2, random);
    Meter meter(never);
    const Peeling peeling(part.problem(), meter);
    std::vector<Vertex> set;
    const Part rest = induce(part.problem(), peeling.left, {});
    heaviest_set(rest.problem(), &set);
    set = joined(renamed(set, rest.ids), peeling.taken);
    CHECK(has_no_edge(part.rows.view(), set));
    CHECK(part.problem().weight_of(set) == heaviest_set(part.problem()));
    taken += peeling.taken.size();
  }
  CHECK(taken > 600);
}

TEST_CASE("each local search comes within 2% of the optimum of a small graph") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 12; ++round) {
    const Case made = union_of(1, 30, 8, round % 2 * 100, random);
    const Problem problem = made.whole.problem();
    Meter meter(never);
    Annealing annealing(problem);
    annealing.advance(100'000'000, made.optimum, meter);
    EdgeWeighting weighting(problem, {});
    weighting.advance(2'000'000, meter);
    for (const auto& set : {annealing.best().vertices(), weighting.best().vertices(),
                            sparse::Walker(problem, meter).advance(2'000'000, meter).value()}) {
      CHECK(has_no_edge(problem.graph, set));
      CHECK(problem.weight_of(set) >= made.optimum - (made.optimum / 50));
    }
  }
}

TEST_CASE("the check of an answer refuses an edge and a repeated vertex") {
  const Csr path{{0, 1, 3, 4}, {1, 0, 2, 1}};
  CHECK(is_independent(path.view(), std::vector<Vertex>{2, 0}));
  CHECK(!is_independent(path.view(), std::vector<Vertex>{2, 1}));
  CHECK(!is_independent(path.view(), std::vector<Vertex>{0, 0}));
}

TEST_CASE("the clique solvers beat a floor just below a dense component's optimum") {
  std::mt19937_64 random(6);
  for (int round = 0; round < 40; ++round) {
    const Part part = random_problem(30, 12, 1, round % 2 * 5, random);
    const Weight optimum = heaviest_set(part.problem());
    const Cancellation never;
    Meter meter(never);
    CHECK(solve_if_dense(part.problem(), optimum - 1, meter).value_or(Found()).value == optimum);
  }
}

TEST_CASE("each copy of the edges looks at the clock, and a stop there leaves a valid bound") {
  std::mt19937_64 random(5);
  const Part part = random_problem(600, 500, 1, 9, random);
  const Problem problem = part.problem();
  std::vector<Vertex> all(600), places(600, no_vertex);
  std::iota(all.begin(), all.end(), 0);
  Cancellation stop;
  stop.cancel();

  Meter meter(stop);
  ShrinkingGraph graph(problem, meter);
  CHECK(meter.stopped());
  CHECK(graph.degree(599) == 0);
  const Kernel kernel(std::move(graph), meter);
  CHECK(!kernel.complete);
  CHECK(kernel.gained + kernel.total_weight == problem.total_weight());

  CHECK_THROWS_AS(induce(problem, all, places, stop), Stopped);
  CHECK(std::ranges::count(places, no_vertex) == 600);
  CHECK_THROWS_AS(Agenda(problem.graph, {Piece{{}, all}}, stop), Stopped);
  Meter unused(stop);
  CHECK(solve_if_dense(problem, 0, unused).value_or(Found()).bound == problem.total_weight());
}

TEST_CASE("a core searched in slices, by one search or by new ones on shares of it, gives the optimum") {
  std::mt19937_64 random(3);
  const WorkerCount workers(2);
  int slices = 0;
  for (int round = 0; round < 48; ++round) {
    const Case made = union_of(1 + (round % 3), 50, round % 4 < 2 ? 5.8 : 16, round % 2 * 9, random);
    const Problem problem = made.whole.problem();
    std::vector<Piece> pieces(1);
    pieces[0].candidates.resize(problem.graph.size());
    std::iota(pieces[0].candidates.begin(), pieces[0].candidates.end(), 0);
    Weight best = 0;
    std::optional<CoreSearch> search;
    for (std::int64_t work = 1; !pieces.empty(); work += 2000, ++slices) {
      const bool shares = round >= 32;
      std::vector<Piece> task(shares ? pieces.end() - 1 : pieces.begin(), pieces.end());
      pieces.resize(pieces.size() - task.size());
      if (!search || round >= 16 || !search->fits(task))
        search.emplace(problem, task, std::vector<Vertex>(), Cancellation());
      search->is_shared = shares;
      search->report = [&](const std::vector<Vertex>& set) {
        CHECK(has_no_edge(problem.graph, set));
        best = std::max(best, problem.weight_of(set));
      };
      Control control;
      control.set_work_limit(work);
      std::ranges::move(search->search(std::move(task), best, control), std::back_inserter(pieces));
    }
    CHECK(best == made.optimum);
  }
  CHECK(slices > 80);
}

TEST_CASE("a worker whose own first pass leaves another core still completes the planner's") {
  std::mt19937_64 random(4);
  const Case made = union_of(2, 30, 6, 9, random);
  IndependentSearch search(made.whole.rows.view(), made.whole.weights);
  std::vector<Vertex> core(30);
  std::iota(core.rbegin(), core.rend(), 30);
  Control control;
  search.adopt(core, control);
  search.incumbent().restart(0);
  std::iota(core.begin(), core.end(), 0);
  CHECK(search.search({{}, {Piece{{}, core}}}, control).empty());
  CHECK(search.incumbent().value() == made.optimum);
  CHECK(has_no_edge(made.whole.rows.view(), search.incumbent().clique()));
}

}  // namespace
