// A small graph as one bitset a row. Its vertices are numbered from 0; ids[v] is what v is called outside.
#pragma once

#include <algorithm>
#include <string>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/memory.hpp"
#include "lazymc/sets/arena.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

// A handle to memory in an arena: copies share their rows.
struct BitMatrix {
  Word* bits = nullptr;
  Vertex* ids = nullptr;
  Vertex size = 0;
  std::size_t words = 1;

  // Throws TooLarge if so many matrices of this size cannot fit.
  static void require_room(std::size_t size, unsigned copies = 1) {
    if (size > 16384)
      require_memory(8.0 * copies * static_cast<double>(size * words_for(size)),
                     (copies > 1 ? "searching bit matrices of " : "a bit matrix of ") + std::to_string(size) +
                         " vertices");
  }

  // Rows and ids are uninitialised.
  static BitMatrix allocate(Arena& arena, std::size_t size) {
    require_room(size);
    const std::size_t words = words_for(size);
    return {arena.take<Word>(size * words), arena.take<Vertex>(size), static_cast<Vertex>(size), words};
  }

  // A kernel passes its Width, which spares a multiplication.
  template <std::size_t Width = 0>
  Word* row(Vertex vertex) const {
    return bits + (vertex * (Width == 0 ? words : Width));
  }

  void clear() const { std::fill_n(bits, size * words, Word{0}); }
  bool adjacent(Vertex from, Vertex to) const { return test_bit(row(from), to); }
  void connect(Vertex from, Vertex to) const {
    set_bit(row(from), to);
    set_bit(row(to), from);
  }
};

// The set of all its vertices.
inline Word* all_of(const BitMatrix& graph, Arena& arena) {
  Word* const all = arena.take<Word>(graph.words);
  fill_bits(all, graph.words, graph.size);
  return all;
}

// Renumbers subsets of `mask` by their places in it.
class Compressor {
 public:
  Compressor(const Word* mask, std::size_t words, Arena& arena) : parts_(arena.take<Part>(words)) {
    for (std::size_t at = 0; at < words; ++at) {
      if (mask[at] == 0) continue;
      const unsigned shift = size_ % 64;
      size_ += count_bits(mask[at]);
      parts_[count_++] = {mask[at], static_cast<Vertex>(at), static_cast<std::uint8_t>(shift),
                          shift + count_bits(mask[at]) >= 64};
    }
  }

  Vertex size() const { return size_; }

  // Fills all words_for(size()) words of `packed`.
  void compress(const Word* set, Word* packed) const {
    Word* const end = packed + words_for(size_);
    Word pending = 0;
    for (const Part* part = parts_; part != parts_ + count_; ++part) {
      const Word bits = extract_bits(set[part->at], part->mask);
      pending |= bits << part->shift;
      if (part->completes_word) {
        *packed++ = pending;
        pending = bits >> 1 >> (63 - part->shift);
      }
    }
    for (; packed != end; pending = 0) *packed++ = pending;
  }

 private:
  struct Part {
    Word mask;
    Vertex at;
    std::uint8_t shift;
    bool completes_word;
  };
  Part* parts_;
  std::size_t count_ = 0;
  Vertex size_ = 0;
};

// The subgraph on `members`, in the same order and with the same ids. With `stop` it may throw Stopped.
inline BitMatrix induced(const BitMatrix& graph, const Word* members, Arena& arena,
                         const Cancellation* stop = nullptr) {
  const Compressor compressor(members, graph.words, arena);
  const BitMatrix part = BitMatrix::allocate(arena, compressor.size());
  Vertex next = 0;
  for_each_bit(members, graph.words, [&](Vertex vertex) {
    if (stop != nullptr && next % 512 == 511) stop->throw_if_stopped();
    compressor.compress(graph.row(vertex), part.row(next));
    part.ids[next++] = graph.ids[vertex];
  });
  return part;
}

}  // namespace lazymc
