// Each method of the analysis by itself, against brute force. A method is given a floor just below the
// optimum, so that a bound or a rule that is off by one loses the answer.
#include <doctest/doctest.h>

#include <bit>
#include <limits>

#include "lazymc/dense/analysis/portfolio.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::analysis;
using namespace lazymc::testing;

Weight heaviest(const ConflictGraph& graph, Subset candidates) {
  const Vertex vertex = candidates.first();
  if (vertex == no_vertex) return 0;
  candidates.remove(vertex);
  Subset with = candidates;
  with.intersect(graph.edges.row(vertex));
  const Weight taken = graph.weights[vertex] + heaviest(graph, with);
  return with.count() == candidates.count() ? taken : std::max(taken, heaviest(graph, candidates));
}

// Solves at most so many vertices, so that the method under test has to do the rest.
struct BruteKernel final : Kernel {
  Vertex most = 0;

  Answer search(const ConflictGraph& graph, const Subset& members, Weight floor, Work, Work& work) override {
    work += 1000;
    if (members.count() > most) return {false, {}};
    Answer answer{true, {}};
    Subset left = members;
    for (Weight rest = heaviest(graph, left); rest > floor || (rest > 0 && !answer.clique.empty());) {
      const Vertex vertex = left.first();
      left.remove(vertex);
      if (heaviest(graph, left) == rest) continue;
      answer.clique.push_back(vertex);
      left.intersect(graph.edges.row(vertex));
      if ((rest -= graph.weights[vertex]) == 0) break;
    }
    return answer;
  }
};

struct Bench {
  BruteKernel kernel;
  Arena arena;
  Statistics stats;
  Cancellation stop;
  std::mutex mutex;
  std::unique_lock<std::mutex> lock{mutex};
  Effort effort{kernel, arena, stats, stop, lock};
  DenseOptions options;
};

// Ones, a few values with many ties, any values, and three kinds that floating point cannot tell apart.
Weight random_weight(int kind, std::mt19937_64& random) {
  const auto small = static_cast<Weight>(random() % 3);
  switch (kind % 6) {
    case 0:
      return 1;
    case 1:
      return 1 + small;
    case 2:
      return 1 + static_cast<Weight>(random() % 1000);
    case 3:
      return (Weight{1} << 36) + (static_cast<Weight>(random() % 2) << 24) + small;
    case 4:
      return (Weight{1} << 57) + small;
    default:
      return random() % 2 == 0 ? 1 + small : (Weight{1} << 57) - small;
  }
}

// Bids on a few items each, any conflicts at all, or conflicts that a rotation keeps.
ConflictGraph random_graph(int round, std::mt19937_64& random) {
  const auto size = static_cast<Vertex>(10 + (random() % 21));
  const int shape = round / 6 % 3;
  Arena arena;
  const BitMatrix matrix = random_matrix(size, shape == 1 ? 0.8 : 0, random, arena);
  std::vector<Weight> weights;
  std::vector<Word> items;
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    weights.push_back(shape == 2 && vertex >= 2 ? weights[vertex - 2] : random_weight(round, random));
    items.push_back(bit_of(random() % 15) | bit_of(random() % 15) | bit_of(random() % 40));
  }
  const Word steps = random() | random();
  for (Vertex from = 0; from < size; ++from)
    for (Vertex to = 0; to < from; ++to)
      if (shape == 0 ? (items[from] & items[to]) == 0
                     : shape == 2 && test_bit(&steps, std::min(from - to, size - from + to)))
        matrix.connect(from, to);
  return {matrix, all_of(matrix, arena), weights.data()};
}

// Runs the tree that make(problem) gives, in short steps, from no clique and from just below the optimum.
template <class Make>
void check_trees(Bench& bench, int rounds, Make make) {
  std::mt19937_64 random(7);
  for (int round = 0; round < 2 * rounds; ++round) {
    Problem problem{random_graph(round / 2, random), bench.options};
    const Weight optimum = heaviest(problem.graph, problem.graph.all());
    problem.best.to_beat = round % 2 == 0 ? 0 : optimum - 1;
    Tree tree(problem, make(problem));
    while (!problem.is_settled()) {
      tree.step(bench.effort.work + (tree.has_bound() ? 500'000 : 3'000), bench.effort);
      REQUIRE(problem.ceiling() >= optimum);
    }
    CHECK(is_clique(problem.graph.edges, problem.best.clique));
    CHECK(problem.graph.weight_of(problem.best.clique) == optimum);
  }
}

