// Clique counts of any size, kept as the leaves of a pivot tree (Jain and Seshadhri, arXiv 2001.06784).
//
// A leaf with h held vertices and p pivots stands for the cliques that have all of the first and any of the
// second. With x marking a vertex that is x^h (1 + x)^p, and a tally is a sum of such terms.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/natural.hpp"

namespace lazymc {

class Tally {
 public:
  // digit * 2^(64 * limb) leaves
  struct Term {
    std::size_t held, pivots, limb;
    std::uint64_t digit;
  };

  void add(Term term) {
    for (; term.digit != 0; ++term.limb) {
      std::uint64_t& cell = row(term.limb, term.pivots, term.held + 1)[term.held];
      term.digit = __builtin_add_overflow(cell, term.digit, &cell) ? 1 : 0;
    }
  }

  void add(std::size_t held, std::size_t pivots, DoubleWord leaves, std::size_t limb = 0) {
    add({held, pivots, limb, static_cast<std::uint64_t>(leaves)});
    add({held, pivots, limb + 1, static_cast<std::uint64_t>(leaves >> 64)});
  }

  // Adds leaves[i] leaves with held + i held vertices, for each i.
  void add_row(std::size_t held, std::size_t pivots, std::span<const std::uint32_t> leaves) {
    std::uint64_t* cells = row(0, pivots, held + leaves.size()) + held;
    for (std::size_t at = 0; at < leaves.size(); ++at)
      if (__builtin_add_overflow(cells[at], leaves[at], &cells[at])) [[unlikely]]
        add({held + at, pivots, 1, 1});
  }

  void add(const Tally& other) {
    other.for_each([&](Term term) { add(term); });
  }

  // Adds x^held (1 + x)^pivots * left * right, less the products that hold more than `most` vertices.
  // A long product asks give_up() now and then; if so, it returns false with only a part added.
  template <class GiveUp>
  bool add_product(std::size_t held, std::size_t pivots, std::span<const Term> left, const Tally& right,
                   std::size_t most, GiveUp give_up) {
    bool whole = true;
    std::size_t unasked = 0;
    right.for_each([&](Term second) {
      unasked += left.size();
      if (whole && unasked > 4096) {
        unasked = 0;
        whole = !give_up();
      }
      if (!whole) return;
      for (const Term& first : left)
        if (first.held + second.held <= most)
          add(held + first.held + second.held, pivots + first.pivots + second.pivots,
              DoubleWord{first.digit} * second.digit, first.limb + second.limb);
    });
    return whole;
  }

  // Multiplies out the powers of 1 + x, up to x^most, if that leaves fewer terms. A product costs the terms
  // of one factor times those of the other.
  void compact(std::size_t most) {
    std::size_t terms = 0;
    std::size_t degree = 0;
    std::size_t powers = 0;
    for_each([&](Term term) {
      ++terms;
      degree = std::max(degree, term.held + term.pivots);
      powers = std::max(powers, term.pivots + 1);
    });
    if (terms <= (std::min(degree, most) + 1) * (planes_.size() + (powers / 64) + 1)) return;
    Tally sum;
    Tally next;
    for (; powers > 0; --powers, std::swap(sum, next)) {  // Horner's rule
      next.clear();
      sum.for_each([&](Term term) {
        next.add(term);
        if (++term.held <= most) next.add(term);
      });
      for (std::size_t limb = 0; limb < planes_.size(); ++limb) {
        if (powers > planes_[limb].used) continue;
        const Row& cells = planes_[limb].rows[powers - 1];
        for (std::size_t held = 0; held < cells.size(); ++held) next.add({held, 0, limb, cells[held]});
      }
    }
    *this = std::move(sum);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t limb = 0; limb < planes_.size(); ++limb)
      for (std::size_t pivots = 0; pivots < planes_[limb].used; ++pivots) {
        const Row& cells = planes_[limb].rows[pivots];
        for (std::size_t held = 0; held < cells.size(); ++held)
          if (cells[held] != 0) visit(Term{held, pivots, limb, cells[held]});
      }
  }

  // The number of cliques of each size from `least` to `most`, by size. Throws Stopped.
  std::vector<Natural> counts(std::size_t least, std::size_t most, const Cancellation& stop) const {
    std::vector<Natural> counts;
    for_each([&](Term term) {
      const std::size_t first = std::max(least, term.held);
      const std::size_t last = std::min(most, term.held + term.pivots);
      if (first > last) return;
      stop.throw_if_stopped();
      if (counts.size() <= last) counts.resize(last + 1);
      Natural ways = binomial(term.pivots, first - term.held);
      for (std::size_t size = first; size <= last; ++size) {
        counts[size].add_multiple(ways.digits(), term.digit, term.limb);
        ways *= term.held + term.pivots - size;
        ways.divide(size - term.held + 1);
      }
    });
    return counts;
  }

  // Keeps the memory.
  void clear() {
    for (Plane& plane : planes_)
      for (; plane.used > 0; --plane.used) plane.rows[plane.used - 1].clear();
  }

 private:
  using Row = std::vector<std::uint64_t>;
  struct Plane {
    std::vector<Row> rows;
    std::size_t used = 0;
  };

  std::uint64_t* row(std::size_t limb, std::size_t pivots, std::size_t length) {
    if (limb >= planes_.size() || pivots >= planes_[limb].used || length > planes_[limb].rows[pivots].size())
        [[unlikely]]
      grow(limb, pivots, length);
    return planes_[limb].rows[pivots].data();
  }

  [[gnu::noinline]] void grow(std::size_t limb, std::size_t pivots, std::size_t length) {
    if (limb >= planes_.size()) planes_.resize(limb + 1);
    Plane& plane = planes_[limb];
    if (pivots >= plane.used) plane.used = pivots + 1;
    if (pivots >= plane.rows.size()) plane.rows.resize(pivots + 1);
    if (length > plane.rows[pivots].size()) plane.rows[pivots].resize(length + 7, 0);
  }

  std::vector<Plane> planes_;  // one for each limb
};

}  // namespace lazymc
