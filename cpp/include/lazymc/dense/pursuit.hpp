// One run of a kernel: a goal and a budget go in, and an outcome comes out.
//
// A kernel asks to_beat() which cliques are of interest, offers those that it finds, and calls proceed()
// before each branch. That call counts the work, ends the run when the goal is met or the budget is spent,
// and now and then lets the solver pause the kernel for something else, such as local search.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/search/work.hpp"

namespace lazymc {

// In vertices, or in weight. A clique must also beat the incumbent.
struct Goal {
  Weight at_least = 0;        // a lesser clique is of no interest
  Weight enough = INT64_MAX;  // the run ends once the incumbent is this good
};

enum class Outcome {
  exhausted,     // each clique of interest was offered, or lies in work that the trail has handed over
  satisfied,     // the incumbent is good enough
  out_of_budget  // nothing is proved
};

class Pursuit {
 public:
  // The ids in the trail and in offered cliques stand for names[id], or for themselves if `names` is null.
  Pursuit(Trail& trail, Incumbent& incumbent, const Vertex* names)
      : trail(trail), incumbent_(incumbent), names_(names) {}
  virtual ~Pursuit() = default;
  Pursuit(const Pursuit&) = delete;
  Pursuit& operator=(const Pursuit&) = delete;

  Trail& trail;

  Weight to_beat() const { return std::max(incumbent_.value(), run_.goal.at_least - 1); }

  // Level::proceed, which is also false once the run is over.
  bool proceed(Trail::Level& level, Work cost) {
    work_ += cost;
    if (work_ >= next_check_) [[unlikely]]
      check();
    return run_.outcome == Outcome::exhausted && level.proceed(cost);
  }

  Work work() const { return work_; }

 protected:
  // Calls kernel(), which may share its work with idle workers.
  template <class Kernel>
  Outcome pursue(Goal goal, Work budget, Kernel kernel) {
    const struct Restore {
      Run& run;
      ~Restore() { run = {}; }
    } restore{run_};
    run_ = {goal, work_ + std::min(budget, no_budget - work_)};
    next_check_ = std::min(next_pause_, run_.end);
    kernel();
    return run_.outcome;
  }

  // The same for a run that may be given up, and so keeps its work to itself. Throws Stopped.
  template <class Kernel>
  Outcome attempt(Goal goal, Work budget, Kernel kernel) {
    const Trail::Unshared unshared(trail);
    const Outcome outcome = pursue(goal, budget, kernel);
    trail.control().throw_if_stopped();
    return outcome;
  }

  // Called once work() reaches what pause_at was given, or a budget ends. Returns when to be called next.
  virtual Work pause(const Goal& /*goal*/) { return no_budget; }
  void pause_at(Work work) { next_pause_ = work; }

  void charge(Work cost) { work_ += cost; }
  Weight best() const { return incumbent_.value(); }

  void offer(Weight value, std::span<const Vertex> clique) {
    incumbent_.offer(value, clique, trail.control(), names_);
    if (value >= run_.goal.enough) run_.outcome = Outcome::satisfied;
  }

 private:
  struct Run {
    Goal goal;
    Work end = no_budget;
    Outcome outcome = Outcome::exhausted;  // unless something cuts it short
  };

  [[gnu::noinline]] void check() {
    if (next_pause_ != no_budget) next_pause_ = pause(run_.goal);
    if (work_ >= run_.end) run_.outcome = Outcome::out_of_budget;
    if (best() >= run_.goal.enough) run_.outcome = Outcome::satisfied;
    next_check_ = std::min(next_pause_, run_.end);
  }

  Incumbent& incumbent_;
  const Vertex* names_;
  Run run_;
  Work work_ = 0;
  Work next_pause_ = no_budget;
  Work next_check_ = no_budget;
};

}  // namespace lazymc
