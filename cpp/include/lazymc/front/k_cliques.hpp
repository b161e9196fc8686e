// The front door's questions about the cliques of a given size, and their communities.
#pragma once

#include <stdexcept>

#include "lazymc/enumerate/communities.hpp"
#include "lazymc/enumerate/k_count.hpp"
#include "lazymc/enumerate/vertex_counts.hpp"
#include "lazymc/front/ask.hpp"

namespace lazymc {

constexpr std::string_view names_of(KCliqueAlgorithm /*unused*/) { return "auto, pivot, bitcol, sdegree"; }
constexpr std::string_view names_of(CommunityMethod /*unused*/) { return "auto, maximal cliques, faces"; }

template <class Visit>
void for_each_field(KCliqueOptions& request, Visit visit) {
  visit_named("min_size, max_size, algorithm, pre_core, pre_list, simd, shortcuts, edge_roots, prune", visit,
              request.sizes.least, request.sizes.most, request.algorithm, request.pre_core, request.pre_list,
              request.simd, request.shortcuts, request.edge_roots, request.prune);
}

namespace detail {
inline void require_sizes(bool are_valid) {
  if (!are_valid) throw std::invalid_argument("this question or algorithm does not take such clique sizes");
}
}  // namespace detail

inline std::unique_ptr<Engine<CountResult>> start(GraphView graph, const KCliqueOptions& request) {
  const auto [least, most] = request.sizes;
  detail::require_sizes(least >= 1 && (least == most || (least < most && request.pivots())));
  return make_engine<KCliqueCount>(graph, request);
}

// The number of cliques of each size in a range, as in count_cliques(graph, {.sizes = {3, 5}}).
inline std::optional<CountResult> count_cliques(GraphView graph, const KCliqueOptions& request,
                                                const Limits& limits = {}) {
  return ask(graph, request, limits);
}

inline bool produce(GraphView graph, const KCliqueOptions& request, Control& control, Channel& channel) {
  detail::require_sizes(request.sizes.least >= 1 && request.sizes.least == request.sizes.most);
  return list_k_cliques(graph, request, control, [&](const Vertex* names, auto enumerate) {
    Channel::Sink sink(channel);
    enumerate([&sink, names](std::span<const Vertex> stem, std::span<const Vertex> ends) {
      for (const Vertex end : ends) {
        Vertex* out = sink.reserve(stem.size() + 1);
        for (const Vertex vertex : stem) *out++ = names[vertex];
        *out = names[end];
        sink.commit();
      }
    });
  });
}

// The cliques of one size, as in k_cliques(graph, {.sizes = {4, 4}}, take).
inline bool k_cliques(GraphView graph, const KCliqueOptions& request, const CliqueCallback& take,
                      const Limits& limits = {}) {
  return list(graph, request, take, limits);
}

struct CountsByVertex {
  int k = 3;
  LAZYMC_FIELDS(k)
};

struct VertexCountResult {
  std::vector<Natural> by_vertex;
  LAZYMC_FIELDS(by_vertex)
};

inline VertexCountResult compute(GraphView graph, const CountsByVertex& request, Control& control) {
  detail::require_sizes(request.k >= 1);
  return {count_by_vertex(graph, request.k, control)};
}

inline std::optional<VertexCountResult> k_clique_counts_by_vertex(GraphView graph,
                                                                  const CountsByVertex& request,
                                                                  const Limits& limits = {}) {
  return ask(graph, request, limits);
}

struct Percolation {
  int k = 3;
  CommunityMethod method = CommunityMethod::automatic;
  LAZYMC_FIELDS(k, method)
};

struct CommunityResult {
  Communities communities;
  LAZYMC_FIELDS(communities)
};

inline CommunityResult compute(GraphView graph, const Percolation& request, Control& control) {
  detail::require_sizes(request.k >= 2);
  return {find_communities(graph, request.k, control, request.method)};
}

inline std::optional<CommunityResult> k_clique_communities(GraphView graph, const Percolation& request,
                                                           const Limits& limits = {}) {
  return ask(graph, request, limits);
}

}  // namespace lazymc
