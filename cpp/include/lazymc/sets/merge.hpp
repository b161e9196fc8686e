// Intersection of two rising arrays of distinct vertices.
//
// The vector versions compare a block of one array with each element of a block of the other, then step past
// the block that ends lower (Yuan et al., section VI-C).
#pragma once

#include <span>

#include "lazymc/sets/words.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace lazymc {

// Each of these gives, as a mask, the elements of left[0, size) that are among right[0, size).
struct PortableBlock {
  static constexpr std::size_t size = 1;
  static unsigned common(const Vertex* left, const Vertex* right) { return *left == *right ? 1 : 0; }
};

#ifdef __SSE2__
struct SseBlock {
  static constexpr std::size_t size = 4;
  static unsigned common(const Vertex* left, const Vertex* right) {
    const __m128i own = _mm_loadu_si128(reinterpret_cast<const __m128i*>(left));
    const __m128i other = _mm_loadu_si128(reinterpret_cast<const __m128i*>(right));
    const __m128i equal = _mm_cmpeq_epi32(own, other) | _mm_cmpeq_epi32(own, _mm_shuffle_epi32(other, 0x39)) |
                          _mm_cmpeq_epi32(own, _mm_shuffle_epi32(other, 0x4e)) |
                          _mm_cmpeq_epi32(own, _mm_shuffle_epi32(other, 0x93));
    return static_cast<unsigned>(_mm_movemask_ps(_mm_castsi128_ps(equal)));
  }
};
#endif

#ifdef LAZYMC_NEON
struct NeonBlock {
  static constexpr std::size_t size = 4;
  static unsigned common(const Vertex* left, const Vertex* right) {
    return vaddvq_u32(among(vld1q_u32(left), vld1q_u32(right)) & uint32x4_t{1, 2, 4, 8});
  }

  // All ones in each lane of `own` that equals some lane of `other`.
  static uint32x4_t among(uint32x4_t own, uint32x4_t other) {
    return (vceqq_u32(own, other) | vceqq_u32(own, vextq_u32(other, other, 1))) |
           (vceqq_u32(own, vextq_u32(other, other, 2)) | vceqq_u32(own, vextq_u32(other, other, 3)));
  }
};

// Two vectors a side: making the mask is the slow step on ARM, and this takes it half as often.
struct NeonPairBlock {
  static constexpr std::size_t size = 8;
  static unsigned common(const Vertex* left, const Vertex* right) {
    const auto half = [&](std::size_t at) {
      const uint32x4_t own = vld1q_u32(left + at);
      return vreinterpretq_u16_u32(NeonBlock::among(own, vld1q_u32(right)) |
                                   NeonBlock::among(own, vld1q_u32(right + 4)));
    };
    return vaddvq_u16(vuzp1q_u16(half(0), half(4)) & uint16x8_t{1, 2, 4, 8, 16, 32, 64, 128});
  }
};
#endif

#ifdef __AVX2__
struct Avx2Block {
  static constexpr std::size_t size = 8;
  static unsigned common(const Vertex* left, const Vertex* right) {
    const __m256i own = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(left));
    __m256i equal = _mm256_setzero_si256();
#pragma GCC unroll 8
    for (std::size_t at = 0; at < size; ++at)
      equal |= _mm256_cmpeq_epi32(own, _mm256_set1_epi32(static_cast<int>(right[at])));
    return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal)));
  }
};
#endif

#ifdef __AVX512F__
struct Avx512Block {
  static constexpr std::size_t size = 16;
  static unsigned common(const Vertex* left, const Vertex* right) {
    const __m512i own = _mm512_loadu_si512(left);
    __mmask16 absent[2] = {0xffff, 0xffff};
#pragma GCC unroll 16
    for (std::size_t at = 0; at < size; ++at)
      absent[at % 2] =
          _mm512_mask_cmpneq_epi32_mask(absent[at % 2], own, _mm512_set1_epi32(static_cast<int>(right[at])));
    return 0xffffU ^ (absent[0] & absent[1]);
  }
};
#endif

// Calls found(position, mask) for blocks of `left`, rising, where bit i of the mask says that
// left[position + i] is in `right`. Blocks go from the widest given to the narrowest as the arrays run out.
// found may return false to end the merge; all of `left` before `position` has then been decided.
template <class... Blocks, class Found>
[[gnu::always_inline]] inline void merge_blocks(std::span<const Vertex> left, std::span<const Vertex> right,
                                                Found found) {
  std::size_t in_left = 0;
  std::size_t in_right = 0;
  const auto run = [&]<class Block>() {
    while (in_left + Block::size <= left.size() && in_right + Block::size <= right.size()) {
      const Vertex left_end = left[in_left + Block::size - 1];
      const Vertex right_end = right[in_right + Block::size - 1];
      if (!found(in_left, Block::common(&left[in_left], &right[in_right]))) return false;
      in_left += left_end <= right_end ? Block::size : 0;
      in_right += right_end <= left_end ? Block::size : 0;
    }
    return true;
  };
  static_cast<void>((run.template operator()<Blocks>() && ...));
}

// merge_blocks with every block that this build has, or with the portable one alone.
template <bool Vectors = true, class Found>
[[gnu::always_inline]] inline void merge(std::span<const Vertex> left, std::span<const Vertex> right,
                                         Found found) {
  if constexpr (Vectors) {
    merge_blocks<
#ifdef __AVX512F__
        Avx512Block,
#endif
#ifdef __AVX2__
        Avx2Block,
#endif
#ifdef __SSE2__
        SseBlock,
#endif
#ifdef LAZYMC_NEON
        NeonPairBlock, NeonBlock,
#endif
        PortableBlock>(left, right, found);
  } else {
    merge_blocks<PortableBlock>(left, right, found);
  }
}

// Writes the intersection, rising, to `out`, which overlaps neither input, and returns its size.
template <bool Vectors = true>
std::size_t intersect_sorted(std::span<const Vertex> left, std::span<const Vertex> right, Vertex* out) {
  std::size_t size = 0;
  merge<Vectors>(left, right, [&](std::size_t position, unsigned mask) {
    for (; mask != 0; mask &= mask - 1) out[size++] = left[position + lowest_bit(mask)];
    return true;
  });
  return size;
}

template <bool Vectors = true>
std::size_t count_sorted(std::span<const Vertex> left, std::span<const Vertex> right) {
  std::size_t size = 0;
  merge<Vectors>(left, right, [&](std::size_t /*unused*/, unsigned mask) {
    size += count_bits(mask);
    return true;
  });
  return size;
}

}  // namespace lazymc
