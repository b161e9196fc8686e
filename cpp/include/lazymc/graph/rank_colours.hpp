// A greedy colouring of a whole oriented graph, from the last rank to the first.
//
// Workers take short blocks of ranks, and wait where a neighbour is in a block still being coloured. That is
// rare in a large sparse graph, and the colours are the same on any number of workers.
#pragma once

#include <atomic>
#include <vector>

#include "lazymc/graph/oriented.hpp"

namespace lazymc {

// Counts distinct small numbers.
class DistinctCounter {
 public:
  explicit DistinctCounter(std::size_t values) : stamps_(values, 0) {}

  void reset() { ++stamp_; }
  // 1 if the value is new since the last reset, else 0.
  Vertex add(Vertex value) { return std::exchange(stamps_[value], stamp_) != stamp_ ? 1 : 0; }
  bool has(Vertex value) const { return stamps_[value] == stamp_; }

 private:
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
};

class RankColours {
 public:
  Buffer<Vertex> colour;
  Buffer<Vertex> reach;  // no clique whose lowest rank is this has more vertices: one for each colour it sees
  Vertex count = 0;

  RankColours() = default;

  // Throws Stopped.
  RankColours(const OrientedGraph& graph, const Cancellation& stop)
      : colour(graph.size(), no_vertex), reach(graph.size()) {
    Vertex longest = 0;
    for (Vertex rank = 0; rank < graph.size(); ++rank)
      longest = std::max<Vertex>(longest, graph.later(rank).size());
    // With few ranks to each worker, they would mostly wait for one another.
    const WorkerCount workers(std::min(workers_worth(1e-8 * graph.size()), graph.size() / 50'000));
    std::vector<Palette> palettes(num_workers(), {DistinctCounter(longest + 1)});
    parallel_blocks(0, graph.size(), num_workers() > 1 ? 128 : 1024, [&](Vertex from, Vertex to) {
      stop.throw_if_stopped();
      Palette& palette = palettes[worker_id()];
      for (Vertex rank = graph.size() - from; rank-- > graph.size() - to;) {
        if (graph.size() > 250'000 && rank >= 4)
          for (const Vertex other : graph.later(rank - 4)) prefetch(&colour[other]);
        if (palette.count >= 64 || !paint_by_mask(rank, graph.later(rank)))
          paint(rank, graph.later(rank), palette.seen, stop);
        palette.count = std::max(palette.count, shared(rank).load(std::memory_order_relaxed) + 1);
      }
    });
    for (const Palette& palette : palettes) count = std::max(count, palette.count);
  }

 private:
  struct alignas(64) Palette {
    DistinctCounter seen;
    Vertex count = 0;
  };

  std::atomic_ref<Vertex> shared(Vertex rank) { return std::atomic_ref(colour[rank]); }

  // False if a neighbour has no colour yet, or a word cannot tell.
  bool paint_by_mask(Vertex rank, std::span<const Vertex> later) {
    Word mask = 0;
    Vertex digits = 0;
    for (const Vertex other : later) {
      const Vertex taken = shared(other).load(std::memory_order_relaxed);
      mask |= bit_of(taken);
      digits |= taken;
    }
    if (digits >= 64 || mask == ~Word{0}) return false;
    shared(rank).store(lowest_bit(~mask), std::memory_order_relaxed);
    reach[rank] = count_bits(mask) + 1;
    return true;
  }

  void paint(Vertex rank, std::span<const Vertex> later, DistinctCounter& seen, const Cancellation& stop) {
    seen.reset();
    Vertex distinct = 0;
    for (const Vertex other : later) {
      Vertex taken = 0;
      for (Backoff backoff; (taken = shared(other).load(std::memory_order_relaxed)) == no_vertex;
           backoff.pause())
        stop.throw_if_stopped();
      distinct += seen.add(taken);
    }
    Vertex free = 0;
    while (seen.has(free)) ++free;
    shared(rank).store(free, std::memory_order_relaxed);
    reach[rank] = distinct + 1;
  }
};

}  // namespace lazymc
