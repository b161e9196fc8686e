// Finds the largest clique in a bit matrix that beats the incumbent, when joined to the trail's clique.
//
// It first reduces and orders the subgraph, and picks a kernel by its density: colouring, or vertex cover of
// the complement (LazyMC, section IV-E). It then goes through its stages until one settles the task. Anything
// beyond the plain search is bought with work already spent, so an easy task never pays for it.
#pragma once

#include <optional>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/colour_search.hpp"
#include "lazymc/dense/cover_search.hpp"
#include "lazymc/dense/orbit_search.hpp"
#include "lazymc/dense/partition.hpp"
#include "lazymc/dense/sparse_shortcut.hpp"
#include "lazymc/dense/walker.hpp"
#include "lazymc/graph/arrange.hpp"

namespace lazymc {

class DenseSolver final : public DenseContext {
 public:
  using DenseContext::DenseContext;

  // One task. With `density` the caller says what φ is compared with. May throw Stopped.
  void solve(const BitMatrix& graph, std::optional<double> density = {}) {
    const Arena::Scope scope(arena);
    const TrailScope trail_scope(trail);
    LAZYMC_ASSERT(is_simple(graph));
    const std::size_t given = trail.chosen.size();
    std::optional<Task> task = prepare(graph, all_of(graph, arena), density,
                                       graph.size > slow_to_prepare ? &trail.control() : nullptr);
    if (!task) return;
    task->is_whole = given == 0;
    ++(task->by_cover ? stats.cover_calls : stats.colouring_calls);
    const Stopwatch watch(task->by_cover ? stats.cover_work_seconds : stats.colouring_work_seconds);
    if (trail.at_root() && !density) ++stats.filter_3_survivors;
    schedule_walks(graph, given, *task);
    // The strategy. A stage says whether it has settled the task, and may leave a better order or goal in it.
    for (const auto stage :
         {&DenseSolver::bisect_cover, &DenseSolver::try_briefly, &DenseSolver::try_few_colours,
          &DenseSolver::branch_on_orbits, &DenseSolver::search_to_end})
      if ((this->*stage)(*task) || is_relieved()) return;
  }

  // The plain search alone, which hands nothing over. Says whether it ended in time. Throws Stopped.
  bool solve_within(const BitMatrix& graph, const Word* candidates, Work budget) {
    const Arena::Scope scope(arena);
    const TrailScope trail_scope(trail);
    const std::optional<Task> task = prepare(graph, candidates, {}, &trail.control());
    return !task || trial(*task, {}, budget) == Outcome::exhausted;
  }

  // The worker's counters. Call it once, when the worker has finished.
  const Statistics& statistics() {
    stats.local_search_moves += walker_.moves();
    stats.filter_work_seconds =
        trail.busy_seconds() - stats.colouring_work_seconds - stats.cover_work_seconds;
    return stats;
  }

  void descend(const BitMatrix& graph, const Word* candidates) override {
    const Arena::Scope scope(arena);
    const TrailScope trail_scope(trail);
    if (const std::optional<Task> task = prepare(graph, candidates, {}, nullptr)) run_kernel(*task);
  }

 private:
  struct Task {
    BitMatrix graph;  // reduced, and in the order of the search
    bool by_cover;
    bool is_whole = false;        // it came with nothing chosen, so it is no mere branch of another
    Weight ceiling = max_weight;  // it holds no clique larger than both this and the incumbent
  };

  // A larger matrix takes long enough to reduce and order that the clock must be watched meanwhile.
  static constexpr Vertex slow_to_prepare = 2048;
  // The matching bound is at least half the candidates, so cover wins only where nearly that share is needed.
  // Colouring is unbeaten within one word, and at its weakest on large subgraphs, which go to cover sooner.
  static constexpr Vertex one_word = 64, large_subgraph = 400;
  static constexpr double share_for_cover = 0.45, large_share_for_cover = 0.3;
  // A trial's work is lost if it fails, but if it succeeds it spares the search for a better colouring. It is
  // capped, because a search that runs in slices repeats it in each.
  static constexpr Work shortest_trial = 300'000, trial_per_pair = 8, longest_trial = 10'000'000;

  static constexpr std::size_t starts_for_a_class =
      8;  // more find hidden classes, and cost every other graph

  static Work trial_budget(const Task& task) {
    return std::min(shortest_trial + (trial_per_pair * task.graph.size * task.graph.size), longest_trial);
  }

