// The default heuristics. Large cliques tend to lie at the end of a peeling order, so they look only there:
// first in a peeling of the few vertices of highest degree, which costs a fraction of the real one and bounds
// it.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/local_search.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/graph/induce.hpp"
#include "lazymc/search/incumbent.hpp"

namespace lazymc {

// A degree such that the vertices which reach it hold a small share of the edges.
inline Vertex hub_degree(GraphView graph) {
  // Degrees are grouped by their first three binary digits. A sample of the vertices will do.
  const auto group_of = [](Vertex degree) {
    const unsigned shift = std::max<unsigned>(std::bit_width(degree), 3) - 3;
    return (4 * shift) + (degree >> shift);
  };
  std::array<EdgeIndex, 128> ends{};
  EdgeIndex total = 0;
  for (Vertex vertex = 0, step = (graph.size() / 16384) + 1; vertex < graph.size(); vertex += step) {
    ends[group_of(graph.degree(vertex))] += graph.degree(vertex);
    total += graph.degree(vertex);
  }
  unsigned group = 127;
  for (EdgeIndex held = 0; group > 0 && (held += ends[group]) <= total / 12;) --group;
  ++group;
  return group < 8 ? group : (4 + (group % 4)) << ((group / 4) - 1);
}

// Greedy searches from several starts among the last vertices of a peeling, then `moves` of local search
// there.
inline void search_core_end(GraphView graph, const Cores& cores, std::size_t moves, Incumbent& incumbent,
                            Control& control) {
  const std::size_t most = cores.degeneracy() + 1;
  if (cores.order.empty() || incumbent.value() >= static_cast<std::int64_t>(most) || is_any_forced()) return;
  const std::span<const Vertex> order = cores.order;
  if (order.size() == most || cores.coreness[order.size() - most - 1] < cores.degeneracy()) {
    // The innermost core has as few vertices as its degrees allow, so it is a clique.
    incumbent.offer(static_cast<std::int64_t>(most), order.last(most), control);
    return;
  }
  Arena arena;
  const BitMatrix end = induce(graph, order.last(std::min(order.size(), 4 * most)), arena, control);
  std::vector<Vertex> clique;
  const auto offer = [&] { incumbent.offer(std::ssize(clique), clique, control, end.ids); };
  Word* const candidates = arena.take<Word>(end.words);
  const Vertex step = (end.size / 32) + 1;
  for (Vertex skipped = 0; skipped < end.size; skipped += step) {
    clique.assign(1, end.size - 1 - skipped);
    std::copy_n(end.row(clique[0]), end.words, candidates);
    for (std::size_t at = end.words; at-- > 0;)
      while (candidates[at] != 0) {
        clique.push_back(static_cast<Vertex>(at * 64) + highest_bit(candidates[at]));
        for (std::size_t word = 0; word <= at; ++word) candidates[word] &= end.row(clique.back())[word];
      }
    offer();
    control.throw_if_stopped();
  }
  if (moves == 0) return;
  LocalSearch walk(end);
  for (std::size_t made = 0; made < moves; made += 1000) {
    control.throw_if_stopped();
    walk.run(1000, static_cast<std::size_t>(incumbent.value()), [&](const Word* members) {
      clique.clear();
      for_each_bit(members, end.words, [&](Vertex vertex) { clique.push_back(vertex); });
      offer();
    });
  }
}

}  // namespace lazymc
