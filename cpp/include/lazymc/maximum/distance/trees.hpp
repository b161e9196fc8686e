// The maximum distance clique of a tree, in O(n log n) time whatever the distance k.
//
// A set of diameter k in a tree lies within k / 2 of the middle of its longest path, so the answer is the
// largest ball round a vertex, or round an edge where k is odd. All balls are measured at once by centroid
// decomposition: count the paths through a vertex that halves the tree, cut it out, and go on in each branch.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

#include "lazymc/graph/power.hpp"

namespace lazymc {

class TreeBalls {
 public:
  // The tree has an edge, and is numbered in breadth-first order. Throws Stopped.
  static std::vector<Vertex> largest(GraphView tree, Vertex distance, const Cancellation& stop) {
    TreeBalls balls(tree, distance, stop);
    balls.measure();
    std::vector<Vertex> centre{
        static_cast<Vertex>(std::ranges::max_element(balls.sizes_) - balls.sizes_.begin())};
    if (balls.round_edges_) centre.push_back(tree.neighbours(centre[0]).front());
    BallFinder finder(tree, stop);
    const auto ball = finder.around(centre, distance / 2);
    return {ball.begin(), ball.end()};
  }

 private:
  // A vertex of the part in hand, in breadth-first order from the part's first.
  struct Visit {
    Vertex vertex;
    Vertex from;         // the neighbour that is one step nearer to the centroid
    Vertex from_place;   // its place in the part
    Vertex depth;        // the distance from the centroid
    Vertex descendants;  // itself included
  };

  TreeBalls(GraphView tree, Vertex distance, const Cancellation& stop)
      : tree_(tree),
        radius_(distance / 2),
        round_edges_(distance % 2 == 1),
        stop_(stop),
        sizes_(tree.size(), 0),
        is_cut_(tree.size(), 0) {}

  void measure() {
    walk(0, no_vertex);
    for (std::vector<Vertex> centroids{centroid_of_part()}; !centroids.empty();) {
      const Vertex centroid = centroids.back();
      centroids.pop_back();
      walk(centroid, no_vertex);
      count_paths(+1);
      is_cut_[centroid] = 1;
      for (const Vertex branch : tree_.neighbours(centroid)) {
        if (is_cut_[branch] != 0) continue;
        walk(branch, centroid);
        count_paths(-1);  // two vertices of one branch are not joined by way of the centroid
        // The edge to the branch is cut too, so its ball gets its share of the branch now.
        if (round_edges_) sizes_[std::max(centroid, branch)] += within(radius_ + 1);
        centroids.push_back(centroid_of_part());
      }
    }
  }

  // Lists what can be reached from `start` without passing a cut vertex.
  void walk(Vertex start, Vertex from) {
    part_.assign(1, {start, from, 0, from == no_vertex ? 0U : 1U, 1});
    within_.assign(1, 0);
    for (Vertex place = 0; place < part_.size(); ++place) {
      if (++steps_ % 65536 == 0) stop_.throw_if_stopped();
      const Visit visit = part_[place];
      if (visit.depth == within_.size()) within_.push_back(0);
      within_.back() = place + 1;
      for (const Vertex next : tree_.neighbours(visit.vertex))
        if (next != visit.from && is_cut_[next] == 0)
          part_.push_back({next, visit.vertex, place, visit.depth + 1, 1});
    }
  }

  std::int64_t within(std::int64_t depth) const {
    return depth < 0 ? 0 : within_[std::min<std::size_t>(depth, within_.size() - 1)];
  }

  // Credits each ball in the part with the vertices of the part that it reaches by way of the centroid.
  void count_paths(std::int64_t sign) {
    for (const Visit& visit : part_) {
      if (!round_edges_) {
        sizes_[visit.vertex] += sign * within(radius_ - visit.depth);
      } else if (visit.depth > 0) {
        sizes_[std::max(visit.vertex, visit.from)] += sign * within(radius_ + 1 - visit.depth);
      }
    }
  }

  Vertex centroid_of_part() {
    std::size_t place = part_.size() - 1;
    for (; part_[place].descendants <= part_.size() / 2; --place)
      part_[part_[place].from_place].descendants += part_[place].descendants;
    return part_[place].vertex;
  }

  GraphView tree_;
  std::int64_t radius_;
  bool round_edges_;
  const Cancellation& stop_;
  Buffer<std::int64_t> sizes_;  // of the ball round each vertex, or round the edge to its parent
  Buffer<std::uint8_t> is_cut_;
  std::vector<Visit> part_;
  std::vector<Vertex> within_;  // how many of the part have each depth or less
  std::uint64_t steps_ = 0;
};

}  // namespace lazymc
