// Parses a run of whole lines into a Piece: one short function for each layout.
#pragma once

#include <string_view>
#include <utility>

#include "lazymc/io/piece.hpp"

namespace lazymc::io {

class LineParser : FieldReader {
 public:
  // `text` must end with a line end. More than `budget` records is an error.
  static void parse(std::string_view text, const Grammar& grammar, const NameTable& names,
                    std::uint64_t budget, Piece& piece) {
    piece.clear();
    LineParser parser(text, grammar, names, budget, piece);
    const char* start = nullptr;
    for (;; parser.cursor_.next_line()) {
      if (parser.has_plain_lines_) parser.take_plain_lines();
      start = parser.cursor_.position();
      parser.line_ = parser.cursor_.lines_passed();
      if (parser.cursor_.finished() || !parser.line()) break;
    }
    piece.lines = parser.line_;
    piece.bytes = static_cast<std::size_t>(start - text.data());
  }

 private:
  LineParser(std::string_view text, const Grammar& grammar, const NameTable& names, std::uint64_t budget,
             Piece& piece)
      : FieldReader(text, grammar, names, piece),
        budget_(budget),
        has_plain_lines_(has_plain_lines(grammar)) {}

  static bool has_plain_lines(const Grammar& grammar) {
    if (!grammar.threshold.empty()) return false;
    if (grammar.layout == Layout::columns)
      return grammar.source == 0 && grammar.target == 1 && grammar.score <= 2 && grammar.score_key.empty();
    return grammar.layout == Layout::dimacs || (grammar.layout == Layout::pairs && grammar.values <= 0);
  }

  // Nearly every line of a large file is two small numbers. This takes a run of those with its state in
  // registers, and leaves any other line, and every error, to line().
  void take_plain_lines() {
    const bool lettered = grammar_.layout == Layout::dimacs;
    const bool free = grammar_.layout == Layout::columns;
    const bool ignores_rest = free || (!lettered && grammar_.values < 0);
    const bool rest_may_span_lines = free && grammar_.delimiter != ' ';
    const bool scored = free ? grammar_.score >= 0 : ignores_rest;
    const Vertex first = free ? 0 : 1;
    const Vertex size = free ? first_name_code : grammar_.size;
    Cursor cursor = cursor_;
    const char* start = cursor.position();
    std::uint64_t records = piece_.tally.records;
    for (const std::uint64_t budget = budget_; records < budget; ++records, start = cursor.position()) {
      Vertex tail = 0;
      Vertex head = 0;
      if ((lettered && !cursor.take_letter('e')) || !cursor.take_small_number(tail) ||
          !cursor.take_small_number(head))
        break;
      if (tail - first >= size || head - first >= size) break;
      if (!cursor.at_line_end()) {
        if (!ignores_rest || (scored && !cursor.sees_nonzero_digit())) break;
        if (rest_may_span_lines && !cursor.pass_unquoted_rest()) break;
      }
      Edge& edge = piece_.edges.emplace_back();
      edge.tail = tail - first;
      edge.head = head - first;
      cursor.next_line();
    }
    cursor.back_to(start);
    cursor_ = cursor;
    piece_.tally.records = records;
  }

  bool line() {
    if (!is_digit(cursor_.peek())) {
      cursor_.skip_blanks();
      if (cursor_.only_empty_fields()) return empty_line();
      if (is_comment()) return true;
    }
    const std::size_t edges = piece_.edges.size();
    const std::size_t names = piece_.new_names.size();
    const std::uint64_t records = piece_.tally.records;
    const Sighting fractions = piece_.tally.fractions;
    const Sighting unscored = piece_.tally.unscored;
    if (record()) return true;
    if (piece_.error) return false;
    // A record that quotes leave unfinished is read again, whole, with the text that follows.
    piece_.edges.resize(edges);
    piece_.new_names.resize(names);
    piece_.tally.records = records;
    piece_.tally.fractions = fractions;
    piece_.tally.unscored = unscored;
    return false;
  }

  bool record() {
    switch (grammar_.layout) {
      case Layout::pairs:
        return pair();
      case Layout::lists:
        return list();
      case Layout::dimacs:
        return dimacs();
      case Layout::metis:
        return metis();
      case Layout::cells:
        return cells();
      case Layout::matrix:
        return matrix_row();
      case Layout::columns:
        return columns();
      case Layout::adjacency:
        return adjacency();
    }
    return fail("an unknown layout");
  }

  bool empty_line() {
    const bool is_row =
        grammar_.layout == Layout::metis || (grammar_.layout == Layout::matrix && !cursor_.at_line_end());
    if (is_row && grammar_.leading == 0 && piece_.tally.records < budget_) ++piece_.tally.records;
    return true;
  }

