// What a bound on the nodes of the analysis's search tree must offer, and what it is given.
#pragma once

#include <memory>
#include <vector>

#include "lazymc/dense/analysis/method.hpp"

namespace lazymc::analysis {

// How far the bound has fallen, on average, after a branch on each vertex: its pseudo-costs.
class BranchHistory {
 public:
  explicit BranchHistory(Vertex size = 0) : means_(2 * std::size_t{size}) {}

  void note(Vertex vertex, bool taken, double fall) {
    means_[(2 * vertex) + (taken ? 1 : 0)].add(fall);
    overall_[taken ? 1 : 0].add(fall);
  }

  unsigned trials(Vertex vertex) const {
    return std::min(means_[2 * vertex].count, means_[(2 * vertex) + 1].count);
  }

  double expected(Vertex vertex, bool taken) const {
    const Mean& own = means_[(2 * vertex) + (taken ? 1 : 0)];
    return own.count > 0 ? own.value : overall_[taken ? 1 : 0].value;
  }

 private:
  struct Mean {
    double value = 1;
    unsigned count = 0;
    void add(double sample) { value += (sample - value) / ++count; }
  };
  std::vector<Mean> means_;
  Mean overall_[2];
};

// What one worker has at hand while it descends the tree.
struct Dive {
  const ConflictGraph& graph;
  const DenseOptions& options;
  Best best;
  BranchHistory history;
  Effort& effort;
  Work end;  // of its turn

  bool prunes(const Node& node) const { return node.bound <= best.to_beat; }
  Audit audit(const Node& node) const { return graph.audit(node.candidates, node.held, best.to_beat); }
};

// An easier problem whose optimum bounds a node's. Each node has its own, which starts as a copy of that of
// a node above it.
class Relaxation {
 public:
  virtual ~Relaxation() = default;
  virtual std::unique_ptr<Relaxation> copy() const = 0;
  virtual std::size_t bytes() const = 0;

  // Lowers the node's bound, and may drop candidates that are in no better clique. False if the turn
  // ended first: a later call goes on.
  virtual bool tighten(Node& node, Dive& dive) = 0;

  // A candidate to branch on. One branch takes it, and the other drops its whole orbit.
  virtual Vertex choose(const Node& node, const Orbits& orbits, Dive& dive) = 0;
};

}  // namespace lazymc::analysis
