// Operations on sets held as arrays of 64-bit words.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "lazymc/sets/weight.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LAZYMC_NEON
#include <arm_neon.h>
#endif

namespace lazymc {

using Vertex = std::uint32_t;
using Word = std::uint64_t;
inline constexpr Vertex no_vertex = ~Vertex{0};

// The words that a set of `size` elements is given: 1, 2, 4, or a multiple of 8. Unused bits are zero.
constexpr std::size_t words_for(std::size_t size) {
  const std::size_t words = (size + 63) / 64;
  return words <= 4 ? std::bit_ceil(words) : (words + 7) / 8 * 8;
}

constexpr Word bit_of(std::size_t index) { return Word{1} << (index % 64); }
constexpr bool test_bit(const Word* set, std::size_t index) { return (set[index / 64] >> (index % 64)) & 1; }
constexpr void set_bit(Word* set, std::size_t index) { set[index / 64] |= bit_of(index); }
constexpr void reset_bit(Word* set, std::size_t index) { set[index / 64] &= ~bit_of(index); }
constexpr unsigned lowest_bit(Word word) { return static_cast<unsigned>(std::countr_zero(word)); }
constexpr unsigned highest_bit(Word word) { return 63 ^ static_cast<unsigned>(std::countl_zero(word)); }

constexpr unsigned count_bits(Word word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  // Inline arithmetic beats the library call that the compiler makes where the instruction is missing.
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return static_cast<unsigned>((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56);
#else
  return static_cast<unsigned>(std::popcount(word));
#endif
}

// The bits of `word` that `mask` selects, moved together at the low end.
inline Word extract_bits(Word word, Word mask) {
#ifdef __BMI2__
  return _pext_u64(word, mask);
#else
  if (count_bits(mask) > 48) {
    // Closing the few gaps is quicker than moving the many bits.
    word &= mask;
    for (Word gaps = ~mask; gaps != 0; gaps ^= bit_of(highest_bit(gaps))) {
      const Word below = bit_of(highest_bit(gaps)) - 1;
      word = (word & below) | ((word >> 1) & ~below);
    }
    return word;
  }
  Word packed = 0;
  for (word &= mask; word != 0; word &= word - 1)
    packed |= Word{1} << count_bits(mask & ((word & -word) - 1));
  return packed;
#endif
}

// Makes `set` hold 0, 1, ..., size - 1.
inline void fill_bits(Word* set, std::size_t words, std::size_t size) {
  for (std::size_t at = 0; at < words; ++at)
    set[at] = size >= (at + 1) * 64 ? ~Word{0} : size > at * 64 ? bit_of(size) - 1 : 0;
}

// Calls visit(element), rising. Each word is read once, before its elements are visited.
template <class Visit>
[[gnu::always_inline]] inline void for_each_bit(const Word* set, std::size_t words, Visit visit) {
  for (std::size_t at = 0; at < words; ++at)
    for (Word word = set[at]; word != 0; word &= word - 1)
      visit(static_cast<Vertex>(at * 64) + lowest_bit(word));
}

// The size of the intersection. `words` comes from words_for.
inline unsigned count_common(const Word* left, const Word* right, std::size_t words) {
#ifdef __AVX2__
  if (words >= 16) {
    // Looks up the count of each half byte, and sums the bytes.
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i low = _mm256_set1_epi8(15);
    const auto byte_counts = [&](std::size_t at) {
      const __m256i both = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(left + at)) &
                           _mm256_loadu_si256(reinterpret_cast<const __m256i*>(right + at));
      return _mm256_add_epi8(_mm256_shuffle_epi8(table, both & low),
                             _mm256_shuffle_epi8(table, _mm256_srli_epi16(both, 4) & low));
    };
    __m256i sums = _mm256_setzero_si256();
    for (std::size_t at = 0; at < words; at += 8)
      sums += _mm256_sad_epu8(_mm256_add_epi8(byte_counts(at), byte_counts(at + 4)), _mm256_setzero_si256());
    return static_cast<unsigned>(sums[0] + sums[1] + sums[2] + sums[3]);
  }
#elif defined(LAZYMC_NEON)
  // ARM counts bits in vector registers only, so the sum stays there until the end.
  const auto byte_counts = [&](std::size_t at) {
    return vcntq_u8(vreinterpretq_u8_u64(vld1q_u64(left + at) & vld1q_u64(right + at)));
  };
  if (words == 2) return vaddlvq_u8(byte_counts(0));
  if (words == 4) return vaddlvq_u8(byte_counts(0) + byte_counts(2));
  if (words % 8 == 0) {
    uint32x4_t sums = vdupq_n_u32(0);
    for (std::size_t at = 0; at < words; at += 8)
      sums = vpadalq_u16(sums, vpaddlq_u8((byte_counts(at) + byte_counts(at + 2)) +
                                          (byte_counts(at + 4) + byte_counts(at + 6))));
    return vaddvq_u32(sums);
  }
#endif
  unsigned count = 0;
#pragma GCC unroll 8
  for (std::size_t at = 0; at < words; ++at) count += count_bits(left[at] & right[at]);
  return count;
}

}  // namespace lazymc
