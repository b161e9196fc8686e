// The two dense solvers, as the analysis calls them: on a part of a graph, within a budget, and in the middle
// of whatever the worker was doing.
#pragma once

#include "lazymc/dense/analysis/method.hpp"
#include "lazymc/dense/solver.hpp"
#include "lazymc/dense/weighted_solver.hpp"

namespace lazymc::analysis {

// Empties a worker's trail for a search of something else, and puts it back at the end of the scope.
class BorrowedTrail {
 public:
  explicit BorrowedTrail(Trail& trail) : trail_(trail) { exchange(); }
  ~BorrowedTrail() { exchange(); }
  BorrowedTrail(const BorrowedTrail&) = delete;
  BorrowedTrail& operator=(const BorrowedTrail&) = delete;

 private:
  void exchange() {
    std::swap(trail_.chosen, chosen_);
    std::swap(trail_.folds, folds_);
    std::swap(trail_.keeps_order, keeps_order_);
  }

  Trail& trail_;
  std::vector<Vertex> chosen_;
  std::vector<Trail::Fold> folds_;
  bool keeps_order_ = false;
};

// Runs search(), which calls `solver` and says whether it ended in time.
template <class Search>
Kernel::Answer run_aside(Pursuit& solver, Incumbent& found, Weight floor, Work& work, Search search) {
  constexpr Work overhead = 2000;
  const BorrowedTrail borrowed(solver.trail);
  const Work before = solver.work();
  solver.keep_quiet();
  found.restart(std::max<Weight>(floor, 0));
  bool is_complete = false;
  try {
    is_complete = search();
  } catch (const Stopped&) {
    is_complete = false;
  }
  work += overhead + solver.work() - before;
  return {is_complete, found.clique()};
}

class UnweightedKernel final : public Kernel {
 public:
  UnweightedKernel(Trail& trail, const DenseOptions& options) : solver_(trail, found_, nullptr, options) {}

  Answer search(const ConflictGraph& graph, const Subset& members, Weight floor, Work budget,
                Work& work) override {
    found_.tripwire = graph.tripwire;
    return run_aside(solver_, found_, floor, work,
                     [&] { return solver_.solve_within(graph.edges, members.data(), budget); });
  }

 private:
  Incumbent found_;
  DenseSolver solver_;
};

class WeightedKernel final : public Kernel {
 public:
  WeightedKernel(Trail& trail, const DenseOptions& /*options*/) : trail_(trail) {}

  Answer search(const ConflictGraph& graph, const Subset& members, Weight floor, Work budget,
                Work& work) override {
    const Arena::Scope scope(arena_);
    WeightedSolver solver(trail_, arena_, found_, graph.weights.data(), nullptr);
    found_.tripwire = graph.tripwire;
    return run_aside(solver, found_, floor, work, [&] {
      return solver.solve_within(induced(graph.edges, members.data(), arena_, &trail_.control()), 0, budget);
    });
  }

 private:
  Trail& trail_;
  Arena arena_;
  Incumbent found_;
};

}  // namespace lazymc::analysis
