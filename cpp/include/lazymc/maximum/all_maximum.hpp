// Every maximum clique. LazyMC finds one, and a second search lists the others of its size.
//
// As a rule that search is branch and bound with colouring. But where the first one needed the structure of
// the conflicts, colouring would be as lost among the ties, so each large branch is put to LazyMC first.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "lazymc/graph/core_matrix.hpp"
#include "lazymc/maximum/all_maximum/guided_ties.hpp"
#include "lazymc/maximum/all_maximum/tie_search.hpp"
#include "lazymc/maximum/common/verify.hpp"
#include "lazymc/maximum/lazymc.hpp"

namespace lazymc {

// Gives each maximum clique but `known`, which has two vertices or more, to a sink. See list_maximum_cliques.
template <class MakeSink>
bool list_ties(GraphView graph, std::span<const Vertex> known, bool is_guided, Control& control,
               MakeSink make_sink) {
  const auto size = static_cast<Vertex>(known.size());
  control.begin("cores");
  const Buffer<Vertex> order = peel(graph, size - 1, control).order;
  const OrientedGraph oriented(graph, order, control);
  const RankColours colours(oriented, control);
  const CoreMatrix core(oriented);
  std::vector<bool> is_known(order.size());
  for (const Vertex vertex : known) is_known[oriented.rank(vertex)] = true;

  Frontier work = Frontier::all_roots(order.size());
  if (is_guided) {
    work = {{}, {Piece{{}, std::vector<Vertex>(order.size())}}};
    std::iota(work.pieces[0].candidates.begin(), work.pieces[0].candidates.end(), 0);
  }
  const auto body = [&](Trail& trail) {
    auto sink = make_sink(order.data());
    Arena arena;
    Statistics unused;
    BitFilter filter(oriented, &colours, true);
    filter.inducer.stop_with(control);
    TieSearch ties(trail, arena, size, [&] {
      if (!std::ranges::all_of(trail.chosen, [&](Vertex rank) { return is_known[rank]; })) sink(trail.chosen);
    });
    const auto extend = [&](std::span<const Vertex> candidates) {
      if (trail.chosen.size() + candidates.size() < size) return;
      const Arena::Scope scope(arena);
      const BitMatrix matrix = core.induce(candidates, filter.inducer, arena);
      if (is_guided) {
        GuidedTies(trail, arena, matrix, size, ties).search(all_of(matrix, arena), {});
      } else {
        ties.search(matrix, all_of(matrix, arena));
      }
      trail.spend(candidates.size() * candidates.size());
    };
    trail.work(Tasks{[&](Vertex rank) { extend(filter.candidates(rank, size - 1, unused)); },
                     [&](const Piece& part) { extend(part.candidates); }});
  };
  return run_workers(std::move(work), control, body).empty();
}

// Each worker calls make_sink(names) for a callable that takes a clique as a span, in which v stands for
// names[v], or for itself if `names` is null. False if it was stopped; may also throw Stopped.
template <class MakeSink>
bool list_maximum_cliques(GraphView graph, Control& control, MakeSink make_sink) {
  std::vector<Vertex> first;
  bool is_guided = false;
  {
    LazyMc search(graph, Options());
    if (!run_to_end(search, control)) return false;
    first = search.incumbent().clique();
    verify_clique(graph, {}, {first, search.incumbent().value(), search.upper_bound(), {}});
    is_guided = search.was_proved_by_analysis();
  }
  if (first.size() >= 2) {
    make_sink(nullptr)(first);
    return list_ties(graph, first, is_guided, control, make_sink);
  }
  auto sink = make_sink(nullptr);
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    if (vertex % 1024 == 1023) control.throw_if_stopped();
    sink(std::span(&vertex, 1));
  }
  return true;
}

}  // namespace lazymc
