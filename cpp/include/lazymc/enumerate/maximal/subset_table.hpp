// The maximal cliques among a few candidates, found by testing all their subsets at once.
//
// A family of subsets is a vector with a bit for each. A subset is a maximal clique when it has exactly those
// candidates that are adjacent to all its other members, and lies within the neighbours of no excluded
// vertex. So each vertex costs a look-up and an operation on vectors, and there is no branch to mispredict.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "lazymc/sets/words.hpp"

namespace lazymc {

inline constexpr unsigned table_candidates = 8;

namespace detail {
struct SubsetTables {
  static constexpr unsigned subsets = 1U << table_candidates;
  static constexpr unsigned words = subsets / 64;

  // The bits of a family go by size, so that counting those of one size takes a mask.
  consteval SubsetTables() {
    std::array<unsigned, subsets> place{};
    unsigned next = 0;
    for (unsigned size = 0; size <= table_candidates; ++size) {
      for (unsigned subset = 0; subset < subsets; ++subset) {
        if (count_bits(subset) != size) continue;
        subset_at[next] = static_cast<std::uint16_t>(subset);
        set_bit(of_size[size], next);
        for (Word rest = subset; rest != 0; rest &= rest - 1) set_bit(with[lowest_bit(rest)], next);
        place[subset] = next++;
      }
    }
    for (unsigned subset = 0; subset < subsets; ++subset)
      for (unsigned set = subset; set < subsets; set = (set + 1) | subset)
        set_bit(within[set], place[subset]);
  }

  alignas(64) Word within[subsets][words]{};
  alignas(64) Word with[table_candidates][words]{};
  Word of_size[table_candidates + 1][words]{};
  std::uint16_t subset_at[subsets]{};
};
inline constexpr SubsetTables subset_tables;
}  // namespace detail

class SubsetFamily {
  static constexpr const detail::SubsetTables& tables = detail::subset_tables;
  static constexpr unsigned words = detail::SubsetTables::words;
  using Vector [[gnu::vector_size(8 * words), gnu::may_alias]] = Word;

 public:
  // The maximal cliques among at most table_candidates. rows[64] must be readable and zero.
  [[gnu::always_inline]] SubsetFamily(const Word* rows, Word candidates, std::span<const Word> excluded) {
    Vector failed = ~vector(tables.within[(1U << count_bits(candidates)) - 1]);
    // A place beyond the last candidate reads rows[64], and so rules out no subset but the empty one.
    Word rest = candidates;
#pragma GCC unroll 16
    for (unsigned place = 0; place < table_candidates; ++place, rest &= rest - 1) {
      const Word closed = extract_bits(rows[lowest_bit(rest)], candidates) | bit_of(place);
      failed |= vector(tables.within[closed]) ^ vector(tables.with[place]);
    }
    for (const Word row : excluded) failed |= vector(tables.within[extract_bits(row, candidates)]);
    *reinterpret_cast<Vector*>(bits_) = ~failed;
    bits_[0] |= static_cast<Word>((candidates | excluded.size()) == 0);
  }

  // Adds to counts[0], ..., counts[table_candidates] the subsets of each size.
  [[gnu::always_inline]] void count(std::uint64_t* counts) const {
#pragma GCC unroll 16
    for (unsigned size = 0; size <= table_candidates; ++size) {
      std::uint64_t count = 0;
#pragma GCC unroll 16
      for (unsigned at = 0; at < words; ++at) count += count_bits(bits_[at] & tables.of_size[size][at]);
      counts[size] += count;
    }
  }

  bool empty() const {
    Word seen = 0;
    for (const Word word : bits_) seen |= word;
    return seen == 0;
  }

  // Calls visit(subset), whose bit i stands for the i-th candidate.
  template <class Visit>
  void for_each(Visit visit) const {
    for_each_bit(bits_, words, [&](Vertex place) { visit(tables.subset_at[place]); });
  }

 private:
  static const Vector& vector(const Word* family) { return *reinterpret_cast<const Vector*>(family); }

  alignas(64) Word bits_[words];
};

}  // namespace lazymc
