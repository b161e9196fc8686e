#include <doctest/doctest.h>

#include <random>

#include "lazymc/enumerate/k_cliques/small_count.hpp"
#include "lazymc/enumerate/k_cliques/tally.hpp"

using namespace lazymc;

namespace {
void count_naively(const Word* rows, Word set, unsigned size, SmallPolynomial::Coefficients& counts) {
  ++counts[size];
  for (; set != 0; set &= set - 1) count_naively(rows, rows[lowest_bit(set)] & set, size + 1, counts);
}
}  // namespace

TEST_CASE("a tally carries into its next limb") {
  Tally tally;
  tally.add(2, 1, ~std::uint64_t{0});
  const std::uint32_t more[] = {3};
  tally.add_row(2, 1, more);
  DoubleWord sum = 0;
  tally.for_each([&](Tally::Term term) { sum += DoubleWord{term.digit} << (64 * term.limb); });
  CHECK((sum == (DoubleWord{1} << 64) + 2));
}

TEST_CASE("a small counter is right at each size that is asked for") {
  std::mt19937_64 random(1);
  for (unsigned round = 0; round < 60; ++round) {
    Word rows[64] = {};
    for (unsigned from = 0; from < 64; ++from)
      for (unsigned to = 0; to < from; ++to)
        if (random() % 80 < round + 5) {
          rows[from] |= bit_of(to);
          rows[to] |= bit_of(from);
        }
    Word members = random();
    while (count_bits(members) > SmallCounter::capacity) members &= members - 1;
    SmallPolynomial::Coefficients expected{};
    count_naively(rows, members, 0, expected);
    for (const bool enumerate : {false, true}) {
      SmallCounter counter(rows, members, enumerate);
      CHECK((counter.count({0, 31}).coefficients() == expected));
      for (int size = 1; size < 14; ++size)
        CHECK(counter.count({size, size}).coefficients()[size] == expected[size]);
    }
  }
}
