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

TEST_CASE("a natural number carries, multiplies, divides and prints") {
  Natural number = ~std::uint64_t{0};
  number += 3;
  CHECK(number.to_string() == "18446744073709551618");
  CHECK(number > ~std::uint64_t{0});
  Natural square;
  square.add_product(number, number);
  CHECK(square.to_string() == "340282366920938463537161583726606417924");
  CHECK(square.divide(1000) == 924);
  CHECK((square *= 0) == 0);
  CHECK(binomial(68, 34).to_string() == "28453041475240576740");
  Natural power = 1;
  for (int step = 0; step < 40; ++step) power *= 10;
  CHECK(power.to_string() == "1" + std::string(40, '0'));
}

TEST_CASE("a tally expands to the sum of its terms") {
  Tally tally;
  tally.add(2, 300, 5);
  tally.add(1, 3, ~std::uint64_t{0});
  tally.add(1, 3, 1);
  const Cancellation never;
  Binomials binomials(never);
  PolynomialArithmetic arithmetic(200);
  Polynomial counts;
  tally.expand(counts, arithmetic);
  REQUIRE(counts.size() == 201);
  for (std::size_t size = 2; size <= 200; ++size) {
    Natural expected = binomial(300, size - 2);
    expected *= 5;
    expected.add_product(binomial(3, size - 1), Natural(std::array<Word, 2>{0, 1}));
    CHECK(counts[size] == expected);
    CHECK(tally.count(size, binomials) == expected);
  }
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
