// The number of k-cliques through each vertex, exact at any size.
//
// A root's cliques are counted once for the root, and once more for each candidate among that candidate's
// neighbours, all by the same pivoting kernel. Twins are counted once. Where the candidates can be
// factorised, one pass back through their circuit gives all the counts instead.
#pragma once

#include <mutex>

#include "lazymc/enumerate/common/repeated_roots.hpp"
#include "lazymc/enumerate/k_cliques/pivot_count.hpp"
#include "lazymc/enumerate/k_cliques/plan.hpp"

namespace lazymc {
namespace detail {

// A count for each vertex, to which any worker may add.
class VertexTotals {
 public:
  VertexTotals(Vertex num_vertices, std::span<const Vertex> order) : counts(num_vertices), order_(order) {}

  void add(Vertex rank, const Natural& count) {
    if (count == 0) return;
    const std::scoped_lock lock(locks_[rank % locks_.size()].mutex);
    counts[order_[rank]] += count;
  }

  std::vector<Natural> counts;

 private:
  struct alignas(64) Lock {
    std::mutex mutex;
  };
  std::span<const Vertex> order_;
  std::vector<Lock> locks_ = std::vector<Lock>(256);
};

// The cliques of one size among some candidates.
struct Credits {
  Natural total;
  std::vector<std::pair<Vertex, Natural>> by_rank;

  void add_to(VertexTotals& totals) const {
    for (const auto& [rank, count] : by_rank) totals.add(rank, count);
  }
};

// One worker's part. All its calls throw Stopped.
class VertexCounter {
 public:
  VertexCounter(VertexTotals& totals, Trail& trail)
      : totals_(totals),
        trail_(trail),
        counter_(trail, arena_, true),
        binomials_(trail.control()),
        repeated_(trail) {}

  // Credits the cliques made of the root and `size` >= 1 of its candidates.
  void count_root(Vertex root, std::span<const Vertex> candidates, int size, Cutter& cutter) {
    const auto find = [&]() -> const Credits& {
      find_credits(root, candidates, size, cutter);
      return credits_;
    };
    const Credits* const known = repeated_.counts_of(candidates, candidates.size(), find);
    const Credits& credits = known != nullptr ? *known : find();
    totals_.add(root, credits.total);
    credits.add_to(totals_);
  }

  // The number of cliques of `size` among the candidates.
  Natural count(const BitMatrix& matrix, const Word* candidates, int size) {
    if (size == 1) return count_common(candidates, candidates, matrix.words);
    if (matrix.size > 64) trail_.control().throw_if_stopped();
    const Trail::Unshared unshared(trail_);
    tally_.clear();
    counter_.count(matrix, candidates, {&tally_, 0, 0, {size, size}});
    if (matrix.size > 64) trail_.control().throw_if_stopped();
    return tally_.count(size, binomials_);
  }

  // Of the cliques of `size` in a matrix, if its structure allows.
  static std::optional<Credits> factorised(const BitMatrix& matrix, int size, Arena& arena,
                                           const Cancellation& stop) {
    if (matrix.size <= 64 || size < 2) return {};
    // Without a circuit, every vertex is a branch.
    const Shape shape{matrix.size, count_common(matrix.bits, matrix.bits, matrix.size * matrix.words),
                      matrix.size, static_cast<std::size_t>(size)};
    if (!shape.invites_factorising()) return {};
    const auto circuit =
        factorise(matrix, all_of(matrix, arena), {}, Counted::all_cliques, shape, arena, stop);
    if (!circuit) return {};
    Circuit::Shares shares = circuit->count_by_class(size, stop);
    Credits credits{std::move(shares.total), {}};
    for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
      credits.by_rank.emplace_back(matrix.ids[vertex], shares.by_class[circuit->inputs().class_of[vertex]]);
    return credits;
  }

