// What is known of the largest clique through each vertex, shared by all workers.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "lazymc/sets/words.hpp"

namespace lazymc {

class CliqueNumberBounds {
 public:
  explicit CliqueNumberBounds(std::size_t size) : lower_(size), upper_(size) {}

  Vertex lower(Vertex vertex) const { return lower_[vertex].load(relaxed); }
  Vertex upper(Vertex vertex) const { return upper_[vertex].load(relaxed); }
  bool is_open(Vertex vertex) const { return lower(vertex) < upper(vertex); }

  void set(Vertex vertex, Vertex lower, Vertex upper) {
    lower_[vertex].store(lower, relaxed);
    upper_[vertex].store(upper, relaxed);
  }

  // Every member of a clique is in one of its size.
  void raise(std::span<const Vertex> clique) {
    const auto size = static_cast<Vertex>(clique.size());
    for (const Vertex vertex : clique)
      for (Vertex held = lower(vertex); held < size;)
        if (lower_[vertex].compare_exchange_weak(held, size, relaxed)) break;
  }

 private:
  static constexpr std::memory_order relaxed = std::memory_order_relaxed;

  std::vector<std::atomic<Vertex>> lower_, upper_;
};

}  // namespace lazymc
