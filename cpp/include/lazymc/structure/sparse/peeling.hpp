// The quickest reduction, run on the user's own rows before anything is copied.
//
// A vertex is taken if its neighbours are all adjacent and none is heavier: it can replace whichever of them
// a set has. Sweeps look for such vertices while they pay. No degrees are kept, so the row of a removed
// vertex is never read, and in a real network those rows hold most of the edges.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

class Peeling {
 public:
  std::vector<Vertex> taken;
  std::vector<Vertex> left;  // they rise, and none is adjacent to a taken one

  Peeling(const Problem& problem, Meter& meter) : problem_(problem), alive_(problem.graph.size(), 1) {
    left.resize(alive_.size());
    std::iota(left.begin(), left.end(), 0);
    taken.reserve(left.size());
    for (const std::size_t widest : widths)
      for (std::size_t before = SIZE_MAX; before - left.size() > before / yield && !meter.stopped();) {
        before = left.size();
        sweep(widest, meter);
      }
  }

 private:
  // The most neighbours that a taken vertex may have, in turn: the cheapest tests get to go first.
  static constexpr std::array<std::size_t, 3> widths{1, 4, 32};
  // A sweep is repeated if it removed one vertex in this many, so all sweeps together take linear time.
  static constexpr std::size_t yield = 5;

  void sweep(std::size_t widest, Meter& meter) {
    auto* const alive = alive_.data();
    for (const Vertex vertex : left) {
      if (alive[vertex] == 0) continue;
      if (!meter.pass(problem_.graph.degree(vertex))) break;
      std::array<Vertex, widths.back() + 1> around;  // NOLINT(*-member-init)
      std::size_t count = 0;
      for (const Vertex other : problem_.graph.neighbours(vertex)) {
        around[count] = other;
        count += alive[other];
        if (count > widest) break;
      }
      if (count > widest || !meter.spend(20 * count) || !can_replace_any(vertex, {around.data(), count}))
        continue;
      taken.push_back(vertex);
      alive[vertex] = 0;
      for (std::size_t at = 0; at < count; ++at) alive[around[at]] = 0;
    }
    std::size_t kept = 0;
    for (const Vertex vertex : left) left[kept] = vertex, kept += alive[vertex];
    left.resize(kept);
  }

  bool can_replace_any(Vertex vertex, std::span<const Vertex> around) const {
    if (problem_.weighted() &&
        (problem_.weights[vertex] == 0 || std::ranges::any_of(around, [&](Vertex other) {
           return problem_.weights[other] > problem_.weights[vertex];
         })))
      return false;
    for (std::size_t at = around.size(); at-- > 1;) {
      const auto row = problem_.graph.neighbours(around[at]);
      const Vertex* from = row.data();
      for (const Vertex other : around.first(at)) {
        // A binary search without branches, which would be mispredicted.
        for (auto size = static_cast<std::size_t>(row.data() + row.size() - from);
             size > 1 && *from != other;) {
          const std::size_t half = size / 2;
          from += from[half] <= other ? half : 0;
          size -= half;
        }
        if (*from != other) return false;
      }
    }
    return true;
  }

  Problem problem_;
  std::vector<std::uint8_t> alive_;
};

}  // namespace lazymc::sparse
