// What the unweighted kernels see of the solver that runs them: its switches, its scratch memory, and how
// large a clique has to be.
#pragma once

#include "lazymc/dense/options.hpp"
#include "lazymc/dense/pursuit.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

class DenseContext : public Pursuit {
 public:
  // The ids in this worker's matrices and trail are ranks: `order` gives their vertices.
  DenseContext(Trail& trail, Incumbent& incumbent, const Vertex* order, const DenseOptions& options)
      : Pursuit(trail, incumbent, order), options(options) {}

  DenseOptions options;
  Arena arena;
  Statistics stats;

  // How many candidates must join the trail's clique to be of interest; zero or less if it is already.
  std::int64_t need() const { return to_beat() + 1 - static_cast<std::int64_t>(trail.size()); }

  // For the checked build.
  Audit audit(const BitMatrix& graph, const Word* candidates) const {
    return audit_of(graph, candidates, nullptr, static_cast<Weight>(trail.size()));
  }

  // Offers the trail's clique.
  void record() {
    if (need() <= 0) offer(static_cast<Weight>(trail.size()), trail.clique());
  }

  // Chooses a method for the subgraph on `candidates`, and searches it. A kernel calls this on a shrunken set
  // of candidates, where another order or another method may now win.
  virtual void descend(const BitMatrix& graph, const Word* candidates) = 0;

  // Whether a kernel should call descend when its subproblem has shrunk.
  bool descends() const { return options.reordering && !trail.keeps_order; }
};

// Takes the trail back to where it stands now, at the end of the scope.
class TrailScope {
 public:
  explicit TrailScope(Trail& trail)
      : trail_(trail), chosen_(trail.chosen.size()), folds_(trail.folds.size()) {}
  ~TrailScope() {
    trail_.chosen.resize(chosen_);
    trail_.folds.resize(folds_);
  }
  TrailScope(const TrailScope&) = delete;
  TrailScope& operator=(const TrailScope&) = delete;

 private:
  Trail& trail_;
  std::size_t chosen_, folds_;
};

}  // namespace lazymc
