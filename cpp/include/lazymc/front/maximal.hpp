// The front door's questions about maximal cliques.
#pragma once

#include "lazymc/enumerate/maximal.hpp"
#include "lazymc/front/ask.hpp"

namespace lazymc {

enum class MaximalAlgorithm { automatic, greedybb, greedybb_tx, greedybb_nx, tomita };
constexpr std::string_view names_of(MaximalAlgorithm /*unused*/) {
  return "auto, greedybb, greedybb-tx, greedybb-nx, tomita";
}

struct MaximalCliques {
  std::int64_t min_size = 1;
  std::int64_t max_size = SizeWindow::unbounded;
  MaximalAlgorithm algorithm = MaximalAlgorithm::automatic;
  LAZYMC_FIELDS(min_size, max_size, algorithm)

  MaximalOptions options() const {
    using enum PivotRule;
    constexpr std::optional<PivotRule> rules[] = {std::nullopt, greedybb, greedybb_tx, greedybb_nx, tomita};
    return {{min_size, std::min(max_size, SizeWindow::unbounded)}, rules[std::to_underlying(algorithm)]};
  }
};

inline bool produce(GraphView graph, const MaximalCliques& request, Control& control, Channel& channel) {
  // With no vertex left to add, the channel's prefix is itself a maximal clique.
  if (graph.size() == 0 && request.options().sizes.holds(0)) return Channel::Sink(channel)({});
  return list_maximal_cliques(graph, request.options(), control, [&](std::span<const Vertex> order) {
    return Channel::Sink(channel, order.data());
  });
}

inline std::unique_ptr<Engine<CountResult>> start(GraphView graph, const MaximalCliques& request) {
  return make_engine<MaximalSearch>(graph, request.options());
}

inline bool maximal_cliques(GraphView graph, const MaximalCliques& request, const CliqueCallback& take,
                            const Limits& limits = {}) {
  return list(graph, request, take, limits);
}

inline std::optional<CountResult> count_maximal_cliques(GraphView graph, const MaximalCliques& request = {},
                                                        const Limits& limits = {}) {
  return ask(graph, request, limits);
}

}  // namespace lazymc
