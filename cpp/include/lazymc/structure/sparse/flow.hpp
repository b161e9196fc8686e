// A maximum flow through the double cover of a graph, by push and relabel (Goldberg and Tarjan, 1988).
//
// Each vertex has a left copy, which supplies its weight, and a right copy, which absorbs as much. An edge
// lets any amount pass from the left copy of either end to the right copy of the other. All is in integers.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

enum class Side : std::uint8_t { left, right };

class DoubleCoverFlow {
 public:
  // The flow is a maximum unless the meter has stopped. Given the sides of a bipartite graph, each vertex has
  // only the copy on its own side.
  DoubleCoverFlow(const Problem& problem, Meter& meter, std::span<const Side> sides = {})
      : graph_(problem.graph), meter_(meter), left_(graph_.size()), right_(graph_.size()) {
    inflows_.resize(2 * graph_.num_edges());
    mirrors_.resize(inflows_.size());
    for (Vertex vertex = 0; vertex < graph_.size() && meter.spend(8 * graph_.degree(vertex)); ++vertex) {
      if (sides.empty() || sides[vertex] == Side::left) left_[vertex].excess = problem.weight(vertex);
      if (sides.empty() || sides[vertex] == Side::right) right_[vertex].excess = -problem.weight(vertex);
      // Rows rise, so the vertices come to each row in its own order.
      EdgeIndex arc = graph_.first_entry(vertex);
      std::fill_n(inflows_.data() + arc, graph_.degree(vertex), 0);
      for (const Vertex other : graph_.neighbours(vertex)) mirrors_[arc++] = left_[other].next++;
    }
    if (meter.stopped()) return;
    fill_greedily();
    while (!meter.stopped() && measure_distances()) discharge_a_while();
    return_excess();
    LAZYMC_ASSERT(is_balanced(problem, sides));
  }

  // Whether the left copy has supply left.
  bool has_supply(Vertex vertex) const { return left_[vertex].excess > 0; }

  // Whether more could flow from this copy to a right one with room. Those that can are one side of a minimum
  // cut.
  bool reaches_room(Vertex vertex, Side side) const {
    return (side == Side::left ? left_ : right_)[vertex].distance != unreachable;
  }

  // Whether the right copy gets any flow from its neighbour at this place in its row.
  bool receives(Vertex vertex, Vertex place) const {
    return inflows_[graph_.first_entry(vertex) + place] > 0;
  }

 private:
  static constexpr Vertex unreachable = no_vertex;

  // A copy's distance counts the steps back from a right copy to a left one, on the way to spare room.
  struct Copy {
    Weight excess = 0;  // negative where a right copy has room
    Vertex distance = 0;
    Vertex next = 0;  // the place in its row at which to go on pushing
  };

  // The flow from the left copy of `vertex` to its neighbour `other`, which is at `place` in its row.
  Weight& outflow(Vertex vertex, Vertex place, Vertex other) {
    return inflows_[graph_.first_entry(other) + mirrors_[graph_.first_entry(vertex) + place]];
  }

