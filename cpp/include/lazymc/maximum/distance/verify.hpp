// Checks that the vertices of an answer are pairwise within a distance k, on the graph as it was given.
//
// Those within k / 2 of one centre are within k of each other, and that is most or all of a typical answer.
// Each of the others, the rim, needs a breadth-first search, but twins share one.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/graph/power.hpp"
#include "lazymc/maximum/common/verify.hpp"
#include "lazymc/structure/twins.hpp"

namespace lazymc {

class DistanceVerifier {
 public:
  // A large rim can take seconds. So once `stop` has fired, the check goes on only for a moment, and then
  // takes out of the answer the vertices that it has not reached. Throws InternalError.
  static void verify(GraphView graph, Vertex distance, CliqueResult& answer, const Cancellation& stop) {
    if (distance == 1 || answer.vertices.size() < 2) return verify_clique(graph, {}, answer);
    verify_value(graph, {}, answer);
    DistanceVerifier verifier(graph, distance, answer.vertices);
    if (verifier.clear_rim(stop)) return;
    Cancellation grace;
    grace.set_time_limit(grace_seconds);
    if (verifier.clear_rim(grace)) return;
    std::erase_if(answer.vertices, [&](Vertex vertex) { return verifier.is_open_[vertex] != 0; });
    answer.value = std::ssize(answer.vertices);
  }

 private:
  static constexpr double grace_seconds = 0.25;
  static constexpr std::size_t most_hubs =
      256;  // a clique seldom grows after so many vertices that do not fit

  DistanceVerifier(GraphView graph, Vertex distance, std::span<const Vertex> members)
      : graph_(graph), distance_(distance), members_(members), is_member_(graph.size(), false) {
    for (const Vertex member : members) {
      if (is_member_[member]) throw InternalError("the answer repeats a vertex");
      is_member_[member] = true;
    }
    set_rim(first_rim());
  }

  void set_rim(std::vector<Vertex> rim) {
    rim_ = std::move(rim);
    is_open_.assign(rim_.empty() ? 0 : graph_.size(), 0);
    for (const Vertex member : rim_) is_open_[member] = 1;
  }

  // The search lists a ball from its centre on. Any other answer is likeliest to lie round its hubs.
  std::vector<Vertex> first_rim() const {
    const std::vector<Vertex> listed = outside(centre_from(members_));
    if (listed.empty() || lie_in_small_component()) return {};
    std::vector<Vertex> hubs(std::min(members_.size(), most_hubs));
    const auto degree = [&](Vertex member) { return graph_.degree(member); };
    std::ranges::partial_sort_copy(members_, hubs, std::greater(), degree, degree);
    const std::vector<Vertex> round_hubs = outside(centre_from(hubs));
    return round_hubs.size() < listed.size() ? round_hubs : listed;
  }

  // The first of these vertices or, where k is odd, a clique of it and others that follow soon.
  std::vector<Vertex> centre_from(std::span<const Vertex> vertices) const {
    std::vector<Vertex> centre{vertices[0]};
    for (std::size_t at = 1; distance_ % 2 == 1 && at < std::min(vertices.size(), centre.size() + most_hubs);
         ++at)
      if (adjacent_to_all(graph_, vertices[at], centre))
        centre.insert(std::ranges::lower_bound(centre, vertices[at]), vertices[at]);
    return centre;
  }

  // The members that are not shown to be within k / 2 of the centre. Where a layer has many edges, it is
  // quicker for each member to look for one neighbour in it (Beamer, Asanović and Patterson 2012).
  std::vector<Vertex> outside(std::vector<Vertex> layer) const {
    std::vector<bool> is_reached(graph_.size(), false);
    std::vector<Vertex> left(members_.begin(), members_.end()), next;
    const auto was_reached = [&](Vertex vertex) { return bool{is_reached[vertex]}; };
    EdgeIndex ends_left = 0;
    for (const Vertex member : members_) ends_left += graph_.degree(member);
    for (Vertex depth = 0; !layer.empty(); ++depth, layer.swap(next)) {
      EdgeIndex ends = 0;
      for (const Vertex vertex : layer) {
        is_reached[vertex] = true;
        ends += graph_.degree(vertex);
        ends_left -= is_member_[vertex] ? graph_.degree(vertex) : 0;
      }
      if (depth == distance_ / 2 || ends_left == 0) break;
      next.clear();
      if (ends_left < 4 * ends) {
        std::erase_if(left, was_reached);
        for (const Vertex member : left)
          if (std::ranges::any_of(graph_.neighbours(member), was_reached)) next.push_back(member);
        continue;
      }
      for (const Vertex vertex : layer)
        for (const Vertex other : graph_.neighbours(vertex))
          if (!is_reached[other]) is_reached[other] = true, next.push_back(other);
    }
    std::erase_if(left, was_reached);
    return left;
  }

