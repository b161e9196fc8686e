// Counts the cliques of a bit matrix without visiting them, by pivoting (Jain and Seshadhri, arXiv
// 2001.06784). A matrix and the sizes that are wanted go in, and the leaves of the search are added to a
// tally.
//
// A candidate that is adjacent to all the others is a pivot: a clique may have it or not, so it needs no
// branch. The search branches on the non-neighbours of some candidate until that one is a pivot too. Where
// the non-edges fall into components, it counts them apart and multiplies. If it is allowed to enumerate, it
// branches on the candidate of least degree where a pivot would save little, and counts triangles directly.
#pragma once

#include <deque>
#include <utility>

#include "lazymc/enumerate/common/factorise.hpp"
#include "lazymc/enumerate/k_cliques/pivoting.hpp"
#include "lazymc/enumerate/k_cliques/tally.hpp"

namespace lazymc {

class PivotCounter {
 public:
  // A node of the tree: where its leaves go, what they all hold, and the sizes wanted of its candidates.
  struct Node {
    Tally* tally;
    std::size_t held, pivots;
    Sizes sizes;

    Node holding() const { return {tally, held + 1, pivots, sizes.holding()}; }
  };

  PivotCounter(Trail& trail, Arena& arena, bool enumerate)
      : trail_(trail), arena_(arena), enumerate_(enumerate) {}

  // If the search is stopped, the tally gets exactly the cliques that the trail does not hand over.
  void count(const BitMatrix& matrix, const Word* candidates, const Node& node) {
    with_width(matrix.words, [&]<std::size_t Width>() { count<Width>(matrix, candidates, node); });
  }

  void count(const BitMatrix& matrix, const Node& node) {
    const Arena::Scope scope(arena_);
    const Word* const all = all_of(matrix, arena_);
    count(matrix, all, node);
  }

  // For a node that wants at most two more vertices.
  static void add_directly(const Node& node, std::size_t vertices, std::uint64_t edges) {
    const std::uint64_t counts[] = {1, vertices, edges};
    if (node.sizes.most >= 0)
      node.tally->add(node.held, node.pivots, std::span(counts, vertices == 0 ? 1 : edges == 0 ? 2 : 3));
  }

 private:
  template <std::size_t Width>
  void count(const BitMatrix& matrix, const Word* given, Node node) {
    const OptionalScope pivots(trail_);
    Bitset<Width> candidates(arena_, matrix.words, given);
    Bitset<Width> branches(arena_, matrix.words);
    for (bool is_fresh = true; !count_narrow(matrix, candidates, node);) {
      const Survey survey = survey_candidates(matrix, candidates, node.sizes.least, trail_.optional, arena_);
      node.pivots += survey.pivots;
      node.sizes = node.sizes.sparing(survey.pivots);
      if (survey.dropped) continue;
      if (survey.pivots > 0 && count_narrow(matrix, candidates, node)) return;
      if (node.sizes.least >= 3 &&
          is_colourable<Width>(matrix, candidates.data(), node.sizes.least - 1, arena_))
        return;
      if (Width != 1 && std::exchange(is_fresh, false) &&
          count_factorised(matrix, candidates.data(), survey, node))
        return;
      if (node.sizes.most >= 5 && count_join(matrix, candidates, node)) return;
      if (enumerate_ && node.sizes.most == 3) {
        branches.assign(candidates.data());
      } else if (enumerate_ &&
                 4 * candidates.count_common(matrix.row<Width>(survey.sparsest)) >= candidates.count()) {
        // Each branch then outweighs the survey that finds the lightest one.
        branches.clear();
        branches.set(survey.sparsest);
      } else {
        strangers_to(survey.densest, matrix, candidates, branches);
      }
      const auto descend = [&](const Word* rest) { count<Width>(matrix, rest, node.holding()); };
      if (!take_branches(matrix, candidates, branches, trail_, arena_, descend)) return;
    }
  }

  // Finishes the node if it is trivial, or has so few candidates that a narrower kernel can take it.
  template <std::size_t Width>
  bool count_narrow(const BitMatrix& matrix, Bitset<Width>& candidates, const Node& node) {
    const unsigned size = candidates.count();
    if (node.sizes.exceed(size)) return true;
    if (node.sizes.most <= 2) {
      add_directly(node, size, drain_edges(matrix, candidates));
    } else if constexpr (Width == 1) {
      return count_word(matrix.bits, *candidates.data(), node);
    } else if (words_for(size) < matrix.words) {
      const Arena::Scope scope(arena_);
      count(induced(matrix, candidates.data(), arena_), node);
    } else {
      return false;
    }
    return true;
  }

  bool count_word(const Word* rows, Word set, const Node& node) {
    const int size = static_cast<int>(count_bits(set));
    if (size <= static_cast<int>(SmallCounter::capacity)) {
      SmallCounter counter(rows, set, enumerate_);
      const SmallPolynomial::Coefficients counts = counter.count(node.sizes).coefficients();
      const int least = std::max(node.sizes.least, 0);
      int end = std::min(node.sizes.most, size) + 1;
      while (end > least && counts[end - 1] == 0) --end;
      node.tally->add(node.held + least, node.pivots, std::span(counts).subspan(least, end - least));
      trail_.spend(100 + (counter.nodes() * 50));
    } else if (node.sizes.most == 3 && enumerate_) {
      const std::uint32_t counts[] = {1, static_cast<unsigned>(size), WordGraph(rows, set).edges(set),
                                      word_triangles(rows, set)};
      node.tally->add<std::uint32_t>(node.held, node.pivots, counts);
      trail_.spend(1000);
    } else {
      return false;
    }
    return true;
  }

