// Counts the cliques of one size or of a range of sizes, as a search in the steps of search/frontier.hpp.
#pragma once

#include <mutex>

#include "lazymc/enumerate/k_cliques/pivot_count.hpp"
#include "lazymc/enumerate/k_list.hpp"

namespace lazymc {

class KCliqueCount {
 public:
  KCliqueCount(GraphView graph, KCliqueOptions options) : graph_(graph, options) {}

  Plan plan(Control& control) {
    return graph_.plan(control,
                       [&](std::span<const Vertex> component) { tally_.add(0, component.size(), 1); });
  }

  void adopt(std::span<const Vertex> order, Control& control) { graph_.adopt(order, control); }

  Frontier search(Frontier work, Control& control) {
    std::mutex mutex;
    return graph_.run(std::move(work), control, [&](Trail& trail) {
      Tally own;
      graph_.options().pivots() ? count_by_pivoting(trail, own) : count_by_enumeration(trail, own);
      const std::scoped_lock lock(mutex);
      tally_.add(own);
    });
  }

  // What all calls so far have counted, by size. Sizes that were not asked for, and those past the end of the
  // list, have none. Throws Stopped.
  std::vector<Natural> counts(const Cancellation& stop) const {
    return tally_.counts(graph_.options().sizes.least, graph_.options().sizes.most, stop);
  }

  // What all calls so far have counted. It is right only at the sizes that were asked for.
  const Tally& tally() const { return tally_; }

 private:
  void count_by_enumeration(Trail& trail, Tally& tally) const {
    KCliqueOutput output;
    enumerate_k_cliques(graph_, trail, output);
    tally.add(graph_.options().sizes.most, 0, output.count);
  }

  void count_by_pivoting(Trail& trail, Tally& tally) const {
    Arena arena;
    Inducer inducer(graph_.oriented());
    PivotCounter counter(trail, arena, graph_.options().algorithm == KCliqueAlgorithm::automatic);
    graph_.work(trail, [&](std::span<const Vertex> candidates) {
      const std::size_t held = trail.chosen.size();
      const PivotCounter::Node node{&tally, held, 0, graph_.options().sizes.holding(static_cast<int>(held))};
      if (node.sizes.most > 2) {
        const Arena::Scope scope(arena);
        return counter.count(inducer.induce(candidates, arena), node);
      }
      std::uint64_t edges = 0;
      if (node.sizes.most == 2) {
        inducer.mark_members(candidates);
        for (const Vertex rank : candidates)
          edges += count_members(graph_.oriented().later(rank), inducer.members());
        inducer.unmark(candidates);
      }
      PivotCounter::add_directly(node, candidates.size(), edges);
    });
  }

  KCliqueGraph graph_;
  Tally tally_;
};

}  // namespace lazymc
