// Core numbers and a degeneracy order, by peeling one level at a time.
//
// Removing a vertex lowers its neighbours' degrees; those that reach the level are removed next. While many
// wait to be removed, each worker lowers the degrees of its own range of vertices, so no update is atomic.
// Rows are sorted, so its part of each is one stretch. That leaves no use for more workers than a row has
// stretches worth finding.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/sequence.hpp"
#include "lazymc/sets/gather.hpp"

namespace lazymc {

struct Cores {
  Buffer<Vertex> order;     // as peeled: a vertex has at most its coreness of neighbours after it
  Buffer<Vertex> coreness;  // of order[i], so it never falls

  Vertex degeneracy() const { return coreness.empty() ? 0 : coreness.back(); }

  // With 0 for the vertices that are not in the order.
  Buffer<Vertex> by_vertex(Vertex num_vertices) const {
    Buffer<Vertex> values(num_vertices, 0);
    parallel_for(0, order.size(), [&](std::size_t at) { values[order[at]] = coreness[at]; }, 65536);
    return values;
  }

  // Drops the vertices outside the `floor`-core.
  void keep_core(Vertex floor) {
    const auto dropped = std::ranges::lower_bound(coreness, floor) - coreness.begin();
    order.erase(order.begin(), order.begin() + dropped);
    coreness.erase(coreness.begin(), coreness.begin() + dropped);
  }
};

namespace detail {
class Peeling {
 public:
  Peeling(GraphView graph, Vertex floor, const Cancellation& stop)
      : graph_(graph),
        stop_(stop),
        degree_(graph.size(), 0),
        left_(pack<Vertex>(graph.size(), [=](Vertex vertex) { return graph.degree(vertex) >= floor; })) {
    count_degrees();
    cores_.order.resize(left_.size() + 1);
    cores_.coreness.resize(left_.size());
    divide();
  }

  Cores run(Vertex floor) && {
    for (std::int32_t level = std::max<std::int32_t>(static_cast<std::int32_t>(floor) - 1, 0), done = -1;;) {
      const std::size_t start = end_;
      const std::int32_t least = collect(done, level);
      if (end_ == start && least == none) break;
      for (std::size_t next = start; next < end_;) {
        stop_.throw_if_stopped();
        // A row is about as long as the level, or longer.
        const std::size_t row = static_cast<std::size_t>(level) + 1;
        next = shares_.size() > 1 && (end_ - next) * row >= least_shared_ends * shares_.size()
                   ? remove_shared(next, level, 8 + (most_shared_ends / row))
                   : remove_some(next, level);
      }
      std::fill(cores_.coreness.data() + start, cores_.coreness.data() + end_, static_cast<Vertex>(level));
      done = level;
      level = end_ == start ? least : level + 1;
    }
    cores_.order.resize(end_);
    cores_.keep_core(floor);
    return std::move(cores_);
  }

 private:
  static constexpr std::int32_t none = std::numeric_limits<std::int32_t>::max();

  // The ends of edges in a round: below the least, each worker's share would not pay for the hand-over.
  static constexpr std::size_t least_shared_ends = 512, most_shared_ends = std::size_t{1} << 20;
  // Sharing costs more than it saves while the degrees fit in one core's cache.
  static constexpr std::size_t least_shared_vertices = 100'000;
  static constexpr std::size_t least_stretch = 4;

  // What one worker has to itself.
  struct alignas(64) Share {
    Vertex begin = 0, end = 0;  // its range of vertices
    std::span<Vertex> left;     // its part of left_, less those that are known to be removed
    std::int32_t least = none;
    Buffer<Vertex> queue;
  };

  // Gives the workers ranges with about equal numbers of edges.
  void divide() {
    const EdgeIndex ends = 2 * graph_.num_edges();
    const std::size_t useful =
        std::max<std::size_t>(2, ends / (least_stretch * (graph_.size() + std::size_t{1})));
    const std::size_t workers =
        left_.size() > least_shared_vertices ? workers_worth(1e-9 * static_cast<double>(ends)) : 1;
    shares_.resize(std::min(workers, useful));
    Vertex begin = 0;
    for (std::size_t count = 0; Share& share : shares_) {
      share.begin = begin;
      share.end = begin =
          ++count == shares_.size() ? graph_.size() : graph_.vertex_at(ends / shares_.size() * count);
      share.left = {std::ranges::lower_bound(left_, share.begin), std::ranges::lower_bound(left_, share.end)};
    }
  }

  // Degrees among the vertices left. The others stay at or below zero, so they never fall to a level.
  void count_degrees() {
    if (left_.size() == graph_.size()) {
      parallel_for(0, left_.size(), [&](Vertex vertex) {
        degree_[vertex] = static_cast<std::int32_t>(graph_.degree(vertex));
      });
      return;
    }
    Buffer<Word> is_left(words_for(graph_.size()), 0);
    EdgeIndex ends = 0;
    for (const Vertex vertex : left_) {
      set_bit(is_left.data(), vertex);
      degree_[vertex] = static_cast<std::int32_t>(graph_.degree(vertex));
      ends += graph_.degree(vertex);
    }
    // Where the others have few edges, it is cheaper to take those away than to count the rest.
    if (((2 * graph_.num_edges()) - ends) * 3 * workers_worth(1e-10 * static_cast<double>(ends)) < ends) {
      for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
        if (!test_bit(is_left.data(), vertex))
          for (const Vertex neighbour : graph_.neighbours(vertex)) --degree_[neighbour];
      return;
    }
    parallel_blocks(0, left_.size(), 1024, [&](std::size_t from, std::size_t to) {
      stop_.throw_if_stopped();
      for (std::size_t at = from; at < to; ++at) {
        graph_.prefetch_ahead(left_, at);
        degree_[left_[at]] =
            static_cast<std::int32_t>(count_members(graph_.neighbours(left_[at]), is_left.data()));
      }
    });
  }

