// Walks over lines of text, field by field. A line ends in LF, CR, CRLF or CRCRLF.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <expected>
#include <string_view>

namespace lazymc::io {

inline bool is_line_end(char character) { return character == '\n' || character == '\r'; }
inline bool is_blank(char character) { return character == ' ' || character == '\t'; }

struct Field {
  std::string_view text;  // without the blanks or quotes around it; a quote within quotes is still doubled
  bool quoted = false;
};

enum class QuoteFault { unclosed, text_follows };

class Cursor {
 public:
  // The text must end with a line end, which is what stops every scan. The delimiter ' ' is any run of
  // blanks.
  Cursor(std::string_view text, char delimiter, char quote)
      : at_(text.data()), end_(text.data() + text.size()), delimiter_(delimiter), quote_(quote) {}

  bool finished() const { return at_ == end_; }
  const char* position() const { return at_; }
  std::uint64_t lines_passed() const { return lines_; }
  char peek() const { return *at_; }
  bool at_line_end() const { return is_line_end(*at_); }
  // Not at a line end.
  char peek_second() const { return at_[1]; }

  // To an earlier position on the same line.
  void back_to(const char* position) { at_ = position; }

  [[gnu::always_inline]] void skip_blanks() {
    while (is_blank(*at_) && (*at_ != '\t' || delimiter_ != '\t')) ++at_;
  }

  [[gnu::always_inline]] void next_line() {
    while (!at_line_end()) ++at_;
    at_ = after_line_end(at_);
    ++lines_;
  }

  // Whether the rest of the line holds only blanks and delimiters.
  bool only_empty_fields() const {
    const char* ahead = at_;
    while (is_blank(*ahead) || *ahead == delimiter_) ++ahead;
    return is_line_end(*ahead);
  }

  [[gnu::always_inline]] bool take_letter(char letter) {
    if (finished() || *at_ != letter || at_[1] != delimiter_) return false;
    ++at_;
    next_field();
    return true;
  }

  // The fast path: takes a field of one to eight digits with no leading zero, if that is what comes next.
  [[gnu::always_inline]] bool take_small_number(std::uint32_t& value) {
    if (std::endian::native != std::endian::little || end_ - at_ < 8) return false;
    std::uint64_t digits = 0;
    std::memcpy(&digits, at_, 8);
    digits ^= 0x3030303030303030;
    const std::uint64_t others = ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
    const int length = std::countr_zero(others) / 8;
    if (length == 0 || !ends_field(at_[length]) || (*at_ == '0' && length > 1)) return false;
    digits <<= 64 - (8 * length);
    digits = ((digits * 10) + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = ((digits * 100) + (digits >> 16)) & 0x0000ffff0000ffff;
    value = static_cast<std::uint32_t>((digits * 10000) + (digits >> 32));
    at_ += length;
    next_field();
    return true;
  }

  // The fast path: whether what comes next, if it is a number, is certainly not zero. A field with a NUL
  // is left to the slow path, which refuses it.
  [[gnu::always_inline]] bool sees_nonzero_digit() const {
    const char* ahead = at_;
    while (*ahead == '0' || *ahead == '.' || *ahead == '-') ++ahead;
    if (*ahead < '1' || *ahead > '9') return false;
    while (!ends_field(*ahead) && *ahead != '\0') ++ahead;
    return *ahead != '\0';
  }

  // The fast path: goes to the end of the line, unless a quote or a NUL comes first.
  [[gnu::always_inline]] bool pass_unquoted_rest() {
    while (!at_line_end() && *at_ != quote_ && *at_ != '\0') ++at_;
    return at_line_end();
  }

  std::string_view rest_of_line() const {
    const char* stop = at_;
    while (!is_line_end(*stop)) ++stop;
    return {at_, stop};
  }

  // The next field, taking quotes for ordinary characters. Empty at the end of the line.
  std::string_view take_word() {
    return take_while([&](char character) { return !ends_field(character); });
  }

  // The text before the next colon, which is passed too, or the rest of the line.
  std::string_view take_until_colon() {
    const std::string_view text = take_while([](char next) { return next != ':' && !is_line_end(next); });
    if (*at_ == ':') ++at_;
    skip_blanks();
    return text;
  }

  // The next field, quoted as in RFC 4180 or not. `"Weird Al" Yankovic` between delimiters is taken as it
  // stands.
  std::expected<Field, QuoteFault> take_field() {
    if (*at_ != quote_) return Field{take_word()};
    std::uint64_t lines = 0;
    const char* close = at_ + 1;
    while (close != end_ && (*close != quote_ || close[1] == quote_)) {
      lines += is_line_end(*close) ? 1 : 0;
      close = is_line_end(*close) ? after_line_end(close) : close + (*close == quote_ ? 2 : 1);
    }
    if (close == end_) return std::unexpected(QuoteFault::unclosed);
    const char* const open = at_;
    at_ = close + 1;
    if (delimiter_ != ' ') skip_blanks();
    if (!ends_field(*at_)) {
      at_ = open;
      const std::string_view word = take_word();
      if (delimiter_ == ' ' || open + word.size() <= close) return std::unexpected(QuoteFault::text_follows);
      return Field{word};
    }
    lines_ += lines;
    next_field();
    return Field{{open + 1, close}, true};
  }

 private:
  bool ends_field(char character) const {
    return character == delimiter_ || is_line_end(character) || (character == '\t' && delimiter_ == ' ');
  }

  [[gnu::always_inline]] void next_field() {
    if (*at_ == delimiter_) ++at_;
    skip_blanks();
  }

  template <class Keep>
  std::string_view take_while(Keep keep) {
    const char* const start = at_;
    while (keep(*at_)) ++at_;
    const char* stop = at_;
    while (stop != start && is_blank(stop[-1])) --stop;
    next_field();
    return {start, stop};
  }

  [[gnu::always_inline]] const char* after_line_end(const char* at) const {
    if (*at == '\n') return at + 1;
    const std::string_view rest(at, end_);
    if (rest.starts_with("\r\n")) return at + 2;
    return at + (rest.starts_with("\r\r\n") ? 3 : 1);
  }

  const char* at_;
  const char* end_;
  std::uint64_t lines_ = 0;
  char delimiter_;
  char quote_;
};

}  // namespace lazymc::io
