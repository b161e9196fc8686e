// The checked build's own checks must be able to fail: each kind of faulty rule trips the wire, by name.
#include <doctest/doctest.h>

#include "lazymc/graph/audit.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

constexpr bool needs_checks = !is_checked_build;

// A path whose first four vertices are also a clique.
BitMatrix clique_with_tail(Vertex size, Arena& arena) {
  std::mt19937_64 random(1);
  const BitMatrix graph = random_matrix(size, 0, random, arena);
  for (Vertex vertex = 1; vertex < size; ++vertex)
    for (Vertex other = vertex < 4 ? 0 : vertex - 1; other < vertex; ++other) graph.connect(vertex, other);
  return graph;
}

template <class Rule>
std::string fault_of(Rule rule) {
  try {
    rule();
    return "";
  } catch (const InternalError& error) {
    return error.what();
  }
}

TEST_CASE("a bound that is one too low trips the wire" * doctest::skip(needs_checks)) {
  const std::vector<Vertex> optimum{0, 1, 2, 3};
  Arena arena;
  // The large graph is beyond brute force, and the small one needs no optimum.
  for (const auto& [size, tripwire] :
       {std::pair(200U, Tripwire(optimum, 4)), std::pair(20U, Tripwire({}, 0))}) {
    const BitMatrix graph = clique_with_tail(size, arena);
    const auto beating = [&](Weight value) {
      return audit_cliques(tripwire, graph, all_of(graph, arena), nullptr, nullptr, 0, value);
    };
    CHECK(fault_of([&] { beating(0).bounds("a bound", 4); }).empty());
    CHECK(fault_of([&] { beating(0).bounds("a bound", 3); }).contains("cut off by a bound"));
    CHECK(fault_of([&] { beating(4).with(0).prunes("a filter"); }).empty());
    CHECK(fault_of([&] { beating(3).with(0).prunes("a filter"); }).contains("cut off by a filter"));
    CHECK(fault_of([&] { beating(3).keeps_only("a core", optimum); }).empty());
    CHECK(fault_of([&] { beating(3).keeps_only("a core", std::span(optimum).first(3)); }).contains("a core"));
  }
}

TEST_CASE("a rule that trades optima is held to their value" * doctest::skip(needs_checks)) {
  Arena arena;
  const BitMatrix graph = clique_with_tail(20, arena);
  const Audit audit = audit_cliques(Tripwire({}, 0), graph, all_of(graph, arena), nullptr, nullptr, 0, 0);
  CHECK(fault_of([&] { audit.replaces("domination", 7, 0); }).empty());
  CHECK(fault_of([&] { audit.replaces("domination", 0, 7); }).contains("cut off by domination"));
  CHECK(fault_of([&] { audit.takes("a greedy step", 4); }).contains("cut off by a greedy step"));
}

TEST_CASE("a trade that is too large to check is named when the value is lost" *
          doctest::skip(needs_checks)) {
  const std::vector<Vertex> optimum{0, 1, 2, 3};
  const Tripwire tripwire(optimum, 4);
  Arena arena;
  const BitMatrix graph = clique_with_tail(200, arena);
  const Audit audit = audit_cliques(tripwire, graph, all_of(graph, arena), nullptr, nullptr, 0, 0);
  CHECK(fault_of([&] { audit.without(optimum).reaches("folding", audit.best()); }).empty());
  CHECK(fault_of([&] { tripwire.check_bound("the end", 4); }).empty());
  CHECK(fault_of([&] { tripwire.check_bound("the end", 3); }).contains("the end, or earlier by folding"));
}

TEST_CASE("an assertion is evaluated by the checked build alone") {
  CHECK(fault_of([] { LAZYMC_ASSERT(1 + 1 == 3); }).contains("asserts 1 + 1 == 3") == is_checked_build);
}

}  // namespace
