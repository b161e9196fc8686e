// The size of the largest clique through each vertex of a nearly complete graph.
//
// A clique is an independent set of the complement, whose few edges are quicker to search than a bit matrix
// is to copy. One maximum set bounds every vertex from above, and each vertex that it does not settle is
// searched for among its non-neighbours there.
#pragma once

#include <algorithm>
#include <atomic>
#include <vector>

#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/clique_numbers/bounds.hpp"
#include "lazymc/search/control.hpp"
#include "lazymc/structure/sparse/branch_and_reduce.hpp"

namespace lazymc {

// `conflicts` is the complement. By vertex, or none if a search grows too deep for the sparse solver. Throws
// Stopped.
inline std::vector<Vertex> clique_numbers_by_conflicts(GraphView conflicts, Control& control) {
  std::atomic<bool> gave_up = false;
  const auto solve = [&](GraphView graph, Vertex floor) {
    sparse::Meter meter(control);
    sparse::Found found = sparse::BranchAndReduce(meter).solve({graph, {}}, floor);
    if (found.bound > std::max<Weight>(found.value, floor)) {
      control.throw_if_stopped();
      gave_up = true;
    }
    return std::move(found.set);
  };
  control.begin("search", conflicts.size());
  std::vector<Vertex> maximum = solve(conflicts, 0);
  std::ranges::sort(maximum);
  const auto largest = static_cast<Vertex>(maximum.size());
  CliqueNumberBounds bounds(conflicts.size());
  for (Vertex vertex = 0; vertex < conflicts.size(); ++vertex) {
    // A vertex can take the place of those in the maximum set that it conflicts with.
    const auto displaced = std::ranges::count_if(conflicts.neighbours(vertex), [&](Vertex other) {
      return std::ranges::binary_search(maximum, other);
    });
    bounds.set(vertex, std::min(largest, largest + 1 - static_cast<Vertex>(displaced)), largest);
  }
  const auto search_around = [&](Vertex vertex) {
    control.throw_if_stopped();
    ++control.done;
    if (gave_up || !bounds.is_open(vertex)) return;
    std::vector<Vertex> others;
    for (Vertex other = 0; other < conflicts.size(); ++other)
      if (other != vertex && !adjacent(conflicts, vertex, other)) others.push_back(other);
    std::vector<Vertex> clique = solve(induced(conflicts, others).view(), bounds.lower(vertex) - 1);
    for (Vertex& member : clique) member = others[member];
    clique.push_back(vertex);
    bounds.raise(clique);
  };
  parallel_for(0, conflicts.size(), search_around, 1);
  if (gave_up) return {};
  std::vector<Vertex> sizes(conflicts.size());
  for (Vertex vertex = 0; vertex < conflicts.size(); ++vertex) sizes[vertex] = bounds.lower(vertex);
  return sizes;
}

}  // namespace lazymc