  Audit audit_task(const Task& task) { return audit(task.graph, all_of(task.graph, arena)); }

  // The paper's search on k: each probe asks only whether there is a clique of one size.
  bool bisect_cover(Task& task) {
    if (!task.by_cover || !options.bisection) return false;
    if (search(task, {.enough = best() + 1}) == Outcome::exhausted) return true;
    for (auto most = static_cast<Weight>(trail.size() + task.graph.size); best() < most && !is_relieved();) {
      const Weight size = (best() + most + 1) / 2;
      if (trial(task, {size, size}, no_budget) == Outcome::exhausted) most = size - 1;
      LAZYMC_IF_CHECKED(audit_task(task).bounds("bisection", most));
    }
    return true;
  }

  bool may_recolour(const Task& task) const {
    return options.colouring_order && task.is_whole && !task.by_cover && !is_forced(Forced::orbits);
  }

  // Most tasks end here, before anything is spent on a better order.
  bool try_briefly(Task& task) {
    return may_recolour(task) && !is_forced(Forced::few_colours) &&
           trial(task, {}, trial_budget(task)) == Outcome::exhausted;
  }

  // Looks for a colouring with fewer classes than the order's own, and tries for a clique with a vertex of
  // each. If the colouring halves the gap to the incumbent, the task keeps its order.
  bool try_few_colours(Task& task) {
    // A kept order would hide the nearly complete subproblems from the shortcut.
    if (!may_recolour(task) || shortcut_.pays()) return false;
    const std::size_t size = task.graph.size;
    const auto enough = static_cast<std::size_t>(std::max<std::int64_t>(need() - 1, 0));
    std::size_t colours =
        select_branches(task.graph, all_of(task.graph, arena), 0, false, arena).bounds[size - 1];
    const std::size_t useful = (colours + enough) / 2;
    Work spent = 0;
    const Partition classes = partition(
        task.graph, {enough, useful, trial_budget(task) / 4, starts_for_a_class}, trail.control(), spent);
    Task coloured = task;
    if (!classes.empty() && classes.size() <= colours) {
      colours = classes.size();
      Vertex* const order = arena.take<Vertex>(size);
      Vertex* next = order;
      for (const auto& members : classes) next = std::ranges::copy(members, next).out;
      coloured.graph = arranged(task.graph, {order, size}, arena);
    }
    trail.keeps_order = true;
    task.ceiling = static_cast<Weight>(trail.size() + colours);
    if (trial(coloured, {task.ceiling, task.ceiling}, trial_budget(task)) == Outcome::exhausted)
      --task.ceiling;
    LAZYMC_IF_CHECKED(audit_task(task).bounds("a colouring with few classes", task.ceiling));
    trail.keeps_order = colours <= useful;
    if (trail.keeps_order) task.graph = coloured.graph;
    return best() >= task.ceiling;
  }

  // Roots are many and mostly easy, so only a whole task and the pieces of one are looked at.
  bool branch_on_orbits(Task& task) {
    if (!options.symmetry || trail.at_root() || task.by_cover) return false;
    const bool kept_order = std::exchange(trail.keeps_order, false);
    bool is_symmetric = false;
    pursue({.enough = task.ceiling}, no_budget,
           [&] { is_symmetric = OrbitSearch(*this, task.graph).search(all_of(task.graph, arena)); });
    trail.keeps_order = kept_order;
    return is_symmetric;
  }

  bool search_to_end(Task& task) {
    search(task, {.enough = task.ceiling});
    return true;
  }

  Outcome search(const Task& task, Goal goal) {
    return pursue(goal, no_budget, [&] { run_kernel(task); });
  }

  // Throws Stopped.
  Outcome trial(const Task& task, Goal goal, Work budget) {
    return attempt(goal, budget, [&] { run_kernel(task); });
  }

  void run_kernel(const Task& task) {
    if (!task.by_cover) return ColourSearch(*this).search(task.graph, all_of(task.graph, arena));
    if (!options.sparse_conflicts || !take_shortcut(task.graph)) CoverSearch(*this, task.graph).search();
  }

