// One worker's depth-first descent from a node of the analysis's tree.
//
// At each node it solves the small components of the conflicts, tightens the bound, and gives the node to the
// kernel if that is likely to be quick. Otherwise it branches on a vertex or, where the node is symmetric, on
// an orbit.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis/relaxation.hpp"

namespace lazymc::analysis {

struct OpenNode {
  OpenNode(Node node, std::unique_ptr<Relaxation> relaxation)
      : node(std::move(node)), relaxation(std::move(relaxation)) {}

  Node node;
  std::unique_ptr<Relaxation> relaxation;  // null if it was given up to save memory
  bool is_evaluated = false;               // only the branching is left to do
  Subset members;  // its candidates before the bound dropped any, which it does unevenly
  int depth = 0;
  int asymmetric_depth = 0;  // how many of the nodes just above it had no symmetry
};

class Diver {
 public:
  // What the tree has learnt about its own costs.
  struct Pace {
    std::uint64_t nodes = 0;
    double node_work = 0;     // a running mean
    double kernel_size = 40;  // the kernel is tried on so many candidates or fewer
    double orbit_size = 1;    // the largest that it has branched on
  };

  Pace pace;
  std::vector<OpenNode> stack;  // what is still open

  Diver(Dive& dive, Pace known, OpenNode start) : pace(known), dive_(dive), work_(dive.effort.work) {
    stack.push_back(std::move(start));
  }

  void evaluate_root() {
    if (evaluate(stack.back()) == Progress::closed) stack.clear();
  }

  // Goes on until the turn ends, or until the first leaf after this many nodes.
  void descend(std::uint64_t nodes) {
    const std::uint64_t last = pace.nodes + nodes;
    while (!stack.empty() && work_ < dive_.end) {
      if (stack.back().is_evaluated && !dive_.prunes(stack.back().node)) branch();
      const Progress progress = evaluate(stack.back());
      if (progress == Progress::closed) stack.pop_back();
      if (progress == Progress::unfinished || (progress == Progress::closed && pace.nodes >= last)) return;
    }
  }

 private:
  enum class Progress { closed, open, unfinished };

  // The kernel may spend as much as this many nodes, within these limits.
  static constexpr double kernel_nodes = 16, least_kernel_work = 5e4, most_kernel_work = 2e7;
  // The size at which it is tried rises past each success, falls at a failure, and creeps up while it is
  // idle.
  static constexpr double after_success = 1.1, after_failure = 0.9, while_idle = 1.002;
  static constexpr double forced_kernel_size = 3;  // leaves a small graph's tree something to do
  static constexpr std::uint64_t memory = 32;      // the nodes that the running mean looks back on
  // Symmetry seldom comes back once it has been missing at so many nodes on the way down.
  static constexpr int most_asymmetric_depth = 2;

  Progress close([[maybe_unused]] const Node& node, [[maybe_unused]] const char* rule) const {
    LAZYMC_IF_CHECKED(dive_.audit(node).prunes(rule));
    return Progress::closed;
  }

  Progress evaluate(OpenNode& open) {
    Node& node = open.node;
    LAZYMC_ASSERT(node.held == dive_.graph.weight_of(node.chosen));
    if (dive_.prunes(node)) return close(node, "the bound of the node above");
    const Work before = work_;
    if (open.members.empty()) {
      // The root is connected, or stands for the nodes of an earlier search and must keep all their vertices.
      if (dive_.options.components && pace.nodes > 0) solve_small_components(node);
      open.members = node.candidates;
    }
    if (!node.candidates.empty() && !open.relaxation->tighten(node, dive_)) return Progress::unfinished;
    pace.node_work += (static_cast<double>(work_ - before) - pace.node_work) /
                      static_cast<double>(std::min(++pace.nodes, memory));
    if (node.candidates.empty()) dive_.best.offer(node.chosen, node.held);
    if (node.candidates.empty() || dive_.prunes(node)) return close(node, "the bound of a node");
    if (try_kernel(node)) return close(node, "the search of a node");
    open.is_evaluated = true;
    return Progress::open;
  }

