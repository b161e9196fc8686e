// Branch and bound over a relaxation. It keeps its open nodes in a list, so that it can be left and resumed,
// shared by several workers, and saved.
//
// A worker takes the open node of highest bound, which makes the bound of the whole problem fall, and dives
// below it for a while without the lock. diver.hpp has what it does at each node.
#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <vector>

#include "lazymc/dense/analysis/diver.hpp"

namespace lazymc::analysis {

class Tree {
 public:
  Tree(Problem& problem, std::unique_ptr<Relaxation> relaxation)
      : problem_(problem), history_(problem.graph.size()) {
    open_.emplace_back(Node{{}, 0, problem.graph.all()}, std::move(relaxation));
  }

  // Whether the root is solved.
  bool has_bound() const { return root_ != nullptr; }

  Work spent() const { return spent_; }
  double orbit_size() const { return pace_.orbit_size; }

  // No clique of the problem weighs more than both this and the best.
  Weight bound() const {
    Weight most = open_bound_;
    for (const Weight bound : diving_) most = std::max(most, bound);
    return most;
  }

  // While no worker dives, a better clique than the best lies in one of these if there is any.
  std::vector<Node> open_nodes() const {
    std::vector<Node> nodes;
    nodes.reserve(open_.size());
    for (const OpenNode& open : open_) nodes.push_back(open.node);
    return nodes;
  }

  void step(Work end, Effort& effort) {
    const bool had_bound = has_bound();
    if (had_bound && end < effort.work + shortest_step) return;
    end = std::min(end, effort.work + longest_turn);
    const Work before = effort.work;
    // The step ends with the root, whose bound decides what the tree deserves from then on.
    while (!open_.empty() && effort.work < end && has_bound() == had_bound && !effort.stop.should_stop())
      dive(end, effort);
    spent_ += effort.work - before;
    problem_.limit(bound(), "the open nodes of a tree");
  }

 private:
  // With more open nodes the newest go first, which keeps their number down but holds the bound still.
  static constexpr std::size_t most_open = 4096;
  // Beyond this the oldest nodes give up their relaxations, and will start from the root's.
  static constexpr std::size_t most_bytes = std::size_t{64} << 20;
  // The first branches are costly, so a tree with little credit waits rather than run into debt.
  static constexpr Work shortest_step = 500'000;
  // A dive ends at a leaf. As the tree grows it goes on for some nodes more, to spread the cost of a cold
  // start.
  static constexpr std::uint64_t nodes_per_extra = 64, most_extra = 200;

  OpenNode take_next() {
    const auto priority = [](const OpenNode& open) { return std::pair(open.node.bound, open.depth); };
    const auto next =
        open_.size() > most_open ? open_.end() - 1 : std::ranges::max_element(open_, {}, priority);
    OpenNode open = std::move(*next);
    open_.erase(next);
    if (!open.relaxation) {
      open.relaxation = root_->copy();
      open.is_evaluated = false;
    }
    return open;
  }

  void dive(Work end, Effort& effort) {
    Dive dive{problem_.graph, problem_.options, problem_.best, history_, effort, end};
    Diver diver(dive, pace_, take_next());
    const auto mark = diving_.insert(diving_.end(), diver.stack[0].node.bound);
    const bool is_root = !has_bound();
    effort.work += 1000 + (8 * open_.size()) + (2 * problem_.graph.size());
    {
      const Unlocked unlocked(effort);
      is_root ? diver.evaluate_root()
              : diver.descend(std::min(diver.pace.nodes / nodes_per_extra, most_extra));
    }
    problem_.best.offer(dive.best.clique, dive.best.weight);
    history_ = std::move(dive.history);
    pace_ = diver.pace;
    std::ranges::move(diver.stack, std::back_inserter(open_));
    diving_.erase(mark);
    if (is_root && !open_.empty() && open_[0].is_evaluated) {
      root_ = open_[0].relaxation->copy();
      if (!problem_.starts.empty()) replace_root();
    }
    tidy();
  }

  // Goes on from the nodes that an earlier search left open. What the root has dropped is in no better
  // clique.
  void replace_root() {
    const Node root = std::move(open_[0].node);
    open_.clear();
    for (Node node : problem_.starts) {
      if (!std::ranges::all_of(node.chosen, [&](Vertex vertex) { return root.candidates.has(vertex); }))
        continue;
      node.candidates.intersect(root.candidates.data());
      node.bound = root.bound;
      open_.emplace_back(std::move(node), nullptr);
    }
  }

  void tidy() {
    std::erase_if(open_, [&](const OpenNode& open) { return open.node.bound <= problem_.best.to_beat; });
    open_bound_ = 0;
    std::size_t bytes = 0;
    for (auto open = open_.rbegin(); open != open_.rend(); ++open) {
      open_bound_ = std::max(open_bound_, open->node.bound);
      if (!has_bound() || !open->relaxation) continue;
      bytes += open->relaxation->bytes();
      if (bytes > most_bytes) open->relaxation.reset();
    }
  }

  Problem& problem_;
  std::vector<OpenNode> open_;  // oldest first
  Weight open_bound_ = max_weight;
  std::list<Weight> diving_;  // the bounds of the nodes that workers have taken out
  std::unique_ptr<const Relaxation> root_;
  BranchHistory history_;
  Diver::Pace pace_;
  Work spent_ = 0;
};

}  // namespace lazymc::analysis
