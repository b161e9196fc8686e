// Local search for a model, by probSAT (Balint and Schöning, 2012). It is at its best on random formulas.
//
// Each step takes a false clause and flips one of its variables: the fewer clauses a flip would break, the
// likelier it is.
#pragma once

#include <array>
#include <vector>

#include "lazymc/sets/random.hpp"
#include "lazymc/structure/sat/formula.hpp"

namespace lazymc::sat {

class RandomWalk {
 public:
  // The formula outlives this.
  explicit RandomWalk(const Formula& formula)
      : formula_(formula),
        model_(formula.variables),
        breaks_(formula.variables, 0),
        occurrences_(2 * std::size_t{formula.variables}),
        states_(formula.clauses.size()) {
    for (std::uint8_t& value : model_) value = random_.next() % 2;
    for (Vertex index = 0; index < states_.size(); ++index) {
      list_false(index);
      for (const Literal literal : formula.clauses[index]) {
        occurrences_[literal].push_back(index);
        if (holds(literal, model_)) support(index, variable_of(literal));
      }
    }
  }

  const Model& model() const { return model_; }

  // Goes on for about this much work, and says whether it has a model.
  bool advance(std::int64_t work, Meter& meter) {
    for (const std::int64_t end = meter.spent() + work; !false_.empty() && meter.spent() < end;) {
      const Literal literal = pick(formula_.clauses[false_[random_.below(false_.size())]]);
      model_[variable_of(literal)] ^= 1;
      for (const Vertex index : occurrences_[literal]) support(index, variable_of(literal));
      for (const Vertex index : occurrences_[literal ^ 1]) withdraw(index, variable_of(literal));
      if (!meter.spend(40 + (5 * (occurrences_[literal].size() + occurrences_[literal ^ 1].size())))) break;
    }
    return false_.empty();
  }

 private:
  // The odds of a flip that breaks 0, 1, 2... clauses: the paper's (0.9 + breaks)^-2.06, in whole numbers.
  static constexpr std::array<std::uint32_t, 12> odds{1242, 267, 112, 61, 38, 26, 19, 14, 11, 9, 7, 6};

  struct State {
    Vertex supporters = 0;  // its true literals
    Vertex mixed = 0;       // the exclusive or of their variables
    Vertex place = 0;       // among the false clauses
  };

  Literal pick(const Clause& clause) {
    const auto odds_of = [&](Literal literal) {
      return odds[std::min<std::size_t>(breaks_[variable_of(literal)], odds.size() - 1)];
    };
    std::size_t total = 0;
    for (const Literal literal : clause) total += odds_of(literal);
    std::size_t at = 0;
    for (std::size_t draw = random_.below(total); draw >= odds_of(clause[at]);) draw -= odds_of(clause[at++]);
    return clause[at];
  }

  void list_false(Vertex index) {
    states_[index].place = static_cast<Vertex>(false_.size());
    false_.push_back(index);
  }

  void support(Vertex index, Vertex variable) {
    State& state = states_[index];
    if (state.supporters == 0) {
      states_[false_.back()].place = state.place;
      false_[state.place] = false_.back();
      false_.pop_back();
      ++breaks_[variable];
    } else if (state.supporters == 1) {
      --breaks_[state.mixed];
    }
    ++state.supporters;
    state.mixed ^= variable;
  }

  void withdraw(Vertex index, Vertex variable) {
    State& state = states_[index];
    state.mixed ^= variable;
    if (--state.supporters == 0) {
      list_false(index);
      --breaks_[variable];
    } else if (state.supporters == 1) {
      ++breaks_[state.mixed];
    }
  }

  const Formula& formula_;
  Model model_;
  std::vector<Vertex> breaks_;  // for each variable, the clauses that it alone makes true
  std::vector<std::vector<Vertex>> occurrences_;
  std::vector<State> states_;
  std::vector<Vertex> false_;
  Random random_;
};

}  // namespace lazymc::sat
