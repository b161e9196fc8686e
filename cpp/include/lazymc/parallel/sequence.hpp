// Scan, pack and counting sort. Their results do not depend on the number of workers.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/parallel/parallel.hpp"

namespace lazymc {

namespace detail {
// One block for each worker that a pass over so many items pays for.
inline std::size_t even_grain(std::size_t count, std::size_t least = 16384) {
  constexpr double item_seconds = 1e-9;
  return std::max(least, (count / workers_worth(item_seconds * static_cast<double>(count))) + 1);
}

// As parallel_blocks, for blocks that are known to be worth a worker each.
template <class Body>
void for_even_blocks(std::size_t begin, std::size_t end, std::size_t grain, Body body) {
  const auto block = [&](std::size_t at) { body(at * grain, std::min((at + 1) * grain, end)); };
  parallel_for(begin / grain, (end + grain - 1) / grain, block, 1);
}
}  // namespace detail

// The count + 1 exclusive prefix sums of value(0), value(1), ...
template <class Sum, class Value>
Buffer<Sum> scan(std::size_t count, Value value) {
  Buffer<Sum> sums(count + 1);
  const std::size_t grain = detail::even_grain(count);
  std::vector<Sum> before((count / grain) + 2, 0);
  sums[0] = 0;
  detail::for_even_blocks(0, count, grain, [&](std::size_t from, std::size_t to) {
    Sum sum = 0;
    for (std::size_t index = from; index < to; ++index) sums[index + 1] = sum += value(index);
    before[(from / grain) + 1] = sum;
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  detail::for_even_blocks(grain, count, grain, [&](std::size_t from, std::size_t to) {
    const Sum offset = before[from / grain];
    for (std::size_t index = from; index < to; ++index) sums[index + 1] += offset;
  });
  return sums;
}

// The indices below `count` for which keep(index) holds, rising.
template <class Index, class Keep>
Buffer<Index> pack(std::size_t count, Keep keep) {
  Buffer<Index> kept(count);
  const std::size_t grain = detail::even_grain(count);
  std::vector<std::size_t> ends((count + grain - 1) / grain);
  detail::for_even_blocks(0, count, grain, [&](std::size_t from, std::size_t to) {
    std::size_t end = from;
    for (std::size_t index = from; index < to; ++index) {
      kept[end] = static_cast<Index>(index);
      end += keep(index) ? 1 : 0;
    }
    ends[from / grain] = end;
  });
  std::size_t size = ends.empty() ? 0 : ends[0];
  for (std::size_t block = 1; block < ends.size(); ++block)
    for (std::size_t index = block * grain; index < ends[block]; ++index) kept[size++] = kept[index];
  kept.resize(size);
  return kept;
}

// `items` in rising order of key(item), which is below `keys`. Stable.
template <class Item, class Key>
Buffer<Item> counting_sort(std::span<const Item> items, std::size_t keys, Key key) {
  const std::size_t grain = detail::even_grain(items.size(), std::max<std::size_t>(16384, 4 * keys));
  const std::size_t blocks = (items.size() + grain - 1) / grain;
  std::vector<std::size_t> places(blocks * keys, 0);
  detail::for_even_blocks(0, items.size(), grain, [&](std::size_t from, std::size_t to) {
    std::size_t* counts = &places[from / grain * keys];
    for (std::size_t index = from; index < to; ++index) ++counts[key(items[index])];
  });
  std::size_t total = 0;
  for (std::size_t value = 0; value < keys; ++value)
    for (std::size_t block = 0; block < blocks; ++block)
      total += std::exchange(places[(block * keys) + value], total);
  Buffer<Item> sorted(items.size());
  detail::for_even_blocks(0, items.size(), grain, [&](std::size_t from, std::size_t to) {
    std::size_t* next = &places[from / grain * keys];
    for (std::size_t index = from; index < to; ++index) sorted[next[key(items[index])]++] = items[index];
  });
  return sorted;
}

}  // namespace lazymc
