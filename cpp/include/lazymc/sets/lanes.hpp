// Vector operations for the dense solvers, each with a portable version.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>

#include "lazymc/sets/words.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace lazymc {

// Bit i of each mask is about set i of a table.
struct Meetings {
  Word some = 0;     // it meets the other set
  Word several = 0;  // in more than one element
};

// How up to 64 sets meet `other`. Word w of set i is table[w * stride + i]. The masks are garbage from bit
// `count` on, and the table is read up to the next multiple of 8.
[[gnu::always_inline]] inline Meetings meet_each(const Word* table, std::size_t stride, std::size_t count,
                                                 const Word* other, std::size_t words) {
  Meetings found;
#if defined(__AVX512F__)
  for (std::size_t first = 0; first < count; first += 8) {
    __m512i some = _mm512_setzero_si512();
    __m512i several = some;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < words; ++at) {
      const __m512i common =
          _mm512_loadu_si512(table + (at * stride) + first) & static_cast<long long>(other[at]);
      several |= common & _mm512_add_epi64(common, _mm512_set1_epi64(-1));
      if (at > 0) several |= _mm512_maskz_min_epu64(0xff, some, common);
      some |= common;
    }
    found.some |= Word{_mm512_test_epi64_mask(some, some)} << first;
    found.several |= Word{_mm512_test_epi64_mask(several, several)} << first;
  }
#elif defined(__AVX2__)
  const __m256i zero = _mm256_setzero_si256();
  const auto non_zero = [&](__m256i lanes) {
    return static_cast<Word>(15 ^ _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(lanes, zero))));
  };
  for (std::size_t first = 0; first < count; first += 4) {
    __m256i some = zero;
    __m256i several = zero;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < words; ++at) {
      const __m256i common =
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(table + (at * stride) + first)) &
          static_cast<long long>(other[at]);
      several |= common & _mm256_add_epi64(common, _mm256_set1_epi64x(-1));
      if (at > 0) several |= _mm256_andnot_si256(_mm256_cmpeq_epi64(some, zero), common);
      some |= common;
    }
    found.some |= non_zero(some) << first;
    found.several |= non_zero(several) << first;
  }
#else
  for (std::size_t set = 0; set < count; ++set) {
    Word some = 0;
    Word several = 0;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < words; ++at) {
      const Word common = table[(at * stride) + set] & other[at];
      several |= (common & (common - 1)) | std::min(some, common);
      some |= common;
    }
    found.some |= Word{some != 0} << set;
    found.several |= Word{several != 0} << set;
  }
#endif
  return found;
}

// The least element of `set` that is not in `other`, from word `at` on, or no_vertex.
inline Vertex first_outside(const Word* set, const Word* other, std::size_t words, std::size_t at = 0) {
#ifdef __AVX2__
  while (at + 4 <= words &&
         _mm256_testc_si256(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(other + at)),
                            _mm256_loadu_si256(reinterpret_cast<const __m256i*>(set + at))) != 0)
    at += 4;
#endif
  for (; at < words; ++at)
    if (const Word word = set[at] & ~other[at]; word != 0)
      return static_cast<Vertex>(at * 64) + lowest_bit(word);
  return no_vertex;
}

// Subtracts `step` from keys[v] for each v in `set`, and returns the least of all 64 * words keys.
inline std::uint32_t lower_keys(std::uint32_t* keys, const Word* set, std::size_t words, std::uint32_t step) {
  std::uint32_t least = ~0U;
#if defined(__AVX512F__)
  __m512i minima = _mm512_set1_epi32(-1);
  const __m512i steps = _mm512_set1_epi32(static_cast<int>(step));
  for (std::size_t at = 0; at < words * 4; ++at) {
    __mmask16 lanes = 0;
    std::memcpy(&lanes, reinterpret_cast<const char*>(set) + (2 * at), 2);
    __m512i block = _mm512_loadu_si512(keys + (16 * at));
    block = _mm512_mask_sub_epi32(block, lanes, block, steps);
    _mm512_storeu_si512(keys + (16 * at), block);
    minima = _mm512_maskz_min_epu32(0xffff, minima, block);
  }
  const __m256i half = _mm256_min_epu32(_mm512_maskz_extracti64x4_epi64(15, minima, 0),
                                        _mm512_maskz_extracti64x4_epi64(15, minima, 1));
#elif defined(__AVX2__)
  __m256i half = _mm256_set1_epi32(-1);
  const __m256i steps = _mm256_set1_epi32(static_cast<int>(step));
  const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
  for (std::size_t at = 0; at < words * 8; ++at) {
    auto* place = reinterpret_cast<__m256i*>(keys + (8 * at));
    const __m256i lanes =
        _mm256_cmpeq_epi32(_mm256_set1_epi8(reinterpret_cast<const char*>(set)[at]) & bits, bits);
    const __m256i block = _mm256_sub_epi32(_mm256_loadu_si256(place), lanes & steps);
    _mm256_storeu_si256(place, block);
    half = _mm256_min_epu32(half, block);
  }
#endif
#ifdef __AVX2__
  __m128i quarter = _mm_min_epu32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
  quarter = _mm_min_epu32(quarter, _mm_shuffle_epi32(quarter, 0x4e));
  least =
      static_cast<std::uint32_t>(_mm_cvtsi128_si32(_mm_min_epu32(quarter, _mm_shuffle_epi32(quarter, 0xb1))));
#else
  for_each_bit(set, words, [&](Vertex vertex) { keys[vertex] -= step; });
  for (std::size_t at = 0; at < words * 64; ++at) least = std::min(least, keys[at]);
#endif
  return least;
}

