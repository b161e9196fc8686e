// The best clique of a nearly complete graph is a heaviest independent set of its few conflicts, which the
// sparse solver's reductions and flows often settle outright.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/structure/conflicts.hpp"
#include "lazymc/structure/sparse/branch_and_reduce.hpp"

namespace lazymc {

// Enough work to reduce this many conflicts in full.
inline Work work_to_reduce(Vertex size, std::size_t conflict_ends) {
  return 100'000 + (500 * (size + conflict_ends));
}

// Without weights each vertex weighs 1; their sum fits a Weight. Cliques of `floor` or less do not matter.
inline sparse::Found solve_conflicts(const BitMatrix& graph, std::span<const Weight> weights, Weight floor,
                                     sparse::Meter& meter, const Tripwire& tripwire) {
  std::vector<Word> all(graph.words);
  fill_bits(all.data(), graph.words, graph.size);
  Csr rows;
  for (Vertex vertex = 0; vertex < graph.size; ++vertex) {
    Subset rivals(all.data(), graph.words);
    rivals.subtract(graph.row(vertex));
    rivals.remove(vertex);
    rivals.for_each([&](Vertex other) { rows.neighbours.push_back(other); });
    rows.offsets.push_back(rows.neighbours.size());
  }
  meter.spend(graph.size + rows.neighbours.size());
  return sparse::BranchAndReduce(meter).solve({rows.view(), weights, tripwire}, floor);
}

// Tries that on one solver's subproblems, for as long as the failures cost no more than the successes and a
// small part of the solver's work.
class SparseShortcut {
 public:
  struct Answer {
    std::vector<Vertex> clique;  // by the ids of the matrix
    Weight weight = 0;
    bool is_complete = false;  // if so, no clique beats both the floor and this one
    Work work = 0;
  };

  // `weights` is indexed by the ids, or null for 1 each. `work_done` is that of the solver so far.
  // The tripwire is in the matrix's own numbering.
  Answer search(const BitMatrix& graph, const Weight* weights, Weight floor, Work work_done,
                const Cancellation& stop, const Tripwire& tripwire) {
    const Work allowed = (work_done / waste_share) + repaid_;
    const bool must_try = is_forced(Forced::shortcut);
    if ((graph.size < smallest && !must_try) || wasted_ > allowed) return {};
    const std::size_t most_ends = graph.size * std::max(few_conflicts, graph.size / vertices_per_conflict);
    std::size_t ends = 0;
    for (Vertex vertex = 0; vertex < graph.size && ends <= most_ends; ++vertex)
      ends += graph.size - 1 - count_common(graph.row(vertex), graph.row(vertex), graph.words);
    if (ends > most_ends && !must_try) return {};
    std::vector<Weight> own;
    for (Vertex vertex = 0; weights != nullptr && vertex < graph.size; ++vertex)
      own.push_back(weights[graph.ids[vertex]]);
    if (sum_of(own) > max_weight) return {};

    const Work budget = work_to_reduce(graph.size, ends) + allowed - wasted_;
    sparse::Meter meter(stop, static_cast<std::int64_t>(budget));
    sparse::Found found = solve_conflicts(graph, own, floor, meter, tripwire);
    for (Vertex& vertex : found.set) vertex = graph.ids[vertex];
    Answer answer{std::move(found.set), found.value, found.bound <= std::max(floor, found.value),
                  static_cast<Work>(meter.spent())};
    (answer.is_complete ? repaid_ : wasted_) += answer.work;
    return answer;
  }

  // Whether most of its work has settled subproblems.
  bool pays() const { return repaid_ > wasted_; }

 private:
  static constexpr Vertex smallest = 100;  // the kernels are quick on fewer vertices
  // A vertex has on average at most so many conflicts, or one for each so many vertices.
  static constexpr Vertex few_conflicts = 5, vertices_per_conflict = 16;
  static constexpr Work waste_share = 32;  // that part is one in so many

  Work wasted_ = 0, repaid_ = 0;
};

}  // namespace lazymc
