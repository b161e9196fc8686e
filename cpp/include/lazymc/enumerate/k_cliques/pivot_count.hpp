// Counts the cliques of a bit matrix without visiting them, by pivoting (Jain and Seshadhri, arXiv
// 2001.06784).
//
// Beyond Pivoter: all candidates adjacent to every other become pivots in one step; where the complement of
// the candidates is disconnected, its components are counted apart and the tallies multiplied; and sizes that
// are not wanted prune. If allowed to enumerate, it takes the candidate of least degree by itself where a
// pivot would save little, and counts the last three vertices of a clique directly.
#pragma once

#include <deque>
#include <utility>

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
    for (int size = std::max(node.sizes.least, 0); size <= node.sizes.most; ++size)
      node.tally->add({node.held + size, node.pivots, 0, counts[size]});
  }

 private:
  template <std::size_t Width>
  void count(const BitMatrix& matrix, const Word* given, Node node) {
    const OptionalScope pivots(trail_);
    Bitset<Width> candidates(arena_, matrix.words, given);
    Bitset<Width> branches(arena_, matrix.words);
    while (!count_narrow(matrix, candidates, node)) {
      const Survey survey = survey_candidates(matrix, candidates, node.sizes.least, trail_, arena_);
      node.pivots += survey.pivots;
      node.sizes = node.sizes.sparing(survey.pivots);
      if (survey.dropped) continue;
      if (survey.pivots > 0 && count_narrow(matrix, candidates, node)) return;
      if (node.sizes.least >= 3 && colours_fall_short(matrix, candidates, node.sizes.least, arena_)) return;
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
      node.tally->add_row(node.held + least, node.pivots,
                          {&counts[least], &counts[std::min(node.sizes.most, size)] + 1});
      trail_.spend(100 + (counter.nodes() * 50));
    } else if (node.sizes.most == 3 && enumerate_) {
      const std::uint32_t counts[] = {1, static_cast<unsigned>(size), WordGraph(rows, set).edges(set),
                                      word_triangles(rows, set)};
      node.tally->add_row(node.held, node.pivots, counts);
      trail_.spend(1000);
    } else {
      return false;
    }
    return true;
  }

  // Smaller factors are not worth compacting.
  static constexpr std::size_t many_vertices = 64, many_terms = 256;

  struct Factors {
    Tally part, product;
    std::vector<Tally::Term> terms;  // the product of the parts so far
  };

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
    factors.terms.assign(1, {0, 0, 0, 1});
    const unsigned size = candidates.count();
    bool whole = true;
    for (Bitset<Width> part(arena_, matrix.words); whole && rest.any();) {
      take_component(matrix, rest, part);
      if (part.count() > largest.count())
        std::swap_ranges(part.data(), part.data() + part.words(), largest.data());
      const Trail::Unshared unshared(trail_);
      factors.part.clear();
      count<Width>(matrix, part.data(), {&factors.part, 0, 0, node.sizes.sparing(size - part.count())});
      if (part.count() > many_vertices) factors.part.compact(node.sizes.most);
      // A stop may have cut a large part short.
      whole = (part.count() <= SmallCounter::capacity || !trail_.drops_work()) &&
              multiply(factors, node.sizes.most);
    }
    if (whole) {
      candidates.subtract(largest.data());
      candidates.for_each([&](Vertex vertex) { trail_.optional.push_back(matrix.ids[vertex]); });
      std::size_t lent = 0;
      for (const Tally::Term& term : factors.terms) lent = std::max(lent, term.held + term.pivots);
      factors.part.clear();
      count<Width>(matrix, largest.data(), {&factors.part, 0, 0, node.sizes.sparing(lent)});
      if (largest.count() > many_vertices) factors.part.compact(node.sizes.most);
      node.tally->add_product(node.held, node.pivots, factors.terms, factors.part, node.sizes.most,
                              [&] { return trail_.drops_work(); });
    }
    --depth_;
    return whole;
  }

  // False if a stop cut it short.
  bool multiply(Factors& factors, std::size_t most) {
    factors.product.clear();
    const auto stopped = [&] { return trail_.control().should_stop(); };
    if (!factors.product.add_product(0, 0, factors.terms, factors.part, most, stopped)) return false;
    if (factors.terms.size() > many_terms) factors.product.compact(most);
    factors.terms.clear();
    factors.product.for_each([&](Tally::Term term) { factors.terms.push_back(term); });
    return true;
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
