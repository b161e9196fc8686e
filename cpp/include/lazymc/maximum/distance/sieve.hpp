// Rules out the vertices of a long graph, such as a chain, a mesh or a road map, without building its power.
//
// Two vertices within k of each other differ by at most k in their distances to any landmark. So with a few
// landmarks as axes, every distance clique lies in a box of side k, and a vertex that is in no box with more
// vertices than the incumbent is in no better clique. In a lattice the fullest box is itself a distance
// clique, and then nothing is left to search.
//
// The graph is sieved a region at a time, each with the landmarks that suit it, for as long as that pays.
#pragma once

#include <algorithm>
#include <ranges>
#include <vector>

#include "lazymc/maximum/distance/balls.hpp"
#include "lazymc/maximum/distance/boxes.hpp"
#include "lazymc/maximum/distance/landmarks.hpp"

namespace lazymc {

class LandmarkSieve {
 public:
  // The graph is connected, and numbered in breadth-first order. The incumbent calls its vertex v names[v].
  LandmarkSieve(GraphView graph, const Vertex* names, Vertex distance, Incumbent& incumbent, Control& control)
      : graph_(graph),
        names_(names),
        distance_(distance),
        incumbent_(incumbent),
        control_(control),
        finder_(graph, control),
        boxes_(distance, control),
        landmarks_(graph, control),
        is_open_(graph.size(), 1) {}

  // The names of the vertices that may be in a better clique. Throws Stopped.
  std::vector<Vertex> open_vertices() {
    // Each vertex that goes makes the boxes of its neighbours emptier, so another sweep may get further.
    for (std::size_t before = SIZE_MAX; removed_ != before && is_worth_going_on();) {
      before = removed_;
      sweep();
    }
    std::vector<Vertex> open;
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
      if (is_open_[vertex] != 0) open.push_back(names_[vertex]);
    return open;
  }

 private:
  // An axis slows the boxes for too little if it takes away less than one in so many of the vertices in
  // excess.
  static constexpr std::size_t weak_axis = 8;
  // A vertex that goes saves the search at least this many steps for each vertex of the incumbent.
  static constexpr double saving = 128;
  // The saving on some vertices is spent in advance: on a share of the graph, but on no more than a few
  // cliques' worth. More gives an awkward start the time to pay, and is lost on a graph that has no straight
  // axes.
  static constexpr std::size_t advance_divisor = 64, advance_cliques = 2;

  using Axis = Landmarks::Axis;

  std::size_t best() const { return static_cast<std::size_t>(incumbent_.value()); }

  std::uint64_t allowance() const {
    const std::size_t advance = std::min(graph_.size() / advance_divisor, advance_cliques * best());
    const double earned = saving * static_cast<double>(best()) * static_cast<double>(removed_ + advance);
    const auto spent = static_cast<double>(finder_.steps + boxes_.steps + steps_);
    return static_cast<std::uint64_t>(std::clamp(earned - spent, 0.0, 1e18));
  }

  bool is_worth_going_on() const { return graph_.size() - removed_ > best() && allowance() > 0; }

  void sweep() {
    std::vector<bool> was_tried(graph_.size(), false);
    for (Vertex centre = 0; centre < graph_.size(); ++centre) {
      if (is_open_[centre] == 0 || was_tried[centre]) continue;
      if (!is_worth_going_on()) return;
      control_.throw_if_stopped();
      // A clique with a vertex within k of the centre has all the others within 2k.
      const auto ball = finder_.around({&centre, 1}, distance_ + std::min(distance_, no_vertex - distance_));
      const auto within = [&](Vertex radius) {
        return ball.first(
            finder_.layer_ends()[std::min<std::size_t>(radius, finder_.layer_ends().size() - 1)]);
      };
      const auto is_open = [&](Vertex vertex) { return is_open_[vertex] != 0; };
      for (const Vertex vertex : within(distance_ / 2)) was_tried[vertex] = true;
      std::vector<Vertex> region;
      std::ranges::copy_if(ball, std::back_inserter(region), is_open);
      sieve(region, static_cast<Vertex>(std::ranges::count_if(within(distance_), is_open)));
    }
  }

  // Rules out what it can of the first `asked` vertices, whose cliques all lie in the region.
  void sieve(const std::vector<Vertex>& region, Vertex asked) {
    const std::vector<Axis> axes = choose_axes(region);
    std::vector<CrowdedBoxes::Point> points(region.size(), CrowdedBoxes::Point{});
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
      for (std::size_t place = 0; place < region.size(); ++place)
        points[place][axis] = axes[axis][region[place]];
    const auto is_crowded = boxes_.find(points, asked, best(), allowance());
    for (Vertex place = 0; place < asked; ++place) {
      is_open_[region[place]] = is_crowded[place];
      removed_ += 1 - is_crowded[place];
    }
  }

  // A box that is fuller than the incumbent is a better clique, or has two vertices that a new axis can part.
  std::vector<Axis> choose_axes(const std::vector<Vertex>& region) {
    for (;;) {
      std::vector<Vertex> box = region;
      std::vector<Axis> axes = narrow(box);
      if (box.size() <= best()) return axes;
      const std::vector<Vertex> middle =
          middle_of(box, axes.empty() ? landmarks_.straightest_first(box) : axes);
      offer_clique_in(box, middle);
      if (box.size() <= best() || allowance() == 0 || !add_axis_across(box, middle[0])) return axes;
    }
  }

