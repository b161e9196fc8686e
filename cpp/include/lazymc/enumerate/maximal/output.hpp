// Where one worker puts the maximal cliques that it finds: to a callback if there is one, else into counts.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/enumerate/maximal/size_window.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/polynomial.hpp"

namespace lazymc {

struct MaximalOutput {
  SizeWindow window;
  std::function<void(std::span<const Vertex>)> visit;
  std::vector<std::uint64_t> counts;  // by size; those outside the window mean nothing
  Polynomial totals;                  // by size, with room for any number
  std::uint64_t steps = 0;            // nodes of the search tree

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

  // Adds more[i] cliques of size + i vertices, for each i.
  template <class Count>
  void add(std::size_t size, const std::vector<Count>& more) {
    if (totals.size() < size + more.size()) totals.resize(size + more.size());
    for (std::size_t at = 0; at < more.size(); ++at)
      if (window.holds(size + at)) totals[size + at] += more[at];
  }

  // Moves the counts to the totals. No search adds more than 3^22 to them before it calls this.
  void settle() {
    add(0, counts);
    std::ranges::fill(counts, 0);
  }

  // Returns what search() counts, by size, and leaves that out of the totals. The search may throw Stopped
  // only before it has counted anything.
  template <class Search>
  Polynomial apart(Search search) {
    settle();
    Polynomial others = std::exchange(totals, {});
    try {
      search();
    } catch (const Stopped&) {
      totals = std::move(others);
      throw;
    }
    settle();
    while (!totals.empty() && totals.back() == 0) totals.pop_back();
    return std::exchange(totals, std::move(others));
  }
};

}  // namespace lazymc
