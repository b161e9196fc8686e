// The maximum distance clique of a graph with many twins, as a weighted clique of its classes.
//
// Twins are within distance 2 of each other, and equally far from all other vertices. So for k of 2 or more,
// a maximum distance clique takes a class whole or not at all, and a class is one vertex that weighs its
// size.
//
// The order and the work that come and go here still speak of single vertices, so that any other form of the
// search can take them over. A class ranks where its first member does.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "lazymc/graph/power.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/weighted.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

class TwinSearch {
 public:
  // The search among these vertices. Nothing if one is isolated, if they have too few twins, or if the
  // power graph of their classes takes more than `room` bytes. Throws Stopped.
  static std::unique_ptr<TwinSearch> of(GraphView graph, Vertex distance, std::span<const Vertex> vertices,
                                        double room, const Cancellation& stop) {
    if (distance < 2 || fewest_classes(graph, vertices, stop) * least_mean_class > vertices.size())
      return nullptr;
    Twins twins = find_twins(graph, stop);
    std::vector<bool> is_present(twins.leaders.size(), false);
    std::vector<Vertex> classes;
    for (const Vertex vertex : vertices)
      if (const Vertex own = twins.class_of[vertex]; !is_present[own]) {
        is_present[own] = true;
        classes.push_back(own);
      }
    if (classes.size() * least_mean_class > vertices.size()) return nullptr;
    const Csr quotient = induced(graph, twins.leaders, stop);
    if (power_rows_bytes(classes, power_degrees(quotient.view(), distance, classes, stop)) > room)
      return nullptr;
    return std::make_unique<TwinSearch>(vertices, std::move(twins.class_of),
                                        power_rows(quotient.view(), distance, classes, stop));
  }

  // `power` is the power graph of the classes.
  TwinSearch(std::span<const Vertex> vertices, std::vector<Vertex> class_of, Csr power)
      : class_of_(std::move(class_of)),
        power_(std::move(power)),
        members_(power_.view().size()),
        weights_(take_members(vertices)),
        weighted_(power_.view(), weights_) {}

  Plan plan(Control& control) {
    Plan plan = weighted_.plan(control);
    Buffer<Vertex> order = members_of(plan.order);
    rank(order);
    return {std::move(order), expanded(std::move(plan.work))};
  }

  void adopt(std::span<const Vertex> order, Control& control) { weighted_.adopt(rank(order), control); }

  Frontier search(Frontier work, Control& control) {
    return expanded(weighted_.search(contracted(std::move(work)), control));
  }

  // Its value counts vertices, but its clique lists classes.
  Incumbent& incumbent() { return weighted_.incumbent(); }
  std::int64_t upper_bound() const { return weighted_.upper_bound(); }

  // Takes one that knows single vertices.
  void set_tripwire(const Tripwire& tripwire) {
    if (!tripwire.is_armed()) return;
    std::vector<Vertex> firsts;
    firsts.reserve(members_.size());
    for (const std::vector<Vertex>& members : members_)
      firsts.push_back(members.empty() ? no_vertex : members[0]);
    incumbent().tripwire = tripwire.among(firsts);
  }

  Buffer<Vertex> members_of(std::span<const Vertex> classes) const {
    Buffer<Vertex> vertices;
    for (const Vertex own : classes)
      vertices.insert(vertices.end(), members_[own].begin(), members_[own].end());
    return vertices;
  }

  Statistics statistics() const {
    Statistics stats = weighted_.statistics();
    stats.degree_heuristic_size = stats.coreness_heuristic_size = 0;  // they would count classes
    return stats;
  }

 private:
  // The unweighted solvers have the stronger bounds, so merging pays only where it shrinks the graph this
  // much.
  static constexpr std::size_t least_mean_class = 4;

