// What one worker makes of a run of whole lines, and the readers of single fields that every layout shares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lazymc/graph/edge_list.hpp"
#include "lazymc/io/cursor.hpp"
#include "lazymc/io/decimal.hpp"
#include "lazymc/io/grammar.hpp"
#include "lazymc/io/name_table.hpp"

namespace lazymc::io {

// Lines and records count from the piece's own start, which is all that its worker knows.
struct alignas(64) Piece {
  std::vector<Edge> edges;  // where a record's place gives the tail, the tail is the record's number
  std::string new_names;    // those that the table lacks, each followed by a NUL; the i-th has pending code i
  std::vector<Remark> remarks;
  Tally tally;
  std::uint64_t lines = 0;
  std::size_t bytes = 0;  // less than the text if that ends within quotes
  std::optional<ParseError> error;

  void clear() {
    edges.clear();
    new_names.clear();
    remarks.clear();
    tally = {};
    error.reset();
  }
};

// Each reader returns false once it has recorded an error, or has met a quote that the text does not close.
class FieldReader {
 protected:
  FieldReader(std::string_view text, const Grammar& grammar, const NameTable& names, Piece& piece)
      : cursor_(text, grammar.delimiter, grammar.quote),
        grammar_(grammar),
        piece_(piece),
        threshold_(Decimal::parse(grammar.threshold)),
        names_(names) {}

  [[gnu::cold]] bool fail(std::string_view cause) {
    piece_.error = {line_, std::string(cause)};
    return false;
  }

  [[gnu::cold]] bool fail_expecting(std::string_view what, std::string_view found) {
    return fail("expected " + std::string(what) + ", found " + (found.empty() ? "nothing" : excerpt(found)));
  }

  static std::string excerpt(std::string_view text) {
    return std::string("'").append(text.substr(0, 40)).append(text.size() > 40 ? "...'" : "'");
  }

  bool end_of_line() {
    return cursor_.at_line_end() || is_comment_mark(cursor_.peek()) ||
           fail_expecting("the end of the line", cursor_.take_word());
  }

  bool is_comment_mark(char character) const {
    return !is_digit(character) && grammar_.comments.find(character) != std::string::npos;
  }

  // A vertex numbered from 1, as an index from 0.
  [[gnu::always_inline]] bool index(Vertex& vertex, bool any_sign = false) {
    if (!cursor_.take_small_number(vertex)) return unusual_index(vertex, any_sign);
    --vertex;  // 0 wraps round, and so is out of range too
    return vertex < grammar_.size || out_of_range(std::to_string(vertex + 1));
  }

  bool number(bool& zero) {
    if (std::uint32_t small = 0; cursor_.take_small_number(small)) {
      zero = zero && small == 0;
      return true;
    }
    const std::string_view word = cursor_.take_word();
    const auto value = Decimal::parse(word);
    zero = zero && value && value->is_zero();
    if (value && !value->is_whole()) piece_.tally.fractions.add(line_);
    return value || is_infinite(word) || is_nan(word) || fail_expecting("a number", word);
  }

  bool numbers(int count, bool& zero) {
    for (; count > 0; --count)
      if (!number(zero)) return false;
    return true;
  }

  // Sets `kept` to whether a value reaches the threshold.
  bool judge(std::string_view text, const Decimal& threshold, bool& kept) {
    if (spells(text, "true") || spells(text, "false")) text = spells(text, "true") ? "1" : "0";
    if (const auto value = Decimal::parse(text)) {
      kept = (grammar_.either_sign ? value->absolute() : *value).is_at_least(threshold);
      return true;
    }
    kept = is_infinite(text) && (grammar_.either_sign || text[0] != '-');
    if (is_missing(text)) piece_.tally.unscored.add(line_);
    return is_missing(text) || is_infinite(text) ||
           fail_expecting("a number to compare with the threshold", text);
  }

  // Sets `kept` to whether a cell of a dense matrix is an edge. An empty one is not.
  bool cell(bool& kept) {
    if (!threshold_ && is_digit(cursor_.peek())) {
      bool zero = true;
      const bool is_number = number(zero);
      kept = !zero;
      return is_number;
    }
    Field text;
    kept = false;
    if (!field(text)) return false;
    if (text.text.empty()) return true;
    if (threshold_) return judge(text.text, *threshold_, kept);
    const auto value = Decimal::parse(text.text);
    kept = value ? !value->is_zero() : spells(text.text, "true");
    if (value && !value->is_whole()) piece_.tally.fractions.add(line_);
    return value || kept || spells(text.text, "false") || fail_expecting("a number", text.text);
  }

  bool weight(Vertex vertex) {
    const std::string_view word = cursor_.take_word();
    if (!Decimal::parse(word)) return fail_expecting("a weight", word);
    piece_.remarks.push_back({line_, vertex, std::string(word)});
    return true;
  }

  bool field(Field& text) {
    const auto taken = cursor_.take_field();
    if (!taken) return taken.error() != QuoteFault::unclosed && fail("text follows a closing quote");
    text = *taken;
    return text.text.find('\0') == std::string_view::npos || fail("a NUL byte, which text does not hold");
  }

  // Valid until the next call.
  std::string_view unquoted(Field text) {
    if (!text.quoted || text.text.find(grammar_.quote) == std::string_view::npos) return text.text;
    scratch_.clear();
    for (std::size_t at = 0; at < text.text.size(); at += text.text[at] == grammar_.quote ? 2 : 1)
      scratch_.push_back(text.text[at]);
    return scratch_;
  }

  // The code of a free label, which must not be empty.
  Vertex code_of(Field label) {
    const std::string_view text = unquoted(label);
    if (text.size() <= 9 && (text[0] != '0' || text.size() == 1) && std::ranges::all_of(text, is_digit)) {
      Vertex value = 0;
      for (const char digit : text) value = (value * 10) + static_cast<Vertex>(digit - '0');
      if (value < first_name_code) return value;
    }
    if (const auto known = names_.find(text)) return first_name_code + *known;
    piece_.new_names.append(text).push_back('\0');
    return first_pending_code + pending_++;
  }

  Cursor cursor_;
  const Grammar& grammar_;
  Piece& piece_;
  std::optional<Decimal> threshold_;
  std::uint64_t line_ = 0;  // where the record being read starts

 private:
  [[gnu::cold]] bool out_of_range(std::string_view vertex) {
    return fail("vertex " + std::string(vertex.substr(0, 40)) + " is out of range: the file declares " +
                std::to_string(grammar_.size) + " vertices, numbered from 1");
  }

  [[gnu::noinline]] bool unusual_index(Vertex& vertex, bool any_sign) {
    const std::string_view word = cursor_.take_word();
    const auto value = Decimal::parse(word);
    if (!value || !value->is_whole() || word.contains(',')) return fail_expecting("a vertex number", word);
    if (value->is_zero() || (value->is_negative() && !any_sign) || value->magnitude() > grammar_.size)
      return out_of_range(word);
    vertex = static_cast<Vertex>(value->magnitude() - 1);
    return true;
  }

  const NameTable& names_;
  std::string scratch_;
  Vertex pending_ = 0;
};

}  // namespace lazymc::io
