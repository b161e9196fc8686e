// A whole number of any size, for exact counts. One that fits a word takes no memory of its own.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace lazymc {

__extension__ using DoubleWord = unsigned __int128;

class Natural {
 public:
  using Digits = std::span<const std::uint64_t>;

  Natural() = default;
  Natural(std::uint64_t value) : word_(value) {}  // NOLINT(google-explicit-constructor): it is that number
  explicit Natural(Digits digits) {
    digits.size() == 1 ? void(word_ = digits[0]) : add_multiple(digits, 1, 0);
  }
  Natural(const Natural& other) : Natural(other.digits()) {}
  Natural(Natural&&) noexcept = default;
  Natural& operator=(const Natural& other) { return *this = Natural(other); }
  Natural& operator=(Natural&&) noexcept = default;
  ~Natural() = default;

  // In base 2^64, lowest first. The highest is not zero, so zero has none.
  Digits digits() const { return long_ ? Digits(*long_) : Digits(&word_, word_ == 0 ? 0 : 1); }

  // In decimal.
  std::string to_string() const {
    std::string text;
    Natural rest = *this;
    while (rest.digits().size() > 1) {
      const std::string group = std::to_string(rest.divide(10'000'000'000'000'000'000U));
      text.insert(0, std::string(19 - group.size(), '0') + group);
    }
    return std::to_string(rest.digits().empty() ? 0 : rest.digits()[0]) + text;
  }

  friend bool operator==(const Natural& left, const Natural& right) {
    return std::ranges::equal(left.digits(), right.digits());
  }

  friend std::strong_ordering operator<=>(const Natural& left, const Natural& right) {
    const Digits one = left.digits();
    const Digits other = right.digits();
    if (one.size() != other.size()) return one.size() <=> other.size();
    const auto [at, other_at] = std::mismatch(one.rbegin(), one.rend(), other.rbegin());
    return at == one.rend() ? std::strong_ordering::equal : *at <=> *other_at;
  }

  // Adds left * right. Neither may be this number.
  void add_product(const Natural& left, const Natural& right) {
    if (std::uint64_t product = 0;
        !left.long_ && !right.long_ && !__builtin_mul_overflow(left.word_, right.word_, &product)) {
      *this += product;
      return;
    }
    const bool left_is_longer = left.digits().size() > right.digits().size();
    const Digits longer = (left_is_longer ? left : right).digits();
    for (std::size_t shift = 0; const std::uint64_t digit : (left_is_longer ? right : left).digits())
      add_multiple(longer, digit, shift++);
  }

  Natural& operator+=(std::uint64_t value) {
    if (long_ || word_ + value < value) [[unlikely]] {
      add_multiple({&value, 1}, 1, 0);
    } else {
      word_ += value;
    }
    return *this;
  }

  Natural& operator+=(const Natural& other) {
    if (!other.long_) return *this += other.word_;
    if (this == &other) return *this *= 2;
    add_multiple(other.digits(), 1, 0);
    return *this;
  }

  Natural& operator*=(std::uint64_t factor) {
    std::uint64_t carry = 0;
    for (std::uint64_t& digit : own_digits()) {
      const DoubleWord product = (DoubleWord{digit} * factor) + carry;
      digit = static_cast<std::uint64_t>(product);
      carry = static_cast<std::uint64_t>(product >> 64);
    }
    if (carry != 0) lengthen(0).push_back(carry);
    trim();
    return *this;
  }

  // Replaces the number by its quotient, and returns the remainder.
  std::uint64_t divide(std::uint64_t divisor) {
    std::uint64_t remainder = 0;
    const std::span<std::uint64_t> own = own_digits();
    for (std::size_t at = own.size(); at-- > 0;) {
      const DoubleWord part = (DoubleWord{remainder} << 64) + own[at];
      own[at] = static_cast<std::uint64_t>(part / divisor);
      remainder = static_cast<std::uint64_t>(part) - (own[at] * divisor);
    }
    trim();
    return remainder;
  }

 private:
  // Adds number * factor * 2^(64 * shift). The digits of `number` must not be this one's own.
  [[gnu::noinline]] void add_multiple(Digits number, std::uint64_t factor, std::size_t shift) {
    if (number.empty() || factor == 0) return;
    std::vector<std::uint64_t>& own = lengthen(shift + number.size());
    std::uint64_t* at = own.data() + shift;
    std::uint64_t carry = 0;
    for (const std::uint64_t digit : number) {
      const DoubleWord product = DoubleWord{digit} * factor;
      std::uint64_t low = 0;
      auto high = static_cast<std::uint64_t>(product >> 64);
      high += __builtin_add_overflow(static_cast<std::uint64_t>(product), *at, &low) ? 1 : 0;
      carry = high + (__builtin_add_overflow(low, carry, at++) ? 1 : 0);
    }
    for (; carry != 0 && at != own.data() + own.size(); ++at) carry = (*at += carry) < carry ? 1 : 0;
    if (carry != 0) own.push_back(carry);
    trim();
  }

  std::span<std::uint64_t> own_digits() { return long_ ? std::span(*long_) : std::span(&word_, 1); }

  std::vector<std::uint64_t>& lengthen(std::size_t length) {
    if (!long_) {
      long_ = std::make_unique<std::vector<std::uint64_t>>();
      long_->reserve(length + 2);
      long_->push_back(word_);
    }
    if (long_->size() < length) long_->resize(length, 0);
    return *long_;
  }

  void trim() {
    while (long_ && !long_->empty() && long_->back() == 0) long_->pop_back();
  }

  std::uint64_t word_ = 0;  // the number, until it has needed more digits
  std::unique_ptr<std::vector<std::uint64_t>> long_;
};

// The number of ways to take `taken` things from `from`.
inline Natural binomial(std::uint64_t from, std::uint64_t taken) {
  if (taken > from) return 0;
  Natural ways = 1;
  for (std::uint64_t step = 1; step <= std::min(taken, from - taken); ++step) {
    ways *= from - step + 1;
    ways.divide(step);
  }
  return ways;
}

}  // namespace lazymc
