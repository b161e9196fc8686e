// Enumerates the cliques of exactly k vertices, with BitCol, SDegree or a pivot tree for each root.
#pragma once

#include "lazymc/enumerate/k_cliques/bitcol.hpp"
#include "lazymc/enumerate/k_cliques/pivot_list.hpp"
#include "lazymc/enumerate/k_cliques/plan.hpp"
#include "lazymc/enumerate/k_cliques/sdegree.hpp"

namespace lazymc {

// One worker's share. The pivoting algorithms need an output with a sink.
inline void enumerate_k_cliques(KCliqueGraph& graph, const KCliqueTasks& tasks, KCliqueOutput& output) {
  const KCliqueOptions& options = graph.options();
  Trail& trail = tasks.trail;
  Arena arena;
  Cutter cutter = graph.cutter();
  cutter.stop_with(trail.control());
  SDegree sdegree(graph, trail, arena, output);
  BitCol bitcol(trail, arena, output, options);
  PivotLister pivot(trail, arena, output);
  tasks.for_each([&](std::span<const Vertex> candidates, Vertex /*root*/) {
    const int wanted = options.sizes.most - static_cast<int>(trail.chosen.size());
    if (wanted <= 1) return output.finish(trail.chosen, candidates, wanted);
    if (options.algorithm == KCliqueAlgorithm::sdegree) return sdegree.list(candidates, wanted);
    const Arena::Scope scope(arena);
    const BitMatrix matrix = cutter.induce(candidates, arena);
    constexpr int many = 7;  // for fewer vertices, too few of BitCol's branches are in vain to repay pivots
    if (options.algorithm == KCliqueAlgorithm::pivot || (options.pivots() && wanted >= many))
      return pivot.list(matrix, wanted);
    bitcol.list(matrix, wanted);
  });
}

// Each worker calls with_sink(names, enumerate), which must call enumerate(a sink of its own). That sink is
// given v for the vertex names[v]. False if the search was stopped with cliques left; it may also throw
// Stopped.
template <class WithSink>
bool list_k_cliques(GraphView view, KCliqueOptions options, Control& control, WithSink with_sink) {
  KCliqueGraph graph(view, options);
  std::vector<Vertex> members;
  std::vector<Vertex> sizes;
  Plan plan = graph.plan(options.sizes.least - 1, control, [&](std::span<const Vertex> component) {
    members.insert(members.end(), component.begin(), component.end());
    sizes.push_back(static_cast<Vertex>(component.size()));
  });
  with_sink(members.data(), [&](const KCliqueSink& sink) {
    KCliqueOutput output{sink};
    std::vector<Vertex> chosen;
    std::vector<Vertex> places;
    for (Vertex first = 0; const Vertex size : sizes) {
      places.resize(size);
      std::iota(places.begin(), places.end(), std::exchange(first, first + size));
      output.finish_complete(chosen, places, options.sizes.most, control);
    }
  });
  graph.adopt(plan.order, control);
  const auto body = [&](const KCliqueTasks& tasks) {
    with_sink(plan.order.data(), [&](const KCliqueSink& sink) {
      KCliqueOutput output{sink};
      enumerate_k_cliques(graph, tasks, output);
    });
  };
  return graph.run(std::move(plan.work), control, body).empty();
}

}  // namespace lazymc