template <class Solver>
void check_linear_trees(Bench& bench, int rounds) {
  std::optional<ConflictCover> cover;
  check_trees(bench, rounds, [&](const Problem& problem) {
    for (cover.emplace(problem.graph); !cover->is_complete();) cover->step(bench.effort.work);
    return std::make_unique<LinearRelaxation<Solver>>(problem.graph, cover->sets());
  });
}

TEST_CASE("the linear relaxation finds the optimum, with and without each of its aids") {
  for (int off = 0; off < 5; ++off) {
    Bench bench;
    bench.options.cuts = off != 1 && off != 4;
    bench.options.symmetry = off != 2 && off != 4;
    bench.kernel.most = off == 3 ? 0 : 6;
    check_linear_trees<linear::Simplex>(bench, 180);
    CHECK((bench.stats.cuts > 0) == bench.options.cuts);
    CHECK((bench.stats.symmetric_vertices > 0) == bench.options.symmetry);
    CHECK(bench.stats.relaxation_nodes > 360);
  }
}

// Spoils a share of all that the simplex method reports.
struct GarbageSolver : linear::Simplex {
  using Simplex::Simplex;
  static inline std::mt19937_64 random{8};

  static double spoil(double number) {
    constexpr double bad[] = {0,      -1,    0.5,      1e18,
                              -1e300, 1e300, HUGE_VAL, std::numeric_limits<double>::quiet_NaN()};
    const auto dice = random() % 32;
    return dice < 8 ? bad[dice] : dice < 12 ? number * 0.999 : number;
  }

  double dual(std::size_t row) const { return spoil(Simplex::dual(row)); }
  double objective() const { return spoil(Simplex::objective()); }
  std::vector<double> solution() const {
    std::vector<double> values = Simplex::solution();
    std::ranges::transform(values, values.begin(), spoil);
    return values;
  }
  Status solve(double cutoff, Work end, Work& work, std::uint64_t& pivots) {
    if (random() % 8 == 0) restart();
    if (random() % 4 == 0) return random() % 2 == 0 ? Status::optimal : Status::cut_off;
    return Simplex::solve(cutoff, end, work, pivots);
  }
};

TEST_CASE("a simplex method that reports garbage costs nodes, and never the answer") {
  Bench sound, faulty;
  check_linear_trees<linear::Simplex>(sound, 72);
  check_linear_trees<GarbageSolver>(faulty, 72);
  CHECK(faulty.stats.relaxation_nodes > 2 * sound.stats.relaxation_nodes);
}

TEST_CASE("refinement closes a gap of one unit among weights that doubles cannot tell apart") {
  // Conflicts along a path, for which the programme has a whole optimum.
  std::mt19937_64 random(9);
  Arena arena;
  const BitMatrix matrix = random_matrix(41, 0, random, arena);
  std::vector<Weight> weights;
  for (Vertex from = 0; from < matrix.size; ++from) {
    weights.push_back((Weight{from == 0 ? 0 : 1} << 57) + 1 + static_cast<Weight>(random() % 5));
    for (Vertex to = 0; to + 1 < from; ++to) matrix.connect(from, to);
  }
  Bench bench;
  Problem problem{ConflictGraph(matrix, all_of(matrix, arena), weights.data()), bench.options};
  const SetList none;
  Weight &best = problem.best.to_beat = 0, without_last = 0;
  for (const Weight weight : weights)
    without_last = std::exchange(best, std::max(best, without_last + weight));
  Tree(problem, std::make_unique<LinearRelaxation<>>(problem.graph, none)).step(no_budget / 2, bench.effort);
  CHECK(problem.is_settled());
  CHECK(bench.stats.relaxation_nodes == 1);
}

TEST_CASE("the cluster bound finds the optimum, whatever the clusters") {
  for (const bool by_louvain : {true, false}) {
    Bench bench;
    bench.kernel.most = 30;
    std::vector<Subset> clusters;
    check_trees(bench, 72, [&](const Problem& problem) {
      const ConflictGraph& graph = problem.graph;
      clusters.assign(by_louvain ? 0 : 4, graph.none());
      for (Vertex vertex = 0; vertex < graph.size() && !by_louvain; ++vertex)
        clusters[vertex % 4].add(vertex);
      if (by_louvain)
        for (const auto& members : conflict_clusters(graph, bench.effort.work))
          clusters.push_back(graph.subset(members));
      // Without this the kernel, which must be able to solve a cluster, would be given the whole graph.
      bench.kernel.most = 0;
      for (const Subset& cluster : clusters) bench.kernel.most = std::max(bench.kernel.most, cluster.count());
      return std::make_unique<ClusterRelaxation>(graph, clusters);
    });
    CHECK(bench.stats.cluster_bounds > 300);
  }
}

