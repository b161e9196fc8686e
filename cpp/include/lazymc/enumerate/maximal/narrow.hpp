// Bron-Kerbosch with Tomita's pivot on at most 64 candidates, where nearly all the time of a search goes.
//
// An excluded vertex matters only through its neighbours among the candidates, so the excluded set is a list
// of words, of any length. The last few candidates are settled by a table. A count also splits candidates
// that fall into independent parts, and multiplies.
#pragma once

#include <array>
#include <bit>

#include "lazymc/enumerate/maximal/output.hpp"
#include "lazymc/enumerate/maximal/subset_table.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/word_list.hpp"

namespace lazymc {

class NarrowMaximal {
 public:
  static constexpr Vertex capacity = 64;

  NarrowMaximal(Trail& trail, Arena& arena, MaximalOutput& output)
      : trail_(trail), arena_(arena), output_(output), window_(output.window), listing_(output.visit) {}

  // The graph on the candidates, which the caller fills before each search.
  Word* rows() { return rows_.data(); }
  Vertex* ids() { return ids_.data(); }

  // Room for the rows of up to `count` excluded vertices, and for those that join them.
  Word* take_list(std::size_t count) { return arena_.take<Word>(count + capacity + word_list_padding); }

  // Reports the maximal cliques that add some of the first `size` vertices to trail.chosen. The excluded
  // rows lie in a list from take_list.
  void search(Vertex size, std::span<Word> excluded) {
    graph_.size = size;
    Word candidates = 0;
    fill_bits(&candidates, 1, size);
    descend(candidates, excluded, &output_.counts[trail_.chosen.size()]);
    if (std::exchange(multiplied_, false)) output_.settle();
  }

 private:
  static constexpr unsigned brief_candidates = 24;  // have at most 3^8 maximal cliques
  using Counts = std::array<std::uint64_t, capacity + table_candidates + 1>;

  // counts[k] is for the cliques with k of these candidates.
  void descend(Word candidates, std::span<Word> excluded, std::uint64_t* counts) {
    if (count_bits(candidates) > table_candidates) return expand(candidates, excluded, counts);
    look_up(candidates, excluded, counts, no_vertex);
  }

  [[gnu::always_inline]] void look_up(Word candidates, std::span<const Word> excluded, std::uint64_t* counts,
                                      Vertex branch) {
    ++output_.steps;
    const SubsetFamily cliques(rows_.data(), candidates, excluded);
    listing_ ? list(cliques, candidates, branch) : cliques.count(counts);
  }

  [[gnu::noinline]] void list(const SubsetFamily& cliques, Word candidates, Vertex branch) {
    if (cliques.empty()) return;
    std::array<Vertex, table_candidates> ids;
    for (Vertex& id : ids) {
      id = ids_[lowest_bit(candidates)];
      candidates &= candidates - 1;
    }
    const Arena::Scope scope(arena_);
    Vertex* const clique = arena_.take<Vertex>(trail_.chosen.size() + 1 + table_candidates);
    Vertex* rest = std::ranges::copy(trail_.chosen, clique).out;
    if (branch != no_vertex) *rest++ = ids_[branch];
    cliques.for_each(
        [&](unsigned subset) { output_.report({clique, rest + select_eight(ids.data(), subset, rest)}); });
  }

  void expand(Word candidates, std::span<Word> excluded, std::uint64_t* counts) {
    ++output_.steps;
    cost_ += 200 + excluded.size();
    if (!window_.within_reach(trail_.chosen.size(), graph_, &candidates, arena_)) return;
    const Word branches = pivot_branches(candidates, excluded);
    if (branches == 0) return;
    if (std::has_single_bit(branches)) return force(branches, candidates, excluded, counts);
    if (!listing_ && count_bits(branches) <= 3 &&
        count_bits(candidates) >= 14) {  // large and nearly complete
      const Word part = independent_part(branches, candidates, excluded);
      if (part != candidates) return multiply(part, candidates & ~part, excluded, counts);
    }
    if (count_bits(candidates) <= brief_candidates || indivisible_)
      return branch(branches, candidates, excluded, counts, nullptr);
    share(branches, candidates, excluded, counts);
  }

  // A clique within the pivot's neighbours is not maximal, so only the other candidates need a branch.
  Word pivot_branches(Word candidates, std::span<const Word> excluded) const {
    // The least of these keys has the fewest branches, and says whose they are.
    std::size_t best = ~std::size_t{0};
    for (std::size_t at = 0; at < excluded.size(); ++at)
      best = std::min(best, (std::size_t{count_bits(candidates & ~excluded[at])} << 32) + at);
    const Word beside_excluded = excluded.empty() ? 0 : excluded[best & 0xffffffff];
    if (best >> 32 <= 1) return candidates & ~beside_excluded;
    unsigned own = ~0U;
    for_each_bit(&candidates, 1, [&](Vertex vertex) {
      own = std::min(own, (count_bits(candidates & ~rows_[vertex]) * 64) + vertex);
    });
    return candidates & ~(own / 64 < best >> 32 ? rows_[own % 64] : beside_excluded);
  }

