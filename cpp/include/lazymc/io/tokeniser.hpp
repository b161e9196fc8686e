// Turns the body of a graph file into edges, a bounded block at a time.
//
// A block is cut at line ends into pieces, which workers parse at once, each as if it began a record. They
// are then taken in order, which gives them their line numbers, record numbers and names. The rare piece that
// ends within quotes or holds too many records is parsed again, so the result never depends on where the cuts
// fell.
#pragma once

#include <expected>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "lazymc/io/line_parser.hpp"

namespace lazymc::io {

class Tokeniser {
 public:
  struct Consumed {
    std::size_t bytes = 0;
    std::uint64_t lines = 0;
  };

  EdgeList edges;  // of indices from 0, or of codes where labels are free (see grammar.hpp)
  NameTable names;
  std::vector<Remark> remarks;
  Tally tally;  // of the current section

  explicit Tokeniser(std::size_t piece_bytes = std::size_t{1} << 17) : piece_bytes_(piece_bytes) {}

  // Starts a section of the file. Edges, names and remarks carry over.
  void begin(Grammar grammar) {
    if (!grammar.threshold.empty() && !Decimal::parse(grammar.threshold))
      throw std::invalid_argument("the threshold must be a decimal number");
    grammar_ = std::move(grammar);
    tally = {};
    matrix_line_ = 0;
    matrix_line_start_ = 0;
    if (grammar_.layout == Layout::metis || grammar_.layout == Layout::matrix)
      grammar_.max_records = grammar_.size;
  }

  // `block` is whole lines, under 2 GB, and starts at line number `line`. If it ends within quotes, that
  // record is not consumed: offer it again with what follows, unless the block is the `last`.
  std::expected<Consumed, ParseError> feed(std::string_view block, std::uint64_t line, bool last) {
    if (block.size() >= first_pending_code || (!block.empty() && !is_line_end(block.back())))
      throw std::invalid_argument("a block must end with a line end and be under 2 GB");
    const std::vector<std::string_view> texts = cut(block);
    if (pieces_.size() < texts.size()) pieces_.resize(texts.size());
    parallel_for(0, texts.size(), [&](std::size_t at) { parse(texts[at], pieces_[at]); }, 1);

    Consumed consumed;
    std::vector<Placement> placements;
    for (bool in_step = true; in_step && placements.size() < texts.size();) {
      const std::string_view text = texts[placements.size()];
      Piece& piece = pieces_[placements.size()];
      if (piece.tally.records > budget()) parse(text, piece);
      in_step = piece.error || piece.bytes == text.size();
      if (!in_step) parse(block.substr(consumed.bytes), piece);
      const std::uint64_t first_line = line + consumed.lines;
      if (piece.error) return std::unexpected(ParseError{first_line + piece.error->line, piece.error->cause});
      placements.push_back(accept(piece, first_line));
      consumed.bytes += piece.bytes;
      consumed.lines += piece.lines;
    }
    parallel_for(0, placements.size(), [&](std::size_t at) { place(pieces_[at], placements[at]); }, 1);
    if (last && consumed.bytes < block.size())
      return std::unexpected(ParseError{line + consumed.lines, "a quote is never closed"});
    return consumed;
  }

 private:
  struct Placement {
    std::span<Edge> room;
    std::vector<Vertex> codes;  // for the piece's pending ones
  };

  std::uint64_t budget() const { return grammar_.max_records - tally.records; }

  void parse(std::string_view text, Piece& piece) const {
    LineParser::parse(text, grammar_, names, budget(), piece);
  }

  std::vector<std::string_view> cut(std::string_view block) const {
    std::vector<std::string_view> texts;
    while (!block.empty()) {
      std::size_t end = std::min(piece_bytes_, block.size() - 1);
      while (!is_line_end(block[end])) ++end;
      while (end < block.size() && is_line_end(block[end])) ++end;
      texts.push_back(block.substr(0, end));
      block.remove_prefix(end);
    }
    return texts;
  }

  Placement accept(Piece& piece, std::uint64_t first_line) {
    const bool by_row = grammar_.layout == Layout::metis || grammar_.layout == Layout::matrix;
    const auto first_row = static_cast<Vertex>(by_row ? tally.records : 0);
    if (by_row)
      for (Edge& edge : piece.edges) edge.tail += first_row;
    if (grammar_.layout == Layout::cells)
      for (Edge& edge : piece.edges) edge = locate_cell(tally.records + edge.tail);
    for (Remark& remark : piece.remarks)
      remarks.push_back({first_line + remark.line, first_row + remark.vertex, std::move(remark.text)});

    tally.records += piece.tally.records;
    tally.lone += piece.tally.lone;
    if (tally.worded.count == 0) tally.first_word = piece.tally.first_word;
    for (const auto kind : Tally::sightings())
      if (const Sighting& seen = piece.tally.*kind; seen.count > 0)
        (tally.*kind).add(first_line + seen.line, seen.count);

    Placement placement{edges.extend(piece.edges.size()), {}};
    for (std::size_t at = 0; at < piece.new_names.size();) {
      const std::string_view name = &piece.new_names[at];
      placement.codes.push_back(first_name_code + names.add(name));
      if (placement.codes.back() >= first_pending_code) throw std::length_error("too many distinct names");
      at += name.size() + 1;
    }
    return placement;
  }

  // Cells must be asked for in rising order.
  Edge locate_cell(std::uint64_t cell) {
    const auto skipped = [&] { return grammar_.triangular ? matrix_line_ : 0; };
    for (; skipped() < grammar_.width && cell - matrix_line_start_ >= grammar_.width - skipped();
         ++matrix_line_)
      matrix_line_start_ += grammar_.width - skipped();
    return {matrix_line_, grammar_.shift + skipped() + static_cast<Vertex>(cell - matrix_line_start_)};
  }

  static void place(const Piece& piece, const Placement& placement) {
    std::ranges::copy(piece.edges, placement.room.begin());
    if (placement.codes.empty()) return;
    for (Edge& edge : placement.room)
      for (Vertex* end : {&edge.tail, &edge.head})
        if (*end >= first_pending_code) *end = placement.codes[*end - first_pending_code];
  }

  std::size_t piece_bytes_;
  Grammar grammar_;
  std::vector<Piece> pieces_;
  Vertex matrix_line_ = 0;
  std::uint64_t matrix_line_start_ = 0;
};

}  // namespace lazymc::io
