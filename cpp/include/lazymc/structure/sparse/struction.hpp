// The extended weighted struction (Gellner et al., ALENEX 2021), and the merging of twins.
//
// Some best set holds the centre, or else an independent set of its neighbours that outweighs it: a *rival*.
// So the centre's weight is gained, and it and its neighbours give way to a clique with one vertex for each
// rival, which weighs the difference. With no rival this is neighbourhood removal. It also covers simplicial
// vertices, funnels and the weighted forms of folding. It is applied only where the graph does not grow much.
#pragma once

#include <array>
#include <vector>

#include "lazymc/structure/sparse/shrinking_graph.hpp"

namespace lazymc::sparse {

class Struction {
 public:
  // How many more edges structions may write, which keeps the memory linear.
  std::size_t edge_allowance = 0;

  // Whether it was applied. A graph with weights may grow by up to `growth` vertices; one without must
  // shrink.
  bool apply(ShrinkingGraph& graph, Vertex centre, Meter& meter, Vertex growth = 0) {
    growth_ = growth;
    if (graph.degree(centre) > widest) return false;
    const auto around = graph.neighbours(centre);
    around_.assign(around.begin(), around.end());
    steps_ = around.size();
    const bool applies = list_rivals(graph, graph.weight(centre)) && list_edges(graph, centre);
    if (applies) rewrite(graph, centre);
    meter.spend(20 + (4 * steps_));
    return applies;
  }

  // Merges the vertex with a twin, if it has one: a vertex with the same neighbours. A best set has both or
  // neither. Without weights, only twins of degree three are taken, whose struction leaves no weight behind.
  bool merge_twin(ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    if (graph.weighted() ? graph.degree(vertex) == 0 : graph.degree(vertex) != 3) return false;
    const Vertex twin = find_twin(graph, vertex, meter);
    if (twin == no_vertex) return false;
    growth_ = 0;
    const Weight weight = graph.weight(vertex) + graph.weight(twin);
    if (graph.weighted()) {
      graph.remove(twin);
      graph.set_weight(vertex, weight);
      graph.lifting.follow(twin, vertex);
      return true;
    }
    around_.assign(graph.row(vertex).begin(), graph.row(vertex).end());
    if (!list_rivals(graph, weight) || !list_edges(graph, vertex, twin)) return false;
    rewrite(graph, vertex, twin);
    return true;
  }

 private:
  // Larger values reduce more graphs, and cost more at each vertex where nothing comes of it.
  static constexpr Vertex widest = 32;              // the degree of a centre
  static constexpr Vertex longest_row = 1024;       // that of a neighbour
  static constexpr std::size_t most_subsets = 256;  // that are looked at in search of rivals
  // How many more edges a struction may add than it removes: so many, and so many for each vertex saved.
  static constexpr std::size_t spare_edges = 24, edges_per_vertex = 32;

  struct Rival {
    Word members;  // places in around_
    Weight excess;
    std::size_t edges_end = 0;  // in outside_
  };

  static Vertex find_twin(ShrinkingGraph& graph, Vertex vertex, Meter& meter) {
    const auto around = graph.neighbours(vertex);
    const Vertex narrowest = std::ranges::min(around, {}, [&](Vertex other) { return graph.degree(other); });
    if (graph.degree(narrowest) > longest_row) return no_vertex;
    meter.spend(4 * (around.size() + graph.degree(narrowest)));
    graph.marks.reset_to(around);
    for (const Vertex other : graph.neighbours(narrowest))
      if (other != vertex && graph.degree(other) == around.size() &&
          std::ranges::all_of(graph.neighbours(other), [&](Vertex next) { return graph.marks.has(next); }))
        return other;
    return no_vertex;
  }