  // Whether what each copy has left is its weight less the flow through it, and none is overdrawn.
  bool is_balanced(const Problem& problem, std::span<const Side> sides) {
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      Wide supply = sides.empty() || sides[vertex] == Side::left ? problem.weight(vertex) : 0;
      Wide room = sides.empty() || sides[vertex] == Side::right ? problem.weight(vertex) : 0;
      for (Vertex place = 0; place < graph_.degree(vertex); ++place) {
        supply -= outflow(vertex, place, graph_.neighbours(vertex)[place]);
        room -= inflows_[graph_.first_entry(vertex) + place];
      }
      if (supply < 0 || room < 0 || supply != left_[vertex].excess || room != -right_[vertex].excess)
        return false;
    }
    return true;
  }

  void fill_greedily() {
    for (Vertex vertex = 0; vertex < graph_.size() && meter_.spend(8 * graph_.degree(vertex)); ++vertex) {
      const auto around = graph_.neighbours(vertex);
      for (Vertex place = 0; place < around.size() && right_[vertex].excess < 0; ++place) {
        const Weight amount = std::min(left_[around[place]].excess, -right_[vertex].excess);
        inflows_[graph_.first_entry(vertex) + place] = amount;
        left_[around[place]].excess -= amount;
        right_[vertex].excess += amount;
      }
    }
  }

  // Sets exact distances, and lists the left copies whose supply can still get somewhere. False if none can.
  bool measure_distances() {
    return_excess();
    std::vector<Vertex>& queue = later_;
    queue.clear();
    active_.clear();
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      left_[vertex] = {left_[vertex].excess, unreachable, 0};
      right_[vertex] = {right_[vertex].excess, right_[vertex].excess < 0 ? 0 : unreachable, 0};
      if (right_[vertex].excess < 0) queue.push_back(vertex);
    }
    for (std::size_t at = 0; at < queue.size() && meter_.spend(20 * graph_.degree(queue[at])); ++at) {
      graph_.prefetch_ahead(queue, at);
      const Vertex distance = right_[queue[at]].distance;
      for (const Vertex vertex : graph_.neighbours(queue[at])) {
        if (left_[vertex].distance != unreachable) continue;
        left_[vertex].distance = distance;
        if (left_[vertex].excess > 0) active_.push_back(vertex);
        const auto around = graph_.neighbours(vertex);
        for (Vertex place = 0; place < around.size(); ++place) {
          const Vertex other = around[place];
          if (right_[other].distance != unreachable || outflow(vertex, place, other) == 0) continue;
          right_[other].distance = distance + 1;
          queue.push_back(other);
        }
      }
    }
    std::ranges::reverse(active_);
    return !active_.empty();
  }

  // Works in waves until the distances have been raised so often that measuring them afresh pays.
  void discharge_a_while() {
    relabelled_ = 0;
    while (!active_.empty() && relabelled_ < graph_.num_edges()) {
      later_.clear();
      for (const Vertex vertex : active_) {
        discharge_left(vertex);
        if (!meter_.spend(100)) return;
      }
      active_.swap(later_);
    }
  }

  // An edge takes any amount, so all the excess goes to one nearest neighbour.
  void discharge_left(Vertex vertex) {
    Copy& own = left_[vertex];
    const auto around = graph_.neighbours(vertex);
    while (own.next < around.size() && right_[around[own.next]].distance > own.distance) ++own.next;
    if (own.next == around.size()) {
      const auto nearest =
          std::ranges::min_element(around, {}, [&](Vertex to) { return right_[to].distance; });
      own.next = static_cast<Vertex>(nearest - around.begin());
      own.distance = right_[*nearest].distance;
      relabelled_ += around.size();
    }
    if (own.distance == unreachable) return;
    const Vertex other = around[own.next];
    outflow(vertex, own.next, other) += own.excess;
    right_[other].excess += std::exchange(own.excess, 0);
    discharge_right(other);
  }

  // Sends what the right copy cannot absorb back along the edges that feed it.
  void discharge_right(Vertex vertex) {
    Copy& own = right_[vertex];
    const auto around = graph_.neighbours(vertex);
    Weight* const inflows = &inflows_[graph_.first_entry(vertex)];
    while (own.excess > 0) {
      if (own.next == around.size()) {
        Vertex nearest = unreachable;
        for (auto place = static_cast<Vertex>(around.size()); place-- > 0;)
          if (inflows[place] > 0 && left_[around[place]].distance <= nearest)
            nearest = left_[around[own.next = place]].distance;
        own.distance = nearest >= graph_.size() ? unreachable : nearest + 1;
        relabelled_ += around.size();
      }
      if (own.distance == unreachable) return;
      Copy& other = left_[around[own.next]];
      if (inflows[own.next] == 0 || other.distance >= own.distance) {
        ++own.next;
        continue;
      }
      if (other.excess == 0) later_.push_back(around[own.next]);
      move_back(own, other, inflows[own.next]);
    }
  }

  static void move_back(Copy& right, Copy& left, Weight& flow) {
    const Weight amount = std::min(right.excess, flow);
    flow -= amount;
    right.excess -= amount;
    left.excess += amount;
  }

  void return_excess() {
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
      for (Vertex place = 0; right_[vertex].excess > 0; ++place)
        move_back(right_[vertex], left_[graph_.neighbours(vertex)[place]],
                  inflows_[graph_.first_entry(vertex) + place]);
  }

  GraphView graph_;
  Meter& meter_;
  Buffer<Copy> left_, right_;
  Buffer<Weight> inflows_;  // for each entry of a row, the flow from that neighbour
  Buffer<Vertex> mirrors_;  // for each entry of a row, the place of the row's vertex in the neighbour's row
  std::vector<Vertex> active_, later_;
  std::size_t relabelled_ = 0;
};

}  // namespace lazymc::sparse
