// Clique percolation (Palla, Derenyi, Farkas and Vicsek): two k-cliques that share k - 1 vertices are in one
// community. There are two ways to the same answer, and neither holds the graph of overlaps.
#pragma once

#include <optional>

#include "lazymc/enumerate/communities/clique_cover.hpp"
#include "lazymc/enumerate/communities/face_sets.hpp"
#include "lazymc/enumerate/k_count.hpp"
#include "lazymc/enumerate/maximal.hpp"

namespace lazymc {

// The vertices of each community, rising. The largest community comes first, and ties go by their vertices.
using Communities = std::vector<std::vector<Vertex>>;

namespace detail {
// Clique c has the vertices clique(c), and is in the community that clique leaders[c] names.
template <class Clique>
Communities gather_communities(Vertex num_vertices, std::span<const Vertex> leaders, Clique clique,
                               const Cancellation& stop) {
  Buffer<Vertex> cliques(leaders.size());
  std::iota(cliques.begin(), cliques.end(), 0);
  cliques = counting_sort<Vertex>(cliques, cliques.size(), [&](Vertex index) { return leaders[index]; });
  Communities communities;
  Buffer<Vertex> last_in(num_vertices, no_vertex);
  for (std::size_t at = 0; at < cliques.size(); ++at) {
    if (at % 4096 == 0) stop.throw_if_stopped();
    const Vertex leader = leaders[cliques[at]];
    if (at == 0 || leader != leaders[cliques[at - 1]]) communities.emplace_back();
    for (const Vertex vertex : clique(cliques[at]))
      if (std::exchange(last_in[vertex], leader) != leader) communities.back().push_back(vertex);
  }
  for (std::vector<Vertex>& community : communities) std::ranges::sort(community);
  std::ranges::sort(communities, [](const auto& left, const auto& right) {
    return left.size() != right.size() ? left.size() > right.size() : left < right;
  });
  return communities;
}
}  // namespace detail

// Joins the maximal cliques of at least k >= 2 vertices. If their sizes add up to more than `budget`, it
// gives nothing. Throws Stopped.
inline std::optional<Communities> communities_from_maximal_cliques(GraphView graph, int k, std::size_t budget,
                                                                   Control& control) {
  CliqueCover cover;
  std::mutex mutex;
  const bool complete =
      list_maximal_cliques(graph, {.sizes = {k}}, control, [&](std::span<const Vertex> order) {
        return [&, order](std::span<const Vertex> ranks) {
          const std::scoped_lock lock(mutex);
          if (cover.volume() > budget) throw EnoughCliques();
          cover.add(ranks, order.data());
        };
      });
  if (cover.volume() > budget) return std::nullopt;
  if (!complete) throw Stopped();
  return detail::gather_communities(
      graph.size(), cover.percolate(graph.size(), k, control),
      [&](Vertex index) { return cover.clique(index); }, control);
}

// Joins the (k - 1)-cliques within each k-clique, for k >= 2. Throws Stopped.
inline Communities communities_from_faces(GraphView graph, int k, Control& control) {
  FaceSets faces(k - 1, control);
  const WorkerCount alone(1);  // the table takes nearly all of the time, and only one worker can use it
  const bool complete =
      list_k_cliques(graph, {.sizes = {k, k}}, control, [&](const Vertex* names, auto enumerate) {
        enumerate([&](std::span<const Vertex> stem, std::span<const Vertex> ends) {
          faces.join(stem, ends, names);
        });
      });
  if (!complete) throw Stopped();
  return detail::gather_communities(
      graph.size(), faces.leaders(), [&](Vertex index) { return faces.face(index); }, control);
}

// What is joined. The answer is the same.
enum class CommunityMethod { automatic, maximal_cliques, faces };

// The communities of the cliques of k >= 2 vertices. Throws Stopped or TooLarge.
inline Communities find_communities(GraphView graph, int k, Control& control,
                                    CommunityMethod method = CommunityMethod::automatic) {
  constexpr std::uint64_t ample = 1 << 24;  // vertices of maximal cliques that may be held in any case
  constexpr std::uint64_t boundless = std::uint64_t{1} << 62;
  if (method == CommunityMethod::faces) return communities_from_faces(graph, k, control);
  std::uint64_t budget = boundless;
  if (method == CommunityMethod::automatic) {
    KCliqueCount search(graph, {.sizes = {k - 1, k}});
    if (!run_to_end(search, control)) throw Stopped();
    std::vector<Natural> counts = search.counts(control);
    if (std::ssize(counts) <= k || counts[k] == 0) return {};
    // Joining faces takes k steps for each k-clique, and about k words for each face. The maximal cliques are
    // tried first, and given up once they would take more of either.
    budget = std::min<Natural>({counts[k] *= k, std::max<Natural>(counts[k - 1] *= k, ample), boundless})
                 .digits()[0];
  }
  std::optional<Communities> found = communities_from_maximal_cliques(graph, k, budget, control);
  return found ? std::move(*found) : communities_from_faces(graph, k, control);
}

}  // namespace lazymc
