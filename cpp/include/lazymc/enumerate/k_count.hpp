// Counts the cliques of one size or of a range of sizes, as a search in the steps of search/frontier.hpp.
#pragma once

#include <mutex>

#include "lazymc/enumerate/common/repeated_roots.hpp"
#include "lazymc/enumerate/k_cliques/pivot_count.hpp"
#include "lazymc/enumerate/k_cliques/small_roots.hpp"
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
    std::vector<Word> fringe(words_for(graph.size()));
    fill_bits(fringe.data(), fringe.size(), graph.size());
    for (const auto list : {order, settled})
      for (const Vertex vertex : list) reset_bit(fringe.data(), vertex);
    EdgeIndex ends = 0;
    for_each_bit(fringe.data(), fringe.size(), [&](Vertex vertex) {
      for (const Vertex other : graph.neighbours(vertex)) ends += test_bit(fringe.data(), other) ? 1 : 2;
    });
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
    const bool enumerate = graph_.options().algorithm == KCliqueAlgorithm::automatic;
    PivotCounter counter(tasks.trail, arena, enumerate);
    const auto count = [&](std::span<const Vertex> candidates, Vertex root, Tally& into) {
      const std::size_t held = tasks.trail.chosen.size();
      const PivotCounter::Node node{&into, held, 0, graph_.options().sizes.holding(static_cast<int>(held))};
      if (node.sizes.most < 2) return PivotCounter::add_directly(node, candidates.size(), 0);
      if (node.sizes.most == 2 && (candidates.size() <= 64 || !cutter.is_mostly_in_core(candidates)))
        return PivotCounter::add_directly(node, candidates.size(), cutter.edges(candidates));
      const Arena::Scope scope(arena);
      const std::optional<BitMatrix> matrix = cutter.cut(candidates, root, arena);
      matrix ? counter.count(*matrix, node) : into.add(held, candidates.size(), 1);
    };
    SmallRoots small(graph_.oriented(), graph_.options().sizes.holding(), enumerate, tasks.trail);
    RepeatedRoots<Tally> repeated(tasks.trail);
    tasks.for_each([&](std::span<const Vertex> candidates, Vertex root) {
      if (root == no_vertex) return count(candidates, root, tally);
      if (small.count(root)) return;
      const Tally* const known = repeated.counts_of(candidates, candidates.size(), [&] {
        Tally own;
        count(candidates, root, own);
        return own;
      });
      known != nullptr ? tally.add(*known) : count(candidates, root, tally);
    });
    small.add_to(tally);
  }

  KCliqueGraph graph_;
  Tally tally_;
};

}  // namespace lazymc
