// The mirrors of a vertex (Fomin, Grandoni and Kratsch, 2009), which a branch may leave out along with it.
//
// If no best set has the vertex, each has two of its neighbours that are not adjacent: else the vertex could
// be swapped in. A mirror is adjacent to one of every such pair, so it is in no best set either.
#pragma once

#include <vector>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

// None in a graph with weights, or for a vertex with more neighbours than a word has bits.
inline std::vector<Vertex> mirrors_of(ShrinkingGraph& graph, Vertex vertex) {
  std::vector<Vertex> mirrors;
  if (graph.weighted() || graph.degree(vertex) >= 64) return mirrors;
  const auto around = graph.neighbours(vertex);
  // For the neighbours, and then for the vertices two steps away: which neighbours they are not adjacent to.
  std::vector<Vertex> near(around.begin(), around.end());
  const Word all = bit_of(around.size()) - 1;
  std::vector<Word> apart(near.size(), all);
  graph.marks.reset_to(around);
  for (std::size_t at = 0; at < around.size(); ++at)
    for (const Vertex other : graph.neighbours(around[at])) {
      if (!graph.marks.has(other)) {
        graph.marks.add(other);
        near.push_back(other);
        apart.push_back(all);
      }
      apart[graph.marks.number(other)] &= ~bit_of(at);
    }
  for (std::size_t at = around.size(); at < near.size(); ++at) {
    Word rest = apart[at];
    while (rest != 0 && (apart[lowest_bit(rest)] & rest & (rest - 1)) == 0) rest &= rest - 1;
    if (rest == 0 && near[at] != vertex) mirrors.push_back(near[at]);
  }
  return mirrors;
}

}  // namespace lazymc::sparse
