// The rows of a packing programme: each says that a sum of columns, with positive integer coefficients, is at
// most a limit. All that the solver proves is computed from these integers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lazymc/check/assert.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc::linear {

struct Entry {
  std::uint32_t index;  // of a column, or in a transposed matrix of a row
  std::int32_t value;
};

// No coefficient or limit is larger. It keeps the exact sums within 128 bits, and the bases well conditioned.
inline constexpr std::int32_t largest_coefficient = 1 << 12;

class Rows {
 public:
  std::vector<std::int32_t> limits;

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t entries() const { return entries_.size(); }
  std::span<const Entry> operator[](std::size_t row) const {
    return {entries_.data() + starts_[row], entries_.data() + starts_[row + 1]};
  }

  // A row is written entry by entry, and then closed.
  void push(std::size_t index, std::int32_t value) {
    LAZYMC_ASSERT(value > 0 && value <= largest_coefficient);
    entries_.push_back({static_cast<std::uint32_t>(index), value});
  }
  void close(std::int32_t limit) {
    LAZYMC_ASSERT(limit >= 0 && limit <= largest_coefficient);
    starts_.push_back(static_cast<std::uint32_t>(entries_.size()));
    limits.push_back(limit);
  }

  void append(const Rows& other, std::size_t row) {
    entries_.insert(entries_.end(), other[row].begin(), other[row].end());
    close(other.limits[row]);
  }

  // The entries by column, without limits.
  Rows transposed(std::size_t columns) const {
    Rows result;
    result.entries_.resize(entries());
    result.starts_.assign(columns + 2, 0);
    for (const Entry& entry : entries_) ++result.starts_[entry.index + 2];
    for (std::size_t at = 2; at < columns + 2; ++at) result.starts_[at] += result.starts_[at - 1];
    for (std::uint32_t row = 0; row < size(); ++row)
      for (const Entry& entry : (*this)[row])
        result.entries_[result.starts_[entry.index + 1]++] = {row, entry.value};
    result.starts_.pop_back();
    return result;
  }

 private:
  std::vector<std::uint32_t> starts_ = {0};
  std::vector<Entry> entries_;
};

}  // namespace lazymc::linear
