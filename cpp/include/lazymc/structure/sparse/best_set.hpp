// The best set that a local search has met, kept up to date in constant time for each of its moves.
#pragma once

#include <cstdint>
#include <vector>

#include "lazymc/sets/words.hpp"

namespace lazymc::sparse {

class BestSet {
 public:
  explicit BestSet(std::size_t size) : flags_(size, 0) {}

  Weight value() const { return value_; }

  std::vector<Vertex> vertices() const {
    std::vector<Vertex> set;
    for (Vertex vertex = 0; vertex < flags_.size(); ++vertex)
      if ((flags_[vertex] & in_best) != 0) set.push_back(vertex);
    return set;
  }

  // Call whenever a vertex enters or leaves the search's own set, which starts empty.
  void note_flip(Vertex vertex) {
    if ((flags_[vertex] & listed) == 0) flipped_.push_back(vertex);
    flags_[vertex] = (flags_[vertex] ^ in_current) | listed;
  }

  // The search's own set becomes the best.
  void keep(Weight value) {
    for (const Vertex vertex : flipped_)
      flags_[vertex] = (flags_[vertex] & in_current) != 0 ? in_current | in_best : 0;
    flipped_.clear();
    value_ = value;
  }

 private:
  static constexpr std::uint8_t in_current = 1, in_best = 2, listed = 4;

  std::vector<std::uint8_t> flags_;
  std::vector<Vertex> flipped_;  // since the last keep: those that are listed
  Weight value_ = 0;
};

}  // namespace lazymc::sparse
