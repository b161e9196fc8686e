// One run of a kernel: a goal and a budget go in, and an outcome comes out.
//
// A kernel asks to_beat() which cliques are of interest, offers those that it finds, and calls proceed()
// before each branch. That call counts the work, ends the run when the goal is met or the budget is spent,
// and now and then lets the solver pause the kernel for something else, such as local search.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "lazymc/graph/audit.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/search/work.hpp"

namespace lazymc {

// In vertices, or in weight. A clique must also beat the incumbent.
struct Goal {
  Weight at_least = 0;         // a lesser clique is of no interest
  Weight enough = max_weight;  // the run ends once the incumbent is this good
};

enum class Outcome {
  exhausted,     // each clique of interest was offered, or lies in work that the trail has handed over
  satisfied,     // the incumbent is good enough, or an ally has proved that the task holds no better
  out_of_budget  // nothing is proved
};

// Something that works on a larger problem, of which the solver's task is a part.
class Ally {
 public:
  virtual ~Ally() = default;

  // Takes a turn that the solver's work has earned. Says whether the incumbent is now known to be its best.
  virtual bool help(Work earned) = 0;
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

  // Progress reports will not show this solver's cliques, as befits one that works on a part of a graph.
  void keep_quiet() { is_quiet_ = true; }

  // For the tasks from now on. Null is none.
  void set_ally(Ally* ally) {
    if (std::exchange(ally_, ally) != ally) helped_at_ = work_;
    next_help_ = ally == nullptr ? no_budget : helped_at_ + help_interval;
    is_relieved_ = false;
  }

 protected:
  bool is_relieved() const { return is_relieved_; }

  // Calls kernel(), which may share its work with idle workers.
  template <class Kernel>
  Outcome pursue(Goal goal, Work budget, Kernel kernel) {
    const struct Restore {
      Run& run;
      ~Restore() { run = {}; }
    } restore{run_};
    run_ = {goal, work_ + std::min(budget, no_budget - work_)};
    next_check_ = std::min({next_pause_, next_help_, run_.end});
    kernel();
    const Outcome outcome = run_.outcome;
    if (work_ >= next_help_) help();
    return outcome;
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
  Tripwire tripwire_in(const BitMatrix& graph) const {
    if (!incumbent_.tripwire.is_armed()) return {};
    std::vector<Vertex> vertices(graph.ids, graph.ids + graph.size);
    for (Vertex& vertex : vertices) vertex = names_ == nullptr ? vertex : names_[vertex];
    return incumbent_.tripwire.among(vertices);
  }
  // Of the cliques that join some of these candidates to the trail's, which weighs `held`.
  Audit audit_of(const BitMatrix& graph, const Word* candidates, const Weight* weights, Weight held) const {
    return audit_cliques(incumbent_.tripwire, graph, candidates, weights, names_, held, to_beat());
  }

  void offer(Weight value, std::span<const Vertex> clique) {
    Control unwatched;
    incumbent_.offer(value, clique, is_quiet_ ? unwatched : trail.control(), names_);
    if (value >= run_.goal.enough) run_.outcome = Outcome::satisfied;
  }

 private:
  struct Run {
    Goal goal;
    Work end = no_budget;
    Outcome outcome = Outcome::exhausted;  // unless something cuts it short
  };

  // More often would cost the kernel its cache, and less often would delay an ally that is about to finish.
  static constexpr Work help_interval = 200'000;

  void help() {
    is_relieved_ = ally_->help(work_ - std::exchange(helped_at_, work_));
    next_help_ = work_ + help_interval;
  }

  [[gnu::noinline]] void check() {
    if (next_pause_ != no_budget && work_ >= std::min(next_pause_, run_.end)) next_pause_ = pause(run_.goal);
    if (work_ >= next_help_) help();
    if (work_ >= run_.end) run_.outcome = Outcome::out_of_budget;
    if (is_relieved_ || best() >= run_.goal.enough) run_.outcome = Outcome::satisfied;
    next_check_ = std::min({next_pause_, next_help_, run_.end});
  }

  Incumbent& incumbent_;
  const Vertex* names_;
  bool is_quiet_ = false;
  Ally* ally_ = nullptr;
  bool is_relieved_ = false;
  Work helped_at_ = 0;
  Work next_help_ = no_budget;
  Run run_;
  Work work_ = 0;
  Work next_pause_ = no_budget;
  Work next_check_ = no_budget;
};

}  // namespace lazymc
