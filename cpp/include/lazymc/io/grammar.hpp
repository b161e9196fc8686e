// What the lines of a file's body look like, and what reading them yields. Headers are the caller's business.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>

#include "lazymc/graph/csr.hpp"

namespace lazymc::io {

// In the first six, vertices are numbered from 1 to Grammar::size. In the last two they are labelled freely.
enum class Layout {
  pairs,      // tail head value...: Matrix Market coordinates, PACE, Pajek's *Arcs
  lists,      // tail head head...: Pajek's *Arcslist
  dimacs,     // e tail head, and n vertex weight
  metis,      // line i lists the neighbours of vertex i
  cells,      // the values of a matrix, however they are spread over lines
  matrix,     // line i is row i of a matrix
  columns,    // an edge list
  adjacency,  // an adjacency list
};

struct Grammar {
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  Layout layout = Layout::columns;
  char delimiter = ' ';  // ' ' is any run of blanks; neither this nor `quote` may be a line end
  char quote = '"';
  std::string comments = "#%";   // the characters that start a comment line
  bool spaced_comments = false;  // they do so only before a blank, so that #tag is a name
  Vertex size = 0;
  std::uint64_t max_records = unlimited;  // a record is an entry, a row or a cell
  std::string excess = "more entries than declared";

  // Numbers after a pair, after a METIS neighbour, or in a cell. Negative for Pajek, where a pair may have a
  // value and then any text.
  int values = 0;
  bool relations = false;  // pairs and lists: a line may start with the number of a relation, as in "2:"

  // A pair or a cell is an edge if its value is at least this decimal number. If there is none, every listed
  // pair is an edge, and every cell but a zero.
  std::string threshold;
  bool either_sign = false;  // a value also stands for its negative, as in a skew-symmetric matrix

  // metis: numbers before the neighbours; adjacency: fields before them; matrix: 1 if a row has a name
  unsigned leading = 0;
  int weight = -1;  // metis: which of those numbers is the vertex's weight

  // cells: line i of the matrix has `width` cells, less i if triangular, and starts at vertex `shift`, plus
  // i.
  Vertex width = 0;
  Vertex shift = 0;
  bool triangular = false;

  unsigned source = 0, target = 1;         // columns: where the two ends stand
  std::string source_title, target_title;  // columns: a row that repeats these words is a header
  int score = -1;                          // columns: where the pair's value stands, if it has one
  std::string score_key;                   // columns: or the text before it, in a dict that ends the row
  bool colon = false;                      // adjacency: a colon follows the first vertex
};

struct ParseError {
  std::uint64_t line;
  std::string cause;  // may quote the file's own bytes
};

// The first of some kind of line, and how many there were.
struct Sighting {
  std::uint64_t count = 0;
  std::uint64_t line = 0;

  void add(std::uint64_t at, std::uint64_t more = 1) {
    if (count == 0) line = at;
    count += more;
  }
};

struct Tally {
  std::uint64_t records = 0;
  std::uint64_t lone = 0;  // loops that were added only to keep a freely labelled vertex without an edge
  Sighting zeros;          // listed pairs that were taken as edges although their values are zero
  Sighting fractions;      // values that are not whole; those of an edge list are not looked at
  Sighting unscored;       // pairs that were left out because they have no value to hold to the threshold
  Sighting worded;         // rows of an edge list with an end that is neither quoted nor a whole number
  Sighting tags;           // comments with no blank after their mark
  Sighting titles;         // rows that repeat the header
  std::string first_word;  // of the first worded row

  static constexpr auto sightings() {
    return std::array{&Tally::zeros,  &Tally::fractions, &Tally::unscored,
                      &Tally::worded, &Tally::tags,      &Tally::titles};
  }
};

// Text that belongs to a vertex: its weight, or the name of its row.
struct Remark {
  std::uint64_t line;
  Vertex vertex;
  std::string text;
};

// While a file is read, a free label is a code: a small number stands for itself, and any other text is
// first_name_code plus its number in a NameTable. Codes from first_pending_code up are private to a Piece.
inline constexpr Vertex first_name_code = Vertex{1} << 27;
inline constexpr Vertex first_pending_code = Vertex{1} << 31;

}  // namespace lazymc::io
