#include "lazymc/front/k_cliques.hpp"

#include "core/entry.hpp"

namespace lazymc::bindings {

const Offer<KCliqueOptions> offer_k_cliques("KCliques");
const Offer<CountsByVertex> offer_counts_by_vertex("CountsByVertex");
const Offer<Percolation> offer_percolation("Percolation");

}  // namespace lazymc::bindings
