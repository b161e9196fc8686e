// Clique percolation (Palla, Derenyi, Farkas and Vicsek): two k-cliques that share k - 1 vertices are in one
// community.
//
// Spare twins are taken out first. Then there are two ways to the same answer, and neither holds the graph of
// overlaps. One sorts the faces, the (k - 1)-cliques, through a pivot tree of that depth. The other joins the
// maximal cliques, which is quicker where they are few and k is large.
#pragma once

#include <mutex>
#include <optional>

#include "lazymc/check/assert.hpp"
#include "lazymc/enumerate/communities/clique_cover.hpp"
#include "lazymc/enumerate/communities/face_percolation.hpp"
#include "lazymc/enumerate/maximal.hpp"

namespace lazymc {

// What is joined. The answer is the same.
enum class CommunityMethod { automatic, maximal_cliques, faces };

namespace detail {
// Nothing if the sizes of the maximal cliques add up to more than `budget`.
inline std::optional<Communities> join_maximal_cliques(GraphView graph, int k, std::uint64_t budget,
                                                       Control& control) {
  VertexSets cliques;
  std::mutex mutex;
  const bool complete =
      list_maximal_cliques(graph, {.sizes = {k}}, control, [&](std::span<const Vertex> order) {
        return [&, order](std::span<const Vertex> ranks) {
          const std::scoped_lock lock(mutex);
          if (cliques.volume() > budget) throw EnoughCliques();
          cliques.add(ranks, order.data());
        };
      });
  if (!complete) throw Stopped();
  if (cliques.volume() > budget) return {};
  return cliques.unions(CliqueCover(cliques).percolate(graph.size(), k, control), graph.size(), control);
}

inline Communities percolate(GraphView graph, int k, CommunityMethod method, Control& control) {
  std::optional<Communities> found;
  if (method == CommunityMethod::maximal_cliques) found = join_maximal_cliques(graph, k, UINT64_MAX, control);
  if (found) return std::move(*found);
  control.begin("ordering");
  const Buffer<Vertex> order = peel(graph, k - 1, control).order;
  FacePercolation faces(graph, order, k, control);
  // The faces are nearly always quicker. Where they take long, the maximal cliques get a share of that time.
  constexpr std::uint64_t steps_an_edge = 200;   // most graphs are done by then
  constexpr std::uint64_t steps_a_vertex = 200;  // a vertex of a maximal clique takes about a quarter of this
  constexpr std::uint64_t most_vertices = 1 << 24;  // take about 400 MB
  const auto try_maximal_cliques = [&](std::uint64_t steps) {
    if (method == CommunityMethod::automatic && steps / steps_a_vertex <= 4 * most_vertices)
      found = join_maximal_cliques(graph, k, std::min(steps / steps_a_vertex, most_vertices), control);
    return found.has_value();
  };
  return faces.run(steps_an_edge * graph.num_edges(), try_maximal_cliques) ? faces.communities(graph.size())
                                                                           : std::move(present(found));
}

// One of some non-adjacent twins stands for all, and so do k adjacent ones: a k-clique with another of them
// is linked to one with these in its place. The others then join the communities of their leader.
inline Communities percolate_without_twins(GraphView graph, int k, CommunityMethod method, Control& control) {
  const Twins twins = find_twins(graph, control);
  std::vector<Vertex> kept;
  std::vector<Vertex> seen(twins.leaders.size(), 0);
  std::vector<Vertex> next_spare(graph.size(), no_vertex);  // a list from each leader
  EdgeIndex spare_ends = 0;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const Vertex own = twins.class_of[vertex];
    if (seen[own]++ < (twins.adjacent[own] != 0 ? static_cast<Vertex>(k) : 1)) {
      kept.push_back(vertex);
    } else {
      next_spare[vertex] = std::exchange(next_spare[twins.leaders[own]], vertex);
      spare_ends += graph.degree(vertex);
    }
  }
  if (4 * spare_ends <= graph.num_edges()) return percolate(graph, k, method, control);
  Communities communities = percolate_without_twins(induced(graph, kept, control).view(), k, method, control);
  for (std::vector<Vertex>& community : communities)
    for (std::size_t at = community.size(); at-- > 0;)
      for (Vertex twin = community[at] = kept[community[at]]; (twin = next_spare[twin]) != no_vertex;)
        community.push_back(twin);
  return communities;
}
}  // namespace detail

// The vertices of each community of cliques of k >= 2 vertices, rising. The largest community comes first,
// and ties go by their vertices. Throws Stopped or TooLarge.
inline Communities find_communities(GraphView graph, int k, Control& control,
                                    CommunityMethod method = CommunityMethod::automatic) {
  Communities communities = detail::percolate_without_twins(graph, k, method, control);
  std::size_t unpolled = 0;
  const auto poll = [&](std::size_t steps) {
    unpolled += steps;
    if (unpolled < 1 << 16) return;
    unpolled = 0;
    control.throw_if_stopped();
  };
  for (std::vector<Vertex>& community : communities) {
    std::ranges::sort(community);
    poll(community.size());
  }
  std::ranges::sort(communities, [&](const auto& left, const auto& right) {
    poll(1);
    return left.size() != right.size() ? left.size() > right.size() : left < right;
  });
  return communities;
}

}  // namespace lazymc
