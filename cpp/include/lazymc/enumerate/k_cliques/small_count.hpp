// The clique polynomial of at most 31 vertices: its coefficient of x^s is the number of cliques of s
// vertices.
//
// The cliques lack a vertex or hold it, so P(S) = P(S - v) + x P(S & N(v)). A vertex adjacent to all others
// is a factor 1 + x, and each component of the complement is a factor too. Seven vertices need no search.
#pragma once

#include <algorithm>
#include <array>

#include "lazymc/enumerate/k_cliques/options.hpp"
#include "lazymc/sets/small_graph.hpp"
#include "lazymc/sets/small_polynomial.hpp"

namespace lazymc {

namespace detail {
// The 127 non-empty subsets of seven vertices, a bit each, in order of size: sizes 1 to 3 in the first word.
struct SubsetTable {
  using Subsets = std::array<Word, 2>;
  std::array<Subsets, 8> within{};     // [n]: those of the first n vertices
  std::array<Subsets, 128> allowed{};  // [2^v + earlier neighbours of v]: those with no earlier stranger to v

  constexpr SubsetTable() {
    std::array<unsigned, 8> next = {0, 0, 7, 28, 64, 99, 120, 127};
    for (unsigned subset = 1; subset < 128; ++subset) {
      const unsigned place = next[count_bits(subset)]++;
      for (unsigned size = highest_bit(subset) + 1; size < 8; ++size) set_bit(within[size].data(), place);
      for (unsigned key = 1; key < 128; ++key) {
        const unsigned own = 1U << highest_bit(key);
        if ((subset & own) == 0 || (subset & (own - 1) & ~key) == 0) set_bit(allowed[key].data(), place);
      }
    }
  }
};
inline constexpr SubsetTable subset_table;
}  // namespace detail

class SmallCounter {
 public:
  static constexpr unsigned capacity = SmallPolynomial::length - 1;

  // Unless `enumerate`, it always branches around a pivot.
  SmallCounter(const Word* rows, Word members, bool enumerate)
      : graph_(rows, members), enumerate_(enumerate) {}

  SmallPolynomial count(Sizes sizes) {
    // look_up reads row 0 whatever the set, and a graph with no vertices has no rows.
    return graph_.all() == 0 ? SmallPolynomial::from_bytes(1) : count(graph_.all(), sizes);
  }

  std::size_t nodes() const { return nodes_; }

 private:
  [[gnu::always_inline]] SmallPolynomial count(Word set, Sizes sizes) {
    const unsigned size = count_bits(set);
    if (sizes.exceed(size)) return SmallPolynomial{};
    if (size <= 7) return SmallPolynomial::from_bytes(look_up(set));
    return search(set, sizes);
  }

  // The counts of at most seven vertices, a byte for each size.
  [[gnu::always_inline]] Word look_up(Word set) const {
    auto [low, high] = detail::subset_table.within[count_bits(set)];
    Word rest = set;
#pragma GCC unroll 8
    for (unsigned own = 2; own < 128; own *= 2) {
      rest &= rest - 1;
      const Word earlier = extract_bits(graph_.row(lowest_bit(rest) % 64), set) % own;
      low &= detail::subset_table.allowed[own + earlier][0];
      high &= detail::subset_table.allowed[own + earlier][1];
    }
    const auto byte = [](Word subsets, unsigned size) { return Word{count_bits(subsets)} << (8 * size); };
    return 1 + byte(set, 1) + byte(low & 0xfffff80, 2) + byte(low >> 28, 3) + byte(high << 29, 4) +
           byte(high << 8 >> 43, 5) + byte(high << 1 >> 57, 6) + byte(high >> 63, 7);
  }

  SmallPolynomial search(Word set, Sizes sizes) {
    ++nodes_;
    if (sizes.most <= 2) return SmallPolynomial::cubic(count_bits(set), graph_.edges(set), 0);
    if (sizes.most == 3 && enumerate_)
      return SmallPolynomial::cubic(count_bits(set), graph_.edges(set), graph_.triangles(set));
    const SmallSurvey survey = graph_.survey(set);
    const unsigned pivots = count_bits(survey.universal);
    set ^= survey.universal;
    sizes = sizes.sparing(pivots);
    SmallPolynomial sum =
        count_bits(set) <= 7 ? SmallPolynomial::from_bytes(look_up(set)) : split(set, sizes, survey);
    for (unsigned left = pivots; left > 0; --left) sum = sum + sum.times_x();
    return sum;
  }

  [[gnu::always_inline]] SmallPolynomial split(Word set, Sizes sizes, const SmallSurvey& survey) {
    // A graph with so sparse a vertex seldom has factors, and often has more such vertices.
    if (const unsigned few = std::min(7U, count_bits(set) / 2);
        enumerate_ && count_bits(set & graph_.row(survey.sparsest)) <= few)
      return peel(set, sizes, few);
    if (Word part = graph_.complement_component(set, survey.sparsest); part != set) {
      if (2 * count_bits(part) > count_bits(set)) part ^= set;
      const SmallPolynomial factor = count(part, sizes.sparing(count_bits(set ^ part)));
      // The part is not complete, so it lends a clique at most all its vertices but one.
      const unsigned degree = count_bits(part) - 1;
      return count(set ^ part, sizes.sparing(degree)).times(factor, std::min<unsigned>(degree, sizes.most));
    }
    Word branches =
        enumerate_ ? bit_of(survey.sparsest) : set & ~graph_.row(survey.densest) & ~bit_of(survey.densest);
    SmallPolynomial holding{};
    for (; branches != 0; branches &= branches - 1) {
      set ^= branches & -branches;
      holding = holding + count(set & graph_.row(lowest_bit(branches)), sizes.holding());
    }
    return holding.times_x() + count(set, sizes);
  }

  // Takes out, in one pass and with no further survey, the vertices that have at most `few` neighbours left.
  SmallPolynomial peel(Word set, Sizes sizes, unsigned few) {
    SmallPolynomial holding{};
    for (Word rest = set; rest != 0; rest &= rest - 1) {
      const Word neighbours = set & graph_.row(lowest_bit(rest));
      if (count_bits(neighbours) > few) continue;
      holding = holding + SmallPolynomial::from_bytes(look_up(neighbours));
      set ^= rest & -rest;
    }
    return holding.times_x() + count(set, sizes);
  }

  SmallGraph graph_;
  bool enumerate_;
  std::size_t nodes_ = 0;
};

}  // namespace lazymc
