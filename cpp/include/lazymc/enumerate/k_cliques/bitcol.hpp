// BitCol (Yuan et al., Algorithm 6): enumerates the k-cliques of a root's bit matrix.
//
// The vertices are coloured greedily and renumbered so that colours rise. The last candidate is always taken
// first, so the candidates that are left are the paper's out-neighbours. A branch ends when its candidates
// have too few colours or too few members.
//
// list_as_published is the paper's procedure. The default visits the same cliques with three shortcuts: it
// repacks the matrix as the candidates dwindle, ends a loop at the first candidate that fails, and counts the
// last two or three vertices of a clique in registers.
#pragma once

#include <numeric>

#include "lazymc/enumerate/k_cliques/output.hpp"
#include "lazymc/enumerate/k_cliques/pivoting.hpp"
#include "lazymc/graph/arrange.hpp"
#include "lazymc/sets/bit_join.hpp"

namespace lazymc {

class BitCol {
 public:
  BitCol(Trail& trail, Arena& arena, KCliqueOutput& output, const KCliqueOptions& options)
      : trail_(trail), arena_(arena), output_(output), options_(options) {}

  // Outputs the trail's chosen vertices with each clique of `wanted` vertices, at least 2, of the subgraph.
  // May throw Stopped, but only before any output.
  void list(const BitMatrix& subgraph, int wanted) {
    const Arena::Scope scope(arena_);
    Vertex* const firsts = arena_.take<Vertex>(subgraph.size + 2, 0);
    const std::span<const Vertex> order = with_width(
        subgraph.words, [&]<std::size_t Width>() { return colour_order<Width>(subgraph, wanted, firsts); });
    if (order.empty()) return;
    const BitMatrix matrix = arranged(subgraph, order, arena_);
    ends_.resize(matrix.size);
    if (options_.shortcuts && options_.simd && options_.prune) return list_all(matrix, firsts, wanted);
    list_as_published(matrix, options_.prune ? firsts : nullptr, all_of(matrix, arena_), wanted);
  }

 private:
  static constexpr std::size_t words_between_polls = 4096;  // reading so many takes far longer than the clock

  // Colours greedily by falling degree, from colour 1. Returns the vertices in colour order, or none if there
  // are fewer than `wanted` colours, and sets firsts[c] to the first place of colour c.
  template <std::size_t Width>
  std::span<const Vertex> colour_order(const BitMatrix& matrix, int wanted, Vertex* firsts) {
    const Vertex size = matrix.size;
    const std::size_t words = Width == any_width ? matrix.words : Width;
    Vertex* const keys = arena_.take<Vertex>(size);
    Vertex* const order = arena_.take<Vertex>(size);
    Vertex* const starts = arena_.take<Vertex>(size + 1, 0);
    for (Vertex vertex = 0; vertex < size; ++vertex) {
      keys[vertex] = size - 1 - count_common(matrix.row<Width>(vertex), matrix.row<Width>(vertex), words);
      ++starts[keys[vertex] + 1];
    }
    std::partial_sum(starts, starts + size, starts);
    for (Vertex vertex = 0; vertex < size; ++vertex) order[starts[keys[vertex]]++] = vertex;

    Word* const classes = arena_.take<Word>(size * words, 0);
    Vertex colours = 0;
    for (const Vertex vertex : std::span(order, size)) {
      Vertex colour = 0;
      while (count_common(classes + (colour * words), matrix.row<Width>(vertex), words) != 0) ++colour;
      if (Width == any_width && colour * words > words_between_polls) trail_.control().throw_if_stopped();
      set_bit(classes + (colour * words), vertex);
      colours = std::max(colours, colour + 1);
      keys[vertex] = colour;
      ++firsts[colour + 2];
    }
    if (options_.prune && static_cast<int>(colours) < wanted) return {};
    std::partial_sum(firsts, firsts + colours + 1, firsts);
    std::copy_n(firsts + 1, colours, starts);
    for (Vertex vertex = 0; vertex < size; ++vertex) order[starts[keys[vertex]]++] = vertex;
    return {order, size};
  }

