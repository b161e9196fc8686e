// The front door's questions about a largest clique.
#pragma once

#include <stdexcept>

#include "lazymc/front/ask.hpp"
#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/distance.hpp"
#include "lazymc/maximum/distance/verify.hpp"
#include "lazymc/maximum/lazymc.hpp"
#include "lazymc/maximum/mcsa.hpp"
#include "lazymc/maximum/pattabiraman.hpp"

namespace lazymc {

enum class MaximumAlgorithm { lazymc, mcsa, pattabiraman, carraghan_pardalos };
constexpr std::string_view names_of(MaximumAlgorithm /*unused*/) {
  return "lazymc, mcsa, pattabiraman, carraghan-pardalos";
}

struct MaxClique {
  MaximumAlgorithm algorithm = MaximumAlgorithm::lazymc;
  Options switches{};                // of LazyMC
  std::vector<Vertex> initial{};     // a clique to start from
  std::int64_t stop_at = INT64_MAX;  // a size that is enough
  LAZYMC_FIELDS(algorithm, switches, initial, stop_at)
};

inline std::unique_ptr<Engine<CliqueResult>> start(GraphView graph, const MaxClique& request) {
  const auto is_outside = [&](Vertex vertex) { return vertex >= graph.size(); };
  if (std::ranges::any_of(request.initial, is_outside) || !is_clique(graph, request.initial))
    throw std::invalid_argument("the initial vertices are not a clique");
  using enum MaximumAlgorithm;
  auto engine = request.algorithm == lazymc ? make_engine<LazyMc>(graph, request.switches)
                : request.algorithm == mcsa
                    ? make_engine<Mcsa>(graph, Vertex{1}, false)
                    : make_engine<Pattabiraman>(graph, request.algorithm == pattabiraman);
  Control unwatched;
  engine->incumbent()->offer(std::ssize(request.initial), request.initial, unwatched);
  engine->incumbent()->stop_at(request.stop_at);
  engine->verify = [=](CliqueResult& answer, const Cancellation&) { verify_clique(graph, {}, answer); };
  return engine;
}

// A largest clique or, if the search is stopped, the best so far.
inline CliqueResult max_clique(GraphView graph, const MaxClique& request = {}, const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

struct MaxDistanceClique {
  Vertex distance = 2;
  bool mcsa = false;  // search as McCreesh and Prosser do; of the switches only `domination` then counts
  Options switches{};
  double room = 1e9;  // the most bytes that the whole power graph may take
  LAZYMC_FIELDS(distance, mcsa, switches, room)
};

inline std::unique_ptr<Engine<CliqueResult>> start(GraphView graph, const MaxDistanceClique& request) {
  if (request.distance == 0) throw std::invalid_argument("the distance must be at least 1");
  // No path is as long as the graph, so such a distance asks for the largest component, by any algorithm.
  auto engine =
      request.mcsa && request.distance < graph.size()
          ? make_engine<Mcsa>(graph, Vertex{request.distance}, bool{request.switches.dense.domination})
          : make_engine<DistanceSearch>(graph, request.distance, request.switches, request.room);
  engine->verify = [graph, distance = request.distance](CliqueResult& answer, const Cancellation& stop) {
    DistanceVerifier::verify(graph, distance, answer, stop);
  };
  return engine;
}

// A largest set of vertices that are pairwise within the distance.
inline CliqueResult max_distance_clique(GraphView graph, const MaxDistanceClique& request,
                                        const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

enum class Heuristic { automatic, degree, coreness, pattabiraman };
constexpr std::string_view names_of(Heuristic /*unused*/) { return "auto, degree, coreness, pattabiraman"; }

struct HeuristicClique {
  Heuristic method = Heuristic::automatic;
  LAZYMC_FIELDS(method)
};

namespace detail {
inline CliqueResult run_heuristic(GraphView graph, const HeuristicClique& request, Control& control) {
  if (request.method == Heuristic::pattabiraman) {
    Pattabiraman search(graph, true);
    search.search_heuristically(control);
    return answer_of(search);
  }
  Options options = request.method == Heuristic::automatic ? Options() : Options::paper();
  options.prepopulate = Prepopulate::none;
  if (request.method == Heuristic::coreness) options.top_k = 0;
  LazyMc search(graph, options);
  constexpr std::size_t moves = 20000;  // of local search: a few milliseconds' worth
  try {
    if (request.method == Heuristic::coreness) {
      search.adopt(search.plan(control).order, control);
    } else {
      search.search_by_degree(control);
      if (request.method == Heuristic::automatic)
        search_core_end(graph, search.decompose(control), moves, search.incumbent(), control);
    }
  } catch (const Stopped&) {
    return answer_of(search);
  }
  return answer_of(search);
}
}  // namespace detail

inline CliqueResult compute(GraphView graph, const HeuristicClique& request, Control& control) {
  CliqueResult answer = detail::run_heuristic(graph, request, control);
  verify_clique(graph, {}, answer);
  return answer;
}

// A large clique, quickly. It is optimal only if it happens to meet the upper bound.
inline CliqueResult heuristic_clique(GraphView graph, const HeuristicClique& request = {},
                                     const Limits& limits = {}) {
  return ask(graph, request, limits).value_or(CliqueResult());
}

}  // namespace lazymc
