// Where one worker puts the maximal cliques that it finds: to a callback if there is one, else into counts.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/enumerate/maximal/size_window.hpp"

namespace lazymc {

struct MaximalTally {
  // No search adds more than 3^22 at a time, so these cannot overflow in any span of years.
  std::vector<__uint128_t> by_size;
  std::uint64_t steps = 0;  // nodes of the search tree
};

struct MaximalOutput {
  SizeWindow window;
  std::function<void(std::span<const Vertex>)> visit;
  std::vector<std::uint64_t> counts;  // by size; those outside the window mean nothing
  MaximalTally tally;

  // Call before a search whose cliques have up to `size` vertices. Kernels add zeros a little beyond that.
  void make_room(std::size_t size) {
    if (counts.size() < size + 16) counts.resize(size + 16);
  }

  void report(std::span<const Vertex> clique) {
    if (!visit) {
      ++counts[clique.size()];
    } else if (window.holds(clique.size())) {
      visit(clique);
    }
  }

  // Moves the counts to the tally, where they have more room.
  void settle() {
    tally.by_size.resize(counts.size());
    for (std::size_t size = 0; size < counts.size(); ++size)
      if (const std::uint64_t count = std::exchange(counts[size], 0); window.holds(size))
        tally.by_size[size] += count;
  }
};

}  // namespace lazymc
