// Each rule by itself: it must fire often, keep the optimum, and lift a best set of its kernel to a best set.
#include <functional>

#include "lazymc/structure/sparse/branch_and_reduce.hpp"
#include "sparse_support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::sparse;
using namespace lazymc::testing;

const Cancellation never;
constexpr Weight huge = INT64_MAX / 20;

void check_lifting(const Problem& problem, ShrinkingGraph&& graph) {
  Meter meter(never);
  Kernel kernel(std::move(graph), meter);
  const Weight optimum = heaviest_set(problem);
  CHECK(has_no_edge(problem.graph, kernel.lifted()));
  for (const Part& part : kernel.parts) kernel.choose_all(part, Choice::open);
  const std::vector<Choice> decided = kernel.lifting.replay();
  Weight value = kernel.gained;
  for (const Part& part : kernel.parts) {
    std::vector<Vertex> set;
    value += heaviest_set(part.problem(), &set);
    kernel.choose_all(part, Choice::out);
    kernel.choose(part, set, Choice::in);
  }
  CHECK(value == optimum);
  CHECK(has_no_edge(problem.graph, kernel.lifted()));
  CHECK(problem.weight_of(kernel.lifted()) == optimum);
  CHECK(std::ranges::equal(decided, kernel.lifting.replay(),
                           [](Choice early, Choice late) { return early == Choice::open || early == late; }));
}

// The rule is tried at each vertex of small graphs with these mean degrees, and says whether it fired.
void check_rule(std::initializer_list<double> degrees,
                const std::function<bool(ShrinkingGraph&, Vertex, Meter&)>& rule, bool bipartite = false) {
  std::mt19937_64 random(1);
  for (const Weight most : {Weight{0}, Weight{3}, Weight{50}, huge}) {
    int fired = 0;
    for (int round = 0; round < 150; ++round)
      for (const double degree : degrees) {
        const Part part = random_problem(12, degree, most == 3 ? 0 : 1, most, random, bipartite);
        Meter meter(never);
        ShrinkingGraph graph(part.problem(), meter);
        for (Vertex vertex = 0; vertex < 12; ++vertex)
          if (graph.has(vertex) && rule(graph, vertex, meter)) ++fired;
        check_lifting(part.problem(), std::move(graph));
      }
    CAPTURE(most);
    CHECK(fired >= 10);
  }
}

bool is_triangle(ShrinkingGraph& graph, Vertex vertex) {
  return graph.adjacent(graph.neighbours(vertex)[0], graph.neighbours(vertex)[1]);
}

TEST_CASE("a vertex with one neighbour at most is reduced") {
  check_rule({2}, [](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    return graph.degree(vertex) < 2 && reduce_low_degree(graph, vertex, meter);
  });
}

TEST_CASE("the tip of a triangle is reduced") {
  check_rule({4}, [](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    return graph.degree(vertex) == 2 && is_triangle(graph, vertex) && reduce_low_degree(graph, vertex, meter);
  });
}

TEST_CASE("a vertex between two others is folded") {
  check_rule({3}, [](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    const Vertex before = graph.left();
    return graph.degree(vertex) == 2 && !is_triangle(graph, vertex) &&
           reduce_low_degree(graph, vertex, meter) && graph.left() == before - 2;
  });
}

TEST_CASE("dominated and unconfined vertices are removed") {
  check_rule({3, 5, 8}, [](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    if (!Confinement().is_unconfined(graph, vertex, meter)) return false;
    graph.remove(vertex);
    return true;
  });
}

TEST_CASE("twins are merged") {
  const auto merge = [](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    Struction struction;
    struction.edge_allowance = 1000;
    return struction.merge_twin(graph, vertex, meter);
  };
  check_rule({6, 7}, merge, true);
  check_rule({2, 2.5, 2.5, 3, 3, 3, 3.5, 3.5, 4}, merge);
}

TEST_CASE("funnels and other structions replace a neighbourhood by its rivals") {
  for (const Vertex growth : {0, 3})
    check_rule({4, 7}, [growth](ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
      Struction struction;
      struction.edge_allowance = 1000;
      const Vertex end = graph.end();
      return graph.degree(vertex) > 2 && struction.apply(graph, vertex, meter, growth) && graph.end() > end;
    });
}

TEST_CASE("the relaxation takes a crown") {
  check_rule({2, 3, 4}, [](ShrinkingGraph& graph, Vertex /*unused*/, Meter& meter) {
    return reduce_by_relaxation(graph, meter);
  });
}

