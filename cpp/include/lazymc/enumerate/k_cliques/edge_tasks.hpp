// The edge-parallel strategy (Yuan et al., section IX-C): a task is an edge, whose candidates are the common
// later neighbours of its ends. The edges of some roots are numbered, and workers take numbers as they would
// take roots, so each makes its own tasks.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/graph/oriented.hpp"
#include "lazymc/search/frontier.hpp"
#include "lazymc/sets/merge.hpp"

namespace lazymc {

class EdgeTasks {
 public:
  // Takes the last of the roots out of the list: as many as have 2^30 edges. The rows must be sorted.
  EdgeTasks(const OrientedGraph& graph, std::vector<RootRange>& roots) : graph_(graph) {
    while (!roots.empty() && size() < (Vertex{1} << 30)) {
      roots_.push_back(--roots.back().end);
      starts_.push_back(size() + static_cast<Vertex>(graph.later(roots_.back()).size()));
      if (roots.back().size() == 0) roots.pop_back();
    }
  }

  Vertex size() const { return starts_.back(); }

  // Writes the ends of an edge to `chosen`, and returns its candidates, which lie in `room`.
  std::span<const Vertex> open(Vertex edge, std::vector<Vertex>& chosen, std::vector<Vertex>& room) const {
    const std::size_t place = place_of(edge);
    const std::span<const Vertex> later = graph_.later(roots_[place]).subspan(edge - starts_[place]);
    chosen = {roots_[place], later[0]};
    if (room.size() < later.size()) room.resize(later.size());
    return {room.data(), intersect_sorted(later.subspan(1), graph_.later(later[0]), room.data())};
  }

  // Adds what is left of the edges to `work`: as roots where all their edges are left, and else as pieces.
  void give_back(Frontier left, Frontier& work) const {
    work.pieces = std::move(left.pieces);
    std::vector<Vertex> room;
    for (const RootRange& edges : left.roots)
      for (Vertex edge = edges.begin; edge < edges.end;) {
        const std::size_t place = place_of(edge);
        if (edge == starts_[place] && starts_[place + 1] <= edges.end) {
          give_root(roots_[place], work.roots);
          edge = starts_[place + 1];
        } else {
          Piece& piece = work.pieces.emplace_back();
          const std::span<const Vertex> candidates = open(edge++, piece.chosen, room);
          piece.candidates.assign(candidates.begin(), candidates.end());
        }
      }
  }

 private:
  std::size_t place_of(Vertex edge) const {
    return std::ranges::upper_bound(starts_, edge) - starts_.begin() - 1;
  }

  static void give_root(Vertex root, std::vector<RootRange>& roots) {
    if (roots.empty() || roots.back().begin != root + 1) roots.push_back({root + 1, root + 1});
    --roots.back().begin;
  }

  const OrientedGraph& graph_;
  std::vector<Vertex> roots_;
  std::vector<Vertex> starts_ = {0};  // the number of each root's first edge
};

}  // namespace lazymc