  // Whether the sparse solver has settled the subproblem.
  bool take_shortcut(const BitMatrix& graph) {
    const auto answer =
        shortcut_.search(graph, nullptr, need() - 1, work(), trail.control(), tripwire_in(graph));
    if (answer.work == 0) return false;
    ++stats.sparse_calls;
    charge(answer.work);
    trail.spend(answer.work);
    trail.chosen.insert(trail.chosen.end(), answer.clique.begin(), answer.clique.end());
    record();
    trail.chosen.resize(trail.chosen.size() - answer.clique.size());
    LAZYMC_IF_CHECKED(if (answer.is_complete) audit(graph, all_of(graph, arena)).prunes("the sparse solver"));
    return answer.is_complete;
  }

  // `graph` and the first `given` chosen vertices are the task as it came.
  void schedule_walks(const BitMatrix& graph, std::size_t given, const Task& task) {
    // A branch that was handed over has been walked already, as part of its task.
    if (!options.local_search || !(task.is_whole || trail.at_root())) return pause_at(no_budget);
    // Folding changes the task's matrix as the search goes, so local search must not read that one.
    pause_at(task.by_cover ? walker_.begin(graph, given, work())
                           : walker_.begin(task.graph, trail.chosen.size(), work()));
  }

  Work pause(const Goal& goal) override {
    return walker_.walk(trail.chosen, best(), goal.enough, work(),
                        [this](std::span<const Vertex> clique) { offer(std::ssize(clique), clique); });
  }

  // Reduces and orders the candidates. Nothing if that already settles them. With `stop` it may throw
  // Stopped.
  std::optional<Task> prepare(const BitMatrix& graph, const Word* candidates, std::optional<double> density,
                              const Cancellation* stop) {
    Word* const members = arena.take<Word>(graph.words);
    std::copy_n(candidates, graph.words, members);
    Vertex* const degrees = arena.take<Vertex>(graph.size);
    Vertex count = count_common(members, members, graph.words);
    double ends = 0;
    for (Vertex before = 0; count != before;) {
      const std::int64_t needed = need();
      LAZYMC_IF_CHECKED(if (count < needed) audit(graph, members).prunes("the count of candidates"));
      if (count < needed) return {};
      if (stop != nullptr) stop->throw_if_stopped();
      before = count;
      std::tie(count, ends) = with_width(graph.words, [&]<std::size_t Width>() {
        return filter<Width>(graph, members, count, needed - 1, degrees);
      });
      charge(before * graph.words);
    }
    if (count == 0) {
      record();
      return {};
    }
    if (trail.keeps_order) return Task{induced(graph, members, arena), false};
    return Task{arranged(graph, smallest_last(graph, members, degrees, arena, stop), arena),
                suits_cover(count, density.value_or(ends / count / std::max(count - 1.0, 1.0)))};
  }

  bool suits_cover(Vertex count, double density) const {
    const double threshold = options.density_threshold;
    if (threshold == 0 || density > threshold) return true;
    const double share = count > large_subgraph ? large_share_for_cover : share_for_cover;
    return options.matching_bound && threshold < 1 && count > one_word &&
           static_cast<double>(need()) >= share * count;
  }

  // One pass that drops each vertex with fewer than `least` neighbours, too few for a better clique, and
  // takes each that misses at most one other, which it can replace. Returns how many are left, and the sum of
  // their degrees.
  template <std::size_t Width>
  std::pair<Vertex, double> filter(const BitMatrix& graph, Word* members, Vertex count, std::int64_t least,
                                   Vertex* degrees) {
    const std::size_t words = Width == any_width ? graph.words : Width;
    std::size_t ends = 0;
    for (std::size_t at = words; at-- > 0;)
      for (Word word = members[at]; word != 0 && count > least; word &= members[at]) {
        const Vertex vertex = static_cast<Vertex>(at * 64) + highest_bit(word);
        const Word* const row = graph.row<Width>(vertex);
        word ^= bit_of(vertex);
        const Vertex degree = degrees[vertex] = count_common(members, row, words);
        ends += degree;
        if (!options.reordering) continue;
        if (degree < least) {
          LAZYMC_IF_CHECKED(audit(graph, members).with(vertex).prunes("the filter by degree"));
          members[at] ^= bit_of(vertex);
          --count;
        } else if (degree + 2 >= count) {
          LAZYMC_IF_CHECKED(audit(graph, members).takes("the rule for one conflict", vertex));
          trail.chosen.push_back(graph.ids[vertex]);
          for (std::size_t other = 0; other < words; ++other) members[other] &= row[other];
          count = degree;
          --least;
        }
      }
    return {count, static_cast<double>(ends)};
  }

  Walker walker_;
  SparseShortcut shortcut_;
};

}  // namespace lazymc
