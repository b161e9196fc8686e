// Decides a formula by conflict-driven clause learning, in the manner of MiniSat (Eén and Sörensson, 2003).
//
// It assigns the variable that was most active in recent conflicts, and propagates with two watched literals.
// Each conflict yields a clause that the formula implies, and that rules out its cause. Restarts follow
// Luby's sequence, and the learnt clauses that span the most decisions are dropped now and then.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <vector>

#include "lazymc/sets/tournament.hpp"
#include "lazymc/structure/sat/formula.hpp"

namespace lazymc::sat {

class ClauseLearning {
 public:
  explicit ClauseLearning(const Formula& formula)
      : variables_(formula.variables),
        values_(2 * std::size_t{formula.variables}, 0),
        watches_(values_.size()),
        model_(formula.variables, 0),
        unassigned_(formula.variables) {
    for (Vertex variable = 0; variable < formula.variables; ++variable) rank(variable);
    for (const Clause& clause : formula.clauses) add_at_root(clause, 0);
  }

  const Model& model() const { return model_; }

  // Goes on for about this much work. Says whether there is a model, once that is known.
  std::optional<bool> advance(std::int64_t work, Meter& meter) {
    for (const std::int64_t end = meter.spent() + work; !refuted_;) {
      if (!meter.spend(50 + (8 * std::exchange(steps_, 0))) || meter.spent() >= end) return {};
      if (const Place conflict = propagate(); conflict != none) {
        refuted_ = decisions_.empty();
        if (!refuted_) learn(conflict);
      } else if (conflicts_ >= next_restart_) {
        restart();
      } else if (!decide()) {
        return true;
      }
    }
    return false;
  }

 private:
  // Where a clause lies in the store: its size, its span (0 if it is not learnt), and then its literals.
  using Place = std::size_t;
  static constexpr Place none = SIZE_MAX;
  // In conflicts. Frequent restarts and purges make the search nimble, and lose more of what it has learnt.
  static constexpr std::uint64_t restart_unit = 100, first_purge = 2000, purge_growth = 300,
                                 longest_purge = 50'000;
  // How much more a conflict counts than the one before.
  static constexpr double recency = 1.05, largest_activity = 1e100;

  struct Variable {
    double activity = 0;
    Place reason = none;
    Vertex level = 0;
    bool seen = false;
  };

  struct Watch {
    Place clause;
    Literal blocker;  // another of its literals: if that is true, the clause need not be read
  };

  std::span<Literal> literals(Place clause) { return {&store_[clause + 2], store_[clause]}; }
  Variable& about(Literal literal) { return variables_[variable_of(literal)]; }

  void rank(Vertex variable) {
    unassigned_.set(variable,
                    Tournament::absent - 1 - std::bit_cast<std::uint64_t>(variables_[variable].activity));
  }

  Place store(std::span<const Literal> clause, Vertex span) {
    const Place place = store_.size();
    store_.insert(store_.end(), {static_cast<Literal>(clause.size()), span});
    store_.insert(store_.end(), clause.begin(), clause.end());
    watches_[clause[0]].push_back({place, clause[1]});
    watches_[clause[1]].push_back({place, clause[0]});
    return place;
  }

  // With no decision made, what is assigned holds for good.
  void add_at_root(std::span<const Literal> clause, Vertex span) {
    if (std::ranges::any_of(clause, [&](Literal literal) { return values_[literal] > 0; })) return;
    learnt_.assign(clause.begin(), clause.end());
    std::erase_if(learnt_, [&](Literal literal) { return values_[literal] < 0; });
    refuted_ = refuted_ || learnt_.empty();
    if (learnt_.size() == 1) assign(learnt_[0], none);
    if (learnt_.size() > 1) store(learnt_, span);
  }

  void assign(Literal literal, Place reason) {
    values_[literal] = 1;
    values_[literal ^ 1] = -1;
    about(literal).reason = reason;
    about(literal).level = static_cast<Vertex>(decisions_.size());
    model_[variable_of(literal)] = (literal % 2) ^ 1;
    trail_.push_back(literal);
  }

  // A variable gets the value that it last had. False if all are assigned.
  bool decide() {
    Vertex variable = unassigned_.least();
    for (; variable != no_vertex && values_[is_true(variable)] != 0; variable = unassigned_.least()) {
      unassigned_.set(variable, Tournament::absent);
      steps_ += 8;
    }
    if (variable == no_vertex) return false;
    decisions_.push_back(trail_.size());
    assign(model_[variable] != 0 ? is_true(variable) : is_false(variable), none);
    return true;
  }

  void back_to(std::size_t level) {
    if (level >= decisions_.size()) return;
    for (; trail_.size() > decisions_[level]; trail_.pop_back()) {
      values_[trail_.back()] = values_[trail_.back() ^ 1] = 0;
      rank(variable_of(trail_.back()));
    }
    decisions_.resize(level);
    propagated_ = trail_.size();
  }