TEST_CASE("the relaxation alone settles a bipartite graph") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 600; ++round) {
    const Part part = random_problem(20, 3 + (round % 8), 1, round % 3 * 4, random, true);
    Meter meter(never);
    ShrinkingGraph graph(part.problem(), meter);
    reduce_by_relaxation(graph, meter);
    CHECK(graph.left() == 0);
    check_lifting(part.problem(), std::move(graph));
  }
}

TEST_CASE("all the rules together, and the blow-up with its undoing, keep the optimum") {
  std::mt19937_64 random(3);
  int blown_away = 0;
  for (int round = 0; round < 400; ++round) {
    const Part part = random_problem(28, 4 + (round % 7), 1, round % 4, random);
    Meter meter(never);
    ShrinkingGraph graph(part.problem(), meter);
    Reducer reducer(graph, part.problem(), meter);
    reducer.reduce_fully();
    const Vertex before = graph.left();
    if (graph.weighted()) reducer.blow_up();
    blown_away += graph.left() < before ? 1 : 0;
    check_lifting(part.problem(), std::move(graph));
  }
  CHECK(blown_away >= 10);
}

TEST_CASE("some best set has a vertex, or has neither it nor its mirrors") {
  std::mt19937_64 random(4);
  std::size_t mirrors = 0;
  for (int round = 0; round < 1000; ++round) {
    const Part part = random_problem(12, 5, 0, 0, random);
    Meter meter(never);
    ShrinkingGraph graph(part.problem(), meter);
    Word without = bit_of(12) - 2;
    Word with = without;
    for (const Vertex mirror : mirrors_of(graph, 0)) without ^= bit_of(mirror), ++mirrors;
    for (const Vertex other : graph.neighbours(0)) with ^= bit_of(other);
    CHECK(std::max(heaviest_set(part.problem(), without), 1 + heaviest_set(part.problem(), with)) ==
          heaviest_set(part.problem()));
  }
  CHECK(mirrors > 100);
}

TEST_CASE("branch and reduce beats a floor that has risen, and is not content with a tight bound") {
  std::mt19937_64 random(6);
  for (int round = 0; round < 200; ++round) {
    const Part part = random_problem(30, 9, 1, round % 2 * 3, random);
    const Weight optimum = heaviest_set(part.problem());
    Meter meter(never);
    BranchAndReduce search(meter);
    search.rising_floor = [&] { return optimum - 1; };
    search.dense = [](const Problem& left, Weight, Meter&) { return Found{{}, 0, heaviest_set(left)}; };
    CHECK(search.solve(part.problem(), 0).value == optimum);
  }
}

TEST_CASE("a part that is left one unit short of its bound stays open") {
  std::mt19937_64 random(7);
  int left_short = 0;
  for (int round = 0; round < 100; ++round) {
    const Part part = random_problem(30, 10, 0, 0, random);
    const Problem problem = part.problem();
    Meter meter(never);
    Kernel kernel = kernel_of(problem, meter);
    BranchAndReduce search(meter);
    search.dense = [&](const Problem& left, Weight, Meter&) {
      std::vector<Vertex> set;
      const Weight optimum = heaviest_set(left, &set);
      set.pop_back();
      meter.stop();
      ++left_short;
      return Found{set, optimum - 1, optimum};
    };
    search.solve(problem, kernel, 0);
    const Piece piece = kernel.narrowed(problem.graph);
    Word open = 0;
    for (const Vertex vertex : piece.candidates) open |= bit_of(vertex);
    CHECK(problem.weight_of(piece.chosen) + heaviest_set(problem, open) == heaviest_set(problem));
  }
  CHECK(left_short >= 10);
}

TEST_CASE("branch and reduce beats the floor if any set does, and its bound holds wherever it is stopped") {
  std::mt19937_64 random(5);
  std::uint64_t nodes = 0;
  for (int round = 0; round < 300; ++round) {
    const Weight most = round % 3 == 2 ? INT64_MAX / 50 : round % 3 * 5;
    const Part part = random_problem(30 + (round % 17), 7 + (round % 8), 1, most, random);
    const Weight optimum = heaviest_set(part.problem());
    const Weight floor = round % 4 == 0 ? -1 : optimum - (round % 2);
    Meter meter(never, round % 5 == 0 ? 1000 * round : Meter::unlimited);
    BranchAndReduce search(meter);
    const Found found = search.solve(part.problem(), floor);
    nodes += search.nodes;
    CHECK(has_no_edge(part.rows.view(), found.set));
    CHECK(part.problem().weight_of(found.set) == found.value);
    CHECK(found.bound >= optimum);
    if (meter.stopped()) continue;
    CHECK(found.bound == optimum);
    if (floor < optimum) CHECK(found.value == optimum);
  }
  CHECK(nodes > 300);
}

}  // namespace