  bool is_comment() {
    if (!is_comment_mark(cursor_.peek())) return false;
    const char next = cursor_.peek_second();
    if (is_blank(next) || is_line_end(next) || is_comment_mark(next)) return true;
    if (!grammar_.spaced_comments) piece_.tally.tags.add(line_);
    return !grammar_.spaced_comments;
  }

  Vertex record_number() const { return static_cast<Vertex>(piece_.tally.records); }
  bool count_record() { return ++piece_.tally.records <= budget_ || fail(grammar_.excess); }

  void skip_relation() {
    if (!grammar_.relations) return;
    const std::string_view line = cursor_.rest_of_line();
    const std::size_t end = line.find_first_not_of(" \t", line.find_first_not_of("0123456789"));
    if (end != std::string_view::npos && end > 0 && line[end] == ':') cursor_.take_until_colon();
  }

  bool pair() {
    Edge edge{};
    skip_relation();
    if (!index(edge.tail) || !index(edge.head)) return false;
    bool kept = true;
    if (grammar_.values < 0) {
      const std::string_view word = cursor_.take_word();
      if (!weigh(Decimal::parse(word) ? word : "1", edge.tail == edge.head, kept)) return false;
    } else if (threshold_) {
      if (!judge(cursor_.take_word(), *threshold_, kept) || !end_of_line()) return false;
    } else {
      bool zero = grammar_.values > 0;
      if (!numbers(grammar_.values, zero) || !end_of_line()) return false;
      if (zero && edge.tail != edge.head) piece_.tally.zeros.add(line_);
    }
    if (kept) piece_.edges.push_back(edge);
    return count_record();
  }

  // Holds the value of a listed pair to the threshold. Without one, the value may be any text.
  bool weigh(std::string_view text, bool is_loop, bool& kept) {
    if (threshold_) return judge(text, *threshold_, kept);
    const auto value = Decimal::parse(text);
    if (value && value->is_zero() && !is_loop) piece_.tally.zeros.add(line_);
    return true;
  }

  // Pajek gives a negative number to the head of a line of value -1.
  bool list() {
    Edge edge{};
    skip_relation();
    if (!index(edge.tail, true)) return false;
    while (!cursor_.at_line_end()) {
      if (!index(edge.head, true)) return false;
      piece_.edges.push_back(edge);
    }
    return count_record();
  }

  bool dimacs() {
    const std::string_view word = cursor_.take_word();
    const char kind = word.size() == 1 ? static_cast<char>(word[0] | 0x20) : '?';
    Edge edge{};
    if (kind == 'e' || kind == 'a') {
      if (!index(edge.tail) || !index(edge.head)) return false;
      piece_.edges.push_back(edge);
      bool zero = false;
      const bool has_length = !cursor_.at_line_end() && !is_comment_mark(cursor_.peek());
      return numbers(has_length ? 1 : 0, zero) && end_of_line() && count_record();
    }
    if (kind == 'n') return index(edge.tail) && weight(edge.tail) && end_of_line();
    if (kind == 'd' || kind == 'v' || kind == 'x') return true;  // geometry, and the generator's parameters
    return kind == 'p' ? fail("a second problem line")
                       : fail_expecting("a line that starts with e, n or c", word);
  }

  bool metis() {
    Edge edge{record_number(), 0};
    if (!count_record()) return false;
    bool zero = false;
    for (unsigned place = 0; place < grammar_.leading; ++place)
      if (!(static_cast<int>(place) == grammar_.weight ? weight(edge.tail) : number(zero))) return false;
    while (!cursor_.at_line_end()) {
      if (!index(edge.head) || !numbers(grammar_.values, zero)) return false;
      piece_.edges.push_back(edge);
    }
    return true;
  }

  bool cells() {
    while (!cursor_.at_line_end()) {
      bool kept = false;
      bool rest_is_zero = true;
      if (!cell(kept) || !numbers(grammar_.values - 1, rest_is_zero)) return false;
      if (kept || !rest_is_zero) piece_.edges.push_back({record_number(), 0});
      if (!count_record()) return false;
    }
    return true;
  }

