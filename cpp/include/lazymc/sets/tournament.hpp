// Keeps the least of many keys, in a tree so wide that most changes to a key take constant time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "lazymc/sets/words.hpp"

namespace lazymc {

class Tournament {
 public:
  static constexpr std::uint64_t absent = UINT64_MAX;

  explicit Tournament(std::size_t size) {
    do {
      size = std::max<std::size_t>((size + fan - 1) / fan, 1);
      levels_.emplace_back(size * fan, absent);
    } while (size > 1);
  }

  void set(std::size_t at, std::uint64_t key) {
    for (std::size_t level = 0;; at /= fan) {
      const std::uint64_t old = std::exchange(levels_[level][at], key);
      if (++level == levels_.size()) return;
      const std::uint64_t above = levels_[level][at / fan];
      if (key >= above && old != above) return;
      if (key > above) key = levels_[level - 1][least_in(level - 1, at / fan)];
    }
  }

  // The place of the least key, or no_vertex if all are absent.
  Vertex least() const {
    std::size_t at = 0;
    for (std::size_t level = levels_.size(); level-- > 0;) at = least_in(level, at);
    return levels_[0][at] == absent ? no_vertex : static_cast<Vertex>(at);
  }

 private:
  static constexpr std::size_t fan = 8;

  std::size_t least_in(std::size_t level, std::size_t group) const {
    const std::uint64_t* const keys = &levels_[level][group * fan];
    std::size_t best = 0;
    std::uint64_t least = keys[0];
    for (std::size_t at = 1; at < fan; ++at) {
      best = keys[at] < least ? at : best;
      least = std::min(least, keys[at]);
    }
    return (group * fan) + best;
  }

  std::vector<std::vector<std::uint64_t>> levels_;
};

}  // namespace lazymc
