// The best clique found so far, shared by all workers. Its value is its size, or its weight.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "lazymc/check/tripwire.hpp"
#include "lazymc/search/control.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class Incumbent {
 public:
  [[no_unique_address]] Tripwire tripwire;  // in the numbering of clique(); set before the search starts

  // The value to beat: that of clique(), unless raise_floor has set it higher.
  std::int64_t value() const { return value_.load(std::memory_order_relaxed); }

  // Keeps the clique if it is better. With `names`, the vertex v is stored as names[v].
  bool offer(std::int64_t value, std::span<const Vertex> clique, Control& control,
             const Vertex* names = nullptr) {
    if (value <= this->value()) return false;
    const std::scoped_lock lock(mutex_);
    if (value <= this->value()) return false;
    clique_.assign(clique.begin(), clique.end());
    if (names != nullptr)
      for (Vertex& vertex : clique_) vertex = names[vertex];
    value_.store(value, std::memory_order_relaxed);
    clique_value_ = value;
    control.best = value;
    if (value >= enough_) control.cancel();
    return true;
  }

  // The rest may be called only while no worker runs.
  const std::vector<Vertex>& clique() const { return clique_; }
  std::int64_t clique_value() const { return clique_value_; }

  // Says that a clique of this value is known elsewhere.
  void raise_floor(std::int64_t value) { value_ = std::max(value, this->value()); }

  // Forgets the clique, for a new search that must beat `value`.
  void restart(std::int64_t value) {
    clique_.clear();
    clique_value_ = 0;
    value_.store(value, std::memory_order_relaxed);
  }

  // Cancels the search once a clique of this value is found.
  void stop_at(std::int64_t value) { enough_ = value; }
  std::int64_t enough() const { return enough_; }

 private:
  std::atomic<std::int64_t> value_ = 0;
  std::int64_t clique_value_ = 0;
  std::int64_t enough_ = INT64_MAX;
  std::mutex mutex_;
  std::vector<Vertex> clique_;
};

}  // namespace lazymc
