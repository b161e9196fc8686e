// Branch and bound for the heaviest clique of one bit matrix, with a weight-splitting colouring bound.
//
// A clique has at most one vertex of an independent set, so a set that takes an amount off the weight of each
// of its vertices adds only that amount to the bound. Sets are formed until their amounts fill the gap to the
// incumbent. A heavier clique must then have a vertex with weight left over: only those are branched on.
#pragma once

#include <algorithm>
#include <span>

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/pursuit.hpp"
#include "lazymc/dense/sparse_shortcut.hpp"
#include "lazymc/graph/arrange.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc {

class WeightedSolver final : public Pursuit {
 public:
  // `weights`, all positive, and `names` are indexed by the ids of the matrices. A matrix may be a whole
  // graph, so only a vertex with its neighbours is sure to fit a Weight, and not all the members together.
  WeightedSolver(Trail& trail, Arena& arena, Incumbent& incumbent, const Weight* weights, const Vertex* names)
      : Pursuit(trail, incumbent, names), arena_(arena), weights_(weights) {}

  Statistics stats;

  // Extends the trail's clique, which weighs `held`, within the matrix.
  void solve(const BitMatrix& graph, Weight held) {
    pursue({}, no_budget, [&] { search(graph, held); });
  }

  // The same, handing nothing over. Says whether it ended in time. Throws Stopped.
  bool solve_within(const BitMatrix& graph, Weight held, Work budget) {
    return attempt({}, budget, [&] { search(graph, held); }) == Outcome::exhausted;
  }

 private:
  void search(const BitMatrix& graph, Weight held) {
    const Arena::Scope scope(arena_);
    LAZYMC_ASSERT(is_simple(graph));
    const std::size_t depth = trail.chosen.size();
    const Weighted whole = weigh(graph);
    charge(Work{graph.size} * graph.size);
    Weight* const around = arena_.take<Weight>(graph.size);
    if (reduce(whole, around, held)) {
      ++stats.colouring_calls;
      const BitMatrix ordered = arranged(graph, lightest_last(whole, around), arena_);
      if (!take_shortcut(ordered, held)) enter(ordered, held);
    }
    trail.chosen.resize(depth);
  }

  // Whether the sparse solver has settled the subproblem.
  bool take_shortcut(const BitMatrix& graph, Weight held) {
    const auto answer =
        shortcut_.search(graph, weights_, to_beat() - held, work(), trail.control(), tripwire_in(graph));
    if (answer.work == 0) return false;
    ++stats.sparse_calls;
    charge(answer.work);
    trail.spend(answer.work);
    trail.chosen.insert(trail.chosen.end(), answer.clique.begin(), answer.clique.end());
    record(held + answer.weight);
    trail.chosen.resize(trail.chosen.size() - answer.clique.size());
    LAZYMC_IF_CHECKED(
        if (answer.is_complete) audit(graph, all_of(graph, arena_), held).prunes("the sparse solver"));
    return answer.is_complete;
  }

  Audit audit(const BitMatrix& graph, const Word* candidates, Weight held) const {
    return audit_of(graph, candidates, weights_, held);
  }

  struct Weighted {
    BitMatrix graph;
    Weight* weights;
    Word* members;
  };

  Weighted weigh(const BitMatrix& graph) {
    const Weighted whole{graph, arena_.take<Weight>(graph.size), all_of(graph, arena_)};
    for (Vertex vertex = 0; vertex < graph.size; ++vertex)
      whole.weights[vertex] = weights_[graph.ids[vertex]];
    LAZYMC_ASSERT(std::all_of(whole.weights, whole.weights + graph.size, [](Weight one) { return one > 0; }));
    return whole;
  }

  // The weight of the members in `row`, or with all bits of `flip` set, of those outside it.
  static Wide weight_in(const Weighted& task, const Word* row, Word flip) {
    Wide sum = 0;
    for (std::size_t at = 0; at * 64 < task.graph.size; ++at)
      for (Word word = task.members[at] & (row[at] ^ flip); word != 0; word &= word - 1)
        sum += task.weights[(at * 64) + lowest_bit(word)];
    return sum;
  }

  // Drops and takes members, and leaves the weight of each one's neighbours in `around`. False if that
  // settles the task.
  bool reduce(const Weighted& task, Weight* around, Weight& held) {
    const auto& [graph, weights, members] = task;
    Wide total = weight_in(task, members, 0);
    for (Vertex count = graph.size, before = 0; count != before && held + total > to_beat();) {
      before = count;
      for_each_bit(members, graph.words, [&](Vertex vertex) {
        if (!test_bit(members, vertex)) return;
        const Word* const row = graph.row(vertex);
        const Vertex degree = count_common(members, row, graph.words);
        around[vertex] = static_cast<Weight>(2 * degree < count ? weight_in(task, row, 0)
                                                                : total - weight_in(task, row, ~Word{0}));
        LAZYMC_ASSERT(around[vertex] == weight_in(task, row, 0));
        const Weight load = weights[vertex] + around[vertex];
        if (held + load <= to_beat()) {
          // Even with all its neighbours it is too light.
          LAZYMC_IF_CHECKED(audit(graph, members, held).with(vertex).prunes("the filter by weight"));
          reset_bit(members, vertex);
          total -= weights[vertex];
          --count;
        } else if (total - load <= weights[vertex]) {
          // It outweighs all that it excludes, so it can replace them in any clique.
          LAZYMC_IF_CHECKED(audit(graph, members, held).takes("the rule for a heavy vertex", vertex));
          trail.chosen.push_back(graph.ids[vertex]);
          held += weights[vertex];
          for (std::size_t at = 0; at < graph.words; ++at) members[at] &= row[at];
          total = around[vertex];
          count = degree;
        }
      });
    }
    record(held);
    LAZYMC_ASSERT(total == weight_in(task, members, 0));
    if (held + total > to_beat()) return true;
    LAZYMC_IF_CHECKED(audit(graph, members, held).prunes("the weight of the candidates"));
    return false;
  }