// Subtracts one from counters[v] for each v in `set` but not in `other`, of which there are about `expected`.
// There are 64 counters for each word.
[[gnu::always_inline]] inline void decrement_outside(std::uint32_t* counters, const Word* set,
                                                     const Word* other, std::size_t words,
                                                     [[maybe_unused]] std::size_t expected) {
#ifdef __AVX2__
  if (expected > 2 * words) {
    for (std::size_t at = 0; at < words; ++at, counters += 64) {
      const Word word = set[at] & ~other[at];
#ifdef __AVX512F__
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < 64; lane += 16) {
        const __m512i block = _mm512_loadu_si512(counters + lane);
        _mm512_storeu_si512(
            counters + lane,
            _mm512_mask_sub_epi32(block, static_cast<__mmask16>(word >> lane), block, _mm512_set1_epi32(1)));
      }
#else
      const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < 64; lane += 8) {
        auto* place = reinterpret_cast<__m256i*>(counters + lane);
        const __m256i lanes =
            _mm256_cmpeq_epi32(_mm256_set1_epi32(static_cast<int>(word >> lane)) & bits, bits);
        _mm256_storeu_si256(place, _mm256_add_epi32(_mm256_loadu_si256(place), lanes));
      }
#endif
    }
    return;
  }
#endif
  for (std::size_t at = 0; at < words; ++at)
    for (Word word = set[at] & ~other[at]; word != 0; word &= word - 1)
      --counters[(at * 64) + lowest_bit(word)];
}

// Transposes `Lanes` 64 by 64 bit matrices at once. Row r of matrix l is block[r * Lanes + l].
template <std::size_t Lanes>
void transpose_blocks(Word* block) {
  Word mask = 0x00000000ffffffff;
#pragma GCC unroll 6
  for (std::size_t span = 32; span > 0; span /= 2, mask ^= mask << span)
    for (std::size_t first = 0; first < 64 * Lanes; first += 2 * span * Lanes)
      for (std::size_t at = 0; at < span * Lanes; ++at) {
        Word* const upper = block + first + at;
        const Word swapped = ((upper[0] >> span) ^ upper[span * Lanes]) & mask;
        upper[0] ^= swapped << span;
        upper[span * Lanes] ^= swapped;
      }
}

// Bit i says whether bytes[i], which is 0 or 255, is set. Clears the 64 bytes.
inline Word drain_bytes(std::uint8_t* bytes) {
  Word bits = 0;
#ifdef __SSE2__
  for (std::size_t at = 0; at < 64; at += 16)
    bits |=
        static_cast<Word>(_mm_movemask_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at))))
        << at;
#elif defined(LAZYMC_NEON)
  // Each byte keeps the bit of its place among eight, and three rounds of pairwise sums gather those.
  const auto quarter = [&](std::size_t at) {
    return vld1q_u8(bytes + at) & vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
  };
  const uint8x16_t fours = vpaddq_u8(vpaddq_u8(quarter(0), quarter(16)), vpaddq_u8(quarter(32), quarter(48)));
  bits = vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
#else
  for (std::size_t at = 0; at < 64; ++at) bits |= Word{bytes[at] & 1U} << at;
#endif
  std::memset(bytes, 0, 64);
  return bits;
}

// Writes distinct vertices, rising, to `sorted`. A short list is sorted by counting the smaller ones of each.
inline void sort_distinct(std::span<const Vertex> list, Vertex* sorted) {
#ifdef __AVX2__
  if (list.size() <= 640) {
    for (std::size_t first = 0; first < list.size(); first += 8) {
      const int width = static_cast<int>(std::min<std::size_t>(8, list.size() - first));
      const __m256i lanes =
          _mm256_cmpgt_epi32(_mm256_set1_epi32(width), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
      const __m256i own = _mm256_maskload_epi32(reinterpret_cast<const int*>(&list[first]), lanes);
      __m256i smaller = _mm256_setzero_si256();
      for (const Vertex other : list)
        smaller =
            _mm256_sub_epi32(smaller, _mm256_cmpgt_epi32(own, _mm256_set1_epi32(static_cast<int>(other))));
      Vertex places[8];
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(places), smaller);
      for (int lane = 0; lane < width; ++lane) sorted[places[lane]] = list[first + lane];
    }
    return;
  }
#endif
  std::sort(sorted, std::ranges::copy(list, sorted).out);
}

}  // namespace lazymc
