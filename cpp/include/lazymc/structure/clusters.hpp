// Groups vertices into clusters with many conflicts inside and few between, by the Louvain method (Blondel,
// Guillaume, Lambiotte and Lefebvre 2008): move each vertex to the cluster that gains most modularity, merge
// each cluster into one vertex, and repeat. Any grouping gives a valid bound, so floating point does no harm.
#pragma once

#include <numeric>
#include <vector>

#include "lazymc/structure/conflicts.hpp"

namespace lazymc {

namespace detail {
struct Link {
  Vertex to;
  double strength;
};
using Links = std::vector<std::vector<Link>>;

// Sums the strength of links by the cluster at their far end.
class LinkSums {
 public:
  explicit LinkSums(std::size_t size) : sums_(size, 0) {}

  void add(std::span<const Link> links, std::span<const Vertex> cluster_of, Vertex except) {
    for (const Link& link : links) {
      if (link.to == except) continue;
      if (sums_[cluster_of[link.to]] == 0) met_.push_back(cluster_of[link.to]);
      sums_[cluster_of[link.to]] += link.strength;
    }
  }

  double to(Vertex cluster) const { return sums_[cluster]; }

  // Calls visit(link to a cluster) for each sum, and forgets them.
  template <class Visit>
  void drain(Visit visit) {
    for (const Vertex cluster : met_) visit(Link{cluster, std::exchange(sums_[cluster], 0)});
    met_.clear();
  }

 private:
  std::vector<double> sums_;
  std::vector<Vertex> met_;
};

// Moves vertices between clusters for as long as that gains modularity.
inline void move_vertices(const Links& links, std::vector<Vertex>& cluster_of, Work& work) {
  constexpr int most_sweeps = 8;  // later ones move next to nothing
  std::vector<double> degrees(links.size(), 0), volumes(links.size(), 0);
  for (Vertex vertex = 0; vertex < links.size(); ++vertex) {
    for (const Link& link : links[vertex]) degrees[vertex] += link.strength;
    volumes[cluster_of[vertex]] += degrees[vertex];
  }
  const double total = std::accumulate(degrees.begin(), degrees.end(), 1e-9);
  LinkSums sums(links.size());
  bool moved = true;
  for (int sweep = 0; sweep < most_sweeps && std::exchange(moved, false); ++sweep)
    for (Vertex vertex = 0; vertex < links.size(); ++vertex) {
      Vertex& own = cluster_of[vertex];
      volumes[own] -= degrees[vertex];
      sums.add(links[vertex], cluster_of, vertex);
      const auto gain = [&](Link link) {
        return link.strength - (degrees[vertex] * volumes[link.to] / total);
      };
      double best = gain({own, sums.to(own)}) + 1e-9;
      sums.drain([&](Link link) {
        if (gain(link) <= best) return;
        best = gain(link);
        own = link.to;
        moved = true;
      });
      volumes[own] += degrees[vertex];
      work += 20 + (4 * links[vertex].size());
    }
}

// Lists the clusters that have members, and numbers them in that order.
inline std::vector<std::vector<Vertex>> gather_clusters(std::vector<Vertex>& cluster_of) {
  std::vector<std::vector<Vertex>> clusters;
  std::vector<Vertex> numbers(cluster_of.size(), no_vertex);
  for (Vertex vertex = 0; vertex < cluster_of.size(); ++vertex) {
    Vertex& number = numbers[cluster_of[vertex]];
    if (number == no_vertex) {
      number = static_cast<Vertex>(clusters.size());
      clusters.emplace_back();
    }
    clusters[cluster_of[vertex] = number].push_back(vertex);
  }
  return clusters;
}

inline std::vector<Vertex> louvain(const Links& links, Work& work) {
  std::vector<Vertex> cluster_of(links.size());
  std::iota(cluster_of.begin(), cluster_of.end(), 0);
  move_vertices(links, cluster_of, work);
  const std::vector<std::vector<Vertex>> clusters = gather_clusters(cluster_of);
  if (clusters.size() == links.size()) return cluster_of;
  Links merged(clusters.size());
  LinkSums sums(clusters.size());
  for (Vertex cluster = 0; cluster < clusters.size(); ++cluster) {
    for (const Vertex member : clusters[cluster]) sums.add(links[member], cluster_of, no_vertex);
    sums.drain([&](Link link) { merged[cluster].push_back(link); });
  }
  const std::vector<Vertex> above = louvain(merged, work);
  for (Vertex& cluster : cluster_of) cluster = above[cluster];
  // A vertex that was merged into the wrong cluster early can leave it now.
  move_vertices(links, cluster_of, work);
  return cluster_of;
}
}  // namespace detail

// A conflict counts for more the more conflicts its two ends share, which tells the inside of a block from
// the stray conflicts between blocks.
inline std::vector<std::vector<Vertex>> conflict_clusters(const ConflictGraph& graph, Work& work) {
  detail::Links links(graph.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const Word* const row = graph.conflicts.row(vertex);
    for_each_bit(row, graph.words(), [&](Vertex other) {
      links[vertex].push_back({other, 1.0 + count_common(row, graph.conflicts.row(other), graph.words())});
    });
  }
  work += graph.conflict_ends * (8 + graph.words());
  std::vector<Vertex> cluster_of = detail::louvain(links, work);
  return detail::gather_clusters(cluster_of);
}

// The share of the conflicts that lie inside clusters, less the share that chance would put there.
inline double modularity(const ConflictGraph& graph, std::span<const Subset> clusters) {
  const auto all = static_cast<double>(graph.conflict_ends);
  double sum = 0;
  for (const Subset& cluster : clusters) {
    double inside = 0;
    double ends = 0;
    cluster.for_each([&](Vertex vertex) {
      const Word* const row = graph.conflicts.row(vertex);
      inside += cluster.count_in(row);
      ends += count_common(row, row, graph.words());
    });
    sum += (inside / all) - (ends / all * ends / all);
  }
  return sum;
}

}  // namespace lazymc
