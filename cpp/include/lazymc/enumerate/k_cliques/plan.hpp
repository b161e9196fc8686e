// What every search for k-cliques does first, and how its workers then get their tasks.
//
// The vertices that preprocessing leaves are ordered by degree for SDegree, and by peeling for the others. A
// task is a set of chosen vertices with their common later neighbours as candidates.
#pragma once

#include "lazymc/enumerate/common/dense_end.hpp"
#include "lazymc/enumerate/common/neighbourhoods.hpp"
#include "lazymc/enumerate/k_cliques/edge_tasks.hpp"
#include "lazymc/enumerate/k_cliques/options.hpp"
#include "lazymc/enumerate/k_cliques/preprocess.hpp"
#include "lazymc/search/trail.hpp"

namespace lazymc {

// One worker's share of a search.
struct KCliqueTasks {
  Trail& trail;
  const OrientedGraph& graph;
  const KCliqueOptions& options;
  const EdgeTasks* edges;  // if the frontier's roots are edges

  // Calls extend(candidates, root) for each task that has enough of them, with its chosen vertices on the
  // trail. `root` is the rank whose later neighbours they are, or no_vertex.
  void for_each(const std::function<void(std::span<const Vertex>, Vertex)>& extend) const {
    const auto visit = [&](std::span<const Vertex> candidates, Vertex root) {
      if (!options.prune || !options.sizes.exceed(trail.chosen.size() + candidates.size()))
        extend(candidates, root);
    };
    std::vector<Vertex> common;
    const auto on_root = [&](Vertex index) {
      edges != nullptr ? visit(edges->open(index, trail.chosen, common), no_vertex)
                       : visit(graph.later(index), index);
    };
    trail.work(Tasks{on_root, [&](const Piece& piece) { visit(piece.candidates, no_vertex); }});
  }
};

class KCliqueGraph {
 public:
  KCliqueGraph(GraphView graph, KCliqueOptions options) : graph_(graph), options_(options) {}

  GraphView view() const { return graph_; }
  const KCliqueOptions& options() const { return options_; }
  const OrientedGraph& oriented() const { return oriented_; }
  Cutter cutter() { return {oriented_, neighbourhoods_}; }

  // Pre-Core keeps the `floor`-core. Each complete component of that goes to `complete`, and not into the
  // order. Throws Stopped.
  Plan plan(Vertex floor, Control& control, const ComponentSink& complete) const {
    control.begin("ordering");
    if (!options_.pre_core) floor = 0;
    if (options_.algorithm == KCliqueAlgorithm::sdegree) return plan_by_degree(floor, control, complete);
    Cores cores = peel(graph_, floor, control);
    // The default knows a clique when it meets one, and is quicker without Pre-List.
    if (options_.pre_list && options_.algorithm != KCliqueAlgorithm::automatic)
      take_complete_components(cores, control, complete);
    const Vertex gathered = options_.pivots() ? dense_end(graph_, cores, 0.5, control) : 0;
    Frontier work = with_one_piece(cores.order.size(), gathered);
    return {std::move(cores.order), std::move(work)};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    oriented_ = OrientedGraph(graph_, order, control);
    if (options_.algorithm == KCliqueAlgorithm::sdegree || options_.edge_roots) oriented_.sort_rows(control);
    neighbourhoods_ = Neighbourhoods(oriented_, options_.pivots());
  }

  // As run_workers.
  Frontier run(Frontier work, Control& control, const std::function<void(const KCliqueTasks&)>& body) const {
    const auto run_on = [&](Frontier part, const EdgeTasks* edges) {
      return run_workers(std::move(part), control,
                         [&](Trail& trail) { body({trail, oriented_, options_, edges}); });
    };
    if (!options_.edge_roots || options_.sizes.least < 2) return run_on(std::move(work), nullptr);
    do {
      const EdgeTasks edges(oriented_, work.roots);
      edges.give_back(run_on({Frontier::all_roots(edges.size()).roots, std::move(work.pieces)}, &edges),
                      work);
    } while (!work.empty() && !control.should_stop());
    return work;
  }

 private:
  void take_complete_components(Cores& cores, const Cancellation& stop, const ComponentSink& complete) const {
    Buffer<Vertex> levels(graph_.size(), no_vertex);
    for (std::size_t at = 0; at < cores.order.size(); ++at) levels[cores.order[at]] = cores.coreness[at];
    pre_list(graph_, levels, complete, stop);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < cores.order.size(); ++at) {
      cores.order[kept] = cores.order[at];
      cores.coreness[kept] = cores.coreness[at];
      kept += levels[cores.order[at]] == no_vertex ? 0 : 1;
    }
    cores.order.resize(kept);
    cores.coreness.resize(kept);
  }

  // By rising degree among the vertices that are left, then by number.
  Plan plan_by_degree(Vertex floor, const Cancellation& stop, const ComponentSink& complete) const {
    Buffer<Vertex> degrees(graph_.size());
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) degrees[vertex] = graph_.degree(vertex);
    if (floor > 0) pre_core(graph_, floor, degrees, stop);
    if (options_.pre_list) pre_list(graph_, degrees, complete, stop);
    const Buffer<Vertex> left =
        pack<Vertex>(graph_.size(), [&](Vertex vertex) { return degrees[vertex] != no_vertex; });
    return {counting_sort<Vertex>(left, left.size(), [&](Vertex vertex) { return degrees[vertex]; }),
            Frontier::all_roots(left.size())};
  }

  GraphView graph_;
  KCliqueOptions options_;
  OrientedGraph oriented_;
  Neighbourhoods neighbourhoods_;
};

}  // namespace lazymc
