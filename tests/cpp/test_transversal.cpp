#include <ranges>

#include "lazymc/structure/sat/transversal.hpp"
#include "sparse_support.hpp"

namespace {
using namespace lazymc;
using namespace lazymc::sat;
using namespace lazymc::testing;

const Cancellation never;

bool satisfies(const Model& model, const Formula& formula) {
  return std::ranges::all_of(formula.clauses, [&](const Clause& clause) {
    return std::ranges::any_of(clause, [&](Literal literal) { return holds(literal, model); });
  });
}

bool has_model(const Formula& formula) {
  Model model(formula.variables);
  for (Word bits = 0; bits < bit_of(formula.variables); ++bits) {
    for (Vertex variable = 0; variable < formula.variables; ++variable)
      model[variable] = (bits >> variable) & 1;
    if (satisfies(model, formula)) return true;
  }
  return false;
}

// One clause in `short_share` has fewer than three literals.
Formula random_formula(Vertex variables, std::size_t clauses, unsigned short_share, std::mt19937_64& random) {
  Formula formula{variables, std::vector<Clause>(clauses)};
  for (Clause& clause : formula.clauses)
    for (const std::size_t size = random() % short_share == 0 ? 1 + (random() % 2) : 3; clause.size() < size;)
      if (const Literal literal = random() % (2 * variables);
          std::ranges::count(clause, variable_of(literal), variable_of) == 0)
        clause.push_back(literal);
  return formula;
}

TEST_CASE("elimination, clause learning and the walk agree with brute force") {
  std::mt19937_64 random(1);
  int satisfiable = 0;
  for (std::size_t round = 0; round < 300; ++round) {
    const Formula formula = random_formula(8, 10 + (round % 40), 8, random);
    Meter meter(never);
    const Elimination elimination(formula, meter);
    ClauseLearning learning(elimination.left);
    RandomWalk walk(elimination.left);
    const bool expected = has_model(formula);
    CHECK(learning.advance(1'000'000'000, meter) == expected);
    CHECK(walk.advance(expected ? 1'000'000'000 : 10'000, meter) == expected);
    if (!expected) continue;
    ++satisfiable;
    CHECK(satisfies(elimination.extend(learning.model()), formula));
    CHECK(satisfies(elimination.extend(walk.model()), formula));
  }
  CHECK((satisfiable > 50 && satisfiable < 250));
}

TEST_CASE("clause learning never loses the one planted model through restarts and purges") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 3; ++round) {
    Formula formula = random_formula(170, 1020, 1'000'000, random);
    // Both this assignment and its opposite satisfy what is kept, so the signs give no hint.
    Model planted(formula.variables);
    for (std::uint8_t& value : planted) value = random() % 2;
    std::erase_if(formula.clauses, [&](const Clause& clause) {
      return std::ranges::count_if(clause, [&](Literal literal) { return holds(literal, planted); }) % 3 == 0;
    });
    Meter meter(never);
    ClauseLearning learning(formula);
    std::optional<bool> answer;
    while (!answer) answer = learning.advance(100'000, meter);
    CHECK(answer == true);
    CHECK(satisfies(learning.model(), formula));
  }
}

TEST_CASE("eight pigeons have no transversal of seven holes, but seven have") {
  constexpr Vertex holes = 7;
  for (const Vertex pigeons : {holes, holes + 1}) {
    Formula formula{pigeons * holes, std::vector<Clause>(pigeons)};
    for (Vertex place = 0; place < formula.variables; ++place) {
      formula.clauses[place / holes].push_back(is_true(place));
      for (Vertex rival = place % holes; rival < place; rival += holes)
        formula.clauses.push_back({is_false(rival), is_false(place)});
    }
    Meter meter(never);
    CHECK(ClauseLearning(formula).advance(100'000'000'000, meter) == (pigeons == holes));
  }
}

TEST_CASE("a transversal is found just when the partition's bound is met") {
  std::mt19937_64 random(3);
  int found = 0;
  for (int round = 0; round < 400; ++round) {
    const sparse::Part part = random_problem(10 + (round % 21), 2 + (round % 7), 0, 0, random);
    const GraphView graph = part.rows.view();
    Meter meter(never);
    std::vector<Vertex> covered;
    for (const auto& clique : sparse::clique_partition(graph, meter))
      for (const Vertex vertex : clique) {
        covered.push_back(vertex);
        for (const Vertex other : clique)
          CHECK((vertex == other || std::ranges::binary_search(graph.neighbours(vertex), other)));
      }
    std::ranges::sort(covered);
    CHECK(std::ranges::equal(covered, std::views::iota(Vertex{0}, graph.size())));

    Transversal transversal(graph, meter);
    const Weight cliques = transversal.bound();
    std::optional<std::vector<Vertex>> set;
    while (!transversal.is_decided()) set = transversal.advance(10'000, meter);
    CHECK(set.has_value() == (heaviest_set(part.problem()) == cliques));
    CHECK(transversal.bound() == (set ? cliques : cliques - 1));
    if (!set) continue;
    ++found;
    CHECK((has_no_edge(graph, *set) && std::ssize(*set) == cliques));
  }
  CHECK((found > 50 && found < 350));
}

}  // namespace
