// The heaviest independent set of a sparse graph, by branch and reduce (Akiba and Iwata, 2016).
//
// The graph is reduced, and each component of the kernel is solved by itself: by a local search that meets
// the bound, by the blow-up, by the caller's dense solver, or else by putting one vertex in or out and
// reducing again. Every step returns a set and a valid bound, so a search that is cut short has both.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/structure/sparse/annealing.hpp"
#include "lazymc/structure/sparse/clique_cover.hpp"
#include "lazymc/structure/sparse/kernel.hpp"
#include "lazymc/structure/sparse/mirrors.hpp"

namespace lazymc::sparse {

// Looks for a set that weighs more than `floor` until the meter stops, or declines the problem.
using DenseCallback = std::function<std::optional<Found>(const Problem&, Weight floor, Meter&)>;

class BranchAndReduce {
 public:
  DenseCallback dense;                   // optional
  std::function<Weight()> rising_floor;  // optional: a floor that others may raise as the search goes
  std::uint64_t nodes = 0;

  explicit BranchAndReduce(Meter& meter) : meter_(meter) {}

  // Sets that weigh `floor` or less are of no interest. The bound is at most the greater of the floor and the
  // value, unless the meter has stopped. The search stops it too, rather than go deeper than its memory
  // allows.
  Found solve(const Problem& problem, Weight floor) {
    Kernel kernel = kernel_of(problem, meter_);
    return solve(problem, kernel, floor);
  }

  // The same from the problem's kernel, in which the parts that it has not finished are left open.
  Found solve(const Problem& problem, Kernel& kernel, Weight floor) {
    room_ = least_room + (room_per_entry * problem.entries());
    return solve_kernel(problem, kernel, {floor, 0, true});
  }

  // The same for one part of a kernel_of.
  Found solve_part(const Part& part, Weight floor) {
    room_ = least_room + (room_per_entry * part.problem().entries());
    return solve_connected(part.problem(), cover_bound(part.problem(), meter_), {floor, 0, true});
  }

 private:
  // The graphs on the path from the root may have this many entries in all, and be this many.
  static constexpr std::size_t least_room = 1 << 22, room_per_entry = 4, deepest = 150;
  // A component with fewer vertices is branched on at once. For a larger one the local search and the blow-up
  // come first, with this much work for each entry of its rows.
  static constexpr Vertex smallest_prepared = 40;
  static constexpr std::int64_t walk_per_entry = 100;

  struct Goal {
    Wide floor;
    Wide elsewhere;  // the rest of the root's graph adds no more than this: a bound from each level above
    bool prepares;   // no branch has been taken yet

    Goal beside(Weight weight) const { return {floor - weight, elsewhere + weight, prepares}; }
  };

  Weight floor_of(const Goal& goal) const {
    return clamp_to_weight(rising_floor ? std::max(goal.floor, rising_floor() - goal.elsewhere) : goal.floor);
  }

  // The parts' optima add, so each must make up what the bounds of the others leave to the floor.
  Found solve_kernel(const Problem& problem, Kernel& kernel, const Goal& goal) {
    std::vector<Weight> bounds;
    Weight bound = kernel.gained + (kernel.complete ? 0 : kernel.total_weight);
    for (const Part& part : kernel.parts) bound += bounds.emplace_back(cover_bound(part.problem(), meter_));
    std::size_t finished = 0;
    for (std::size_t at = 0; at < bounds.size() && bound > floor_of(goal) && !meter_.stopped(); ++at) {
      const Part& part = kernel.parts[at];
      const Found found = solve_connected(part.problem(), bounds[at], goal.beside(bound - bounds[at]));
      bound -= bounds[at] - found.bound;
      kernel.choose(part, found.set, Choice::in);
      if (found.value == found.bound) finished = at + 1;
    }
    if (bound <= goal.floor) return {{}, 0, bound};
    std::vector<Vertex> set = kernel.lifted();
    for (const Part& part : std::span(kernel.parts).subspan(finished)) kernel.choose_all(part, Choice::open);
    const Weight value = problem.weight_of(set);
    LAZYMC_ASSERT(is_independent(problem.graph, set) && value >= kernel.gained && value <= bound);
    return {std::move(set), value, bound};
  }

