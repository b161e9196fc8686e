// The first pass over a graph: it reduces it, and gives each component of the kernel a little work.
//
// That settles most real networks. Otherwise it leaves the *core*: the graph's own vertices on which the
// unsolved components still bear. The pass counts work and not time, so it leaves the same core on every run.
#pragma once

#include <stdexcept>
#include <vector>

#include "lazymc/check/assert.hpp"
#include "lazymc/check/forced_method.hpp"
#include "lazymc/maximum/independent/dense_kernels.hpp"
#include "lazymc/structure/sparse/branch_and_reduce.hpp"
#include "lazymc/structure/sparse/peeling.hpp"

namespace lazymc::sparse {

struct FirstPass {
  Found found;
  Piece left;             // the optimum is that of its chosen vertices and of the core, its candidates
  bool complete = false;  // if not, it was stopped, and `left` is of no use
  std::uint64_t nodes = 0;
};

// The work that a component gets. It is lost if it is too little, but spares the set-up of a long search.
inline constexpr std::int64_t first_work = 3'000'000, first_work_per_vertex = 30'000,
                              first_work_per_edge = 1000;

inline void add_free_vertices(const Problem& problem, std::vector<Vertex>& set) {
  std::vector<std::uint8_t> blocked(problem.graph.size(), 0);
  const auto block = [&](Vertex vertex) {
    blocked[vertex] = 1;
    for (const Vertex other : problem.graph.neighbours(vertex)) blocked[other] = 1;
  };
  std::ranges::for_each(set, block);
  for (Vertex vertex = 0; vertex < problem.graph.size(); ++vertex)
    if (blocked[vertex] == 0 && problem.weight(vertex) > 0) set.push_back(vertex), block(vertex);
}

inline FirstPass reduce_and_try(const Problem& problem, Control& control) {
  FirstPass pass;
  Meter meter(control);
  Kernel kernel = kernel_of(problem, meter);
  pass.found.bound = kernel.gained + (kernel.complete ? 0 : kernel.total_weight);
  control.begin("components", kernel.parts.size());
  std::vector<const Part*> unsolved;
  for (const Part& part : kernel.parts) {
    const auto edges = static_cast<std::int64_t>(part.rows.view().num_edges());
    Meter budget(control,
                 first_work + (first_work_per_vertex * std::ssize(part.ids)) + (first_work_per_edge * edges));
    if (control.should_stop()) budget.stop();
    BranchAndReduce search(budget);
    search.dense = solve_if_dense;
    const Found found = search.solve_part(part, -1);
    kernel.choose(part, found.set, Choice::in);
    pass.found.bound += found.bound;
    pass.nodes += search.nodes;
    if (found.value < found.bound) unsolved.push_back(&part);
    ++control.done;
  }
  const bool solved = kernel.complete && unsolved.empty();
  pass.complete = solved || !control.should_stop();
  pass.found.set = kernel.lifted();
  if (!solved) add_free_vertices(problem, pass.found.set);
  pass.found.value = problem.weight_of(pass.found.set);
  if (solved && pass.found.value != pass.found.bound) throw InternalError("a lifted set has lost weight");
  for (const Part* part : unsolved) kernel.choose_all(*part, Choice::open);
  if (pass.found.value < pass.found.bound && pass.complete) pass.left = kernel.narrowed(problem.graph);
  return pass;
}

// What peeling leaves is copied only if it lacks one vertex in this many, since the copy takes time and
// memory.
inline constexpr std::size_t least_peeled_share = 8;

// For tests, a pass that leaves the whole graph as the core.
inline FirstPass leave_all(const Problem& problem) {
  FirstPass pass{{{}, 0, problem.total_weight()}, {}, true};
  for (Vertex vertex = 0; vertex < problem.graph.size(); ++vertex)
    if (problem.weight(vertex) > 0) pass.left.candidates.push_back(vertex);
  return pass;
}

// For a pass that is stopped before it has more than the peeling.
inline FirstPass after_peeling_alone(const Problem& problem, Peeling& peeling) {
  const Weight bound = problem.weight_of(peeling.taken) + problem.weight_of(peeling.left);
  add_free_vertices(problem, peeling.taken);
  const Weight value = problem.weight_of(peeling.taken);
  return {{std::move(peeling.taken), value, bound}, {}, value == bound};
}

inline FirstPass first_pass(const Problem& problem, Control& control) {
  if (is_core_search_forced()) return leave_all(problem);
  control.begin("reducing");
  Meter meter(control);
  Peeling peeling(problem, meter);
  if (control.should_stop()) return after_peeling_alone(problem, peeling);
  if (problem.graph.size() - peeling.left.size() < problem.graph.size() / least_peeled_share)
    return reduce_and_try(problem, control);
  Part rest;
  try {
    rest = induce(problem, peeling.left, control);
  } catch (const Stopped&) {
    return after_peeling_alone(problem, peeling);
  }
  LAZYMC_IF_CHECKED(
      rest.problem().audit().reaches("peeling", problem.audit().best() - problem.weight_of(peeling.taken)));
  FirstPass pass = reduce_and_try(rest.problem(), control);
  const Weight gained = problem.weight_of(peeling.taken);
  if (pass.found.value < pass.found.bound) {
    pass.left.chosen = joined(peeling.taken, renamed(std::move(pass.left.chosen), rest.ids));
    pass.left.candidates = renamed(std::move(pass.left.candidates), rest.ids);
  }
  pass.found = {joined(std::move(peeling.taken), renamed(std::move(pass.found.set), rest.ids)),
                gained + pass.found.value, clamp_to_weight(Wide{gained} + pass.found.bound)};
  return pass;
}

}  // namespace lazymc::sparse
