// For each rank, one cache line with a bit for each of its later neighbours, chosen by a hash.
//
// Where cliques are small, coreness and colours prune little, and nearly every edge asks whether its ends
// have enough later neighbours in common. Signatures nearly always say no, with one fetch that can be made
// ahead. Reading the row would take two in a row, and a look-up for each of its entries.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/graph/oriented.hpp"

namespace lazymc {

class Signatures {
 public:
  // Whether they repay their making, given that `edges_ahead` of the graph's edges start at open roots. Rows
  // that are long for the size sought set too many bits to tell anything.
  static bool pay(EdgeIndex edges, EdgeIndex edges_ahead, std::size_t open_roots, Vertex best) {
    const double row =
        static_cast<double>(edges_ahead) / static_cast<double>(std::max<std::size_t>(open_roots, 1));
    return 4 * edges_ahead > edges && row * row < bits * (best - 1.0);
  }

  // Throws Stopped.
  Signatures(const OrientedGraph& graph, const Cancellation& stop) : graph_(graph), lines_(graph.size()) {
    parallel_blocks(0, graph.size(), 2048, [&](Vertex from, Vertex to) {
      stop.throw_if_stopped();
      for (Vertex rank = from; rank < to; ++rank) {
        lines_[rank] = {};
        for (const Vertex later : graph.later(rank)) set_bit(lines_[rank].set, bit_for(later));
      }
    });
  }

  void prefetch_for(Vertex root) const {
    for (const Vertex rank : graph_.later(root)) prefetch(&lines_[rank]);
  }

  // Lists the root's later neighbours that may have `wanted` of the others as later neighbours of their own.
  // A common neighbour has its bit in both signatures. Gives up, and returns false, on a root that is so
  // dense that reading rows until the first true leader is quicker.
  bool find_leaders(Vertex root, Vertex wanted, std::vector<Vertex>& leaders,
                    std::size_t most_probes = usual_probes) const {
    const std::span<const Vertex> candidates = graph_.later(root);
    const Word* const own = lines_[root].set;
    const std::size_t sharing_a_bit = candidates.size() - count_common(own, own, words);
    leaders.clear();
    std::size_t probes = 0;
    for (const Vertex rank : candidates) {
      const Word* const other = lines_[rank].set;
      if (count_common(own, other, words) + sharing_a_bit < wanted) continue;
      probes += candidates.size();
      if (probes > most_probes) return false;
      Vertex common = 0;
      for (const Vertex later : candidates)
        common += Vertex{later > rank} & Vertex{test_bit(other, bit_for(later))};
      if (common < wanted) continue;
      graph_.prefetch_place(rank);
      leaders.push_back(rank);
    }
    return true;
  }

 private:
  static constexpr std::size_t usual_probes = 2048;  // of single bits, for one root
  static constexpr std::size_t words = 8;
  static constexpr std::size_t bits = 64 * words;
  struct alignas(64) Line {
    Word set[words];
  };

  static std::size_t bit_for(Vertex rank) { return (rank * 0x9E3779B1U) / ((std::size_t{1} << 32) / bits); }

  const OrientedGraph& graph_;
  Buffer<Line> lines_;
};

}  // namespace lazymc