  // Leaves the branch that drops an orbit in place of the last node, and adds the one that takes a vertex.
  void branch() {
    OpenNode& open = stack.back();
    const Orbits orbits = orbits_of(open);
    const Vertex vertex = open.relaxation->choose(open.node, orbits, dive_);
    LAZYMC_ASSERT(open.node.candidates.has(vertex));
    LAZYMC_IF_CHECKED(open.node.candidates.for_each([&](Vertex other) {
      if (other != vertex && orbits.leader_of(other) == orbits.leader_of(vertex))
        dive_.audit(open.node).replaces("orbital branching", other, vertex);
    }));
    OpenNode with(open.node, open.relaxation->copy());
    work_ += 1000 + (with.relaxation->bytes() / 12);
    with.node.take(dive_.graph, vertex);
    with.depth = ++open.depth;
    with.asymmetric_depth = open.asymmetric_depth;
    open.node.drop_orbit(orbits, vertex);
    open.is_evaluated = false;
    pace.orbit_size = std::max<double>(pace.orbit_size, orbits.size_of(vertex));
    dive_.effort.stats.symmetric_vertices += orbits.size_of(vertex) - 1;
    stack.push_back(std::move(with));
  }

  // A symmetry of the members keeps weights, so it maps each better clique to one that the bound has spared.
  Orbits orbits_of(OpenNode& open) {
    const Subset members = std::exchange(open.members, {});
    if (!dive_.options.symmetry || open.asymmetric_depth == most_asymmetric_depth) return {};
    Orbits orbits(dive_.graph, members, work_);
    open.asymmetric_depth = orbits.any() ? 0 : open.asymmetric_depth + 1;
    return orbits;
  }

  Kernel::Answer ask_kernel(const Subset& members, Weight floor) {
    const double budget = std::clamp(kernel_nodes * pace.node_work, least_kernel_work, most_kernel_work);
    return dive_.effort.kernel.search(dive_.graph, members, floor, static_cast<Work>(budget), work_);
  }

  // Takes the best clique of each component but the largest, as far as the kernel finds them quickly.
  void solve_small_components(Node& node) {
    const std::vector<std::vector<Vertex>> components = conflict_components(dive_.graph, node.candidates);
    work_ += 200 + (node.candidates.count() * (2 + dive_.graph.words()));
    for (std::size_t at = 0; at + 1 < components.size(); ++at) {
      Kernel::Answer answer{true, components[at]};
      if (answer.clique.size() > 1) {
        answer = ask_kernel(dive_.graph.subset(components[at]), 0);
        if (!answer.is_complete) return;
        ++dive_.effort.stats.component_splits;
      }
      LAZYMC_IF_CHECKED(const Wide before = dive_.audit(node).best());
      for (const Vertex vertex : answer.clique) node.take(dive_.graph, vertex);
      LAZYMC_IF_CHECKED(dive_.audit(node).reaches("the split into components", before));
    }
  }

  // Whether the kernel has settled the node.
  bool try_kernel(const Node& node) {
    const double size = node.candidates.count();
    if (size > (is_analysis_forced() ? forced_kernel_size : pace.kernel_size)) {
      pace.kernel_size *= while_idle;
      return false;
    }
    const Kernel::Answer answer = ask_kernel(node.candidates, dive_.best.to_beat - node.held);
    if (!answer.clique.empty()) node.complete(dive_.graph, answer.clique, dive_.best);
    pace.kernel_size = answer.is_complete ? std::max(pace.kernel_size, after_success * size)
                                          : after_failure * pace.kernel_size;
    return answer.is_complete;
  }

  Dive& dive_;
  Work& work_;
};

}  // namespace lazymc::analysis