  // Returns a clause that has become false, or none.
  Place propagate() {
    Place conflict = none;
    while (propagated_ < trail_.size() && conflict == none) {
      const Literal failed = trail_[propagated_++] ^ 1;
      std::vector<Watch>& list = watches_[failed];
      steps_ += 3 + list.size();
      std::size_t kept = 0;
      for (Watch watch : list) {
        if (values_[watch.blocker] <= 0 && conflict == none) {
          if (moves_on(watch, failed)) continue;
          if (values_[watch.blocker] < 0) conflict = watch.clause;
          if (values_[watch.blocker] == 0) assign(watch.blocker, watch.clause);
        }
        list[kept++] = watch;
      }
      list.resize(kept);
    }
    return conflict;
  }

  // Watches another literal in place of the failed one, if that is needed and possible. Either way the
  // blocker becomes the clause's other watched literal.
  bool moves_on(Watch& watch, Literal failed) {
    const std::span<Literal> clause = literals(watch.clause);
    if (clause[0] == failed) std::swap(clause[0], clause[1]);
    watch.blocker = clause[0];
    if (values_[clause[0]] > 0) return false;
    for (Literal& other : clause.subspan(2)) {
      if (values_[other] < 0) continue;
      std::swap(clause[1], other);
      watches_[clause[1]].push_back(watch);
      return true;
    }
    return false;
  }

  // Resolves the conflict with the reasons of this level until one literal of the level is left.
  void analyse(Place conflict) {
    learnt_.assign(1, 0);
    std::size_t open = 0;
    std::size_t at = trail_.size();
    for (auto clause = literals(conflict);; clause = literals(about(trail_[at]).reason).subspan(1)) {
      steps_ += clause.size();
      for (const Literal literal : clause) {
        Variable& variable = about(literal);
        if (variable.seen || variable.level == 0) continue;
        variable.seen = true;
        variable.activity += bump_;
        variable.level == decisions_.size() ? void(++open) : learnt_.push_back(literal);
      }
      while (!about(trail_[--at]).seen) {
      }
      about(trail_[at]).seen = false;
      if (--open == 0) break;
    }
    learnt_[0] = trail_[at] ^ 1;
  }

  // A literal is not needed if its reason has only others of the clause.
  void shorten() {
    const auto is_needed = [&](Literal literal) {
      return about(literal).reason == none ||
             std::ranges::any_of(literals(about(literal).reason),
                                 [&](Literal other) { return !about(other).seen && about(other).level > 0; });
    };
    const auto spare = std::ranges::partition(std::span(learnt_).subspan(1), is_needed);
    for (const Literal literal : learnt_) about(literal).seen = false;
    learnt_.resize(learnt_.size() - spare.size());
  }

  void learn(Place conflict) {
    analyse(conflict);
    shorten();
    std::ranges::sort(learnt_, std::greater(), [&](Literal literal) { return about(literal).level; });
    Vertex span = 1;
    for (std::size_t at = 1; at < learnt_.size(); ++at)
      span += about(learnt_[at]).level != about(learnt_[at - 1]).level ? 1 : 0;
    steps_ += 8 * learnt_.size();
    back_to(learnt_.size() > 1 ? about(learnt_[1]).level : 0);
    assign(learnt_[0], learnt_.size() > 1 ? store(learnt_, span) : none);
    ++conflicts_;
    bump_ *= recency;
    if (bump_ < largest_activity) return;
    bump_ /= largest_activity;
    for (Vertex variable = 0; variable < variables_.size(); ++variable) {
      variables_[variable].activity /= largest_activity;
      rank(variable);
    }
  }

  void restart() {
    back_to(0);
    // Knuth's way to Luby's sequence 1, 1, 2, 1, 1, 2, 4...
    luby_ = (luby_round_ & -luby_round_) == luby_ ? (++luby_round_, 1) : 2 * luby_;
    next_restart_ = conflicts_ + (restart_unit * luby_);
    if (conflicts_ >= next_purge_) purge();
  }

  // Keeps the better half of the learnt clauses.
  void purge() {
    next_purge_ = conflicts_ + (purge_interval_ = std::min(purge_interval_ + purge_growth, longest_purge));
    const std::vector<Literal> old = std::exchange(store_, {});
    std::vector<Place> places;
    for (Place place = 0; place < old.size(); place += 2 + old[place]) places.push_back(place);
    std::ranges::stable_sort(places, {}, [&](Place place) { return std::pair(old[place + 1], old[place]); });
    const auto learnt = std::ranges::count_if(places, [&](Place place) { return old[place + 1] > 0; });
    places.resize(places.size() - static_cast<std::size_t>(learnt / 2));
    for (std::vector<Watch>& list : watches_) list.clear();
    for (const Place place : places) add_at_root({&old[place + 2], old[place]}, old[place + 1]);
    steps_ += old.size();
  }

  std::vector<Variable> variables_;
  std::vector<std::int8_t> values_;  // of each literal: 1 if it is true, -1 if false
  std::vector<std::vector<Watch>> watches_;
  std::vector<Literal> store_, trail_, learnt_;
  std::vector<std::size_t> decisions_;  // their places on the trail
  Model model_;
  Tournament unassigned_;  // and some that are assigned; the most active has the least key
  std::size_t propagated_ = 0, steps_ = 0;
  std::uint64_t conflicts_ = 0, next_restart_ = restart_unit, luby_round_ = 1, luby_ = 1;
  std::uint64_t purge_interval_ = first_purge, next_purge_ = first_purge;
  double bump_ = 1;
  bool refuted_ = false;
};

}  // namespace lazymc::sat
