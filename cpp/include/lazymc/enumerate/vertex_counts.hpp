// The number of k-cliques through each vertex, exact at any size.
//
// A root's cliques are counted once for the root, and once more for each candidate among that candidate's
// neighbours, all by the same pivoting kernel. So whatever has a quick total also has quick counts by vertex.
#pragma once

#include <map>
#include <mutex>
#include <unordered_map>

#include "lazymc/enumerate/k_cliques/pivot_count.hpp"
#include "lazymc/enumerate/k_cliques/plan.hpp"

namespace lazymc {

// Reads counts off tallies, remembering the binomials that it needs.
class TallyReader {
 public:
  const Natural& cliques(const Tally& tally, std::size_t size) {
    count_ = 0;
    tally.for_each([&](Tally::Term term) {
      if (term.held <= size && size <= term.held + term.pivots)
        count_.add_multiple(binomial(term.pivots, size - term.held).digits(), term.digit, term.limb);
    });
    return count_;
  }

  const Natural& binomial(std::size_t from, std::size_t taken) {
    Natural& value = binomials_[(from << 32) + taken];
    if (value == 0) value = lazymc::binomial(from, taken);
    return value;
  }

 private:
  std::unordered_map<std::uint64_t, Natural> binomials_;
  Natural count_;
};

class VertexCounts {
 public:
  // Throws Stopped.
  VertexCounts(GraphView view, int k, Control& control) : k_(k), low_(view.size(), 0) {
    KCliqueGraph graph(view, {.sizes = {k, k}});
    TallyReader reader;
    Plan plan = graph.plan(control, [&](std::span<const Vertex> component) {
      for (const Vertex vertex : component) add(vertex, reader.binomial(component.size() - 1, k - 1));
    });
    graph.adopt(plan.order, control);
    for (const Piece& dense : std::exchange(plan.work.pieces, {}))
      count_dense(graph, plan.order, dense, control);
    graph.run(std::move(plan.work), control, [&](Trail& trail) {
      Worker worker(*this, plan.order, trail);
      Inducer inducer(graph.oriented());
      graph.work(trail, [&](std::span<const Vertex> candidates) {
        const Arena::Scope scope(worker.arena);
        worker.count_root(inducer.induce(candidates, worker.arena));
      });
    });
    control.throw_if_stopped();
  }

  // A vertex's count is its entry in low(), plus its entry in high() if it has one.
  std::vector<std::uint64_t>& low() { return low_; }
  const std::map<Vertex, Natural>& high() const { return high_; }

 private:
  struct Worker {
    Worker(VertexCounts& counts, std::span<const Vertex> order, Trail& trail)
        : counts(counts), order(order), trail(trail), counter(trail, arena, true) {}

    void count_root(const BitMatrix& matrix) {
      if (!credit(trail.chosen[0], matrix, all_of(matrix, arena), counts.k_ - 1) || counts.k_ < 2) return;
      for (Vertex vertex = 0; vertex < matrix.size; ++vertex) {
        if (matrix.size > 64) trail.control().throw_if_stopped();
        credit(matrix.ids[vertex], matrix, matrix.row(vertex), counts.k_ - 2);
      }
    }

    // Adds the cliques of `size` among `candidates` to a vertex, and says whether there were any.
    bool credit(Vertex rank, const BitMatrix& matrix, const Word* candidates, int size) {
      const Trail::Unshared unshared(trail);
      tally.clear();
      counter.count(matrix, candidates, {&tally, 0, 0, {size, size}});
      const Natural& count = reader.cliques(tally, size);
      counts.add(order[rank], count);
      return count != 0;
    }

    VertexCounts& counts;
    std::span<const Vertex> order;
    Trail& trail;
    Arena arena;
    PivotCounter counter;
    Tally tally;
    TallyReader reader;
  };

  // The dense end of the order has one matrix, and its vertices are shared out as if they were roots.
  void count_dense(const KCliqueGraph& graph, std::span<const Vertex> order, const Piece& dense,
                   Control& control) {
    Arena arena;
    const BitMatrix matrix = Inducer(graph.oriented()).induce(dense.candidates, arena);
    run_workers(Frontier::all_roots(matrix.size), control, [&](Trail& trail) {
      struct {
        Worker worker;
        const BitMatrix& matrix;
        void root(Vertex vertex) {
          worker.credit(matrix.ids[vertex], matrix, matrix.row(vertex), worker.counts.k_ - 1);
        }
        void piece(const Piece& /*never: nothing is shared*/) {}
      } tasks{{*this, order, trail}, matrix};
      trail.work(tasks);
    });
  }

  void add(Vertex vertex, const Natural& count) {
    if (count == 0) return;
    // A vertex gets fewer than 2^32 counts, so those below 2^32 cannot overflow a word.
    if (count < std::uint64_t{1} << 32) {
      std::atomic_ref(low_[vertex]).fetch_add(count.digits()[0], std::memory_order_relaxed);
    } else {
      const std::scoped_lock lock(mutex_);
      high_[vertex] += count;
    }
  }

  int k_;
  std::vector<std::uint64_t> low_;
  std::map<Vertex, Natural> high_;
  std::mutex mutex_;
};

// The number of cliques of k >= 1 vertices through each vertex. Throws Stopped.
inline std::vector<Natural> count_by_vertex(GraphView graph, int k, Control& control) {
  VertexCounts counts(graph, k, control);
  std::vector<Natural> all(counts.low().begin(), counts.low().end());
  for (const auto& [vertex, count] : counts.high()) all[vertex] += count;
  return all;
}

}  // namespace lazymc
