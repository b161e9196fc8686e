// What a search for k-cliques is asked, and how it goes about it.
#pragma once

#include <cstddef>

namespace lazymc {

// The clique sizes that are wanted. What a kernel counts at other sizes means nothing.
struct Sizes {
  int least, most;

  // What is wanted of the rest, once a vertex is held, or `count` vertices are set aside to be used freely.
  Sizes holding(int count = 1) const { return {least - count, most - count}; }
  Sizes sparing(unsigned count) const { return {least - static_cast<int>(count), most}; }
  bool exceed(std::size_t size) const { return least > static_cast<std::ptrdiff_t>(size); }
};

enum class KCliqueAlgorithm { automatic, pivot, bitcol, sdegree };

// The switches are those of the experiments of Yuan et al.
struct KCliqueOptions {
  Sizes sizes;  // least is at least 1; only pivoting can count more than one size
  KCliqueAlgorithm algorithm = KCliqueAlgorithm::automatic;
  bool pre_core = true;
  bool pre_list = true;
  bool simd = true;  // in BitCol's joins and SDegree's merges
  bool shortcuts =
      true;  // in BitCol and SDegree, and not in the paper; they need `prune`, and BitCol's `simd`
  bool edge_roots = false;  // hand the workers edges, not vertices
  bool prune = true;        // BitCol and SDegree apply the size and the colour constraint

  bool pivots() const {
    return algorithm == KCliqueAlgorithm::automatic || algorithm == KCliqueAlgorithm::pivot;
  }
};

}  // namespace lazymc
