#include <doctest/doctest.h>

#include <random>
#include <set>
#include <string>

#include "lazymc/graph/builder.hpp"
#include "lazymc/io/numbering.hpp"
#include "lazymc/io/tokeniser.hpp"

using namespace lazymc;

TEST_CASE("text parsed in parallel pieces builds the graph that a set of its arcs describes") {
  const WorkerCount workers(3, {.eager = true});
  std::mt19937 random(1);
  constexpr Vertex size = 300;
  std::set<std::pair<Vertex, Vertex>> arcs;
  std::string text;
  EdgeIndex loops = 0;
  for (int row = 0; row < 30000; ++row) {
    const Vertex tail = random() % size;
    const Vertex head = random() % size;
    text += std::to_string(7 * tail) + ' ' + std::to_string(7 * head) + '\n';
    loops += tail == head ? 1 : 0;
    if (tail != head) arcs.insert({{tail, head}, {head, tail}});
  }
  io::Tokeniser tokeniser(4096);
  REQUIRE(tokeniser.feed(text, 1, true).has_value());
  REQUIRE(io::number_vertices(tokeniser.edges).size() == size);
  const BuiltGraph built = build_graph(std::move(tokeniser.edges), size);
  std::vector<std::pair<Vertex, Vertex>> found;
  for (Vertex vertex = 0; vertex < size; ++vertex)
    for (const Vertex neighbour : built.csr.view().neighbours(vertex)) found.emplace_back(vertex, neighbour);
  CHECK(std::ranges::equal(found, arcs));
  CHECK(built.loops == loops);
  CHECK(built.repeats == 30000 - loops - (arcs.size() / 2));
}

TEST_CASE("the builder refuses an end that is no vertex, and stops when cancelled") {
  EdgeList edges;
  edges.add(0, 2);
  CHECK_THROWS_AS(build_graph(edges, 2), std::out_of_range);
  Cancellation cancellation;
  cancellation.cancel();
  CHECK_THROWS_AS(build_graph(edges, 3, cancellation), Stopped);
}

TEST_CASE("a decimal is whole or zero by its digits, without rounding") {
  CHECK(io::Decimal::parse("1.20e+01")->magnitude() == 12);
  CHECK(io::Decimal::parse("1200D-2")->magnitude() == 12);
  CHECK_FALSE(io::Decimal::parse("1.00000000000000000001")->is_whole());
  CHECK_FALSE(io::Decimal::parse("1e-999")->is_zero());
  CHECK(io::Decimal::parse("-0.0e9")->is_zero());
  for (const char* text : {"", ".", "-", "1e", "1x", "1.2.3"})
    CHECK_FALSE(io::Decimal::parse(text).has_value());
}