TEST_CASE("a tree that is given open nodes finds the best clique of those") {
  std::mt19937_64 random(10);
  Bench bench;
  const SetList none;
  for (int round = 0; round < 108; ++round) {
    Problem problem{random_graph(round, random), bench.options};
    const ConflictGraph& graph = problem.graph;
    Weight best = 0;
    for (int count = 0; count < 3; ++count) {
      Node& node = problem.starts.emplace_back(Node{{}, 0, graph.all()});
      node.take(graph, random() % graph.size());
      node.candidates.remove(random() % graph.size());
      best = std::max(best, node.held + heaviest(graph, node.candidates));
    }
    problem.best.to_beat = best - 1;
    for (Tree tree(problem, std::make_unique<LinearRelaxation<>>(graph, none)); !problem.is_settled();)
      tree.step(bench.effort.work + longest_turn, bench.effort);
    CHECK(is_clique(graph.edges, problem.best.clique));
    CHECK(problem.best.weight >= best);
  }
}

TEST_CASE("domination and components keep the optimum") {
  std::mt19937_64 random(11);
  std::size_t dropped = 0, splits = 0;
  for (int round = 0; round < 180; ++round) {
    const ConflictGraph graph = random_graph(round, random);
    Subset left = graph.all();
    dropped += drop_dominated(graph, left, Cancellation());
    const SetList components = conflict_components(graph, left);
    splits += components.size() - 1;
    Weight sum = 0;
    for (const auto& component : components) sum += heaviest(graph, graph.subset(component));
    CHECK(sum == heaviest(graph, graph.all()));
    CHECK(colouring_bound(graph) >= sum);
  }
  CHECK(dropped > 200);
  CHECK(splits > 100);
}

TEST_CASE("the vertices of an orbit are in equally heavy cliques, and a rotation is found") {
  std::mt19937_64 random(12);
  for (int round = 0; round < 180; ++round) {
    const ConflictGraph graph = random_graph(round, random);
    Work work = 0;
    const Orbits orbits(graph, graph.all(), work);
    const auto through = [&](Vertex vertex) {
      return graph.weights[vertex] + heaviest(graph, Subset(graph.edges.row(vertex), graph.words()));
    };
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
      CHECK(through(vertex) == through(orbits.leader_of(vertex)));
    if (round % 18 == 12) CHECK(orbits.size_of(0) == graph.size());
  }
}

TEST_CASE("a transversal is found exactly when a clique meets every class") {
  std::mt19937_64 random(13);
  int found = 0;
  for (int round = 0; round < 200; ++round) {
    Arena arena;
    const Vertex count = 1 + (round % 7), each = 1 + (round % 4);
    const BitMatrix matrix = random_matrix(count * each, 0, random, arena);
    Partition classes(count);
    for (Vertex from = 0; from < matrix.size; ++from) {
      classes[from % count].push_back(from);
      for (Vertex to = 0; to < from; ++to)
        if (from % count != to % count && random() % 10 < 6) matrix.connect(from, to);
    }
    const ConflictGraph graph(matrix, all_of(matrix, arena), nullptr);
    TransversalSearch search(graph, classes);
    Work work = 0;
    std::uint64_t nodes = 0;
    auto status = TransversalSearch::Status::unfinished;
    while (status == TransversalSearch::Status::unfinished) status = search.run(work + 1, work, nodes);
    REQUIRE((status == TransversalSearch::Status::found) == (heaviest(graph, graph.all()) == count));
    if (status == TransversalSearch::Status::none) continue;
    CHECK(is_clique(matrix, {search.clique().begin(), search.clique().end()}));
    ++found;
  }
  CHECK((found > 50 && found < 170));
}

TEST_CASE("the ceilings, the plain search and the sparse search each reach the optimum from just below it") {
  std::mt19937_64 random(14);
  Bench bench;
  bench.kernel.most = 30;
  for (int round = 0; round < 162; ++round) {
    Problem problem{random_graph(round / 3, random), bench.options};
    const Weight optimum = heaviest(problem.graph, problem.graph.all());
    problem.best.to_beat = optimum - 1;
    problem.plain_bound = colouring_bound(problem.graph);
    std::unique_ptr<Method> method = std::make_unique<Ceilings>(problem);
    if (round % 3 == 1) method = std::make_unique<PlainSearch>(problem);
    if (round % 3 == 2) method = std::make_unique<SparseSearch>(problem);
    while (!problem.is_settled()) {
      method->step(bench.effort.work + (100 * longest_turn), bench.effort);
      REQUIRE(problem.ceiling() >= optimum);
    }
    CHECK(problem.graph.weight_of(problem.best.clique) == optimum);
  }
}

}  // namespace