  // Lists the members so that each has the lightest neighbourhood among itself and those before it.
  std::span<Vertex> lightest_last(const Weighted& task, Weight* around) {
    const auto& [graph, weights, members] = task;
    Vertex* const order = arena_.take<Vertex>(graph.size);
    Vertex size = 0;
    for_each_bit(members, graph.words, [&](Vertex vertex) {
      around[size] = around[vertex];
      order[size++] = vertex;
    });
    for (Vertex last = size - 1,
                least = static_cast<Vertex>(std::min_element(around, around + size) - around);
         last > 0; --last) {
      std::swap(order[least], order[last]);
      around[least] = around[last];
      const Word* const row = graph.row(order[last]);
      const Weight removed = weights[order[last]];
      Weight lightest = max_weight;
      for (Vertex place = 0; place < last; ++place) {
        const Weight now = around[place] -= removed & -Weight{test_bit(row, order[place])};
        least = now <= lightest ? place : least;
        lightest = std::min(lightest, now);
      }
    }
    return {order, size};
  }

  void record(Weight held) {
    if (held > to_beat()) offer(held, trail.chosen);
  }

  void enter(const BitMatrix& graph, Weight held) {
    const Weighted task = weigh(graph);
    Weight* const left_over = arena_.take<Weight>(graph.size);
    with_width(graph.words,
               [&]<std::size_t Width>() { expand<Width>(task, left_over, task.members, graph.size, held); });
  }

  // Lists the candidates, rising, whose weight does not fit in independent sets that amount to `gap`.
  template <std::size_t Width>
  [[gnu::noinline]] std::size_t cover(const Weighted& task, Weight* left_over, const Word* candidates,
                                      Weight gap, Vertex* list) {
    ++stats.nodes;
    Bitset<Width> uncovered(arena_, task.graph.words, candidates);
    Bitset<Width> too_heavy(arena_, task.graph.words);
    Bitset<Width> open(arena_, task.graph.words);
    too_heavy.clear();
    uncovered.for_each([&](Vertex vertex) { left_over[vertex] = task.weights[vertex]; });
    while (gap > 0 && uncovered.any()) {
      Vertex* end = list;
      Weight amount = gap;
      take_colour_class(
          task.graph, uncovered, open,
          [&](Vertex vertex) {
            *end++ = vertex;
            amount = std::min(amount, left_over[vertex]);
          },
          [](std::size_t, Word) {});
      // Taking a little more than the lightest vertex needs spares many near copies of this set.
      amount = std::min(gap, std::max(amount, left_over[*list] >> 3));
      gap -= amount;
      for (const Vertex vertex : std::span(list, end)) {
        const Weight rest = left_over[vertex] -= amount;
        const std::size_t at = Width == 1 ? 0 : vertex / 64;
        uncovered.data()[at] |= Word{rest > 0 && rest <= gap} << (vertex % 64);
        too_heavy.data()[at] |= Word{rest > gap} << (vertex % 64);
      }
    }
    too_heavy.unite(uncovered.data());
    std::size_t size = 0;
    too_heavy.for_each([&](Vertex vertex) { list[size++] = vertex; });
    return size;
  }

  template <std::size_t Width>
  void expand(const Weighted& task, Weight* left_over, Word* candidates, Vertex count, Weight held) {
    const Arena::Scope scope(arena_);
    const BitMatrix& graph = task.graph;
    Vertex* const branches = arena_.take<Vertex>(count);
    Weight beaten = to_beat();
    std::size_t size = cover<Width>(task, left_over, candidates, beaten - held, branches);
    LAZYMC_IF_CHECKED(
        audit(graph, candidates, held).without({branches, size}).prunes("the weighted colouring"));
    if (size == 0) return;
    Bitset<Width> next(arena_, graph.words);
    Trail::Level level(trail, graph, candidates);
    level.set_branches({branches, size});
    while (proceed(level, count * (18 + graph.words))) {
      if (beaten != to_beat()) {
        beaten = to_beat();
        size = cover<Width>(task, left_over, candidates, beaten - held, branches);
        LAZYMC_IF_CHECKED(
            audit(graph, candidates, held).without({branches, size}).prunes("the weighted colouring"));
        if (size == 0) return;
        level.set_branches({branches, size});
      }
      const Vertex vertex = level.next_branch();
      reset_bit(candidates, vertex);
      next.assign_and(candidates, graph.row<Width>(vertex));
      trail.chosen.push_back(graph.ids[vertex]);
      const Weight deeper = held + task.weights[vertex];
      record(deeper);
      if (const Vertex left = next.count(); left > 0 && Width != 1 && words_for(left) < graph.words) {
        const Arena::Scope narrowed(arena_);
        enter(induced(graph, next.data(), arena_), deeper);
      } else if (left > 0) {
        expand<Width>(task, left_over, next.data(), left, deeper);
      }
      trail.chosen.pop_back();
    }
  }

  Arena& arena_;
  const Weight* weights_;
  SparseShortcut shortcut_;
};

}  // namespace lazymc