  // No path in a connected set of k + 1 vertices is longer than k.
  bool lie_in_small_component() const {
    if (members_.size() - 1 > distance_) return false;
    const Cancellation never;
    BallFinder finder(graph_, never);
    return finder.around(members_.first(1), distance_).size() - 1 <= distance_ &&
           std::ranges::all_of(members_, [&](Vertex member) { return finder.holds(member); });
  }

  // In a long graph the rim's searches have many rounds, and a few plain ones are cheap beside them. Each
  // starts from a member far from the last centre, and the next centre is the one nearest to all those.
  void seek_better_centre(const Cancellation& stop) {
    constexpr std::size_t long_distance = 5, most_tries = 6, rounds_worth_a_try = 32;
    const auto pays = [&] {
      return distance_ >= long_distance &&
             rim_.size() * distance_ >= rounds_worth_a_try * BitBallFinder::width;
    };
    if (!pays()) return;
    BallFinder finder(graph_, stop);
    Buffer<Vertex> reach(graph_.size(), 0);  // by vertex: its greatest distance to those members
    for (Vertex tries = 0, centre = members_[0]; tries < most_tries && pays(); ++tries) {
      const auto near = finder.around({&centre, 1}, distance_) | std::views::reverse;
      const Vertex start =
          *std::ranges::find_if(near, [&](Vertex vertex) { return bool{is_member_[vertex]}; });
      const std::span<const Vertex> ball = finder.around({&start, 1}, distance_);
      for (Vertex place = 0, depth = 0; place < ball.size(); ++place) {
        if (place == finder.layer_ends()[depth]) ++depth;
        reach[ball[place]] = std::max(reach[ball[place]], depth);
      }
      const auto by_reach = [&](Vertex vertex) { return reach[vertex]; };
      centre = std::ranges::min(members_, {}, by_reach);
      std::vector<Vertex> middle{centre};
      if (distance_ % 2 == 1 && graph_.degree(centre) > 0)
        middle.push_back(std::ranges::min(graph_.neighbours(centre), {}, by_reach));
      if (std::vector<Vertex> rim = outside(middle); rim.size() < rim_.size()) set_rim(std::move(rim));
    }
  }

  // Searches from the vertices of the rim that are still open. False if it was stopped first.
  bool clear_rim(const Cancellation& stop) {
    std::erase_if(rim_, [&](Vertex vertex) { return is_open_[vertex] == 0; });
    if (rim_.empty()) return true;
    try {
      seek_better_centre(stop);
      const Twins twins = find_twins_among(graph_, rim_, stop);
      std::vector<Vertex> sources;
      sources.reserve(twins.leaders.size());
      for (const Vertex place : twins.leaders) sources.push_back(rim_[place]);
      for_each_source_block(graph_, distance_, sources, stop, [&](std::size_t first, const auto& finder) {
        const std::size_t count = std::min(BitBallFinder::width, sources.size() - first);
        for (const Vertex member : members_) {
          const Word* const reached = finder.sources_near(member);
          if (count_common(reached, reached, BitBallFinder::words) != count)
            throw InternalError("two vertices of the answer are too far apart");
        }
        for (const Vertex source : std::span(sources).subspan(first, count)) is_open_[source] = 0;
      });
      return true;
    } catch (const Stopped&) {
      return false;
    }
  }

  GraphView graph_;
  Vertex distance_;
  std::span<const Vertex> members_;
  std::vector<bool> is_member_;
  Buffer<std::uint8_t> is_open_;  // by vertex: whether it is a member that may yet be far from another
  std::vector<Vertex> rim_;
};

}  // namespace lazymc
