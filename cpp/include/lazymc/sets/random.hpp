// Steele, Lea and Flood's SplitMix64: a quick generator that gives the same numbers on every system.
#pragma once

#include "lazymc/sets/words.hpp"

namespace lazymc {

// Spreads each bit of a word over all the others.
constexpr Word scramble(Word word) {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  return (word ^ (word >> 27)) * 0x94d049bb133111eb;
}

class Random {
 public:
  std::uint32_t next() { return static_cast<std::uint32_t>(scramble(state_ += 0x9e3779b97f4a7c15) >> 32); }
  std::uint32_t below(std::size_t limit) { return static_cast<std::uint32_t>((Word{next()} * limit) >> 32); }

 private:
  Word state_ = 0;
};

}  // namespace lazymc