  Found solve_connected(const Problem& problem, Weight bound, Goal goal) {
    Found best{{}, 0, bound};
    const auto merge = [&](Found found, [[maybe_unused]] const char* rule) {
      LAZYMC_IF_CHECKED(problem.audit().bounds(rule, found.bound));
      if (found.value > best.value) best.set = std::move(found.set), best.value = found.value;
      best.bound = std::min(best.bound, found.bound);
      goal.floor = std::max<Wide>(goal.floor, best.value);
      return best.bound <= floor_of(goal) || meter_.stopped();
    };
    if (goal.prepares && (problem.graph.size() >= smallest_prepared || is_forced(Forced::blow_up))) {
      if (!is_any_forced() && merge(walk(problem, bound), "the cover by cliques")) return best;
      if (auto found = solve_blown_up(problem, goal); found && merge(*std::move(found), "the blow-up"))
        return best;
    }
    if (dense && !is_core_search_forced())
      if (auto found = dense(problem, floor_of(goal), meter_);
          found && merge(*std::move(found), "the search of the complement"))
        return best;
    merge(branch(problem, bound, goal), "branching with mirrors");
    LAZYMC_ASSERT(best.bound <= floor_of(goal) || meter_.stopped());
    return best;
  }

  Found walk(const Problem& problem, Weight bound) {
    Annealing annealing(problem);
    annealing.advance(walk_per_entry * static_cast<std::int64_t>(problem.entries()), bound, meter_);
    return {annealing.best().vertices(), annealing.best().value(), bound};
  }

  // Nothing unless the blow-up halves the graph, since its kernel is denser and has weights.
  std::optional<Found> solve_blown_up(const Problem& problem, const Goal& goal) {
    Kernel kernel = blown_up_kernel_of(problem, meter_);
    const Vertex most = is_forced(Forced::blow_up) ? problem.graph.size() - 1 : problem.graph.size() / 2;
    if (!kernel.complete || kernel.size > most) return {};
    return solve_kernel(problem, kernel, goal);
  }

  Found branch(const Problem& problem, Weight bound, Goal goal) {
    if (depth_ == deepest || problem.entries() > room_) {
      meter_.stop();
      return {{}, 0, bound};
    }
    ++depth_, ++nodes;
    room_ -= problem.entries();
    goal.prepares = false;
    const Vertex vertex = branching_vertex(problem);
    Found best;
    for (const bool inside : {false, true}) {
      if (meter_.stopped() || bound <= floor_of(goal)) {
        best.bound = bound;
        break;
      }
      Kernel kernel = kernel_after(problem, vertex, inside, bound);
      Found found = solve_kernel(problem, kernel, goal);
      best.bound = std::max(best.bound, found.bound);
      if (found.value > best.value) best.set = std::move(found.set), best.value = found.value;
      goal.floor = std::max<Wide>(goal.floor, best.value);
    }
    --depth_;
    room_ += problem.entries();
    return best;
  }

  // The one with the most neighbours.
  static Vertex branching_vertex(const Problem& problem) {
    Vertex best = 0;
    for (Vertex vertex = 1; vertex < problem.graph.size(); ++vertex)
      if (problem.graph.degree(vertex) > problem.graph.degree(best)) best = vertex;
    return best;
  }

  // Not inlined, which keeps the frames of the recursion small.
  [[gnu::noinline]] Kernel kernel_after(const Problem& problem, Vertex vertex, bool inside, Weight bound) {
    ShrinkingGraph graph(problem, meter_);
    if (meter_.stopped()) return {std::move(graph), meter_};
    meter_.spend(1000 + (2 * problem.entries()));
    graph.list_changes();
    if (inside) {
      graph.take(vertex);
    } else {
      for (const Vertex mirror : mirrors_of(graph, vertex)) graph.remove(mirror);
      graph.remove(vertex);
    }
    Reducer reducer(graph, problem, meter_);
    reducer.reduce_changed();
    // The relaxation gives half the weight at best, so it tells only where the cliques give about as much.
    if (bound > problem.total_weight() / 20 * 9) reducer.relax();
    return {std::move(graph), meter_};
  }

  Meter& meter_;
  std::size_t room_ = 0, depth_ = 0;
};

}  // namespace lazymc::sparse
