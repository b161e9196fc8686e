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

  DistanceVerifier(GraphView graph, Vertex distance, std::span<const Vertex> members)
      : graph_(graph), distance_(distance), members_(members), is_open_(graph.size(), 0) {
    for (const Vertex member : members)
      if (std::exchange(is_open_[member], 1) != 0) throw InternalError("the answer repeats a vertex");
    rim_ = smallest_rim();
    for (const Vertex member : members) is_open_[member] = 0;
    for (const Vertex member : rim_) is_open_[member] = 1;
  }

  // The search lists a ball from its centre on. Any other answer is likeliest to lie round its hubs.
  std::vector<Vertex> smallest_rim() const {
    const Cancellation never;
    BallFinder finder(graph_, never);
    const auto outside = [&](std::span<const Vertex> centre, Vertex radius) {
      finder.around(centre, radius);
      std::vector<Vertex> rim;
      std::ranges::copy_if(members_, std::back_inserter(rim), [&](Vertex one) { return !finder.holds(one); });
      return rim;
    };
    const std::vector<Vertex> listed = outside(centre_from(members_), distance_ / 2);
    if (listed.empty()) return {};
    // No path in a connected set of k + 1 vertices is longer than k.
    if (members_.size() - 1 <= distance_ && outside(members_.first(1), distance_).empty() &&
        finder.layer_ends().back() - 1 <= distance_)
      return {};
    std::vector<Vertex> hubs(members_.begin(), members_.end());
    std::ranges::sort(hubs, std::greater(), [&](Vertex member) { return graph_.degree(member); });
    const std::vector<Vertex> round_hubs = outside(centre_from(hubs), distance_ / 2);
    return round_hubs.size() < listed.size() ? round_hubs : listed;
  }

  // The first of these vertices or, where k is odd, a clique that starts with it.
  std::vector<Vertex> centre_from(std::span<const Vertex> vertices) const {
    constexpr std::size_t most_misses = 256;  // a clique seldom grows after so many vertices that do not fit
    std::vector<Vertex> centre{vertices[0]};
    for (std::size_t at = 1;
         distance_ % 2 == 1 && at < std::min(vertices.size(), centre.size() + most_misses); ++at)
      if (std::ranges::all_of(centre, [&](Vertex held) { return adjacent(graph_, held, vertices[at]); }))
        centre.push_back(vertices[at]);
    return centre;
  }

  // Searches from the vertices of the rim that are still open. False if it was stopped first.
  bool clear_rim(const Cancellation& stop) {
    std::erase_if(rim_, [&](Vertex vertex) { return is_open_[vertex] == 0; });
    if (rim_.empty()) return true;
    try {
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
  Buffer<std::uint8_t> is_open_;  // by vertex: whether it is a member that may yet be far from another
  std::vector<Vertex> rim_;
};

}  // namespace lazymc
