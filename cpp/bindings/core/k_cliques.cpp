#include "core/entry.hpp"
#include "lazymc/enumerate/communities.hpp"
#include "lazymc/enumerate/k_count.hpp"
#include "lazymc/enumerate/vertex_counts.hpp"
#include "lazymc/search/channel.hpp"

namespace lazymc::bindings {
namespace {

KCliqueOptions k_clique_options(const Record& arguments) {
  const std::string& name = arguments.text("algorithm");
  using enum KCliqueAlgorithm;
  return {.sizes = {static_cast<int>(arguments.integer("min_size")),
                    static_cast<int>(arguments.integer("max_size"))},
          .algorithm = name == "pivot"     ? pivot
                       : name == "bitcol"  ? bitcol
                       : name == "sdegree" ? sdegree
                                           : automatic,
          .pre_core = arguments.flag("pre_core"),
          .pre_list = arguments.flag("pre_list"),
          .simd = arguments.flag("simd"),
          .short_rows = arguments.flag("short_rows"),
          .edge_roots = arguments.flag("edge_roots")};
}

std::unique_ptr<Engine> k_clique_count_engine(GraphView graph, const Record& arguments) {
  const auto report = [](const KCliqueCount& search) {
    std::vector<std::uint64_t> leaves;
    search.tally().for_each([&](Tally::Term term) {
      for (const std::uint64_t value :
           std::array<std::uint64_t, 4>{term.held, term.pivots, term.limb, term.digit})
        leaves.push_back(value);
    });
    Record record;
    record.set("leaves", std::move(leaves));
    return record;
  };
  return make_engine<KCliqueCount>(report, graph, k_clique_options(arguments));
}

bool produce_k_cliques(GraphView graph, const Record& arguments, Control& control, Channel& channel) {
  return list_k_cliques(
      graph, k_clique_options(arguments), control, [&](const Vertex* names, auto enumerate) {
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

Record k_clique_counts_by_vertex(GraphView graph, const Record& arguments, Control& control) {
  VertexCounts counts(graph, static_cast<int>(arguments.integer("k")), control);
  std::vector<std::uint64_t> high;
  for (const auto& [vertex, count] : counts.high())
    for (std::size_t limb = 0; limb < count.digits().size(); ++limb)
      for (const std::uint64_t value : std::array<std::uint64_t, 3>{vertex, limb, count.digits()[limb]})
        high.push_back(value);
  Record record;
  record.set("low", std::move(counts.low())).set("high", std::move(high));
  return record;
}

// With a budget it works from the maximal cliques, and gives an empty record if they exceed it.
Record k_clique_communities(GraphView graph, const Record& arguments, Control& control) {
  const int k = static_cast<int>(arguments.integer("k"));
  const std::size_t budget = arguments.integer("budget");
  const std::optional<Communities> communities =
      budget > 0 ? communities_from_maximal_cliques(graph, k, budget, control)
                 : communities_from_faces(graph, k, control);
  Record record;
  if (!communities) return record;
  std::vector<Vertex> members;
  std::vector<std::uint64_t> starts = {0};
  for (const std::vector<Vertex>& community : *communities) {
    members.insert(members.end(), community.begin(), community.end());
    starts.push_back(members.size());
  }
  record.set("members", std::move(members)).set("starts", std::move(starts));
  return record;
}

const Entry k_clique_community_entry("k_clique_communities", &k_clique_communities);
const Entry k_clique_count_entry("count_k_cliques", &k_clique_count_engine);
const Entry k_clique_list_entry("k_cliques", &produce_k_cliques);
const Entry k_clique_vertex_entry("k_clique_counts_by_vertex", &k_clique_counts_by_vertex);

}  // namespace
}  // namespace lazymc::bindings
