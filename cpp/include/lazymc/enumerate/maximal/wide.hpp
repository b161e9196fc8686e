// Bron-Kerbosch with Tomita's pivot on any number of candidates. Whenever they come to fit fewer words it
// moves to a narrower matrix, and at one word it hands over to NarrowMaximal.
//
// The matrix has a column for each candidate. Excluded vertices are a list of row numbers, and may have rows
// past the matrix's size, and no column.
#pragma once

#include <numeric>

#include "lazymc/enumerate/common/factorise.hpp"
#include "lazymc/enumerate/maximal/narrow.hpp"
#include "lazymc/sets/bitset.hpp"

namespace lazymc {

class WideMaximal {
 public:
  WideMaximal(Trail& trail, Arena& arena, MaximalOutput& output)
      : trail_(trail), arena_(arena), output_(output), narrow_(trail, arena, output) {}

  NarrowMaximal& narrow() { return narrow_; }

  // An uninitialised matrix with rows for this many excluded vertices as well.
  BitMatrix allocate(std::size_t candidates, std::size_t excluded) {
    const std::size_t words = words_for(candidates);
    const std::size_t total = (candidates + excluded) * words;
    if (total > std::size_t{1} << 24)
      require_memory(8.0 * static_cast<double>(total), "a neighbourhood's bit matrix");
    return {arena_.take<Word>(total), arena_.take<Vertex>(candidates), static_cast<Vertex>(candidates),
            words};
  }

  // Reports the maximal cliques that add some of the candidates to trail.chosen.
  void search(const BitMatrix& graph, const Word* candidates, std::span<const Vertex> excluded) {
    with_width(graph.words, [&]<std::size_t Width> { descend<Width>(graph, candidates, excluded); });
  }

  // The same where every column is a candidate, and the next `excluded` rows are excluded.
  void search_all(const BitMatrix& graph, std::size_t excluded) {
    Word* const candidates = arena_.take<Word>(graph.words);
    fill_bits(candidates, graph.words, graph.size);
    const std::span rows(arena_.take<Vertex>(excluded), excluded);
    std::iota(rows.begin(), rows.end(), graph.size);
    search(graph, candidates, rows);
  }

 private:
  template <std::size_t Width>
  void descend(const BitMatrix& graph, const Word* members, std::span<const Vertex> excluded) {
    const Arena::Scope scope(arena_);
    Bitset<Width> candidates(arena_, graph.words, members);
    const unsigned size = candidates.count();
    if (size <= NarrowMaximal::capacity) return to_one_word(graph, candidates, excluded);
    if constexpr (Width != 1) {
      // An excluded vertex that is adjacent to all candidates extends every clique here.
      for (const Vertex vertex : excluded)
        if (candidates.is_subset_of(graph.row<Width>(vertex))) return;
      if (2 * words_for(size) <= graph.words) return to_fewer_words(graph, members, excluded);
      if (output_.window.within_reach(trail_.chosen.size(), graph, members, arena_))
        expand(graph, candidates, excluded);
    }
  }

  template <std::size_t Width>
  void expand(const BitMatrix& graph, Bitset<Width>& candidates, std::span<const Vertex> inherited) {
    ++output_.steps;
    const unsigned size = candidates.count();
    const std::size_t before = trail_.chosen.size();
    Vertex* const excluded = arena_.take<Vertex>(2 * (inherited.size() + size));
    Vertex* const kept = excluded + inherited.size() + size;
    Vertex* end = std::ranges::copy(inherited, excluded).out;
    Bitset<Width> next(arena_, graph.words);
    next.clear();
    Vertex pivot = no_vertex;
    unsigned fewest = size + 1;
    const auto consider = [&](Vertex vertex) {
      const unsigned missed = size - candidates.count_common(graph.row<Width>(vertex));
      pivot = missed < fewest ? vertex : pivot;
      fewest = std::min(missed, fewest);
      return missed;
    };
    for (const Vertex vertex : inherited) consider(vertex);
    std::size_t degrees = 0;
    Bitset<Width> branches(arena_, graph.words);
    branches.clear();
    candidates.for_each([&](Vertex vertex) {
      const unsigned missed = consider(vertex);
      degrees += size - missed;
      if (missed == size) branches.set(vertex);
      if (missed > 1) return;
      next.set(vertex);
      trail_.chosen.push_back(graph.ids[vertex]);
    });
    if (trail_.chosen.size() > before) {
      // A candidate that is adjacent to all the others is in every maximal clique here.
      end = std::remove_if(excluded, end,
                           [&](Vertex vertex) { return !next.is_subset_of(graph.row<Width>(vertex)); });
      candidates.subtract(next.data());
      descend<Width>(graph, candidates.data(), {excluded, end});
      trail_.chosen.resize(before);
      return;
    }
    // Where many candidates have no neighbour among the others, as in a bipartite graph, they go in one step.
    if (4 * branches.count() >= size) {
      candidates.subtract(branches.data());
      report_singles(graph, branches, inherited);
      if (candidates.any()) descend<Width>(graph, candidates.data(), inherited);
      return;
    }
    if (!output_.visit && count_factorised(graph, candidates.data(), inherited, {size, degrees, fewest, 0}))
      return;
    // A clique within the pivot's neighbours is not maximal, so only the other candidates need a branch.
    branches.assign_minus(candidates.data(), graph.row<Width>(pivot));
    Trail::Level level(trail_, graph, candidates.data());
    for (; fewest > 0 && level.proceed((size + inherited.size()) * graph.words); ++end) {
      const Vertex vertex = *end = branches.first();
      branches.reset(vertex);
      candidates.reset(vertex);
      if (--fewest == 0) level.close();
      next.assign_and(candidates.data(), graph.row<Width>(vertex));
      std::size_t count = 0;
      for (const Vertex other : std::span(excluded, end)) {
        kept[count] = other;
        count += test_bit(graph.row<Width>(other), vertex) ? 1 : 0;
      }
      trail_.chosen.push_back(graph.ids[vertex]);
      descend<Width>(graph, next.data(), {kept, count});
      trail_.chosen.pop_back();
    }
  }

