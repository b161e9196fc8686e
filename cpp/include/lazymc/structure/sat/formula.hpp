// A formula in conjunctive normal form, and its simplification by variable elimination (Eén and Biere, 2005).
//
// A variable can be dropped if its clauses give way to all their resolvents. That is done wherever it makes
// the formula no longer. A model of what is left then extends to a model of the whole.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sat {

using sparse::Meter;

// 2v says that the variable v is true, and 2v + 1 that it is false.
using Literal = std::uint32_t;
using Clause = std::vector<Literal>;
using Model = std::vector<std::uint8_t>;  // 1 for each true variable

constexpr Literal is_true(Vertex variable) { return 2 * variable; }
constexpr Literal is_false(Vertex variable) { return (2 * variable) + 1; }
constexpr Vertex variable_of(Literal literal) { return literal / 2; }
inline bool holds(Literal literal, const Model& model) { return model[variable_of(literal)] != literal % 2; }

// No clause is empty or has a variable twice.
struct Formula {
  Vertex variables = 0;
  std::vector<Clause> clauses;
};

class Elimination {
 public:
  // What is left, with its variables numbered afresh. It is of no use if the meter has stopped.
  Formula left;

  Elimination(Formula formula, Meter& meter)
      : variables_(formula.variables), occurrences_(2 * std::size_t{variables_}) {
    for (Clause& clause : formula.clauses)
      if (meter.spend(100)) add(std::move(clause));
    // Variables with the fewest resolvents go first, and never keep a cheaper step from being taken.
    for (const std::size_t most : {std::size_t{1}, most_resolvents, most_resolvents})
      for (Vertex variable = 0; variable < variables_ && meter.spend(50); ++variable)
        try_to_eliminate(variable, most, meter);
    std::vector<Vertex> numbers(variables_, no_vertex);
    for (Clause& clause : clauses_) {
      if (clause.empty()) continue;
      for (Literal& literal : clause) {
        Vertex& number = numbers[variable_of(literal)];
        if (number == no_vertex) number = left.variables++, kept_.push_back(variable_of(literal));
        literal = is_true(number) + (literal % 2);
      }
      left.clauses.push_back(std::move(clause));
    }
    clauses_.clear();
    occurrences_.clear();
  }

  // A dropped variable is true just when one of its clauses needs that.
  Model extend(const Model& model) const {
    Model whole(variables_, 0);
    for (Vertex number = 0; number < left.variables; ++number) whole[kept_[number]] = model[number];
    for (std::size_t at = dropped_.size(); at-- > 0;)
      if (std::ranges::none_of(dropped_[at].clause, [&](Literal literal) { return holds(literal, whole); }))
        whole[dropped_[at].variable] = 1;
    return whole;
  }

 private:
  // More lets a variable with many clauses go, and costs more at each one that stays.
  static constexpr std::size_t most_resolvents = 256;

  struct Dropped {
    Vertex variable;
    Clause clause;  // in which it is true
  };

  void add(Clause clause) {
    std::ranges::sort(clause);
    for (const Literal literal : clause) occurrences_[literal].push_back(clauses_.size());
    clauses_.push_back(std::move(clause));
  }

  // False if the resolvent always holds.
  bool resolve(const Clause& one, const Clause& other, Vertex variable) {
    resolvent_.clear();
    std::ranges::set_union(one, other, std::back_inserter(resolvent_));
    std::erase_if(resolvent_, [&](Literal literal) { return variable_of(literal) == variable; });
    return std::ranges::adjacent_find(resolvent_, {}, variable_of) == resolvent_.end();
  }

  void try_to_eliminate(Vertex variable, std::size_t most, Meter& meter) {
    auto& with = occurrences_[is_true(variable)];
    auto& against = occurrences_[is_false(variable)];
    std::size_t room = 0;
    for (auto* side : {&with, &against}) {
      std::erase_if(*side, [&](std::size_t index) { return clauses_[index].empty(); });
      for (const std::size_t index : *side) room += clauses_[index].size();
    }
    if (with.size() * against.size() > most) return;
    std::vector<Clause> resolvents;
    for (const std::size_t one : with)
      for (const std::size_t other : against) {
        meter.spend(100 + clauses_[one].size() + clauses_[other].size());
        if (!resolve(clauses_[one], clauses_[other], variable)) continue;
        if (resolvent_.empty() || resolvent_.size() > room) return;
        room -= resolvent_.size();
        resolvents.push_back(resolvent_);
      }
    for (const std::size_t index : with) dropped_.push_back({variable, std::exchange(clauses_[index], {})});
    for (const std::size_t index : against) clauses_[index] = Clause();
    for (Clause& resolvent : resolvents) add(std::move(resolvent));
  }

  Vertex variables_;
  std::vector<Clause> clauses_;  // each one sorted; empty once dropped
  std::vector<std::vector<std::size_t>> occurrences_;
  std::vector<Dropped> dropped_;
  std::vector<Vertex> kept_;
  Clause resolvent_;
};

}  // namespace lazymc::sat