  // A lower bound that reads no row through. Twins have the same degree, and the same lowest and highest
  // neighbour, where adjacent twins count as their own neighbours.
  static std::size_t fewest_classes(GraphView graph, std::span<const Vertex> vertices,
                                    const Cancellation& stop) {
    std::vector<std::uint8_t> seen(std::bit_ceil(8 * vertices.size()), 0);
    std::size_t classes = 0;
    for (std::size_t done = 0; const Vertex vertex : vertices) {
      if (++done % 65536 == 0) stop.throw_if_stopped();
      const auto row = graph.neighbours(vertex);
      if (row.empty()) return vertices.size();  // isolated twins are not near each other, so none are merged
      const auto is_new = [&](Word lowest, Word highest) {
        return std::exchange(
                   seen[scramble((lowest << 32) + highest + (row.size() << 20)) & (seen.size() - 1)], 1) == 0;
      };
      const Vertex lowest = std::min(row.front(), vertex), highest = std::max(row.back(), vertex);
      const bool new_if_apart = is_new(row.front(), row.back());
      const bool new_if_adjacent = is_new(highest, lowest);  // swapped, so as not to meet the mark just made
      classes += new_if_apart && new_if_adjacent ? 1 : 0;
    }
    return classes;
  }

  // Sorts the vertices into their classes, and returns the classes' sizes.
  std::vector<Weight> take_members(std::span<const Vertex> vertices) {
    std::vector<Weight> sizes(members_.size(), 0);
    for (const Vertex vertex : vertices) {
      members_[class_of_[vertex]].push_back(vertex);
      ++sizes[class_of_[vertex]];
    }
    return sizes;
  }

  // Ranks the classes as they first appear in an order of vertices, and returns them in that order.
  std::vector<Vertex> rank(std::span<const Vertex> order) {
    std::vector<Vertex> class_order, class_ranks(members_.size(), no_vertex);
    ranks_in_.clear();
    class_rank_at_.clear();
    for (Vertex rank = 0; rank < order.size(); ++rank) {
      Vertex& class_rank = class_ranks[class_of_[order[rank]]];
      if (class_rank == no_vertex) {
        class_rank = static_cast<Vertex>(class_order.size());
        class_order.push_back(class_of_[order[rank]]);
        ranks_in_.emplace_back();
      }
      ranks_in_[class_rank].push_back(rank);
      class_rank_at_.push_back(class_rank);
    }
    return class_order;
  }

  // A root that is not the first of its class holds no whole class, and so no maximum clique.
  Frontier contracted(Frontier work) const {
    const auto classes_before = [&](Vertex rank) {
      const auto first = [](const std::vector<Vertex>& ranks) { return ranks.front(); };
      return static_cast<Vertex>(std::ranges::lower_bound(ranks_in_, rank, {}, first) - ranks_in_.begin());
    };
    for (RootRange& range : work.roots) range = {classes_before(range.begin), classes_before(range.end)};
    std::erase_if(work.roots, [](RootRange range) { return range.size() == 0; });
    for (Piece& piece : work.pieces) {
      std::vector<bool> is_listed(ranks_in_.size(), false);
      for (std::vector<Vertex>* ranks : {&piece.chosen, &piece.candidates})
        for (const Vertex rank : std::exchange(*ranks, {}))
          if (const Vertex class_rank = class_rank_at_[rank]; !is_listed[class_rank]) {
            is_listed[class_rank] = true;
            ranks->push_back(class_rank);
          }
    }
    return work;
  }

  Frontier expanded(Frontier work) const {
    const auto first_rank = [&](Vertex class_rank) {
      return class_rank < ranks_in_.size() ? ranks_in_[class_rank].front()
                                           : static_cast<Vertex>(class_rank_at_.size());
    };
    for (RootRange& range : work.roots) range = {first_rank(range.begin), first_rank(range.end)};
    for (Piece& piece : work.pieces)
      for (std::vector<Vertex>* ranks : {&piece.chosen, &piece.candidates})
        for (const Vertex class_rank : std::exchange(*ranks, {}))
          ranks->insert(ranks->end(), ranks_in_[class_rank].begin(), ranks_in_[class_rank].end());
    return work;
  }

  std::vector<Vertex> class_of_;
  Csr power_;
  std::vector<std::vector<Vertex>> members_;  // by class
  std::vector<Weight> weights_;
  WeightedSearch weighted_;
  std::vector<std::vector<Vertex>> ranks_in_;  // by a class's rank: those of its members, rising
  std::vector<Vertex> class_rank_at_;          // by a vertex's rank
};

}  // namespace lazymc
