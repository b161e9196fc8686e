// A polynomial with 32 coefficients of 32 bits, which is room for the clique counts of 31 vertices.
// Arithmetic wraps, and terms beyond the last are dropped.
#pragma once

#include <array>

#include "lazymc/sets/words.hpp"

namespace lazymc {

class SmallPolynomial {
 public:
  static constexpr unsigned length = 32;
  using Coefficients = std::array<std::uint32_t, length>;

#ifdef __AVX512F__
  // The eight bytes, lowest first, as coefficients.
  static SmallPolynomial from_bytes(Word bytes) {
    return {_mm512_maskz_cvtepu8_epi32(0xffff, _mm_cvtsi64_si128(static_cast<long long>(bytes))),
            _mm512_setzero_si512()};
  }

  // 1 + linear x + square x^2 + cube x^3
  static SmallPolynomial cubic(unsigned linear, unsigned square, unsigned cube) {
    const __m128i terms =
        _mm_setr_epi32(1, static_cast<int>(linear), static_cast<int>(square), static_cast<int>(cube));
    return {_mm512_maskz_broadcast_i32x4(15, terms), _mm512_setzero_si512()};
  }

  Coefficients coefficients() const {
    Coefficients all;
    _mm512_storeu_si512(all.data(), low_);
    _mm512_storeu_si512(all.data() + 16, high_);
    return all;
  }

  SmallPolynomial operator+(const SmallPolynomial& other) const {
    return {_mm512_add_epi32(low_, other.low_), _mm512_add_epi32(high_, other.high_)};
  }

  SmallPolynomial operator*(std::uint32_t factor) const {
    const __m512i factors = _mm512_set1_epi32(static_cast<int>(factor));
    return {_mm512_mullo_epi32(low_, factors), _mm512_mullo_epi32(high_, factors)};
  }

  SmallPolynomial times_x() const {
    return {_mm512_maskz_alignr_epi32(0xfffe, low_, low_, 15),
            _mm512_maskz_alignr_epi32(0xffff, high_, low_, 15)};
  }

  __m512i low_, high_;
#elif defined(__AVX2__)
  static SmallPolynomial from_bytes(Word bytes) {
    return {{_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<long long>(bytes)))}};
  }

  static SmallPolynomial cubic(unsigned linear, unsigned square, unsigned cube) {
    return {{_mm256_setr_epi32(1, static_cast<int>(linear), static_cast<int>(square), static_cast<int>(cube),
                               0, 0, 0, 0)}};
  }

  Coefficients coefficients() const { return std::bit_cast<Coefficients>(eights_); }

  SmallPolynomial operator+(const SmallPolynomial& other) const {
    return generate([&](unsigned at) { return _mm256_add_epi32(eights_[at], other.eights_[at]); });
  }

  SmallPolynomial operator*(std::uint32_t factor) const {
    const __m256i factors = _mm256_set1_epi32(static_cast<int>(factor));
    return generate([&](unsigned at) { return _mm256_mullo_epi32(eights_[at], factors); });
  }

  SmallPolynomial times_x() const {
    return generate([&](unsigned at) {
      const __m256i below = at == 0 ? _mm256_setzero_si256() : eights_[at - 1];
      return _mm256_alignr_epi8(eights_[at], _mm256_permute2x128_si256(below, eights_[at], 0x21), 12);
    });
  }

  template <class Make>
  [[gnu::always_inline]] static SmallPolynomial generate(Make make) {
    return {{make(0), make(1), make(2), make(3)}};
  }

  __m256i eights_[4];
#else
  static SmallPolynomial from_bytes(Word bytes) {
    SmallPolynomial made{};
#pragma GCC unroll 8
    for (unsigned at = 0; at < 8; ++at) made.terms_[at] = (bytes >> (8 * at)) & 255;
    return made;
  }

  static SmallPolynomial cubic(unsigned linear, unsigned square, unsigned cube) {
    return {{1, linear, square, cube}};
  }

  Coefficients coefficients() const { return terms_; }

  SmallPolynomial operator+(const SmallPolynomial& other) const {
    return generate([&](unsigned at) { return terms_[at] + other.terms_[at]; });
  }

  SmallPolynomial operator*(std::uint32_t factor) const {
    return generate([&](unsigned at) { return terms_[at] * factor; });
  }

  SmallPolynomial times_x() const {
    return generate([&](unsigned at) { return at == 0 ? 0 : terms_[at - 1]; });
  }

  template <class Make>
  [[gnu::always_inline]] static SmallPolynomial generate(Make make) {
    SmallPolynomial made;
#pragma GCC unroll 32
    for (unsigned at = 0; at < length; ++at) made.terms_[at] = make(at);
    return made;
  }

  Coefficients terms_;
#endif

  // The product with the terms of `other` up to x^degree.
  SmallPolynomial times(const SmallPolynomial& other, unsigned degree) const {
    const Coefficients factors = other.coefficients();
    SmallPolynomial product = *this * factors[degree];
    while (degree > 0) product = product.times_x() + *this * factors[--degree];
    return product;
  }
};

}  // namespace lazymc
