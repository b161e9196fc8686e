#include <doctest/doctest.h>

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/local_search.hpp"
#include "lazymc/dense/matching.hpp"
#include "lazymc/graph/arrange.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::testing;

// Twice the value of the relaxation, by trying 0, a half and 1 for every vertex.
std::size_t doubled_relaxation(const BitMatrix& graph, std::vector<int>& halves) {
  const auto vertex = static_cast<Vertex>(halves.size());
  if (vertex == graph.size) return std::accumulate(halves.begin(), halves.end(), 0U);
  int least = 0;
  for (Vertex other = 0; other < vertex; ++other)
    if (!graph.adjacent(vertex, other)) least = std::max(least, 2 - halves[other]);
  std::size_t best = SIZE_MAX;
  for (halves.push_back(least); halves.back() <= 2; ++halves.back())
    best = std::min(best, doubled_relaxation(graph, halves));
  halves.pop_back();
  return best;
}

TEST_CASE("the matching bound is exactly the linear relaxation, from any warm start") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 300; ++round) {
    Arena arena;
    const BitMatrix graph = random_matrix(1 + (round % 9), 0.5 + (0.1 * (round % 5)), random, arena);
    std::vector<int> halves;
    const std::size_t least_cover = (doubled_relaxation(graph, halves) + 1) / 2;
    for (std::size_t budget = 0; budget <= graph.size; ++budget) {
      std::vector<Vertex> mates(graph.size);
      for (Vertex vertex = 0; vertex < graph.size; ++vertex) {
        const auto mate = static_cast<Vertex>(random() % graph.size);
        mates[vertex] = mate == vertex ? no_vertex : mate;
      }
      CHECK(CoverRelaxation(graph, all_of(graph, arena), mates.data(), true, arena).exceeds(budget) ==
            (least_cover > budget));
    }
  }
}

TEST_CASE("the vertices that the relaxation forces lie in one maximum clique") {
  std::mt19937_64 random(2);
  std::size_t all_forced = 0;
  for (int round = 0; round < 300; ++round) {
    Arena arena;
    const BitMatrix graph = random_matrix(6 + (round % 12), 0.86, random, arena);
    Word* const all = all_of(graph, arena);
    std::vector<Vertex> mates(graph.size, no_vertex), forced, rest;
    CoverRelaxation relaxation(graph, all, mates.data(), false, arena);
    REQUIRE_FALSE(relaxation.exceeds(graph.size));
    for (Vertex vertex = 0; vertex < graph.size; ++vertex)
      if (relaxation.forced(vertex)) forced.push_back(vertex);
    for (Vertex vertex = 0; vertex < graph.size; ++vertex)
      if (std::ranges::all_of(forced, [&](Vertex other) { return graph.adjacent(vertex, other); }))
        rest.push_back(vertex);
    CHECK(is_clique(graph, forced));
    CHECK(forced.size() + clique_number(graph, rest) == clique_number(graph, elements(all, graph.words)));
    all_forced += forced.size();
  }
  CHECK(all_forced > 600);
}

TEST_CASE("what the colouring bound does not branch on holds no larger clique, at every width") {
  std::mt19937_64 random(3);
  std::size_t spared = 0;
  for (const Vertex size : {30, 64, 65, 128, 129, 256, 257, 512, 513})
    for (int round = 0; round < 12; ++round) {
      Arena arena;
      const BitMatrix graph = random_matrix(size, 0.4 + (0.03 * round), random, arena);
      std::vector<Word> candidates(graph.words, 0);
      for (int count = 0; count < 30; ++count) set_bit(candidates.data(), random() % size);
      const std::size_t best = clique_number(graph, elements(candidates.data(), graph.words));
      for (const std::size_t limit : {best - 2, best - 1, best}) {
        const Branches plain = select_branches(graph, candidates.data(), limit, false, arena);
        const Branches tight = select_branches(graph, candidates.data(), limit, true, arena);
        spared += plain.size - tight.size;
        for (const Branches& branches : {plain, tight}) {
          std::vector<Word> left = candidates;
          for (std::size_t at = branches.size; at-- > 0; reset_bit(left.data(), branches.vertices[at]))
            CHECK(clique_number(graph, elements(left.data(), graph.words)) <= branches.bounds[at]);
          CHECK(clique_number(graph, elements(left.data(), graph.words)) <= limit);
        }
      }
    }
  CHECK(spared > 300);
}

TEST_CASE("a set is colourable within a limit exactly when its greedy colouring has no more classes") {
  std::mt19937_64 random(6);
  for (const Vertex size : {1, 30, 65, 200, 513}) {
    Arena arena;
    const BitMatrix graph = random_matrix(size, 0.6, random, arena);
    const Word* const all = all_of(graph, arena);
    const std::int64_t colours = select_branches(graph, all, 0, false, arena).bounds[size - 1];
    for (std::int64_t limit = -1; limit <= size; ++limit)
      CHECK(is_colourable(graph, all, limit, arena) == (limit >= colours));
  }
}

TEST_CASE("compressing and rearranging a matrix keep its edges, and peeling takes the least degree") {
  std::mt19937_64 random(4);
  for (const Vertex size : {1, 63, 64, 65, 129, 200, 300, 600}) {
    Arena arena;
    const BitMatrix graph = random_matrix(size, 0.3, random, arena);
    Word* const members = all_of(graph, arena);
    for (Vertex count = 0; count < size / 3; ++count) reset_bit(members, random() % size);
    std::vector<Vertex> order = elements(members, graph.words);
    std::ranges::shuffle(order, random);
    for (const BitMatrix& part : {induced(graph, members, arena), arranged(graph, order, arena)}) {
      REQUIRE(part.size == order.size());
      std::size_t wrong = 0;
      for (Vertex from = 0; from < part.size; ++from)
        for (Vertex to = 0; to < 64 * part.words; ++to)
          wrong += part.adjacent(from, to) != (to < part.size && graph.adjacent(part.ids[from], part.ids[to]))
                       ? 1
                       : 0;
      CHECK(wrong == 0);
    }
    const PeeledMatrix peeled(graph, arena, Cancellation());
    Word* const left = all_of(graph, arena);
    const auto degree = [&](Vertex vertex) { return count_common(left, graph.row(vertex), graph.words); };
    for (auto rest = peeled.core(0); !rest.empty(); rest = rest.first(rest.size() - 1)) {
      CHECK(degree(rest.back()) == degree(std::ranges::min(rest, {}, degree)));
      reset_bit(left, rest.back());
    }
  }
}

TEST_CASE("local search reports only cliques, and finds the largest of a small graph") {
  std::mt19937_64 random(5);
  for (const Vertex size : {1, 40, 100, 600}) {
    Arena arena;
    const BitMatrix graph = random_matrix(size, size < 200 ? 0.5 : 0.05, random, arena);
    std::vector<Vertex> best;
    LocalSearch(graph).run(20000, 0, [&](const Word* members) {
      best = elements(members, graph.words);
      CHECK(is_clique(graph, best));
    });
    CHECK(best.size() == clique_number(graph, elements(all_of(graph, arena), graph.words)));
  }
}

}  // namespace
