// The k-th power of a graph, which joins the vertices that are within distance k.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <ranges>
#include <vector>

#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/graph/csr.hpp"
#include "lazymc/graph/induce.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/sequence.hpp"

namespace lazymc {

// One worker's breadth-first search, in time proportional to what it visits.
class BallFinder {
 public:
  BallFinder(GraphView graph, const Cancellation& stop)
      : graph_(graph), stop_(stop), seen_(graph.size(), 0), ball_(graph.size() + 1) {}

  // The vertices within `radius` of any of the centres, nearest first. Valid until the next call. Throws
  // Stopped, and is then of no further use.
  std::span<const Vertex> around(std::span<const Vertex> centres, Vertex radius) {
    Vertex* const ball = ball_.data();
    std::uint8_t* const seen = seen_.data();
    for (std::size_t at = 0; at < layer_ends_.back(); ++at) seen[ball[at]] = 0;
    std::size_t size = 0;
    const auto visit = [&](Vertex vertex) {
      ball[size] = vertex;
      size += 1 - std::exchange(seen[vertex], 1);
    };
    for (const Vertex centre : centres) visit(centre);
    layer_ends_.assign(1, size);
    for (std::size_t next = 0; radius > 0 && next < size; --radius, layer_ends_.push_back(size))
      for (const std::size_t end = size; next < end; ++next) {
        steps += graph_.degree(ball[next]) + 1;
        if (steps >= next_poll_) [[unlikely]] {
          next_poll_ = steps + steps_between_polls;
          stop_.throw_if_stopped();
        }
        for (const Vertex neighbour : graph_.neighbours(ball[next])) visit(neighbour);
      }
    return {ball, size};
  }

  // Whether the last ball holds this vertex.
  bool holds(Vertex vertex) const { return seen_[vertex] != 0; }
  // How many of its vertices are within distance 0, 1, 2 ... of the centres.
  std::span<const std::size_t> layer_ends() const { return layer_ends_; }

  std::uint64_t steps = 0;  // the vertices and edges visited so far

 private:
  static constexpr std::uint64_t steps_between_polls = 1 << 18;

  GraphView graph_;
  const Cancellation& stop_;
  Buffer<std::uint8_t> seen_;
  Buffer<Vertex> ball_;
  std::vector<std::size_t> layer_ends_ = {0};
  std::uint64_t next_poll_ = steps_between_polls;
};

// One worker's breadth-first search from 256 sources at once, a bit for each.
class BitBallFinder {
 public:
  static constexpr std::size_t words = 4;
  static constexpr std::size_t width = 64 * words;

  explicit BitBallFinder(GraphView graph)
      : graph_(graph), reached_(graph.size(), Lanes{}), before_(graph.size()), is_touched_(graph.size(), 0) {}

  void run(std::span<const Vertex> sources, Vertex radius, const Cancellation& stop) {
    for (const Vertex vertex : touched_) {
      reached_[vertex] = {};
      is_touched_[vertex] = 0;
    }
    touched_.clear();
    for (std::size_t at = 0; at < sources.size(); ++at) {
      touch(sources[at]);
      set_bit(reached_[sources[at]].bits, at);
    }
    for (bool grew = true; radius > 0 && grew; --radius) {
      stop.throw_if_stopped();
      const std::size_t count = touched_.size();
      for (std::size_t at = 0; at < count; ++at) before_[at] = reached_[touched_[at]];
      for (std::size_t at = 0; at < count; ++at) {
        if (at % 512 == 511) stop.throw_if_stopped();
        const Lanes from = before_[at];
        for (const Vertex neighbour : graph_.neighbours(touched_[at])) {
          touch(neighbour);
          for (std::size_t word = 0; word < words; ++word) reached_[neighbour].bits[word] |= from.bits[word];
        }
      }
      grew = count != touched_.size() ||
             std::ranges::any_of(std::views::iota(std::size_t{0}, count),
                                 [&](std::size_t at) { return before_[at] != reached_[touched_[at]]; });
    }
  }

  // The vertices that some source reached, and which sources reached one.
  std::span<const Vertex> touched() const { return touched_; }
  const Word* sources_near(Vertex vertex) const { return reached_[vertex].bits; }

 private:
  struct alignas(32) Lanes {
    Word bits[words];
    bool operator==(const Lanes&) const = default;
  };

  void touch(Vertex vertex) {
    if (std::exchange(is_touched_[vertex], 1) == 0) touched_.push_back(vertex);
  }

