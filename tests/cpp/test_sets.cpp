#include <doctest/doctest.h>

#include <set>

#include "lazymc/parallel/sequence.hpp"
#include "lazymc/sets/byte_list.hpp"
#include "lazymc/sets/early_exit.hpp"
#include "lazymc/sets/lanes.hpp"
#include "support.hpp"

namespace {
using namespace lazymc;

std::vector<Vertex> random_set(std::size_t most, Vertex range, std::mt19937_64& random) {
  std::set<Vertex> set;
  for (std::size_t count = random() % (most + 1); count > 0; --count) set.insert(random() % range);
  return {set.begin(), set.end()};
}

std::vector<Vertex> common(const std::vector<Vertex>& left, const std::vector<Vertex>& right) {
  std::vector<Vertex> both;
  std::ranges::set_intersection(left, right, std::back_inserter(both));
  return both;
}

TEST_CASE("common bits are counted at every width, in full rows too") {
  std::mt19937_64 random(6);
  for (const std::size_t size : {1, 65, 129, 257, 513, 1025, 600'000}) {
    const std::size_t words = words_for(size);
    std::vector<Word> left(words, ~Word{0}), right = left;
    CHECK(count_common(left.data(), right.data(), words) == 64 * words);
    for (std::size_t at = 0; at < words; ++at) left[at] = random(), right[at] = random();
    unsigned expected = 0;
    for (std::size_t bit = 0; bit < 64 * words; ++bit)
      expected += test_bit(left.data(), bit) && test_bit(right.data(), bit);
    CHECK(count_common(left.data(), right.data(), words) == expected);
  }
}

TEST_CASE("draining bytes gives a bit for each, and clears them") {
  std::mt19937_64 random(7);
  for (int round = 0; round < 50; ++round) {
    const Word expected = random();
    std::vector<std::uint8_t> bytes(64);
    for_each_bit(&expected, 1, [&](Vertex at) { bytes[at] = 255; });
    CHECK(drain_bytes(bytes.data()) == expected);
    CHECK(std::ranges::count(bytes, 0) == 64);
  }
}

TEST_CASE("the vector and the portable merge both give the intersection") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 1000; ++round) {
    const auto left = random_set(90, 150, random);
    const auto right = random_set(90, 150, random);
    std::vector<Vertex> vector(left.size()), portable(left.size());
    vector.resize(intersect_sorted<true>(left, right, vector.data()));
    portable.resize(intersect_sorted<false>(left, right, portable.data()));
    CHECK(vector == common(left, right));
    CHECK(portable == vector);
    CHECK(count_sorted(left, right) == vector.size());
  }
}

TEST_CASE("byte lists intersect within their room, whatever follows their end") {
  std::mt19937_64 random(5);
  const auto stored = [](const std::vector<Vertex>& set) {
    std::vector<std::uint8_t> bytes(byte_list_room(set.size()), 7);
    *std::ranges::transform(set, bytes.begin(), [](Vertex value) { return value + 1; }).out = 0;
    return bytes;
  };
  for (int round = 0; round < 2000; ++round) {
    const Vertex range = round % 2 == 0 ? 30 : longest_byte_list;
    const auto left = random_set(2 * range, range, random), right = random_set(2 * range, range, random);
    const std::size_t size = common(left, right).size();
    const auto own = stored(left), other = stored(right), expected = stored(common(left, right));
    const ByteList one(own.data(), left.size()), two(other.data(), right.size());
    std::vector<std::uint8_t> vector(own.size(), 9), portable = vector;
    CHECK(intersect_bytes<true>(one, two, vector.data()) == size);
    CHECK(intersect_bytes<false>(one, two, portable.data()) == size);
    CHECK(std::equal(expected.data(), expected.data() + size + 1, vector.data()));
    CHECK(std::equal(expected.data(), expected.data() + size + 1, portable.data()));
    CHECK((count_bytes<true>(one, two) == size && count_bytes<false>(one, two) == size));
  }
}

TEST_CASE("a hopscotch set holds its keys and no others, however they collide") {
  std::mt19937_64 random(2);
  for (const Vertex stride : {1U, 4096U, 832040U}) {  // a Fibonacci number crowds a multiplicative hash
    for (int round = 0; round < 30; ++round) {
      std::vector<Vertex> keys = random_set(600, 1000, random);
      for (Vertex& key : keys) key *= stride;
      const HopscotchSet set(keys);
      std::vector<Vertex> found;
      for (Vertex key = 0; key < 1000; ++key)
        if (set.contains(key * stride)) found.push_back(key * stride);
      CHECK(found == keys);
      CHECK(!set.contains(no_vertex));
    }
  }
}

TEST_CASE("each early exit agrees with the full intersection on both sides of the threshold") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 600; ++round) {
    const auto list = random_set(round % 3 == 0 ? 3 : 70, 400, random);
    const auto other = round % 7 == 0 ? list : random_set(900, 400, random);
    const HopscotchSet hashed(other);
    const auto expected = common(list, other);
    const auto size = std::ssize(expected);
    Intersector intersector(round % 4 != 0, round % 2 != 0);
    for (const VertexSet set : {VertexSet{other}, VertexSet{{}, &hashed}})
      for (const std::int64_t threshold : {std::int64_t{-2}, size - 5, size - 1, size, size + 1}) {
        const std::int64_t answer = size > threshold ? size : Intersector::too_small;
        std::vector<Vertex> out(list.size());
        CHECK(intersector.size_gt_bool(list, set, threshold) == (size > threshold));
        CHECK(intersector.size_gt_val(list, set, threshold) == answer);
        CHECK(intersector.intersect_gt(list, set, out.data(), threshold) == answer);
        out.resize(expected.size());
        if (size > threshold) CHECK(out == expected);
      }
  }
}

TEST_CASE("sorting by counting smaller elements sorts") {
  std::mt19937_64 random(4);
  for (int round = 0; round < 100; ++round) {
    const auto expected = random_set(800, 1U << 31, random);
    std::vector<Vertex> shuffled = expected, sorted(expected.size());
    std::ranges::shuffle(shuffled, random);
    sort_distinct(shuffled, sorted.data());
    CHECK(sorted == expected);
  }
}

TEST_CASE("scan, pack and counting sort give the sequential result on any number of workers") {
  constexpr std::size_t count = 70001;
  for (const unsigned threads : {1U, 3U}) {
    const WorkerCount workers(threads, {.eager = true});
    CHECK(scan<std::uint64_t>(count, [](std::size_t index) { return index; })[count] ==
          count * (count - 1) / 2);
    const Buffer<Vertex> even = pack<Vertex>(count, [](std::size_t index) { return index % 2 == 0; });
    REQUIRE(even.size() == (count + 1) / 2);
    CHECK(even[30000] == 60000);
    Buffer<Vertex> expected = even;
    const auto key = [](Vertex value) { return value % 7; };
    std::ranges::stable_sort(expected, {}, key);
    CHECK(counting_sort<Vertex>(even, 7, key) == expected);
    int left = 0, right = 0;
    par_do([&] { left = 1; }, [&] { right = 2; });
    CHECK(left + right == 3);
    CHECK_THROWS_AS(parallel_for(0, count,
                                 [](std::size_t index) {
                                   if (index == 50000) throw std::range_error("stop");
                                 }),
                    std::range_error);
  }
}

}  // namespace
