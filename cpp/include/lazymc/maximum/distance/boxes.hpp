// Finds the points that lie in a crowded box: one that has a given side, and holds more than so many points.
//
// A box is named by its lowest corner, and a cell is a range of such corners on each axis. A point is in all
// the boxes of a cell, in none, or undecided. A cell is halved until it is clear that all its boxes are
// crowded or that none is, and only the undecided points go on to its halves. Those lie near the sides of the
// boxes, so a box costs its surface and not its volume.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/arena.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class CrowdedBoxes {
 public:
  // Four axes describe the distances of a cubic lattice exactly. Each further one would slow every test.
  static constexpr std::size_t axes = 4;
  using Point = std::array<Vertex, axes>;

  CrowdedBoxes(Vertex side, const Cancellation& stop) : side_(side), stop_(stop) {}

  // For each of the first `asked` points, which is at least one, 0 only if no box with it holds more than
  // `most` points. What is not settled after `allowance` steps counts as crowded. Throws Stopped.
  std::span<const std::uint8_t> find(std::span<const Point> points, Vertex asked, std::size_t most,
                                     std::uint64_t allowance) {
    points_ = points;
    asked_ = asked;
    most_ = most;
    precision_ = 0;
    last_step_ = steps + allowance;
    is_crowded_.assign(points.size(), 0);
    Cell all{points[0], points[0]};
    std::vector<Vertex> everyone;
    for (const Point& point : points) {
      everyone.push_back(static_cast<Vertex>(everyone.size()));
      for (std::size_t axis = 0; axis < axes; ++axis) {
        all.low[axis] = std::min(all.low[axis], point[axis]);
        all.high[axis] = std::max(all.high[axis], point[axis]);
      }
    }
    // A box that juts out beyond the points holds no more than one that is pushed back in.
    for (std::size_t axis = 0; axis < axes; ++axis) all.high[axis] -= std::min(side_, all.width(axis));
    search(all, everyone, 0, false);
    return std::span(is_crowded_).first(asked);
  }

  std::uint64_t steps = 0;  // the points tested so far

 private:
  // The positions that a box takes along its own side once the search is rough. More rule out more points,
  // but each axis multiplies the work by this.
  static constexpr Vertex rough_positions = 8;

  struct Cell {
    Point low, high;

    Vertex width(std::size_t axis) const { return high[axis] - low[axis]; }
    std::size_t widest_axis() const {
      std::size_t widest = 0;
      for (std::size_t axis = 1; axis < axes; ++axis)
        if (width(axis) > width(widest)) widest = axis;
      return widest;
    }
  };

  // Whether some box of the cell is crowded. `held` points are in all its boxes, and `holds_asked` says
  // whether any of them was asked about. All other points of its boxes are among the candidates, which rise.
  bool search(const Cell& cell, std::span<const Vertex> candidates, std::size_t held, bool holds_asked) {
    if ((steps ^ (steps + candidates.size())) >= 65536) stop_.throw_if_stopped();
    steps += candidates.size();
    const Arena::Scope scope(arena_);
    Vertex* const inside = arena_.take<Vertex>(candidates.size());
    Vertex* const undecided = arena_.take<Vertex>(candidates.size());
    std::size_t inside_count = 0, undecided_count = 0;
    for (const Vertex place : candidates) {
      const bool in_all = lies_between(points_[place], cell.high, cell.low);
      const bool in_some = lies_between(points_[place], cell.low, cell.high);
      inside[inside_count] = undecided[undecided_count] = place;
      inside_count += static_cast<std::size_t>(in_all);
      undecided_count += static_cast<std::size_t>(in_some != in_all);
    }
    held += inside_count;
    holds_asked |= inside_count > 0 && inside[0] < asked_;
    if (held + undecided_count <= most_) return false;
    if (!holds_asked && (undecided_count == 0 || undecided[0] >= asked_)) return false;
    const std::span rest(undecided, undecided_count);
    const std::size_t axis = cell.widest_axis();
    if (held > most_ || cell.width(axis) <= precision_ || steps > last_step_) {
      mark(rest);
      precision_ = side_ / rough_positions;  // tracing a crowded area's exact outline would not pay
    } else {
      Cell lower = cell, upper = cell;
      lower.high[axis] = cell.low[axis] + (cell.width(axis) / 2);
      upper.low[axis] = lower.high[axis] + 1;
      const bool is_lower_crowded = search(lower, rest, held, holds_asked);
      if (!search(upper, rest, held, holds_asked) && !is_lower_crowded) return false;
    }
    mark({inside, inside_count});
    return true;
  }

  // Whether the point is past the start of one box and short of the end of another, on every axis.
  bool lies_between(const Point& point, const Point& starting, const Point& ending) const {
    unsigned misses = 0;
    for (std::size_t axis = 0; axis < axes; ++axis)
      misses |= static_cast<unsigned>(point[axis] < starting[axis]) |
                static_cast<unsigned>(point[axis] > ending[axis] + side_);
    return misses == 0;
  }

  void mark(std::span<const Vertex> places) {
    for (const Vertex place : places) is_crowded_[place] = 1;
  }

  Vertex side_;
  const Cancellation& stop_;
  std::span<const Point> points_;
  Vertex asked_ = 0;
  std::size_t most_ = 0;
  Vertex precision_ = 0;  // a cell no wider than this is not halved
  std::uint64_t last_step_ = 0;
  std::vector<std::uint8_t> is_crowded_;
  Arena arena_;
};

}  // namespace lazymc
