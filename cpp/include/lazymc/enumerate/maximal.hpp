// Counts or lists the maximal cliques of a graph.
#pragma once

#include <mutex>
#include <numeric>
#include <optional>

#include "lazymc/enumerate/maximal/greedybb.hpp"
#include "lazymc/enumerate/maximal/roots.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/sets/natural.hpp"

namespace lazymc {

struct MaximalOptions {
  SizeWindow sizes{};
  std::optional<PivotRule> reference{};  // search as published, in place of the default
};

// A sink throws this to end a listing early and leave the control as it is.
struct EnoughCliques : std::exception {};

// Follows search/frontier.hpp.
class MaximalSearch {
 public:
  MaximalSearch(GraphView graph, MaximalOptions options) : ranked_{graph}, options_(options) {}

  Plan plan(Control& control) {
    control.begin("order");
    const GraphView graph = ranked_.graph;
    Buffer<Vertex> order;
    if (options_.reference) {
      order = top_level_branches_first(graph, published_order(control));
    } else if (options_.sizes.least <= graph.size()) {
      // A clique of k vertices lies in the (k - 1)-core, and so does any vertex that extends it.
      order = peel(graph, static_cast<Vertex>(std::max<std::int64_t>(options_.sizes.least - 1, 0)), control)
                  .order;
    }
    Frontier work = Frontier::all_roots(order.size());
    return {std::move(order), std::move(work)};
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    ranked_.order.assign(order.begin(), order.end());
    ranked_.oriented = OrientedGraph(ranked_.graph, order, control);
    ranked_.whole = {};
    arena_ = {};
    std::vector<Vertex> ranks;
    if (options_.reference) {
      for (const Vertex vertex : published_order(control))
        if (const Vertex rank = ranked_.oriented.rank(vertex); rank != no_vertex) ranks.push_back(rank);
    } else if (matrix_pays()) {
      ranks.resize(order.size());
      std::iota(ranks.begin(), ranks.end(), 0);
    }
    if (!ranks.empty()) columns_ = ranked_.build_whole(ranks, arena_, control);
  }

  // Adds to tally().
  Frontier search(Frontier work, Control& control) {
    return run_workers(std::move(work), control, [&](Trail& trail) { serve(trail, {}); });
  }

  // Lists all cliques; false if stopped before that. Each worker calls make_sink() once, and then the sink
  // with the ranks of each clique that it finds.
  template <class MakeSink>
  bool list(Control& control, MakeSink make_sink) {
    return run_workers(Frontier::all_roots(ranked_.order.size()), control,
                       [&](Trail& trail) {
                         auto sink = make_sink();
                         serve(trail, std::ref(sink));
                       })
        .empty();
  }

  // What all calls so far have counted, by size. Sizes that were not asked for, and those past the end of the
  // list, have none.
  std::vector<Natural> counts(const Cancellation& /*unused*/) const {
    std::vector<Natural> counts;
    for (const DoubleWord count : tally_.by_size)
      counts.emplace_back(std::array{static_cast<Word>(count), static_cast<Word>(count >> 64)});
    return counts;
  }

  // The nodes of the search tree so far.
  std::uint64_t steps() const { return tally_.steps; }

  const MaximalTally& tally() const { return tally_; }

 private:
  const Buffer<Vertex>& published_order(const Control& control) {
    const Vertex size = ranked_.graph.size();
    require_memory(8.0 * size * static_cast<double>(words_for(size)),
                   "a bit matrix of " + std::to_string(size) + " vertices");
    if (published_order_.empty()) published_order_ = maximum_degree_first(ranked_.graph, control);
    return published_order_;
  }

  // A row of the whole matrix is then quicker to read than a list, and takes no more memory.
  bool matrix_pays() const {
    const std::size_t size = ranked_.order.size();
    std::size_t edges = 0;
    for (Vertex rank = 0; rank < size; ++rank) edges += ranked_.oriented.later(rank).size();
    return 2 * size * words_for(size) <= edges;
  }

  // A list takes the roots in rising order. The first has no excluded vertex, so it yields a clique at once;
  // among the last of a dense graph, nearly every clique is extended by one.
  template <class Worker>
  struct Server {
    Worker worker;
    Trail& trail;
    Vertex mirror;  // the highest rank, or 0 to take roots as they come

    std::atomic<bool>& enough;

    void root(Vertex rank) {
      attempt([&] { worker.root(trail.chosen[0] = mirror == 0 ? rank : mirror - rank); });
    }
    void piece(const Piece& piece) {
      attempt([&] { worker.piece(piece); });
    }
    void attempt(auto task) try {
      if (!enough.load(std::memory_order_relaxed)) task();
    } catch (const EnoughCliques&) {
      enough = true;
    }
  };

  void serve(Trail& trail, std::function<void(std::span<const Vertex>)> visit) {
    const Vertex mirror = visit ? static_cast<Vertex>(ranked_.order.size() - 1) : 0;
    MaximalOutput output{options_.sizes, std::move(visit), {}, {}};
    if (options_.reference) {
      Server<GreedyBB> server{
          {ranked_, columns_, *options_.reference, trail, output}, trail, mirror, enough_};
      trail.work(server);
    } else {
      Server<MaximalRoots> server{{ranked_, trail, output, mirror != 0}, trail, mirror, enough_};
      trail.work(server);
    }
    output.settle();
    const std::scoped_lock lock(mutex_);
    tally_.steps += output.tally.steps;
    tally_.by_size.resize(std::max(tally_.by_size.size(), output.tally.by_size.size()));
    for (std::size_t size = 0; size < output.tally.by_size.size(); ++size)
      tally_.by_size[size] += output.tally.by_size[size];
  }

  RankedGraph ranked_;
  MaximalOptions options_;
  Buffer<Vertex> published_order_;
  Buffer<Vertex> columns_;
  Arena arena_;
  std::mutex mutex_;
  MaximalTally tally_;
  std::atomic<bool> enough_ = false;
};

// Each worker calls make_sink(order) once, where order is a std::span<const Vertex>, and then the sink with
// each maximal clique that it finds, as a std::span<const Vertex> of ranks: the rank r is the vertex
// order[r]. False if the search was stopped with work left. Throws Stopped if that was during set-up.
template <class MakeSink>
bool list_maximal_cliques(GraphView graph, MaximalOptions options, Control& control, MakeSink make_sink) {
  MaximalSearch search(graph, options);
  const Plan plan = search.plan(control);
  search.adopt(plan.order, control);
  const std::span<const Vertex> order = plan.order;
  return search.list(control, [&] { return make_sink(order); });
}

}  // namespace lazymc
