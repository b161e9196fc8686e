// A reduced graph, cut into its components, with all that is needed to lift their sets.
#pragma once

#include <span>
#include <vector>

#include "lazymc/search/frontier.hpp"
#include "lazymc/structure/sparse/parts.hpp"
#include "lazymc/structure/sparse/reduce.hpp"

namespace lazymc::sparse {

struct Kernel {
  std::vector<Part> parts;  // smallest first; none if it is not complete
  Weight gained;
  Weight total_weight;  // of the vertices left
  Vertex size;
  bool complete;  // false if the meter stopped before the parts were copied
  Lifting lifting;

  Kernel(ShrinkingGraph&& graph, Meter& meter)
      : parts(copy_components(graph, meter)),
        gained(graph.gained()),
        total_weight(graph.total_weight()),
        size(graph.left()),
        complete(size == 0 || !meter.stopped()),
        lifting(std::move(graph.lifting)) {
    LAZYMC_ASSERT(is_consistent(graph));
    if (!complete) parts.clear();
  }

  // Sets the choice for some vertices of a part, given in the part's own numbers.
  void choose(const Part& part, std::span<const Vertex> vertices, Choice choice) {
    for (const Vertex vertex : vertices) lifting.set(part.ids[vertex], choice);
  }

  void choose_all(const Part& part, Choice choice) {
    for (const Vertex vertex : part.ids) lifting.set(vertex, choice);
  }

  // The set that the choices stand for in the first graph. It weighs at least `gained` more than they do.
  std::vector<Vertex> lifted() const { return vertices_with(Choice::in, lifting.replay()); }

  // While some parts are open: the vertices that are in the set whatever becomes of those, and the ones that
  // may yet join them.
  Piece narrowed(GraphView graph) const {
    std::vector<Choice> choices = lifting.replay();
    std::vector<Vertex> chosen = vertices_with(Choice::in, choices);
    for (const Vertex vertex : chosen)
      for (const Vertex other : graph.neighbours(vertex)) choices[other] = Choice::out;
    return {std::move(chosen), vertices_with(Choice::open, choices)};
  }
};

inline Kernel kernel_of(const Problem& problem, Meter& meter) {
  ShrinkingGraph graph(problem, meter);
  Reducer(graph, problem, meter).reduce_fully();
  return {std::move(graph), meter};
}

// The kernel after the costly blow-up as well. It has weights, whether or not the problem has.
inline Kernel blown_up_kernel_of(const Problem& problem, Meter& meter) {
  const std::vector<Weight> ones(problem.weighted() ? 0 : problem.graph.size(), 1);
  ShrinkingGraph graph(problem.weighted() ? problem : Problem{problem.graph, ones, problem.tripwire}, meter);
  Reducer(graph, problem, meter).blow_up();
  return {std::move(graph), meter};
}

}  // namespace lazymc::sparse
