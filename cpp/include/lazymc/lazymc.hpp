// The front door: one function for each question. Each takes a graph, a request and optional Limits.
//
// A maximum search that is stopped returns its best with an upper bound. A count returns nothing, so that a
// part is never taken for the whole, and a listing returns false. Work that cannot fit throws std::bad_alloc.
// Including only the header of one question compiles faster.
#pragma once

#include "lazymc/front/all_maximum.hpp"  // all_max_cliques, clique_numbers, core_numbers
#include "lazymc/front/independent.hpp"  // max_independent_set
#include "lazymc/front/k_cliques.hpp"  // count_cliques, k_cliques, k_clique_counts_by_vertex, ..._communities
#include "lazymc/front/maximal.hpp"    // maximal_cliques, count_maximal_cliques
#include "lazymc/front/maximum.hpp"    // max_clique, max_distance_clique, heuristic_clique
#include "lazymc/front/weighted.hpp"   // max_weight_clique
#include "lazymc/graph/builder.hpp"    // build_graph
