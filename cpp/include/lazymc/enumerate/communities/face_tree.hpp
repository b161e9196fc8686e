// Sorts all faces, the cliques of k - 1 vertices, into sets that are linked through k-cliques, and holds only
// a few of them.
//
// A pivot tree is cut off at k - 1 vertices. Take a face among a node's candidates. If it has a non-neighbour
// of the pivot, it goes down the branch of the first. If not, it forms a k-clique with the pivot, so it may
// trade any one of its vertices for the pivot without leaving its set, and goes down the pivot's branch.
// Every face thus comes to a leaf of its own set, and a union-find over the leaves does the rest.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "lazymc/parallel/memory.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class FaceTree {
 public:
  // A leaf, an inner node, or `none` where there is no face.
  using Link = std::uint32_t;
  static constexpr Link none = ~Link{0};
  static bool is_leaf(Link link) { return link < inner; }

  std::size_t size() const { return parents_.size(); }

  // Throws TooLarge.
  Link add_leaf() {
    if (size() == parents_.capacity()) check_room();
    parents_.push_back(static_cast<Link>(size()));
    return parents_.back();
  }

  // A node whose branches all lead to `none` so far. The strangers must rise. Throws TooLarge.
  Link add_node(std::span<const Vertex> strangers, std::span<const Vertex> pivots) {
    if (cells_.size() + (2 * strangers.size()) + pivots.size() + 3 > cells_.capacity()) check_room();
    const auto node = static_cast<Link>(cells_.size());
    cells_.insert(cells_.end(), {static_cast<Vertex>(strangers.size()), static_cast<Vertex>(pivots.size())});
    cells_.insert(cells_.end(), strangers.size() + 1, none);
    cells_.insert(cells_.end(), strangers.begin(), strangers.end());
    cells_.insert(cells_.end(), pivots.begin(), pivots.end());
    return inner + node;
  }

  // The branch of the stranger at this place. The place after the last is the pivots'.
  Link& branch(Link node, std::size_t place) { return cells_[node - inner + 2 + place]; }

  // Forgets a node, and all that were added after it.
  void drop_from(Link node) { cells_.resize(node - inner); }

  // The leaf of the face that has these vertices below this link. They must rise, and are used up.
  Link leaf_of(Link link, std::span<Vertex> face) const {
    while (!is_leaf(link)) {
      const Vertex* const node = &cells_[link - inner];
      const std::span strangers(node + 3 + node[0], node[0]);
      std::size_t place = 0;
      auto found = face.begin();
      for (; found != face.end(); ++found) {
        while (place < strangers.size() && strangers[place] < *found) ++place;
        if (place == strangers.size() || strangers[place] == *found) break;
      }
      if (found != face.end() && place < strangers.size()) {
        std::shift_right(face.begin(), found + 1, 1);
        face = face.subspan(1);
      } else {
        place = strangers.size();
        const std::span pivots(strangers.data() + strangers.size(), node[1]);
        std::ignore = std::ranges::remove_if(
            face, [=](Vertex vertex) { return std::ranges::binary_search(pivots, vertex); });
        face = face.first(face.size() - pivots.size());
      }
      link = node[2 + place];
    }
    return link;
  }

  // The leaf that names the set of this one.
  Link find(Link leaf) {
    while (parents_[leaf] != leaf) leaf = parents_[leaf] = parents_[parents_[leaf]];
    return leaf;
  }

  void join(Link one, Link other) {
    one = find(one);
    other = find(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  static constexpr Link inner = Link{1} << 31;

  void check_room() const {
    require_memory(12.0 * static_cast<double>(size() + cells_.size()), "the tree of (k - 1)-cliques");
    if (std::max(size(), cells_.size()) >= inner / 4)
      throw TooLarge("there are too many (k - 1)-cliques to hold");
  }

  // Each node is its numbers of strangers and of pivots, its branches, its strangers and its pivots.
  std::vector<Vertex> cells_;
  std::vector<Link> parents_;
};

}  // namespace lazymc