 private:
  void find_credits(Vertex root, std::span<const Vertex> candidates, int size, Cutter& cutter) {
    const Arena::Scope scope(arena_);
    const std::optional<BitMatrix> matrix = cutter.cut(candidates, root, arena_);
    credits_.by_rank.clear();
    if (!matrix) {
      credits_.total = binomials_(candidates.size(), size);
      const Natural& each = binomials_(candidates.size() - 1, size - 1);
      for (const Vertex rank : candidates) credits_.by_rank.emplace_back(rank, each);
    } else if (auto credits = factorised(*matrix, size, arena_, trail_.control())) {
      credits_ = std::move(*credits);
    } else {
      credits_.total = count(*matrix, all_of(*matrix, arena_), size);
      if (credits_.total != 0) credit_each(*matrix, size);
    }
  }

  void credit_each(const BitMatrix& matrix, int size) {
    if (matrix.size <= 64 || size <= 2) {
      for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
        credits_.by_rank.emplace_back(matrix.ids[vertex], count(matrix, matrix.row(vertex), size - 1));
      return;
    }
    const Twins twins = find_twins(matrix, matrix.size, trail_.control());
    std::vector<Natural> counts;
    counts.reserve(twins.leaders.size());
    for (const Vertex leader : twins.leaders) counts.push_back(count(matrix, matrix.row(leader), size - 1));
    for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
      credits_.by_rank.emplace_back(matrix.ids[vertex], counts[twins.class_of[vertex]]);
  }

  VertexTotals& totals_;
  Trail& trail_;
  Arena arena_;
  PivotCounter counter_;
  Tally tally_;
  Binomials binomials_;
  Credits credits_;  // of the root in hand
  RepeatedRoots<Credits> repeated_;
};

// The dense end of the order has one matrix, whose classes of twins are shared out as if they were roots.
// False if it has neither factors nor many twins: roots are then quicker, since their candidates are fewer.
inline bool credit_dense_end(const BitMatrix& matrix, int k, VertexTotals& totals, Control& control) {
  Arena arena;
  if (const auto credits = VertexCounter::factorised(matrix, k, arena, control)) {
    credits->add_to(totals);
    return true;
  }
  const Twins twins = find_twins(matrix, matrix.size, control);
  if (2 * twins.leaders.size() > matrix.size) return false;
  std::vector<Natural> counts(twins.leaders.size());
  run_workers(Frontier::all_roots(counts.size()), control, [&](Trail& trail) {
    VertexCounter counter(totals, trail);
    const auto on_class = [&](Vertex own) {
      counts[own] = counter.count(matrix, matrix.row(twins.leaders[own]), k - 1);
    };
    trail.work(Tasks{on_class, [](const Piece& /*never: nothing is shared*/) {}});
  });
  for (Vertex vertex = 0; vertex < matrix.size; ++vertex)
    totals.add(matrix.ids[vertex], counts[twins.class_of[vertex]]);
  return true;
}

}  // namespace detail

// The number of cliques of k >= 1 vertices through each vertex. Throws Stopped or TooLarge.
inline std::vector<Natural> count_by_vertex(GraphView view, int k, Control& control) {
  if (k <= 2) {
    std::vector<Natural> counts;
    counts.reserve(view.size());
    for (Vertex vertex = 0; vertex < view.size(); ++vertex)
      counts.emplace_back(k == 1 ? 1 : view.degree(vertex));
    return counts;
  }
  KCliqueGraph graph(view, {.sizes = {k, k}});
  Plan plan = graph.plan(k - 1, control, {});
  graph.adopt(plan.order, control);
  detail::VertexTotals totals(view.size(), plan.order);
  for (const Piece& dense : std::exchange(plan.work.pieces, {})) {
    Arena arena;
    if (!detail::credit_dense_end(graph.cutter().induce(dense.candidates, arena), k, totals, control))
      plan.work = Frontier::all_roots(plan.order.size());
  }
  graph.run(std::move(plan.work), control, [&](const KCliqueTasks& tasks) {
    detail::VertexCounter counter(totals, tasks.trail);
    Cutter cutter = graph.cutter();
    tasks.for_each([&](std::span<const Vertex> candidates, Vertex root) {
      counter.count_root(root, candidates, k - 1, cutter);
    });
  });
  control.throw_if_stopped();
  return std::move(totals.counts);
}

}  // namespace lazymc
