// A graph renumbered by an order, with each edge kept only at its earlier end.
//
// The vertex order[r] is called r, its rank. Vertices missing from the order are left out.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/graph/arrange.hpp"
#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/parallel.hpp"
#include "lazymc/sets/gather.hpp"

namespace lazymc {

// The rank of each vertex, or no_vertex.
inline Buffer<Vertex> ranks_of(std::span<const Vertex> order, Vertex num_vertices) {
  Buffer<Vertex> ranks(num_vertices, no_vertex);
  parallel_for(
      0, order.size(), [&](std::size_t rank) { ranks[order[rank]] = static_cast<Vertex>(rank); }, 65536);
  return ranks;
}

class OrientedGraph {
 public:
  OrientedGraph() = default;

  // Throws Stopped.
  OrientedGraph(GraphView graph, std::span<const Vertex> order, const Cancellation& stop)
      : ranks_(ranks_of(order, graph.size())),
        rows_(order.size()),
        size_bits_(std::min(std::countl_zero(graph.num_edges() + padding), 32)) {
    EdgeIndex arcs = 0;
    for (const Vertex vertex : order.size() < graph.size() / 2 ? order : order.first(0))
      arcs += graph.degree(vertex);
    // Each edge is kept once; pages that stay unused are never touched.
    later_.resize((arcs == 0 ? graph.num_edges() : arcs / 2) + padding);
    std::atomic<std::size_t> used = 0;
    std::vector<Buffer<Vertex>> staging(num_workers());
    parallel_blocks(0, order.size(), 512, [&](std::size_t from, std::size_t to) {
      stop.throw_if_stopped();
      Buffer<Vertex>& stage = staging[worker_id()];
      std::size_t size = 0;
      for (std::size_t rank = from; rank < to; ++rank) {
        graph.prefetch_ahead(order, rank);
        if (graph.size() > 250'000 && rank + 2 < to)
          for (const auto next = graph.neighbours(order[rank + 2]);
               const Vertex vertex : next.first(std::min<std::size_t>(next.size(), 128)))
            prefetch(&ranks_[vertex]);
        const auto row = graph.neighbours(order[rank]);
        if (stage.size() < size + row.size() + padding) stage.resize(2 * (size + row.size() + padding));
        const std::size_t count = map_above(row, ranks_.data(), static_cast<Vertex>(rank), &stage[size]);
        if (count >> size_bits_ != 0) throw TooLarge("the graph has too many edges for so long a row");
        rows_[rank] = (size << size_bits_) + count;
        size += count;
      }
      const std::size_t start = used.fetch_add(size, std::memory_order_relaxed);
      std::copy_n(stage.data(), size, &later_[start]);
      for (std::size_t rank = from; rank < to; ++rank) rows_[rank] += start << size_bits_;
    });
  }

  Vertex size() const { return static_cast<Vertex>(rows_.size()); }
  Vertex rank(Vertex vertex) const { return ranks_[vertex]; }

  // The later neighbours, in no particular order until sort_rows() is called.
  std::span<const Vertex> later(Vertex rank) const { return {&later_[start_of(rank)], size_of(rank)}; }

  void sort_rows(const Cancellation& stop) {
    parallel_blocks(0, size(), 512, [&](std::size_t from, std::size_t to) {
      stop.throw_if_stopped();
      for (std::size_t rank = from; rank < to; ++rank)
        std::ranges::sort(std::span(&later_[start_of(rank)], size_of(rank)));
    });
  }

  void prefetch_place(Vertex rank) const { prefetch(&rows_[rank]); }
  void prefetch_row(Vertex rank) const {
    prefetch(&later_[start_of(rank)]);
    prefetch(&later_[start_of(rank)] + 15);
  }

 private:
  static constexpr std::size_t padding = gather_padding;

  EdgeIndex start_of(Vertex rank) const { return rows_[rank] >> size_bits_; }
  std::size_t size_of(Vertex rank) const { return rows_[rank] & (bit_of(size_bits_) - 1); }

  Buffer<Vertex> ranks_;
  // A row's start and size share a word. The size gets 32 bits unless the graph has over 2^32 edges.
  Buffer<EdgeIndex> rows_;
  int size_bits_ = 32;
  Buffer<Vertex> later_;
};

// A worker's means of cutting subgraphs out of an OrientedGraph.
class Inducer {
 public:
  explicit Inducer(const OrientedGraph& graph)
      : graph_(graph), members_(words_for(graph.size()), 0), places_(graph.size()) {}

  // From now on, cutting out a large subgraph throws Stopped once this has fired. The inducer is then of no
  // further use.
  void stop_with(const Cancellation& stop) { stop_ = &stop; }

  // Call before each row of a subgraph.
  void poll(std::size_t place) const {
    if (place % 512 == 511 && stop_ != nullptr) stop_->throw_if_stopped();
  }

  // Makes `ranks` the current members, numbered as they are listed. Pair it with unmark().
  void mark(std::span<const Vertex> ranks) {
    for (Vertex place = 0; place < ranks.size(); ++place) {
      set_bit(members_.data(), ranks[place]);
      places_[ranks[place]] = place;
    }
  }
  // The same without the numbering.
  void mark_members(std::span<const Vertex> ranks) {
    for (const Vertex rank : ranks) set_bit(members_.data(), rank);
  }
  const Word* members() const { return members_.data(); }
  void unmark(std::span<const Vertex> ranks) {
    for (const Vertex rank : ranks) members_[rank / 64] = 0;
  }

  // Calls visit(place) for each member among the later neighbours of `rank`, which need not be a member.
  template <class Visit>
  void for_each_later_member(Vertex rank, Visit visit) const {
    for_each_member(graph_.later(rank), members_.data(), [&](Vertex member) { visit(places_[member]); });
  }

  // The subgraph on `ranks`, numbered as they are listed, with the ranks as its ids.
  BitMatrix induce(std::span<const Vertex> ranks, Arena& arena) {
    const BitMatrix matrix = BitMatrix::allocate(arena, ranks.size());
    std::ranges::copy(ranks, matrix.ids);
    matrix.clear();
    mark(ranks);
    for (const Vertex rank : ranks) graph_.prefetch_row(rank);
    if (matrix.size <= 32) {
      for (Vertex place = 0; place < matrix.size; ++place)
        for_each_later_member(ranks[place], [&](Vertex other) { matrix.connect(place, other); });
    } else {
      fill_rows(matrix, arena);
    }
    unmark(ranks);
    return matrix;
  }

 private:
  // Writing a byte for each neighbour spares the chain of dependent writes that setting its bit would make.
  void fill_rows(const BitMatrix& matrix, Arena& arena) const {
    const Arena::Scope scope(arena);
    Vertex* const found = arena.take<Vertex>(matrix.size + gather_padding);
    auto* const bytes = arena.take<std::uint8_t>(64 * matrix.words, 0);
    const Vertex* const places = places_.data();
    for (Vertex place = 0; place < matrix.size; ++place) {
      poll(place);
      for (const Vertex member :
           std::span(found, keep_members(graph_.later(matrix.ids[place]), members(), found)))
        bytes[places[member]] = 255;
      for (std::size_t at = 0; at * 64 < matrix.size; ++at)
        matrix.row(place)[at] = drain_bytes(bytes + (at * 64));
    }
    symmetrise(matrix);
  }

  const OrientedGraph& graph_;
  const Cancellation* stop_ = nullptr;
  Buffer<Word> members_;
  Buffer<Vertex> places_;
};

}  // namespace lazymc