  [[gnu::noinline]] void share(Word branches, Word candidates, std::span<Word> excluded,
                               std::uint64_t* counts) {
    Trail::Level level(trail_, graph_, &candidates);
    branch(branches, candidates, excluded, counts, &level);
  }

  [[gnu::always_inline]] void branch(Word branches, Word& candidates, std::span<Word> excluded,
                                     std::uint64_t* counts, Trail::Level* level) {
    const Arena::Scope scope(arena_);
    Word* const list = take_list(excluded.size());
    while (branches != 0 && (level == nullptr || level->proceed(std::exchange(cost_, 0)))) {
      const Vertex vertex = lowest_bit(branches);
      branches &= branches - 1;
      if (level != nullptr && branches == 0) level->close();
      candidates ^= bit_of(vertex);
      const Word next = candidates & rows_[vertex];
      // An excluded vertex with no neighbour among the candidates can extend no clique that takes one.
      const std::span kept(list, keep_sets(excluded, bit_of(vertex), next != 0 ? next : ~Word{0}, list));
      if (count_bits(next) <= table_candidates) {
        look_up(next, kept, counts + 1, vertex);
      } else {
        trail_.chosen.push_back(ids_[vertex]);
        expand(next, kept, counts + 1);
        trail_.chosen.pop_back();
      }
      excluded = {excluded.data(), excluded.size() + 1};
      excluded.back() = rows_[vertex];
    }
  }

  // A sole branch is in every maximal clique here, and so is any candidate that is adjacent to all the
  // others.
  [[gnu::noinline]] void force(Word forced, Word candidates, std::span<Word> excluded,
                               std::uint64_t* counts) {
    candidates &= rows_[lowest_bit(forced)];
    for_each_bit(&candidates, 1, [&](Vertex vertex) {
      forced |= Word{(candidates & ~rows_[vertex]) == bit_of(vertex)} << vertex;
    });
    const std::size_t before = trail_.chosen.size();
    for_each_bit(&forced, 1, [&](Vertex vertex) { trail_.chosen.push_back(ids_[vertex]); });
    const std::size_t kept = keep_sets(excluded, forced, forced, excluded.data());
    descend(candidates & ~forced, excluded.first(kept), counts + count_bits(forced));
    trail_.chosen.resize(before);
  }

  // The least set of candidates around `seed` such that the non-neighbours of any vertex, excluded or not,
  // are all inside it or all outside it.
  Word independent_part(Word seed, Word candidates, std::span<const Word> excluded) const {
    Word part = seed;
    for (Word done = 0; done != part && part != candidates;) {
      const Word fresh = part & ~std::exchange(done, part);
      for_each_bit(&fresh, 1, [&](Vertex vertex) { part |= candidates & ~rows_[vertex]; });
      if (done == part)
        for (const Word row : excluded) part |= (part & ~row) != 0 ? candidates & ~row : 0;
    }
    return part;
  }

  // The maximal cliques of two independent parts combine freely. The smaller part is counted whole; work that
  // is handed over from the larger takes the smaller along as candidates.
  [[gnu::noinline]] void multiply(Word small, Word large, std::span<const Word> excluded,
                                  std::uint64_t* counts) {
    if (count_bits(small) > count_bits(large)) std::swap(small, large);
    const SizeWindow window = std::exchange(window_, {.least = 0});
    const bool indivisible = std::exchange(indivisible_, true);
    const Counts factors = count_part(small, large, excluded);
    indivisible_ = indivisible;
    Word sizes = 0;
    for (unsigned size = 1; size <= count_bits(small); ++size) sizes |= Word{factors[size] != 0} << size;
    if (sizes != 0) {
      window_ = {window.least - highest_bit(sizes), window.most - lowest_bit(sizes)};
      const std::size_t before = trail_.optional.size();
      for_each_bit(&small, 1, [&](Vertex vertex) { trail_.optional.push_back(ids_[vertex]); });
      const Counts others = count_part(large, small, excluded);
      trail_.optional.resize(before);
      for_each_bit(&sizes, 1, [&](Vertex size) {
        for (unsigned more = count_bits(large); more > 0; --more)
          counts[size + more] += factors[size] * others[more];
      });
    }
    window_ = window;
    multiplied_ = true;
  }

  Counts count_part(Word part, Word rest, std::span<const Word> excluded) {
    const Arena::Scope scope(arena_);
    Word* const list = take_list(excluded.size());
    Counts counts{};
    descend(part, {list, keep_sets(excluded, rest, part, list)}, counts.data());
    return counts;
  }

  Trail& trail_;
  Arena& arena_;
  MaximalOutput& output_;
  SizeWindow window_;
  const bool listing_;
  bool indivisible_ = false;
  bool multiplied_ = false;
  std::size_t cost_ = 0;
  alignas(64) std::array<Word, capacity + 1> rows_{};
  std::array<Vertex, capacity + 1> ids_{};
  BitMatrix graph_{rows_.data(), ids_.data()};
};

}  // namespace lazymc
