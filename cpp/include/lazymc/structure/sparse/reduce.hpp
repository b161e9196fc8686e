// Applies the reductions, the cheapest first, until the graph stops shrinking. What is left is the *kernel*.
#pragma once

#include <vector>

#include "lazymc/structure/sparse/audit.hpp"
#include "lazymc/structure/sparse/bipartite.hpp"
#include "lazymc/structure/sparse/low_degree.hpp"
#include "lazymc/structure/sparse/relaxation.hpp"
#include "lazymc/structure/sparse/struction.hpp"
#include "lazymc/structure/sparse/unconfined.hpp"

namespace lazymc::sparse {

// A stop of the meter ends the work early, and leaves the graph valid.
class Reducer {
 public:
  Reducer(ShrinkingGraph& graph, const Problem& problem, Meter& meter) : graph_(graph), meter_(meter) {
    struction_.edge_allowance = struction_edges_per_entry * problem.entries();
  }

  void reduce_fully() {
    sweep_low_degrees();
    graph_.list_changes();
    settle_bipartite_components(graph_, meter_);
    LAZYMC_IF_CHECKED(audit_.after("the cut of a bipartite component"));
    // A weighted struction makes triangles, after which the relaxation says less of a nearly bipartite graph.
    if (graph_.weighted()) take_crowns();
    do {
      for (Vertex before = no_vertex; has_shrunk(before, pass_yield);) {
        before = graph_.left();
        for (Vertex vertex = 0; vertex < graph_.end(); ++vertex)
          if (graph_.has(vertex)) graph_.touch(vertex);
        reduce_changed();
      }
    } while (relax());
  }

  // Looks only at the vertices that have changed, and at those that it changes in turn.
  void reduce_changed() {
    settle_low_degrees();
    for (graph_.take_changed(batch_); !batch_.empty(); graph_.take_changed(batch_)) {
      for (const Vertex vertex : batch_) {
        graph_.unlist(vertex);
        if (!graph_.has(vertex) || meter_.stopped()) continue;
        if (confinement_.is_unconfined(graph_, vertex, meter_)) {
          graph_.remove(vertex);
          LAZYMC_IF_CHECKED(audit_.after("the removal of an unconfined vertex"));
        } else if (struction_.apply(graph_, vertex, meter_) ||
                   struction_.merge_twin(graph_, vertex, meter_)) {
          LAZYMC_IF_CHECKED(audit_.after("a struction or the merging of twins"));
        }
        settle_low_degrees();
      }
    }
  }

  // Tries structions that enlarge the graph, which has weights, and keeps each one after which the rules
  // leave it smaller than it was: the cyclic blow-up of Gellner et al.
  void blow_up() {
    graph_.list_changes();
    std::size_t allowance = blow_up_allowances * struction_.edge_allowance;
    for (Vertex growth = 2; growth <= largest_growth; growth *= 2) {
      const Vertex at_first = graph_.left();
      for (Vertex before = no_vertex; has_shrunk(before, blow_up_yield);) {
        before = graph_.left();
        for (Vertex vertex = 0; vertex < graph_.end() && !meter_.stopped(); ++vertex)
          if (graph_.has(vertex)) allowance -= try_growing(vertex, growth, std::min(allowance, trial_edges));
      }
      // Larger steps cost more, so they are taken only while the smaller ones come to something.
      if (growth > 2 && graph_.left() > few_vertices && !has_shrunk(at_first, pass_yield)) return;
    }
  }

  // Whether it removed so much that the other rules should have another turn.
  bool relax() {
    const Vertex before = graph_.left();
    if (!take_crowns()) return false;
    reduce_changed();
    return has_shrunk(before, pass_yield);
  }

 private:
  // More lets structions go on for longer, in more memory.
  static constexpr std::size_t struction_edges_per_entry = 4, blow_up_allowances = 16, trial_edges = 2000;
  // A pass over the whole graph is repeated if it removed one vertex in this many, so the passes stay few.
  static constexpr Vertex pass_yield = 100, blow_up_yield = 20;
  // The vertices that one struction of a blow-up may add, and the size of a graph that gets to try them all.
  static constexpr Vertex largest_growth = 64, few_vertices = 100;

  bool has_shrunk(Vertex before, Vertex yield) const {
    return graph_.left() > 0 && !meter_.stopped() && before - graph_.left() > graph_.left() / yield;
  }

  bool take_crowns() {
    const bool found = reduce_by_relaxation(graph_, meter_);
    LAZYMC_IF_CHECKED(if (found) audit_.after("the crown reduction"));
    return found;
  }

  // Returns how many edges it has written for good.
  std::size_t try_growing(Vertex centre, Vertex growth, std::size_t allowance) {
    const Vertex before = graph_.left();
    struction_.edge_allowance = allowance;
    graph_.begin_trial();
    if (struction_.apply(graph_, centre, meter_, growth)) {
      LAZYMC_IF_CHECKED(audit_.after("the blow-up"));
      reduce_changed();
    }
    const bool keep = graph_.left() < before;
    graph_.end_trial(keep);
    return keep ? allowance - struction_.edge_allowance : 0;
  }

  void settle_low_degrees() {
    while (!graph_.low_degree.empty()) {
      const Vertex vertex = graph_.low_degree.back();
      graph_.low_degree.pop_back();
      if (graph_.degree(vertex) <= 2 && meter_.spend(30) && reduce_low_degree(graph_, vertex, meter_))
        LAZYMC_IF_CHECKED(audit_.after("a rule for low degree"));
    }
  }

  void sweep_low_degrees() {
    for (Vertex vertex = 0; vertex < graph_.end() && !meter_.stopped(); ++vertex) {
      if (graph_.degree(vertex) > 2) continue;
      graph_.low_degree.push_back(vertex);
      settle_low_degrees();
    }
  }

  ShrinkingGraph& graph_;
  Meter& meter_;
  Confinement confinement_;
  Struction struction_;
  std::vector<Vertex> batch_;
#ifdef LAZYMC_CHECKED
  ReductionAudit audit_{graph_};
#endif
};

}  // namespace lazymc::sparse