  // BitColList. It uses up `candidates`. With no `firsts` nothing is pruned.
  void list_as_published(const BitMatrix& matrix, const Vertex* firsts, Word* candidates, int wanted) {
    const Arena::Scope scope(arena_);
    Word* const joined = arena_.take<Word>(matrix.words, 0);
    const std::size_t words = (matrix.size + 63) / 64;
    Trail::Level level(trail_, matrix, candidates);
    for (std::size_t at = words; at-- > 0;)
      while (candidates[at] != 0) {
        const Vertex vertex = static_cast<Vertex>(at * 64) + highest_bit(candidates[at]);
        reset_bit(candidates, vertex);
        if (firsts != nullptr && vertex < firsts[wanted]) continue;  // the colour constraint
        options_.simd ? bit_join<true>(matrix.row(vertex), candidates, joined, words)
                      : bit_join<false>(matrix.row(vertex), candidates, joined, words);
        const unsigned size = count_common(joined, joined, matrix.words);
        trail_.chosen.push_back(matrix.ids[vertex]);
        if (wanted == 2) {
          output_.sink ? put_out(matrix, joined) : void(output_.count += size);
        } else if (firsts == nullptr || static_cast<int>(size) >= wanted - 1) {  // the size constraint
          list_as_published(matrix, firsts, joined, wanted - 1);
        }
        trail_.chosen.pop_back();
        if (!level.proceed(10 + size + words)) return;
      }
  }

  // Outputs the chosen vertices with each one of `ends`.
  void put_out(const BitMatrix& matrix, const Word* ends) {
    Vertex* end = ends_.data();
    for_each_bit(ends, matrix.words, [&](Vertex vertex) { *end++ = matrix.ids[vertex]; });
    output_.finish(trail_.chosen, {ends_.data(), end}, 1);
  }

  void list_all(const BitMatrix& matrix, const Vertex* firsts, int wanted) {
    const Word* const all = all_of(matrix, arena_);
    with_width(matrix.words, [&]<std::size_t Width>() { list<Width>(matrix, firsts, all, wanted); });
  }

  template <std::size_t Width>
  void list(const BitMatrix& matrix, const Vertex* firsts, const Word* given, int wanted) {
    Bitset<Width> candidates(arena_, matrix.words, given);
    unsigned size = candidates.count();
    if (static_cast<int>(size) < wanted) return;
    if (wanted == 1) return put_out(matrix, candidates.data());
    if (wanted == 2 && !output_.sink) {
      output_.count += drain_edges(matrix, candidates);
      return;
    }
    Trail::Level level(trail_, matrix, candidates.data());
    Bitset<Width> neighbours(arena_, matrix.words);
    for (; static_cast<int>(size) >= wanted; --size) {
      const Vertex vertex = candidates.last();
      // The other candidates have no higher colour, and the vertices of a clique differ in colour.
      if (vertex < firsts[wanted]) return;
      if (Width == 1 ? !output_.sink && size <= SmallGraph::capacity && wanted <= most_unwatched
                     : words_for(size) < matrix.words && wanted > 2) {
        level.close();
        return Width == 1 ? count_small(matrix.bits, firsts, *candidates.data(), wanted)
                          : list_narrower(matrix, firsts, candidates.data(), wanted);
      }
      candidates.reset(vertex);
      neighbours.assign_and(candidates.data(), matrix.row<Width>(vertex));
      trail_.chosen.push_back(matrix.ids[vertex]);
      list<Width>(matrix, firsts, neighbours.data(), wanted - 1);
      trail_.chosen.pop_back();
      if (!level.proceed(size * matrix.words)) return;
    }
  }

  void list_narrower(const BitMatrix& matrix, const Vertex* firsts, const Word* members, int wanted) {
    const Arena::Scope scope(arena_);
    Vertex* const narrowed = arena_.take<Vertex>(wanted + 1);
    Vertex passed = 0;
    std::size_t at = 0;
    for (int colour = 0; colour <= wanted; ++colour) {
      for (; at < firsts[colour] / 64; ++at) passed += count_bits(members[at]);
      narrowed[colour] = passed + count_bits(members[at] & (bit_of(firsts[colour]) - 1));
    }
    list_all(induced(matrix, members, arena_), narrowed, wanted);
  }

  // So few levels on a SmallGraph end within a millisecond.
  static constexpr int most_unwatched = 6;

  void count_small(const Word* rows, const Vertex* firsts, Word members, int wanted) {
    const SmallGraph graph(rows, members);
    Word coloured[most_unwatched + 1];
    for (int colour = 4; colour <= wanted; ++colour)
      coloured[colour] = graph.renumber(~Word{0} << firsts[colour]);
    const unsigned count = count_small(graph, coloured, graph.all(), wanted);
    output_.count += count;
    trail_.spend(100 + count);
  }

  // coloured[c] holds the vertices of colour c or above.
  static unsigned count_small(const SmallGraph& graph, const Word* coloured, Word set, int wanted) {
    if (wanted == 3) return graph.triangles(set);
    unsigned count = 0;
    while ((set & coloured[wanted]) != 0) {
      const Vertex vertex = highest_bit(set);
      set ^= bit_of(vertex);
      count += count_small(graph, coloured, set & graph.row(vertex), wanted - 1);
    }
    return count;
  }

  Trail& trail_;
  Arena& arena_;
  KCliqueOutput& output_;
  const KCliqueOptions& options_;
  std::vector<Vertex> ends_;
};

}  // namespace lazymc
