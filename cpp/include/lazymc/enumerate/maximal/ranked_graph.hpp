// A graph with an order, as the maximal-clique workers share it. Vertices missing from the order are left
// out.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/graph/subgraph.hpp"
#include "lazymc/search/frontier.hpp"

namespace lazymc {

struct RankedGraph {
  GraphView graph;
  Buffer<Vertex> order{};
  OrientedGraph oriented{};
  BitMatrix whole{};  // if it has rows: the whole graph, with ranks as ids

  // Writes the ranks of the earlier neighbours to `out`, which has room for all neighbours.
  std::span<Vertex> earlier(Vertex rank, Vertex* out) const {
    std::size_t count = 0;
    for (const Vertex neighbour : graph.neighbours(order[rank])) {
      const Vertex other = out[count] = oriented.rank(neighbour);
      count += other < rank ? 1 : 0;
    }
    return {out, count};
  }

  Vertex degree(Vertex rank) const { return graph.degree(order[rank]); }

  // The ranks of the common neighbours of a piece's chosen vertices that are not its candidates.
  std::vector<Vertex> excluded(const Piece& piece) const {
    std::vector<Vertex> chosen;
    chosen.reserve(piece.chosen.size());
    for (const Vertex rank : piece.chosen) chosen.push_back(order[rank]);
    std::vector<Vertex> common = common_neighbours(graph, chosen);
    std::vector<Vertex> candidates = piece.candidates;
    std::ranges::sort(candidates);
    for (Vertex& vertex : common) vertex = oriented.rank(vertex);
    std::erase_if(common, [&](Vertex rank) {
      return rank == no_vertex || std::ranges::binary_search(candidates, rank);
    });
    return common;
  }

  // Builds `whole`, whose vertex i has the rank ranks[i], and returns the inverse. Throws TooLarge or
  // Stopped.
  Buffer<Vertex> build_whole(std::span<const Vertex> ranks, Arena& arena, const Cancellation& stop) {
    Buffer<Vertex> columns = ranks_of(ranks, static_cast<Vertex>(ranks.size()));
    whole = BitMatrix::allocate(arena, ranks.size());
    parallel_for(
        0, whole.size,
        [&](Vertex column) {
          if (column % 64 == 0) stop.throw_if_stopped();
          Word* const row = whole.row(column);
          std::fill_n(row, whole.words, Word{0});
          whole.ids[column] = ranks[column];
          for (const Vertex neighbour : graph.neighbours(order[ranks[column]]))
            if (const Vertex rank = oriented.rank(neighbour); rank != no_vertex) set_bit(row, columns[rank]);
        },
        512);
    return columns;
  }
};

}  // namespace lazymc