  // Finishes the node if its structure allows.
  bool count_factorised(const BitMatrix& matrix, Word* candidates, const Survey& survey, const Node& node) {
    const unsigned size = count_common(candidates, candidates, matrix.words);
    const Shape shape{size, survey.degrees,
                      size - count_common(candidates, matrix.row(survey.densest), matrix.words),
                      static_cast<std::size_t>(node.sizes.most)};
    const auto counts =
        count_by_factorising(matrix, candidates, {}, Counted::all_cliques, shape, trail_, arena_);
    if (!counts) return false;
    node.tally->add<Natural>(node.held, node.pivots, *counts);
    trail_.spend(1000 * size);
    return true;
  }

  struct Factors {
    Tally tally;         // of the part that is being counted
    Polynomial part;     // the same, by size
    Polynomial product;  // of the parts so far
    Polynomial next;
  };

  // A product of two parts with more pairs of vertices than this could not be finished soon after a stop.
  static constexpr std::size_t quick_product = 1 << 16;

  // A clique of a join is one clique of each part. The smaller parts are counted in full and then made
  // optional, so the count of the largest can be split or stopped like any other. False if nothing was
  // counted.
  template <std::size_t Width>
  bool count_join(const BitMatrix& matrix, Bitset<Width>& candidates, const Node& node) {
    Bitset<Width> largest(arena_, matrix.words);
    Bitset<Width> rest(arena_, matrix.words, candidates.data());
    take_component(matrix, rest, largest);
    if (!rest.any()) return false;
    if (depth_ == factors_.size()) factors_.emplace_back();
    Factors& factors = factors_[depth_++];
    factors.product.assign(1, 1);
    const unsigned size = candidates.count();
    const auto take_in = [&](const Bitset<Width>& part) {
      return multiply(factors, matrix, part.data(), node.sizes.sparing(size - part.count()));
    };
    bool whole = true;
    for (Bitset<Width> part(arena_, matrix.words); whole && rest.any();) {
      take_component(matrix, rest, part);
      if (part.count() > largest.count())
        std::swap_ranges(part.data(), part.data() + part.words(), largest.data());
      whole = take_in(part);
    }
    if (whole && factors.product.size() * largest.count() > quick_product) {
      whole = take_in(largest);
      if (whole) node.tally->add<Natural>(node.held, node.pivots, factors.product);
    } else if (whole && !factors.product.empty()) {
      candidates.subtract(largest.data());
      candidates.for_each([&](Vertex vertex) { trail_.optional.push_back(matrix.ids[vertex]); });
      factors.tally.clear();
      count<Width>(matrix, largest.data(),
                   {&factors.tally, 0, 0, node.sizes.sparing(factors.product.size() - 1)});
      node.tally->add_product(node.held, node.pivots, factors.product, factors.tally,
                              PolynomialArithmetic(node.held + node.sizes.most));
    }
    --depth_;
    return whole;
  }

  // Counts a part in full, and multiplies it in. False if a stop cut that short.
  bool multiply(Factors& factors, const BitMatrix& matrix, const Word* part, Sizes sizes) {
    const Trail::Unshared unshared(trail_);
    factors.tally.clear();
    count(matrix, part, {&factors.tally, 0, 0, sizes});
    if (count_common(part, part, matrix.words) > SmallCounter::capacity && trail_.drops_work()) return false;
    try {
      PolynomialArithmetic arithmetic(sizes.most, &trail_.control());
      factors.tally.expand(factors.part, arithmetic);
      factors.next.clear();
      arithmetic.add_product(factors.next, factors.product, factors.part);
    } catch (const Stopped&) {
      return false;
    }
    std::swap(factors.product, factors.next);
    return factors.product.size() < 64 || !trail_.drops_work();  // a join may have thousands of parts
  }

  // Moves one component of the complement of `rest` from there to `part`.
  template <std::size_t Width>
  void take_component(const BitMatrix& matrix, Bitset<Width>& rest, Bitset<Width>& part) {
    Bitset<Width> waiting(arena_, matrix.words);
    part.assign(rest.data());
    waiting.clear();
    Vertex vertex = rest.first();
    for (rest.reset(vertex); vertex != no_vertex && rest.any(); vertex = waiting.first()) {
      waiting.reset(vertex);
      waiting.unite(rest.data());
      rest.intersect(matrix.row<Width>(vertex));
      waiting.subtract(rest.data());
    }
    part.subtract(rest.data());
  }

  Trail& trail_;
  Arena& arena_;
  bool enumerate_;
  std::deque<Factors> factors_;  // one for each join on the path
  std::size_t depth_ = 0;
};

}  // namespace lazymc