  // Queues the vertices whose degree is in (done, level], and returns the least degree above that, or `none`.
  std::int32_t collect(std::int32_t done, std::int32_t level) {
    std::size_t left = 0;
    for (const Share& share : shares_) left += share.left.size();
    if (shares_.size() > 1 && left > 8192) {
      for_each_share([&](Share& share) {
        sift(share, done, level, [&](Vertex vertex) { share.queue.push_back(vertex); });
      });
    } else {
      for (Share& share : shares_)
        sift(share, done, level, [&](Vertex vertex) { cores_.order[end_++] = vertex; });
    }
    return std::ranges::min_element(shares_, {}, &Share::least)->least;
  }

  template <class Queue>
  void sift(Share& share, std::int32_t done, std::int32_t level, Queue queue) const {
    const std::int32_t* const degrees = degree_.data();
    const std::span<Vertex> left = share.left;
    std::int32_t least = none;
    std::size_t kept = 0;
    for (const Vertex vertex : left) {
      const std::int32_t degree = degrees[vertex];
      if (static_cast<Vertex>(degree - done - 1) < static_cast<Vertex>(level - done)) [[unlikely]]
        queue(vertex);
      left[kept] = vertex;
      kept += degree > level ? 1 : 0;
      least = std::min(least, degree > level ? degree : least);
    }
    share.left = left.first(kept);
    share.least = least;
  }

  // In parallel. Then it moves the shares' queues to the order.
  template <class Body>
  void for_each_share(Body body) {
    parallel_for(0, shares_.size(), [&](std::size_t part) { body(shares_[part]); }, 1);
    for (Share& share : shares_) {
      std::ranges::copy(share.queue, cores_.order.data() + end_);
      end_ += share.queue.size();
      share.queue.clear();
    }
  }

  [[gnu::always_inline]] Vertex* lower(std::span<const Vertex> row, std::int32_t level, Vertex* queue) {
    std::int32_t* const degree = degree_.data();
    // A branch, so that no store has to wait for a degree that missed the cache.
    for (const Vertex neighbour : row)
      if (--degree[neighbour] == level) [[unlikely]]
        *queue++ = neighbour;
    return queue;
  }

  void prefetch_degrees(std::span<const Vertex> row) const {
    for (const Vertex neighbour : row.first(std::min<std::size_t>(row.size(), 128)))
      prefetch(&degree_[neighbour]);
  }

  std::size_t remove_some(std::size_t next, std::int32_t level) {
    Vertex* const order = cores_.order.data();
    Vertex* end = order + end_;
    for (const std::size_t pause = next + (shares_.size() > 1 ? 16 : 512); next < pause && order + next < end;
         ++next) {
      graph_.prefetch_ahead({order, end}, next);
      if (prefetch_ && order + next + 2 < end) prefetch_degrees(graph_.neighbours(order[next + 2]));
      end = lower(graph_.neighbours(order[next]), level, end);
    }
    end_ = static_cast<std::size_t>(end - order);
    return next;
  }

  // Removes up to `most` of the vertices that wait.
  std::size_t remove_shared(std::size_t next, std::int32_t level, std::size_t most) {
    const std::span<const Vertex> round(cores_.order.data() + next, std::min(end_ - next, most));
    for_each_share([&](Share& share) {
      // Stretches are found a few rows ahead, so that their degrees can be on their way.
      constexpr std::size_t lead = 4;
      std::span<const Vertex> stretches[lead];
      std::size_t queued = 0;
      for (std::size_t at = 0; at < round.size() + lead; ++at) {
        std::span<const Vertex>& stretch = stretches[at % lead];
        if (share.queue.size() < queued + stretch.size()) share.queue.resize(2 * (queued + stretch.size()));
        queued =
            static_cast<std::size_t>(lower(stretch, level, share.queue.data() + queued) - share.queue.data());
        graph_.prefetch_ahead(round, at);
        stretch =
            at < round.size() ? stretch_of(graph_.neighbours(round[at]), share) : std::span<const Vertex>();
        if (prefetch_) prefetch_degrees(stretch);
      }
      share.queue.resize(queued);
    });
    return next + round.size();
  }

  std::span<const Vertex> stretch_of(std::span<const Vertex> row, const Share& share) const {
    if (share.end < graph_.size()) row = row.first(count_below(row, share.end));
    return share.begin > 0 ? row.subspan(count_below(row, share.begin)) : row;
  }

  // A binary search without branches.
  static std::size_t count_below(std::span<const Vertex> row, Vertex limit) {
    std::size_t first = 0;
    for (std::size_t size = row.size(); size > 1; size -= size / 2)
      first += (size / 2) & -std::size_t{row[first + (size / 2) - 1] < limit};
    return first + (!row.empty() && row[first] < limit ? 1 : 0);
  }

  GraphView graph_;
  const Cancellation& stop_;
  bool prefetch_ = graph_.size() > 250'000;  // the degrees outgrow the nearer caches
  Buffer<std::int32_t> degree_;
  Buffer<Vertex> left_;
  std::vector<Share> shares_;
  Cores cores_;
  std::size_t end_ = 0;
};
}  // namespace detail

// The `floor`-core of the graph. Vertices of degree below `floor` are never read. With `least_degree`,
// the graph is taken to lack all vertices of lower degree. Throws Stopped.
inline Cores peel(GraphView graph, Vertex floor, const Cancellation& stop, Vertex least_degree = 0) {
  return detail::Peeling(graph, std::max(floor, least_degree), stop).run(floor);
}

}  // namespace lazymc
