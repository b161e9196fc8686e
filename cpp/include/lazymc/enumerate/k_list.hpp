// Enumerates the cliques of exactly k vertices.
#pragma once

#include "lazymc/enumerate/k_cliques/bitcol.hpp"
#include "lazymc/enumerate/k_cliques/pivot_list.hpp"
#include "lazymc/enumerate/k_cliques/plan.hpp"
#include "lazymc/enumerate/k_cliques/sdegree.hpp"

namespace lazymc {

// One worker's share. The pivoting algorithms need an output with a sink.
inline void enumerate_k_cliques(const KCliqueGraph& graph, Trail& trail, KCliqueOutput& output) {
  const KCliqueOptions& options = graph.options();
  Arena arena;
  Inducer inducer(graph.oriented());
  SDegree sdegree(graph, trail, arena, output);
  BitCol bitcol(trail, arena, output, options.simd);
  PivotLister pivot(trail, arena, output);
  graph.work(trail, [&](std::span<const Vertex> candidates) {
    const int wanted = options.sizes.most - static_cast<int>(trail.chosen.size());
    if (wanted <= 1) return output.finish(trail.chosen, candidates, wanted);
    if (options.algorithm == KCliqueAlgorithm::sdegree) return sdegree.list(candidates, wanted);
    const Arena::Scope scope(arena);
    const BitMatrix matrix = inducer.induce(candidates, arena);
    if (options.algorithm == KCliqueAlgorithm::pivot || (options.pivots() && wanted >= 7))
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
  Plan plan = graph.plan(control, [&](std::span<const Vertex> component) {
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
  const auto body = [&](Trail& trail) {
    with_sink(plan.order.data(), [&](const KCliqueSink& sink) {
      KCliqueOutput output{sink};
      enumerate_k_cliques(graph, trail, output);
    });
  };
  return graph.run(std::move(plan.work), control, body).empty();
}

}  // namespace lazymc
