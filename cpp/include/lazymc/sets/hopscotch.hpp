// A set of vertices with hopscotch hashing (Herlihy, Shavit and Tzafrir 2008).
//
// A key lies within 16 slots of its home, 64 bytes in all, and the home's bitmask says which of those slots
// hold its keys. A lookup compares the key with all 16 at once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "lazymc/sets/words.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace lazymc {

class HopscotchSet {
 public:
  static constexpr std::size_t neighbourhood = 16;

  // The keys are distinct, and none is no_vertex.
  explicit HopscotchSet(std::span<const Vertex> keys) : size_(keys.size()) {
    for (std::size_t homes = std::bit_ceil((2 * size_) + 2);; homes *= 2) {
      shift_ = 64 - static_cast<unsigned>(std::countr_zero(homes));
      slots_.assign(homes + neighbourhood - 1, no_vertex);
      hops_.assign(homes, 0);
      if (std::ranges::all_of(keys, [this](Vertex key) { return insert(key); })) return;
    }
  }

  std::size_t size() const { return size_; }

  bool contains(Vertex key) const {
    const std::size_t home = home_of(key);
#ifdef LAZYMC_NEON
    // A mask is slow to make here, and not needed: a slot that is not free holds a key of the set.
    const auto quarter = [slots = &slots_[home], key](std::size_t at) {
      return vceqq_u32(vld1q_u32(slots + at), vdupq_n_u32(key));
    };
    return vmaxvq_u32((quarter(0) | quarter(4)) | (quarter(8) | quarter(12))) != 0 && key != no_vertex;
#else
    return (matches(&slots_[home], key) & hops_[home]) != 0;
#endif
  }

 private:
  std::size_t home_of(Vertex key) const { return (key * Word{0x9e3779b97f4a7c15}) >> shift_; }

  static unsigned matches(const Vertex* slots, Vertex key) {
#if defined(__AVX512F__)
    return _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(slots), _mm512_set1_epi32(static_cast<int>(key)));
#elif defined(__AVX2__)
    const auto half = [&](std::size_t at) {
      const __m256i equal =
          _mm256_cmpeq_epi32(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(slots + at)),
                             _mm256_set1_epi32(static_cast<int>(key)));
      return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal))) << at;
    };
    return half(0) | half(8);
#elif defined(__SSE2__)
    const auto quarter = [&](std::size_t at) {
      return _mm_cmpeq_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(slots + at)),
                             _mm_set1_epi32(static_cast<int>(key)));
    };
    return static_cast<unsigned>(_mm_movemask_epi8(
        _mm_packs_epi16(_mm_packs_epi32(quarter(0), quarter(4)), _mm_packs_epi32(quarter(8), quarter(12)))));
#else
    unsigned mask = 0;
    for (std::size_t at = 0; at < neighbourhood; ++at) mask |= unsigned{slots[at] == key} << at;
    return mask;
#endif
  }

  // False if no free slot can be brought near enough: the table must then grow.
  bool insert(Vertex key) {
    const std::size_t home = home_of(key);
    std::size_t free = home;
    while (free < slots_.size() && slots_[free] != no_vertex) ++free;
    if (free == slots_.size()) return false;
    while (free - home >= neighbourhood)
      if (!hop(free)) return false;
    slots_[free] = key;
    hops_[home] |= static_cast<std::uint16_t>(1U << (free - home));
    return true;
  }

  // Moves an earlier key, whose own neighbourhood reaches it, into the free slot, and frees that key's slot.
  bool hop(std::size_t& free) {
    for (std::size_t home = free - neighbourhood + 1; home < std::min(free, hops_.size()); ++home) {
      const std::size_t slot = home + lowest_bit(hops_[home]);
      if (slot >= free) continue;
      hops_[home] ^= static_cast<std::uint16_t>((1U << (slot - home)) | (1U << (free - home)));
      slots_[free] = slots_[slot];
      slots_[slot] = no_vertex;
      free = slot;
      return true;
    }
    return false;
  }

  std::vector<Vertex> slots_;
  std::vector<std::uint16_t> hops_;
  std::size_t size_;
  unsigned shift_ = 0;
};

}  // namespace lazymc
