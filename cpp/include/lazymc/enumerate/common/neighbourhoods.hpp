// Cuts the bit matrix of a root's or a piece's candidates out of an oriented graph, as cheaply as it can.
//
// The dense end of the order is kept as one matrix, whose rows are quicker to cut than lists. And candidates
// that are all adjacent need no matrix, so a large clique does not cost one for each of its vertices.
#pragma once

#include <atomic>
#include <optional>

#include "lazymc/graph/core_matrix.hpp"
#include "lazymc/sets/word_list.hpp"

namespace lazymc {

// What the workers share.
struct Neighbourhoods {
  Neighbourhoods() = default;
  Neighbourhoods(const OrientedGraph& graph, bool with_core)
      : core(graph, with_core ? core_size(graph) : 0), is_clique(graph.size()) {}

  CoreMatrix core;
  std::vector<std::atomic<bool>> is_clique;  // by rank: whether its later neighbours are known to form one

 private:
  // The most ranks whose matrix has no more words than they have edges, if they have many neighbours at all.
  static Vertex core_size(const OrientedGraph& graph) {
    constexpr std::size_t least_degree = 16;  // shorter lists are as quick to walk as rows are to cut
    std::size_t edges = 0;
    Vertex best = 0;
    for (std::size_t size = 1; size <= graph.size(); ++size) {
      edges += graph.later(static_cast<Vertex>(graph.size() - size)).size();
      if (size * size / 64 <= edges && least_degree * size <= edges) best = static_cast<Vertex>(size);
    }
    return best;
  }
};

// One worker's part.
class Cutter {
 public:
  Cutter(const OrientedGraph& graph, Neighbourhoods& shared)
      : graph_(graph), shared_(shared), inducer_(graph), places_(graph.size(), no_place) {}

  // As Inducer::stop_with.
  void stop_with(const Cancellation& stop) { inducer_.stop_with(stop); }

  // The subgraph on the candidates, in any order, with their ranks as its ids. Nothing if they form a clique.
  // `root` is the rank whose later neighbours they are, or no_vertex.
  std::optional<BitMatrix> cut(std::span<const Vertex> candidates, Vertex root, Arena& arena) {
    if (candidates.size() > 1 && !lies_in_known_clique(candidates)) {
      const BitMatrix matrix = induce(candidates, arena);
      for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
        if (count_common(matrix.row(vertex), matrix.row(vertex), matrix.words) + 1 < matrix.size)
          return matrix;
    }
    if (root != no_vertex) shared_.is_clique[root].store(true, std::memory_order_relaxed);
    return {};
  }

  BitMatrix induce(std::span<const Vertex> candidates, Arena& arena) {
    if (is_mostly_in_core(candidates)) return shared_.core.induce(candidates, inducer_, arena);
    if (candidates.size() > 64) return inducer_.induce(candidates, arena);
    const BitMatrix matrix{arena.take<Word>(candidates.size() + word_list_padding),
                           arena.take<Vertex>(candidates.size()), static_cast<Vertex>(candidates.size())};
    Vertex last = 0;
    for (Vertex place = 0; place < matrix.size; ++place) {
      graph_.prefetch_row(matrix.ids[place] = candidates[place]);
      places_[candidates[place]] = static_cast<std::uint8_t>(place);
      last = std::max(last, candidates[place]);
    }
    for (Vertex place = 0; place < matrix.size; ++place)
      matrix.bits[place] =
          candidates[place] == last ? 0 : place_mask(graph_.later(candidates[place]), places_.data());
    for (const Vertex rank : candidates) places_[rank] = no_place;
    symmetrise(matrix.bits, matrix.size);
    return matrix;
  }

  bool is_mostly_in_core(std::span<const Vertex> candidates) const {
    constexpr std::ptrdiff_t fewest = 16;  // fewer do not repay a pass over the words of the core's rows
    const Vertex first = graph_.size() - shared_.core.matrix().size;
    const auto inside = std::ranges::count_if(candidates, [=](Vertex rank) { return rank >= first; });
    return inside >= fewest && 2 * inside >= std::ssize(candidates);
  }

  // The number of edges among the candidates.
  std::uint64_t edges(std::span<const Vertex> candidates) {
    std::uint64_t count = 0;
    inducer_.mark_members(candidates);
    for (const Vertex rank : candidates) count += count_members(graph_.later(rank), inducer_.members());
    inducer_.unmark(candidates);
    return count;
  }

 private:
  // Whether the later neighbours of the first candidate are a known clique that holds all the others. Roots
  // go from the last to the first, so that candidate has had its turn.
  bool lies_in_known_clique(std::span<const Vertex> candidates) {
    if (candidates.size() < 8) return false;  // so few are as quickly cut out
    const Vertex first = std::ranges::min(candidates);
    const std::span<const Vertex> later = graph_.later(first);
    if (!shared_.is_clique[first].load(std::memory_order_relaxed) || later.size() + 1 < candidates.size())
      return false;
    inducer_.mark_members(candidates);
    const std::size_t common = count_members(later, inducer_.members());
    inducer_.unmark(candidates);
    return common + 1 == candidates.size();
  }

  const OrientedGraph& graph_;
  Neighbourhoods& shared_;
  Inducer inducer_;
  Buffer<std::uint8_t> places_;
};

}  // namespace lazymc