  // The vertex of the box that is farthest from its middle is the likeliest to be too far from another.
  bool add_axis_across(const std::vector<Vertex>& box, Vertex middle) {
    std::vector<Vertex> sorted = box;
    std::ranges::sort(sorted);
    const auto near = finder_.around({&middle, 1}, distance_) | std::views::reverse;
    const Vertex outermost = *std::ranges::find_if(
        near, [&](Vertex vertex) { return std::ranges::binary_search(sorted, vertex); });
    finder_.around({&outermost, 1}, distance_);
    const auto far = std::ranges::find_if(box, [&](Vertex vertex) { return !finder_.holds(vertex); });
    return far != box.end() && landmarks_.separate(outermost, *far);
  }

  // Chooses axes one by one, the straightest first, and each time keeps the vertices of the fullest slab of
  // width k. What is left is one of the fullest boxes.
  std::vector<Axis> narrow(std::vector<Vertex>& vertices) {
    std::vector<Axis> axes;
    for (const Axis axis : landmarks_.straightest_first(vertices)) {
      if (axes.size() == CrowdedBoxes::axes || vertices.size() <= best()) break;
      const Slab slab = fullest_slab(vertices, axis);
      if (weak_axis * (vertices.size() - slab.size) < vertices.size() - best()) continue;
      axes.push_back(axis);
      std::erase_if(vertices, [&](Vertex vertex) {
        return axis[vertex] < slab.start || axis[vertex] - slab.start > distance_;
      });
    }
    return axes;
  }

  struct Slab {
    std::size_t size;
    Vertex start;
  };

  Slab fullest_slab(const std::vector<Vertex>& vertices, Axis axis) {
    control_.throw_if_stopped();
    const auto [low, high] = range_of(vertices, axis);
    std::vector<Vertex> counts(high - low + 1, 0);
    for (const Vertex vertex : vertices) ++counts[axis[vertex] - low];
    steps_ += vertices.size() + counts.size();
    Slab fullest{0, low};
    for (std::size_t end = 0, size = 0; end < counts.size(); ++end) {
      const std::size_t start = end - std::min<std::size_t>(end, distance_);
      size += counts[end];
      if (start > 0) size -= counts[start - 1];
      if (size > fullest.size) fullest = {size, static_cast<Vertex>(low + start)};
    }
    return fullest;
  }

  static std::ranges::minmax_result<Vertex> range_of(const std::vector<Vertex>& vertices, Axis axis) {
    std::ranges::minmax_result<Vertex> range{no_vertex, 0};
    for (const Vertex vertex : vertices)
      range = {std::min(range.min, axis[vertex]), std::max(range.max, axis[vertex])};
    return range;
  }

  // The vertex nearest to the middle of the box and, where k is odd, its nearest neighbour.
  std::vector<Vertex> middle_of(const std::vector<Vertex>& box, const std::vector<Axis>& axes) const {
    std::vector<double> middles;
    for (const Axis axis : axes) {
      const auto [low, high] = range_of(box, axis);
      middles.push_back((0.5 * low) + (0.5 * high));
    }
    const auto off_centre = [&](Vertex vertex) {
      double squares = 0;
      for (std::size_t at = 0; at < axes.size(); ++at)
        squares += (axes[at][vertex] - middles[at]) * (axes[at][vertex] - middles[at]);
      return squares;
    };
    std::vector<Vertex> middle{std::ranges::min(box, {}, off_centre)};
    if (distance_ % 2 == 1) middle.push_back(std::ranges::min(graph_.neighbours(middle[0]), {}, off_centre));
    return middle;
  }

  // The vertices within k / 2 of the box's middle are a clique. Only the others, its rim, must be tested.
  void offer_clique_in(const std::vector<Vertex>& box, std::span<const Vertex> middle) {
    const auto ball = finder_.around(middle, distance_ / 2);
    incumbent_.offer(std::ssize(ball), ball, control_, names_);
    std::vector<Vertex> clique, rim;
    for (const Vertex vertex : box) (finder_.holds(vertex) ? clique : rim).push_back(vertex);
    // With its middle first, the clique is quick to verify.
    std::ranges::partition(clique, [&](Vertex vertex) { return std::ranges::count(middle, vertex) > 0; });
    extend_clique(clique, std::move(rim), distance_, best(), finder_, finder_.steps + (allowance() / 2),
                  control_);
    incumbent_.offer(std::ssize(clique), clique, control_, names_);
  }

  GraphView graph_;
  const Vertex* names_;
  Vertex distance_;
  Incumbent& incumbent_;
  Control& control_;
  BallFinder finder_;
  CrowdedBoxes boxes_;
  Landmarks landmarks_;
  Buffer<std::uint8_t> is_open_;
  std::size_t removed_ = 0;
  std::uint64_t steps_ = 0;  // spent on choosing axes
};

}  // namespace lazymc