  // False if there are too many, or if they would bring weights into a graph that has none.
  bool list_rivals(ShrinkingGraph& graph, Weight centre_weight) {
    most_rivals_ = around_.size() + (graph.weighted() ? 1 + growth_ : 0);
    graph.marks.reset_to(around_);
    std::size_t sure_rivals = 0;
    for (std::size_t at = 0; at < around_.size(); ++at) {
      if (graph.degree(around_[at]) > longest_row) return false;
      weights_[at] = graph.weight(around_[at]);
      Word apart = bit_of(around_.size()) - 1 - bit_of(at);
      for (const Vertex other : graph.neighbours(around_[at]))
        if (graph.marks.has(other)) apart &= ~bit_of(graph.marks.number(other));
      apart_[at] = apart;
      steps_ += graph.degree(around_[at]);
      for (Word later = apart >> at << at; later != 0; later &= later - 1)
        sure_rivals += weights_[at] + graph.weight(around_[lowest_bit(later)]) > centre_weight ? 1 : 0;
      if (sure_rivals > most_rivals_) return false;
    }
    rivals_.clear();
    subsets_ = 0;
    if (!extend(0, bit_of(around_.size()) - 1, -centre_weight)) return false;
    Wide added = 0;
    for (const Rival& rival : rivals_) {
      if (!graph.weighted() && rival.excess != 1) return false;
      added += rival.excess;
    }
    return added <= graph.spare_weight();
  }

  bool extend(Word members, Word candidates, Weight excess) {
    if (excess > 0) rivals_.push_back({members, excess});
    if (rivals_.size() > most_rivals_ || ++subsets_ > most_subsets) return false;
    Weight reach = excess;
    for (Word rest = candidates; rest != 0; rest &= rest - 1) reach += weights_[lowest_bit(rest)];
    steps_ += count_bits(candidates);
    while (candidates != 0 && reach > 0) {
      const unsigned at = lowest_bit(candidates);
      candidates &= candidates - 1;
      if (!extend(members | bit_of(at), candidates & apart_[at], excess + weights_[at])) return false;
      reach -= weights_[at];
    }
    return true;
  }

  // Lists each rival's neighbours beyond the centre's. False if they are too many.
  bool list_edges(ShrinkingGraph& graph, Vertex centre, Vertex twin = no_vertex) {
    const std::size_t saved = around_.size() + 1 + (2 * growth_) - rivals_.size();
    std::size_t most = spare_edges + (edges_per_vertex * saved);
    std::size_t inner_ends = 0;
    for (std::size_t at = 0; at < around_.size(); ++at) {
      most += graph.degree(around_[at]);
      inner_ends += around_.size() - 1 - count_bits(apart_[at]);
    }
    most = std::min(most - (inner_ends / 2), edge_allowance);
    const std::size_t inner_edges = rivals_.size() * (rivals_.size() - 1) / 2;
    outside_.clear();
    for (Rival& rival : rivals_) {
      graph.marks.reset_to(around_);
      for (Word rest = rival.members; rest != 0; rest &= rest - 1)
        for (const Vertex other : graph.row(around_[lowest_bit(rest)])) {
          ++steps_;
          if (other == centre || other == twin || graph.marks.has(other)) continue;
          graph.marks.add(other);
          outside_.push_back(other);
        }
      rival.edges_end = outside_.size();
      if (inner_edges + outside_.size() > most) return false;
    }
    edge_allowance -= inner_edges + outside_.size();
    return true;
  }

  void rewrite(ShrinkingGraph& graph, Vertex centre, Vertex twin = no_vertex) {
    graph.take(centre);
    if (twin != no_vertex) graph.take(twin);
    const Vertex first = graph.end();
    std::size_t next = 0;
    for (const Rival& rival : rivals_) {
      const Vertex vertex =
          graph.add_vertex(rival.excess, static_cast<Vertex>(rival.edges_end - next + rivals_.size()));
      for (; next < rival.edges_end; ++next) graph.connect(vertex, outside_[next]);
      for (Vertex other = first; other < vertex; ++other) graph.connect(vertex, other);
      graph.lifting.yield(centre, vertex);
      if (twin != no_vertex) graph.lifting.yield(twin, vertex);
      for (Word rest = rival.members; rest != 0; rest &= rest - 1)
        graph.lifting.follow(around_[lowest_bit(rest)], vertex);
    }
    steps_ += 4 * outside_.size();
  }

  std::vector<Vertex> around_, outside_;
  std::array<Weight, widest> weights_{};
  std::array<Word, widest> apart_{};  // for each neighbour, the others that it is not adjacent to
  std::vector<Rival> rivals_;
  std::size_t growth_ = 0, most_rivals_ = 0, subsets_ = 0, steps_ = 0;
};

}  // namespace lazymc::sparse
