// BitJoin (Yuan et al., Algorithm 6): the intersection of two bitmaps, with or without vector instructions.
#pragma once

#include <cstring>

#include "lazymc/sets/words.hpp"

namespace lazymc {

// With vectors it takes four words at a time, and the rest one by one, as in section VII-E of the paper.
template <bool Vectors>
inline void bit_join(const Word* left, const Word* right, Word* out, std::size_t words) {
  using Four [[gnu::vector_size(32)]] = Word;
  std::size_t at = 0;
  for (; Vectors && at + 4 <= words; at += 4) {
    Four one;
    Four other;
    std::memcpy(&one, left + at, sizeof one);
    std::memcpy(&other, right + at, sizeof other);
    one &= other;
    std::memcpy(out + at, &one, sizeof one);
  }
  for (; at < words; ++at) {
    Word both = left[at] & right[at];
    asm("" : "+r"(both));  // keeps the compiler from making vectors of this loop
    out[at] = both;
  }
}

}  // namespace lazymc
