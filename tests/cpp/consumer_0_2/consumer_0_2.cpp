// The program in the manual of release 0.2.0, extended to every call that its page lists. It may not change.
#include <iostream>
#include <lazymc/lazymc.hpp>
#include <set>
#include <source_location>
#include <span>
#include <stdexcept>
#include <vector>

namespace {
using Vertices = std::set<lazymc::Vertex>;
using Cliques = std::multiset<Vertices>;

int failures = 0;

void expect(bool holds, std::source_location place = std::source_location::current()) {
  if (holds) return;
  std::cerr << place.file_name() << ':' << place.line() << ": wrong value\n";
  ++failures;
}

Vertices set_of(std::span<const lazymc::Vertex> vertices) { return {vertices.begin(), vertices.end()}; }

bool proves(const lazymc::CliqueResult& result, int value) {
  return result.optimal() && result.value == value && result.upper_bound == value;
}

void find_maxima(lazymc::GraphView graph) {
  const auto paper = lazymc::max_clique(graph, {.switches = lazymc::Options::paper()});
  expect(proves(paper, 3) && set_of(paper.vertices) == Vertices{0, 1, 2});
  [[maybe_unused]] const auto stats = paper.stats;
  expect(set_of(lazymc::heuristic_clique(graph).vertices) == Vertices{0, 1, 2});
  const auto heaviest = lazymc::max_weight_clique(graph, {.weights = {1, 2, 3, 5}});
  expect(proves(heaviest, 8) && set_of(heaviest.vertices) == Vertices{2, 3});
  expect(proves(lazymc::max_distance_clique(graph, {.distance = 2}), 4));
  expect(proves(lazymc::max_independent_set(graph), 2));
  const auto apart = lazymc::max_independent_set(graph, {.weights = {1, 2, 3, 5}});
  expect(proves(apart, 7) && set_of(apart.vertices) == Vertices{1, 3});
}

void count(lazymc::GraphView graph) {
  expect(lazymc::count_cliques(graph, {.sizes = {3, 5}}).value().by_size.at(3).to_string() == "1");
  const auto maximal = lazymc::count_maximal_cliques(graph).value().by_size;
  expect(maximal.at(2).to_string() == "1" && maximal.at(3).to_string() == "1");
  expect(lazymc::k_clique_counts_by_vertex(graph, {.k = 3}).value().by_vertex ==
         std::vector<lazymc::Natural>{1, 1, 1, 0});
  expect(lazymc::clique_numbers(graph).value().by_vertex == std::vector<lazymc::Vertex>{3, 3, 3, 2});
  expect(lazymc::core_numbers(graph).value().by_vertex == std::vector<lazymc::Vertex>{2, 2, 2, 1});
  const auto communities = lazymc::k_clique_communities(graph, {.k = 3}).value().communities;
  expect(communities.size() == 1 && set_of(communities.front()) == Vertices{0, 1, 2});
}

void list(lazymc::GraphView graph) {
  const auto into = [](Cliques& cliques) {
    return [&cliques](std::span<const lazymc::Vertex> clique) {
      cliques.insert(set_of(clique));
      return true;
    };
  };
  Cliques largest, maximal, pairs;
  expect(lazymc::all_max_cliques(graph, into(largest)) && largest == Cliques{{0, 1, 2}});
  expect(lazymc::maximal_cliques(graph, {}, into(maximal)) && maximal == Cliques{{0, 1, 2}, {2, 3}});
  expect(lazymc::k_cliques(graph, {.sizes = {2, 2}}, into(pairs)) &&
         pairs == Cliques{{0, 1}, {0, 2}, {1, 2}, {2, 3}});
  expect(!lazymc::maximal_cliques(graph, {}, [](std::span<const lazymc::Vertex>) { return false; }));
}

void limit_and_refuse(lazymc::GraphView graph) {
  lazymc::Control control;
  expect(proves(lazymc::max_clique(graph, {}, {.threads = 2, .seconds = 60, .control = &control}), 3));
  lazymc::Control cancelled;
  cancelled.cancel();
  const auto stopped = lazymc::max_clique(graph, {}, {.control = &cancelled});
  expect(stopped.value <= 3 && stopped.upper_bound >= 3);

  bool refused = false;
  try {
    lazymc::max_weight_clique(graph, {.weights = {1}});
  } catch (const std::invalid_argument&) {
    refused = true;
  }
  expect(refused);
}
}  // namespace

int main() {
  lazymc::EdgeList edges;  // a triangle with a tail
  for (const auto [u, v] : {lazymc::Edge{0, 1}, {1, 2}, {2, 0}, {2, 3}}) edges.add(u, v);
  const lazymc::Csr graph = lazymc::build_graph(std::move(edges), 4).csr;
  const lazymc::CliqueResult best = lazymc::max_clique(graph.view(), {}, {.seconds = 60});
  std::cout << best.vertices.size() << " vertices, " << (best.optimal() ? "proved" : "not proved") << '\n';

  expect(proves(best, 3));
  find_maxima(graph.view());
  count(graph.view());
  list(graph.view());
  limit_and_refuse(graph.view());
  return failures == 0 ? 0 : 1;
}
