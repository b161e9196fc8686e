// Counts or lists the maximal cliques of a graph, by the search of Bron and Kerbosch.
//
// The vertices are peeled into an order, and each is the root of the cliques that start with it. A root's
// candidates get a bit matrix of their own. The reference algorithms search one matrix of the whole graph.
#pragma once

#include <mutex>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "lazymc/enumerate/common/dense_end.hpp"
#include "lazymc/enumerate/maximal/greedybb.hpp"
#include "lazymc/enumerate/maximal/roots.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/sets/natural.hpp"

namespace lazymc {

struct MaximalOptions {
  SizeWindow sizes{};
  std::optional<PivotRule> reference{};  // search as published, in place of the default
};

struct MaximalTally {
  std::vector<DoubleWord> by_size;
  std::uint64_t steps = 0;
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
    if (options_.reference)
      return {top_level_branches_first(graph, published_order(control)), Frontier::all_roots(graph.size())};
    if (options_.sizes.least > graph.size()) return {};
    // A clique of k vertices lies in the (k - 1)-core, and so does any vertex that extends it.
    Cores cores =
        peel(graph, static_cast<Vertex>(std::max<std::int64_t>(options_.sizes.least - 1, 0)), control);
    const Vertex gathered = dense_end(graph, cores, nearly_complete, control);
    // Every other vertex may need a row in the piece's matrix.
    const bool fits = cores.order.size() * words_for(gathered) <= 4 * graph.num_edges();
    Frontier work = with_one_piece(cores.order.size(), fits ? gathered : 0);
    return {std::move(cores.order), std::move(work)};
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

  // Adds to counts().
  Frontier search(Frontier work, Control& control) {
    return run_workers(std::move(work), control, [&](Trail& trail) { serve(trail, {}); });
  }

  // Lists all cliques; false if stopped before that. Each worker calls make_sink() once, and then the sink
  // with the ranks of each clique that it finds.
  template <class MakeSink>
  bool list(Control& control, MakeSink make_sink) {
    const auto body = [&](Trail& trail) {
      auto sink = make_sink();
      serve(trail, std::ref(sink));
    };
    // The first root has no excluded vertex, so it yields a clique at once. Among the last of a dense graph,
    // nearly every clique is extended by one.
    return run_workers(Frontier::all_roots(ranked_.order.size()), control, body, RootOrder::rising).empty();
  }

  // What all calls so far have counted, by size. Sizes that were not asked for, and those past the end of the
  // list, have none.
  std::vector<Natural> counts(const Cancellation& /*unused*/) const { return counts_; }

  // The nodes of the search tree so far.
  std::uint64_t steps() const { return steps_; }

  // Both at once, for counts that fit 128 bits. Throws std::overflow_error if one does not.
  MaximalTally tally() const {
    MaximalTally tally{{}, steps_};
    for (const Natural& count : counts_) {
      const Natural::Digits digits = count.digits();
      if (digits.size() > 2) throw std::overflow_error("a count exceeds 128 bits: call counts()");
      tally.by_size.push_back(std::accumulate(digits.rbegin(), digits.rend(), DoubleWord{0},
                                              [](DoubleWord high, Word low) { return (high << 64) + low; }));
    }
    return tally;
  }

 private:
  // A core with a smaller share of its edges has no factors that its roots would miss.
  static constexpr double nearly_complete = 0.75;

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

  // Once a sink has had enough, the tasks that are left are skipped.
  void work(Trail& trail, TaskWorker auto&& worker) {
    const auto attempt = [&](auto task) {
      try {
        if (!enough_.load(std::memory_order_relaxed)) task();
      } catch (const EnoughCliques&) {
        enough_ = true;
      }
    };
    trail.work(Tasks{[&](Vertex rank) { attempt([&] { worker.root(rank); }); },
                     [&](const Piece& piece) { attempt([&] { worker.piece(piece); }); }});
  }

  void serve(Trail& trail, std::function<void(std::span<const Vertex>)> visit) {
    MaximalOutput output{options_.sizes, std::move(visit), {}, {}};
    if (options_.reference) {
      work(trail, GreedyBB(ranked_, columns_, *options_.reference, trail, output));
    } else {
      work(trail, MaximalRoots(ranked_, trail, output, output.visit != nullptr));
    }
    output.settle();
    const std::scoped_lock lock(mutex_);
    steps_ += output.steps;
    PolynomialArithmetic(any_degree).add(counts_, output.totals);
  }

  RankedGraph ranked_;
  MaximalOptions options_;
  Buffer<Vertex> published_order_;
  Buffer<Vertex> columns_;
  Arena arena_;
  std::mutex mutex_;
  Polynomial counts_;
  std::uint64_t steps_ = 0;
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
