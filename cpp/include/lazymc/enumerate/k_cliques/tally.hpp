// Clique counts of any size, kept as the leaves of a pivot tree (Jain and Seshadhri, arXiv 2001.06784).
//
// A leaf with h held vertices and p pivots stands for the cliques that have all of the first and any of the
// second. With x marking a vertex that is x^h (1 + x)^p, and a tally is a sum of such terms. The powers are
// multiplied out only at the end.
#pragma once

#include <span>
#include <unordered_map>
#include <utility>

#include "lazymc/sets/polynomial.hpp"

namespace lazymc {

// Remembers the binomial coefficients that it is asked for.
class Binomials {
 public:
  explicit Binomials(const Cancellation& stop) : stop_(stop) {}

  // Throws Stopped.
  const Natural& operator()(std::uint64_t from, std::uint64_t taken) {
    const auto [entry, is_new] = known_.try_emplace((from << 32) + taken);
    if (is_new) {
      stop_.throw_if_stopped();
      entry->second = binomial(from, taken);
    }
    return entry->second;
  }

 private:
  const Cancellation& stop_;
  std::unordered_map<std::uint64_t, Natural> known_;
};

class Tally {
 public:
  // Adds leaves[i] leaves with held + i held vertices, for each i.
  template <class Count>
  void add(std::size_t held, std::size_t pivots, std::span<const Count> leaves) {
    Polynomial& own = row(pivots);
    if (own.size() < held + leaves.size()) own.resize(held + leaves.size());
    for (std::size_t at = 0; at < leaves.size(); ++at) own[held + at] += leaves[at];
  }

  void add(std::size_t held, std::size_t pivots, const Natural& leaves) {
    add(held, pivots, std::span(&leaves, 1));
  }

  // Adds x^held (1 + x)^pivots * factor * other.
  void add_product(std::size_t held, std::size_t pivots, const Polynomial& factor, const Tally& other,
                   PolynomialArithmetic arithmetic) {
    for (std::size_t more = 0; more < other.used_; ++more)
      if (!other.rows_[more].empty())
        arithmetic.add_product(row(pivots + more), factor, other.rows_[more], held);
  }

  void add(const Tally& other) { add_product(0, 0, {1}, other, PolynomialArithmetic(any_degree)); }

  // Writes the number of cliques of each size, by Horner's rule in 1 + x.
  void expand(Polynomial& counts, PolynomialArithmetic& arithmetic) const {
    counts.clear();
    std::size_t before = used_;
    for (std::size_t pivots = used_; pivots-- > 0;) {
      if (pivots > 0 && rows_[pivots].empty()) continue;
      arithmetic.raise(counts, std::exchange(before, pivots) - pivots);
      arithmetic.add(counts, rows_[pivots]);
    }
  }

  // The number of cliques of one size.
  Natural count(std::size_t size, Binomials& binomials) const {
    Natural sum;
    for (std::size_t pivots = 0; pivots < used_; ++pivots)
      for (std::size_t held = size - std::min(size, pivots); held < std::min(size + 1, rows_[pivots].size());
           ++held)
        if (const Natural& leaves = rows_[pivots][held]; leaves != 0)
          held == size ? void(sum += leaves) : sum.add_product(leaves, binomials(pivots, size - held));
    return sum;
  }

  // Keeps the memory.
  void clear() {
    for (; used_ > 0; --used_) rows_[used_ - 1].clear();
  }

 private:
  Polynomial& row(std::size_t pivots) {
    if (pivots >= rows_.size()) rows_.resize(pivots + 1);
    used_ = std::max(used_, pivots + 1);
    return rows_[pivots];
  }

  std::vector<Polynomial> rows_;  // rows_[p][h] leaves have p pivots and h held vertices
  std::size_t used_ = 0;          // the rows from here on are empty
};

}  // namespace lazymc