  bool matrix_row() {
    Field name;
    if (grammar_.leading > 0 && !field(name)) return false;
    for (Vertex column = 0; column < grammar_.size; ++column) {
      const bool empty_last = column > 0 && column + 1 == grammar_.size && grammar_.delimiter != ' ' &&
                              cursor_.position()[-1] == grammar_.delimiter;
      if (cursor_.at_line_end() && !empty_last)
        return fail("the row has " + std::to_string(column) + " cells, not " + std::to_string(grammar_.size));
      bool kept = false;
      if (!cell(kept)) return false;
      if (kept) piece_.edges.push_back({record_number(), column});
    }
    if (!cursor_.only_empty_fields())
      return fail("the row has more than " + std::to_string(grammar_.size) + " cells");
    if (grammar_.leading > 0) piece_.remarks.push_back({line_, record_number(), std::string(unquoted(name))});
    return count_record();
  }

  bool columns() {
    const Cursor start = cursor_;
    if (Edge edge{}; has_plain_lines_ && cursor_.take_small_number(edge.tail) &&
                     cursor_.take_small_number(edge.head) &&
                     (grammar_.score < 0 || cursor_.sees_nonzero_digit())) {
      piece_.edges.push_back(edge);
      return skip_columns() && count_record();
    }
    cursor_ = start;
    Field tail, head, score;
    bool is_empty = true;
    const int last = std::max(static_cast<int>(std::max(grammar_.source, grammar_.target)), grammar_.score);
    for (unsigned column = 0; std::cmp_less_equal(column, last); ++column) {
      Field cell;
      if (!field(cell)) return false;
      is_empty = is_empty && cell.text.empty();
      if (column == grammar_.source) tail = cell;
      if (column == grammar_.target) head = cell;
      if (std::cmp_equal(column, grammar_.score)) score = cell;
    }
    if (is_empty && cursor_.only_empty_fields()) return true;
    if (tail.text.empty() || head.text.empty())
      return fail_expecting("the two ends of an edge", tail.text.empty() ? head.text : tail.text);
    if (!grammar_.score_key.empty()) score.text = keyed_score();
    if (!skip_columns()) return false;
    if (tail.text == grammar_.source_title && head.text == grammar_.target_title) {
      piece_.tally.titles.add(line_);
      return true;
    }
    if (is_word(tail) || is_word(head)) {
      if (piece_.tally.worded.count == 0)
        piece_.tally.first_word = excerpt((is_word(tail) ? tail : head).text);
      piece_.tally.worded.add(line_);
    }
    const Edge edge{code_of(tail), code_of(head)};
    bool kept = true;
    if (!weigh(score.text, tail.text == head.text, kept)) return false;
    if (kept) {
      piece_.edges.push_back(edge);
    } else {
      keep_vertex(edge.tail);
      keep_vertex(edge.head);
    }
    return count_record();
  }

  // The value in a dict such as {'weight': 0.5}, which NetworkX writes after each pair.
  std::string_view keyed_score() const {
    std::string_view rest = cursor_.rest_of_line();
    const std::size_t key = rest.find(grammar_.score_key);
    if (key == std::string_view::npos) return {};
    rest.remove_prefix(key + grammar_.score_key.size());
    return rest.substr(0, rest.find_first_of(",})"));
  }

  static bool is_word(Field label) {
    if (label.quoted) return false;
    const auto value = Decimal::parse(label.text);
    return !value || !value->is_whole();
  }

  // Between delimiters, an ignored column may still be quoted and span lines.
  bool skip_columns() {
    for (Field ignored; grammar_.delimiter != ' ' && !cursor_.at_line_end();)
      if (!field(ignored)) return false;
    return true;
  }

  bool adjacency() {
    Field label;
    if (grammar_.colon && cursor_.peek() != grammar_.quote) {
      label.text = cursor_.take_until_colon();
    } else if (!field(label)) {
      return false;
    }
    if (label.text.empty() || label.text.contains('\0')) return fail_expecting("a vertex", label.text);
    const std::size_t before = piece_.edges.size();
    Edge edge{code_of(label), 0};
    for (unsigned skipped = 0; skipped < grammar_.leading && !cursor_.only_empty_fields(); ++skipped) {
      if (!field(label)) return false;
      if (cursor_.only_empty_fields())
        return fail("expected a vertex after the relation " + excerpt(label.text));
    }
    while (!cursor_.at_line_end() && !is_comment()) {
      if (!cursor_.take_small_number(edge.head)) {
        if (!field(label)) return false;
        if (label.text.empty()) continue;
        edge.head = code_of(label);
      }
      piece_.edges.push_back(edge);
    }
    if (piece_.edges.size() == before) keep_vertex(edge.tail);
    return count_record();
  }

  void keep_vertex(Vertex code) {
    piece_.edges.push_back({code, code});
    ++piece_.tally.lone;
  }

  std::uint64_t budget_;
  bool has_plain_lines_;
};

}  // namespace lazymc::io
