// Numbers as text. A graph needs to know only whether one is zero, which whole number it is, or whether it
// reaches a threshold, so nothing here rounds or depends on the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

namespace lazymc::io {

inline bool is_digit(char character) { return character >= '0' && character <= '9'; }

// `word` must be in lower case.
inline bool spells(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, [](char one, char other) { return (one | 0x20) == other; });
}

class Decimal {
 public:
  static constexpr std::uint64_t huge = 1'000'000'000'000'000'000;

  // Accepts a sign, a decimal point or comma, and an exponent after e or Fortran's d.
  static std::optional<Decimal> parse(std::string_view text) {
    Decimal number;
    number.negative_ = take_sign(text);
    std::size_t at = 0;
    std::size_t significant = 0;  // one past the last digit that is not zero
    const auto take_digits = [&] {
      for (; at < text.size() && is_digit(text[at]); ++at)
        significant = text[at] == '0' ? significant : at + 1;
    };
    take_digits();
    const std::size_t point = at;
    const bool has_point = at < text.size() && (text[at] == '.' || text[at] == ',');
    if (has_point) {
      ++at;
      take_digits();
    }
    if (at == (has_point ? 1 : 0)) return std::nullopt;
    const auto exponent = parse_exponent(text.substr(at));
    if (!exponent) return std::nullopt;
    number.digits_ = text.substr(0, significant);
    number.exponent_ = *exponent + static_cast<std::int64_t>(point) - static_cast<std::int64_t>(significant) +
                       (significant > point ? 1 : 0);
    return number;
  }

  bool is_zero() const { return digits_.empty(); }
  bool is_negative() const { return negative_ && !is_zero(); }
  bool is_whole() const { return is_zero() || exponent_ >= 0; }

  // The absolute value of a whole number, or `huge` if that is less.
  std::uint64_t magnitude() const {
    std::uint64_t value = 0;
    for (const char digit : digits_)
      if (is_digit(digit)) value = std::min((value * 10) + static_cast<std::uint64_t>(digit - '0'), huge);
    for (std::int64_t power = std::min<std::int64_t>(exponent_, 19); power > 0; --power)
      value = std::min(value * 10, huge);
    return value;
  }

  Decimal absolute() const {
    Decimal number = *this;
    number.negative_ = false;
    return number;
  }

  bool is_at_least(const Decimal& other) const {
    if (is_negative() != other.is_negative()) return other.is_negative();
    return is_negative() ? other.is_as_far_from_zero(*this) : is_as_far_from_zero(other);
  }

 private:
  // The digits from the first that is not zero, which may still hold the point.
  std::string_view leading_digits() const { return digits_.substr(digits_.find_first_not_of("0.,")); }

  // The least power of ten that exceeds the magnitude, which must not be zero.
  std::int64_t order() const { return exponent_ + std::ranges::count_if(leading_digits(), is_digit); }

  bool is_as_far_from_zero(const Decimal& other) const {
    if (is_zero() || other.is_zero()) return other.is_zero();
    if (const std::int64_t lead = order() - other.order(); lead != 0) return lead > 0;
    const std::string_view mine = leading_digits();
    std::size_t at = 0;
    for (const char theirs : other.leading_digits()) {
      if (!is_digit(theirs)) continue;
      if (at < mine.size() && !is_digit(mine[at])) ++at;
      if (at == mine.size()) return false;  // their last digit is not zero
      if (mine[at] != theirs) return mine[at] > theirs;
      ++at;
    }
    return true;
  }

  static bool take_sign(std::string_view& text) {
    if (constexpr std::string_view typeset_minus = "\xe2\x88\x92"; text.starts_with(typeset_minus)) {
      text.remove_prefix(typeset_minus.size());
      return true;
    }
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    return negative;
  }

  static std::optional<std::int64_t> parse_exponent(std::string_view text) {
    if (text.empty()) return 0;
    if ((text[0] | 0x20) != 'e' && (text[0] | 0x20) != 'd') return std::nullopt;
    text.remove_prefix(1);
    const bool negative = take_sign(text);
    if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
    std::int64_t value = 0;
    for (const char digit : text) value = std::min<std::int64_t>((value * 10) + (digit - '0'), 1'000'000'000);
    return negative ? -value : value;
  }

  std::string_view digits_;  // the value is these, without their point, times 10^exponent_
  std::int64_t exponent_ = 0;
  bool negative_ = false;
};

inline std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

inline bool is_infinite(std::string_view text) {
  return spells(without_sign(text), "inf") || spells(without_sign(text), "infinity");
}

inline bool is_nan(std::string_view text) { return spells(without_sign(text), "nan"); }

// Whether the text is what R, pandas, a database or a spreadsheet writes for a value that is not known.
inline bool is_missing(std::string_view text) {
  const auto is = [&](std::string_view word) { return spells(text, word); };
  return text.empty() || is_nan(text) || is("na") || is("n/a") || is("#n/a") || is("<na>") || is("null") ||
         is("none") || text == "-" || text == "." || text == "\\N";
}

}  // namespace lazymc::io
