// Counts the cliques of one size or of a range of sizes, as a search in the steps of search/frontier.hpp.
#pragma once

#include <mutex>

#include "lazymc/enumerate/k_cliques/pivot_count.hpp"
#include "lazymc/enumerate/k_list.hpp"

namespace lazymc {

class KCliqueCount {
 public:
  KCliqueCount(GraphView graph, KCliqueOptions options) : graph_(graph, options) {}

  // It counts the cliques of the vertices that it leaves out.
  Plan plan(Control& control) {
    const Sizes sizes = graph_.options().sizes;
    // A vertex outside the 2-core is in no triangle, so it needs no search whatever the sizes.
    std::vector<Vertex> settled;
    Plan plan = graph_.plan(std::max(sizes.least - 1, 2), control, [&](std::span<const Vertex> component) {
      tally_.add(0, component.size(), 1);
      if (sizes.least <= 2) settled.insert(settled.end(), component.begin(), component.end());
    });
    if (sizes.least <= 2) count_fringe(plan.order, settled);
    return plan;
  }

  void adopt(std::span<const Vertex> order, Control& control) { graph_.adopt(order, control); }

  Frontier search(Frontier work, Control& control) {
    std::mutex mutex;
    return graph_.run(std::move(work), control, [&](const KCliqueTasks& tasks) {
      Tally own;
      graph_.options().pivots() ? count_by_pivoting(tasks, own) : count_by_enumeration(tasks, own);
      const std::scoped_lock lock(mutex);
      tally_.add(own);
    });
  }

  // What all calls so far have counted, by size. Sizes that were not asked for, and those past the end of the
  // list, have none. Throws Stopped.
  std::vector<Natural> counts(const Cancellation& stop) const {
    const auto [least, most] = graph_.options().sizes;
    PolynomialArithmetic arithmetic(most, &stop);
    Polynomial counts;
    tally_.expand(counts, arithmetic);
    std::fill_n(counts.begin(), std::min<std::size_t>(least, counts.size()), 0);
    return counts;
  }

 private:
  // Counts the vertices that are in neither list, and the edges that have such an end.
  void count_fringe(std::span<const Vertex> order, std::span<const Vertex> settled) {
    const GraphView graph = graph_.view();
    std::vector<Word> inside(words_for(graph.size()));
    for (const auto list : {order, settled})
      for (const Vertex vertex : list) set_bit(inside.data(), vertex);
    EdgeIndex ends = 0;
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex)
      if (!test_bit(inside.data(), vertex))
        for (const Vertex other : graph.neighbours(vertex)) ends += test_bit(inside.data(), other) ? 2 : 1;
    tally_.add(1, 0, graph.size() - order.size() - settled.size());
    tally_.add(2, 0, ends / 2);
  }

  void count_by_enumeration(const KCliqueTasks& tasks, Tally& tally) {
    KCliqueOutput output;
    enumerate_k_cliques(graph_, tasks, output);
    if (output.count != 0) tally.add(graph_.options().sizes.most, 0, output.count);
  }

  void count_by_pivoting(const KCliqueTasks& tasks, Tally& tally) {
    Arena arena;
    Cutter cutter = graph_.cutter();
    PivotCounter counter(tasks.trail, arena, graph_.options().algorithm == KCliqueAlgorithm::automatic);
    tasks.for_each([&](std::span<const Vertex> candidates, Vertex root) {
      const std::size_t held = tasks.trail.chosen.size();
      const PivotCounter::Node node{&tally, held, 0, graph_.options().sizes.holding(static_cast<int>(held))};
      if (node.sizes.most < 2) return PivotCounter::add_directly(node, candidates.size(), 0);
      if (node.sizes.most == 2 && (candidates.size() <= 64 || !cutter.is_mostly_in_core(candidates)))
        return PivotCounter::add_directly(node, candidates.size(), cutter.edges(candidates));
      const Arena::Scope scope(arena);
      const std::optional<BitMatrix> matrix = cutter.cut(candidates, root, arena);
      matrix ? counter.count(*matrix, node) : tally.add(held, candidates.size(), 1);
    });
  }

  KCliqueGraph graph_;
  Tally tally_;
};

}  // namespace lazymc
