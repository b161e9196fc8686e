#include "lazymc/front/maximum.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<MaxClique> offer_max_clique("MaxClique");
const Offer<MaxDistanceClique> offer_max_distance_clique("MaxDistanceClique");
const Offer<HeuristicClique> offer_heuristic_clique("HeuristicClique");
const Sample default_switches("default switches", [] { return to_record(Options()); });
const Sample paper_switches("paper switches", [] { return to_record(Options::paper()); });

}  // namespace lazymc::bindings