  GraphView graph_;
  Buffer<Lanes> reached_, before_;
  Buffer<std::uint8_t> is_touched_;
  std::vector<Vertex> touched_;
};

// Calls body(first, finder) once a finder has run from sources[first, first + width), for each such block.
template <class Body>
void for_each_source_block(GraphView graph, Vertex distance, std::span<const Vertex> sources,
                           const Cancellation& stop, Body body) {
  // A finder holds about 70 bytes for each vertex of the graph: together they get half a gigabyte.
  const WorkerCount team(
      std::min<std::size_t>(num_workers(), std::max<std::size_t>(2, 7'000'000 / (graph.size() + 1))));
  std::vector<std::optional<BitBallFinder>> finders(num_workers());
  parallel_blocks(0, sources.size(), BitBallFinder::width, [&](std::size_t from, std::size_t to) {
    std::optional<BitBallFinder>& finder = finders[worker_id()];
    if (!finder) finder.emplace(graph);
    finder->run(sources.subspan(from, to - from), distance, stop);
    body(from, *finder);
  });
}

// For each vertex of the graph, how many others among `sources` are within the distance. Throws Stopped.
inline Buffer<Vertex> power_degrees(GraphView graph, Vertex distance, std::span<const Vertex> sources,
                                    const Cancellation& stop) {
  std::vector<Buffer<Vertex>> parts(num_workers());
  for_each_source_block(
      graph, distance, sources, stop, [&](std::size_t /*unused*/, const BitBallFinder& finder) {
        Buffer<Vertex>& counts = parts[worker_id()];
        counts.resize(graph.size(), 0);
        for (const Vertex vertex : finder.touched())
          counts[vertex] +=
              count_common(finder.sources_near(vertex), finder.sources_near(vertex), BitBallFinder::words);
      });
  Buffer<Vertex> degrees(graph.size(), 0);
  for (const Buffer<Vertex>& counts : parts)
    for (std::size_t vertex = 0; vertex < counts.size(); ++vertex) degrees[vertex] += counts[vertex];
  for (const Vertex source : sources) --degrees[source];
  return degrees;
}

// The memory that a search needs for the rows of these vertices, with their oriented copy.
inline double power_rows_bytes(std::span<const Vertex> vertices, std::span<const Vertex> degrees) {
  double bytes = 0;
  for (const Vertex vertex : vertices) bytes += 1.5 * sizeof(Vertex) * degrees[vertex];
  return bytes;
}

// The power graph on `vertices`. All others keep their numbers, and have no edges. Throws Stopped.
inline Csr power_rows(GraphView graph, Vertex distance, std::span<const Vertex> vertices,
                      const Cancellation& stop) {
  const Buffer<Vertex> degrees = power_degrees(graph, distance, vertices, stop);
  Buffer<Word> kept(words_for(graph.size()), 0);
  for (const Vertex vertex : vertices) set_bit(kept.data(), vertex);
  Csr power{
      scan<EdgeIndex>(graph.size(),
                      [&](Vertex vertex) { return test_bit(kept.data(), vertex) ? degrees[vertex] : 0; }),
      {}};
  power.neighbours.resize(power.offsets.back());
  for_each_source_block(graph, distance, vertices, stop, [&](std::size_t first, const BitBallFinder& finder) {
    Vertex* ends[BitBallFinder::width];
    for (std::size_t at = 0; at < std::min(BitBallFinder::width, vertices.size() - first); ++at)
      ends[at] = power.neighbours.data() + power.offsets[vertices[first + at]];
    std::vector<Vertex> reached;
    for_each_member(finder.touched(), kept.data(), [&](Vertex vertex) { reached.push_back(vertex); });
    std::ranges::sort(reached);
    for (const Vertex vertex : reached)
      for_each_bit(finder.sources_near(vertex), BitBallFinder::words, [&](Vertex at) {
        if (vertices[first + at] != vertex) *ends[at]++ = vertex;
      });
  });
  return power;
}

// Writes the columns from `first` on, for a finder that has run from those vertices.
inline void write_power_columns(const BitMatrix& matrix, std::span<const Vertex> vertices, std::size_t first,
                                const BitBallFinder& finder) {
  const std::size_t words = std::min(matrix.words, BitBallFinder::words);
  for (Vertex place = 0; place < matrix.size; ++place) {
    Word* const row = matrix.row(place);
    std::copy_n(finder.sources_near(vertices[place]), words, row + (first / 64));
    if (first + BitBallFinder::width >= matrix.size)
      std::fill(row + (first / 64) + words, row + matrix.words, Word{0});
    if (place - first < BitBallFinder::width) reset_bit(row, place);
  }
}

// The power graph on `vertices`, numbered as they are listed, with those numbers as ids. Throws Stopped.
inline BitMatrix power_matrix(GraphView graph, Vertex distance, std::span<const Vertex> vertices,
                              Arena& arena, const Cancellation& stop) {
  const BitMatrix matrix =
      distance == 1 ? induce(graph, vertices, arena, stop) : BitMatrix::allocate(arena, vertices.size());
  if (distance > 1)
    for_each_source_block(graph, distance, vertices, stop,
                          [&](std::size_t first, const BitBallFinder& finder) {
                            write_power_columns(matrix, vertices, first, finder);
                          });
  std::iota(matrix.ids, matrix.ids + matrix.size, 0);
  return matrix;
}

}  // namespace lazymc
