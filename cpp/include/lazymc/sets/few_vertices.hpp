// A set of a few vertices, held in registers and compared with a list eight vertices at a time.
//
// Most lists of a sparse graph are one or two such steps long. That spares the mispredicted end of a loop
// over single vertices, which is most of what a short list costs.
#pragma once

#include <algorithm>
#include <span>

#include "lazymc/sets/words.hpp"

namespace lazymc {

#ifdef __AVX2__
// The members are at most 8 * Blocks. The seven places past the end of any list must be readable.
template <std::size_t Blocks>
class FewVertices {
 public:
  static constexpr std::size_t capacity = 8 * Blocks;

  explicit FewVertices(std::span<const Vertex> members) : all_(bit_of(members.size()) - 1) {
    for (std::size_t block = 0; block < Blocks; ++block)
      blocks_[block] = load(members, std::min(8 * block, members.size() - 1));
  }

  // Bit i says whether member i is in the list.
  [[gnu::always_inline]] Word found_in(std::span<const Vertex> list) const {
    __m256i found[Blocks] = {};
    for (std::size_t at = 0; at < list.size(); at += 8) {
      const __m256i eight = load(list, at);
      const __m256i swapped = _mm256_permute2x128_si256(eight, eight, 1);
#pragma GCC unroll 2
      for (std::size_t block = 0; block < Blocks; ++block)
        found[block] |= in_same_half(blocks_[block], eight) | in_same_half(blocks_[block], swapped);
    }
    Word mask = 0;
#pragma GCC unroll 2
    for (std::size_t block = 0; block < Blocks; ++block)
      mask |= static_cast<Word>(_mm256_movemask_ps(_mm256_castsi256_ps(found[block]))) << (8 * block);
    return mask & all_;
  }

 private:
  // Lanes past the end of the list hold no_vertex.
  static __m256i load(std::span<const Vertex> list, std::size_t at) {
    const __m256i last = _mm256_set1_epi32(static_cast<int>(list.size() - at - 1));
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(list.data() + at)) |
           _mm256_cmpgt_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), last);
  }

  // The lanes of `members` that equal one of the four lanes of `others` in the same half.
  static __m256i in_same_half(__m256i members, __m256i others) {
    return _mm256_cmpeq_epi32(members, others) |
           _mm256_cmpeq_epi32(members, _mm256_shuffle_epi32(others, 0x39)) |
           _mm256_cmpeq_epi32(members, _mm256_shuffle_epi32(others, 0x4e)) |
           _mm256_cmpeq_epi32(members, _mm256_shuffle_epi32(others, 0x93));
  }

  __m256i blocks_[Blocks];
  Word all_;
};
#else
// Without vectors, comparing every pair pays only for fewer members.
template <std::size_t Blocks>
class FewVertices {
 public:
  static constexpr std::size_t capacity = 2 * Blocks;

  explicit FewVertices(std::span<const Vertex> members) : members_(members) {}

  Word found_in(std::span<const Vertex> list) const {
    Word mask = 0;
    for (std::size_t at = 0; at < members_.size(); ++at)
      mask |= Word{std::ranges::count(list, members_[at]) != 0} << at;
    return mask;
  }

 private:
  std::span<const Vertex> members_;
};
#endif

// Bit 8 i + j of the result is bit 8 j + i of the argument.
constexpr Word transpose_bytes(Word bits) {
  const auto swap = [&](Word mask, unsigned distance) {
    const Word differing = (bits ^ (bits >> distance)) & mask;
    bits ^= differing | (differing << distance);
  };
  swap(0x00aa00aa00aa00aa, 7);
  swap(0x0000cccc0000cccc, 14);
  swap(0x00000000f0f0f0f0, 28);
  return bits;
}

}  // namespace lazymc