  // Reports the cliques that end with one of these vertices, unless an excluded vertex is adjacent to it.
  template <std::size_t Width>
  void report_singles(const BitMatrix& graph, Bitset<Width>& singles, std::span<const Vertex> excluded) {
    for (const Vertex vertex : excluded) singles.subtract(graph.row<Width>(vertex));
    singles.for_each([&](Vertex vertex) {
      trail_.chosen.push_back(graph.ids[vertex]);
      output_.report(trail_.chosen);
      trail_.chosen.pop_back();
    });
    trail_.spend((graph.size + excluded.size()) * graph.words);
  }

  // Finishes the node if its structure allows.
  bool count_factorised(const BitMatrix& graph, Word* candidates, std::span<const Vertex> excluded,
                        Shape shape) {
    shape.most = output_.window.most - trail_.chosen.size();
    const auto counts =
        count_by_factorising(graph, candidates, excluded, Counted::maximal_cliques, shape, trail_, arena_);
    if (!counts) return false;
    output_.add(trail_.chosen.size(), *counts);
    trail_.spend(1000 * shape.size);
    return true;
  }

  template <std::size_t Width>
  void to_one_word(const BitMatrix& graph, const Bitset<Width>& candidates,
                   std::span<const Vertex> excluded) {
    const auto compress = [&](Vertex vertex) {
      const Word* const row = graph.row<Width>(vertex);
      Word packed = 0;
      unsigned shift = 0;
      const std::size_t words = candidates.words();
#pragma GCC unroll 8
      for (std::size_t at = 0; at < words; ++at) {
        packed |= extract_bits(row[at], candidates.data()[at]) << (shift % 64);
        shift += count_bits(candidates.data()[at]);
      }
      return packed;
    };
    Word all = 0;
    fill_bits(&all, 1, candidates.count());
    Word* const list = narrow_.take_list(excluded.size());
    std::size_t count = 0;
    for (const Vertex vertex : excluded) {
      const Word row = list[count] = compress(vertex);
      if (row == all) return;
      count += row != 0 ? 1 : 0;
    }
    Vertex size = 0;
    candidates.for_each([&](Vertex vertex) {
      narrow_.rows()[size] = compress(vertex);
      narrow_.ids()[size++] = graph.ids[vertex];
    });
    narrow_.search(size, {list, count});
  }

  void to_fewer_words(const BitMatrix& graph, const Word* candidates, std::span<const Vertex> excluded) {
    const Compressor compressor(candidates, graph.words, arena_);
    const BitMatrix part = allocate(compressor.size(), excluded.size());
    Vertex next = 0;
    for_each_bit(candidates, graph.words, [&](Vertex vertex) {
      compressor.compress(graph.row(vertex), part.row(next));
      part.ids[next++] = graph.ids[vertex];
    });
    for (const Vertex vertex : excluded) compressor.compress(graph.row(vertex), part.row(next++));
    search_all(part, excluded.size());
  }

  Trail& trail_;
  Arena& arena_;
  MaximalOutput& output_;
  NarrowMaximal narrow_;
};

}  // namespace lazymc
