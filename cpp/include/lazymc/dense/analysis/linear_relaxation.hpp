// The linear relaxation of a node, by cutting planes: solve the programme, add rows that its solution
// violates, and solve again, for as long as the bound falls. The rows are independent sets, and at the root
// also cuts. They leave again when they go slack, which keeps the programme small.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "lazymc/dense/analysis/linear_branching.hpp"
#include "lazymc/structure/linear/cuts.hpp"

namespace lazymc::analysis {

template <class Solver = linear::Simplex>
class LinearRelaxation final : public Relaxation {
 public:
  // `cover` holds the independent sets to try first. Both arguments outlive it.
  LinearRelaxation(const ConflictGraph& graph, const SetList& cover) : cover_(cover), programme_(graph) {}

  std::unique_ptr<Relaxation> copy() const override { return std::make_unique<LinearRelaxation>(*this); }
  std::size_t bytes() const override { return programme_.solver().bytes(); }

  bool tighten(Node& node, Dive& dive) override {
    for (bool has_new_rows = true; has_new_rows; ++round_) {
      if (!bound(node, dive)) return false;
      has_new_rows = !dive.prunes(node) && add_rows(node, dive);
    }
    ++dive.effort.stats.relaxation_nodes;
    is_root_ = false;
    round_ = stalls_ = 0;
    return true;
  }

  Vertex choose(const Node& node, const Orbits& orbits, Dive& dive) override {
    return branching_.choose(programme_, node, orbits, dive);
  }

 private:
  // How hard to try. The root's rows serve the whole tree, so they are worth far more.
  struct Zeal {
    double least_violation;  // of an independent set that becomes a row
    double least_fall;       // a round that closes a smaller share of the gap has stalled
    int most_stalls;         // in a row
    int most_rounds;
  };
  static constexpr Zeal at_root{0.03, 0.01, 5, 200}, below_root{0.15, 0.1, 1, 3};
  static constexpr std::size_t most_rows = 1500;   // a pivot takes the square of this
  static constexpr std::size_t sets_a_round = 50;  // more mean fewer rounds, but more rows that go slack
  static constexpr std::size_t cuts_a_round = 10;  // they are dense, and slow each pivot
  static constexpr int rounds_to_tidy = 3;         // a slack row is often needed again within so few

  const Zeal& zeal() const { return is_root_ ? at_root : below_root; }

  // Solves the programme as it stands. False if the turn ended first.
  bool bound(Node& node, Dive& dive) {
    Work& work = dive.effort.work;
    std::uint64_t& pivots = dive.effort.stats.simplex_pivots;
    const Weight to_beat = dive.best.to_beat;
    programme_.follow(node.chosen, node.candidates, work);
    const auto status = programme_.solve(to_beat, dive.end, work, pivots);
    linear::Certificate certificate = programme_.certify(work);
    node.limit(programme_.bound(certificate));
    LAZYMC_IF_CHECKED(dive.audit(node).bounds("the linear bound", node.bound));
    if (status == Solver::Status::unfinished) return dive.prunes(node);
    branching_.learn(programme_, node, dive);
    if (dive.prunes(node)) return true;
    round_off(node, dive);
    if (!dive.prunes(node) && programme_.is_blurred(dive.best.to_beat)) {
      programme_.polish(certificate, work + longest_turn, work, pivots);
      node.limit(programme_.bound(certificate));
      LAZYMC_IF_CHECKED(dive.audit(node).bounds("the refined linear bound", node.bound));
    }
    LAZYMC_IF_CHECKED(const Audit before = dive.audit(node));
    programme_.drop_hopeless(certificate, dive.best.to_beat, node.candidates);
    LAZYMC_IF_CHECKED(if (!dive.prunes(node)) before.keeps_only("reduced weights", node.candidates.list()));
    return true;
  }

  // Offers the clique that takes the vertices in the order of their shares.
  void round_off(const Node& node, Dive& dive) const {
    std::vector<Vertex> wanted;
    for (const Share& share : programme_.shares_of(programme_.solver().solution()))
      wanted.push_back(share.vertex);
    node.complete(dive.graph, wanted, dive.best);
    dive.effort.work += 1000 + (80 * wanted.size()) + (5 * programme_.solver().width());
  }

  // Says whether there were any. It also takes out the dropped columns, and the rows that are not needed.
  bool add_rows(const Node& node, Dive& dive) {
    Solver& solver = programme_.solver();
    const std::vector<double> values = solver.solution();
    const linear::Rows added = has_stalled(dive) ? linear::Rows() : separate(node, values, dive);
    programme_.follow(node.chosen, node.candidates, dive.effort.work);
    const std::span<const double> slacks = std::span(values).subspan(solver.width());
    const bool tidies = added.size() == 0 || (round_ + 1) % rounds_to_tidy == 0;
    const auto is_spare = [&](std::size_t row) {
      return solver.rows()[row].size() < 2 || solver.rows().limits[row] == 0 ||
             (tidies && slacks[row] > 0.01);
    };
    solver.reshape(added, is_spare, dive.effort.work);
    return added.size() > 0;
  }

  bool has_stalled(const Dive& dive) {
    const double objective = programme_.solver().objective();
    const double fall = std::exchange(last_objective_, objective) - objective;
    if (round_ > 0) stalls_ = fall >= zeal().least_fall * programme_.gap(dive.best.to_beat) ? 0 : stalls_ + 1;
    return stalls_ >= zeal().most_stalls || round_ >= zeal().most_rounds ||
           programme_.solver().height() >= most_rows;
  }

  linear::Rows separate(const Node& node, std::span<const double> values, Dive& dive) const {
    Effort& effort = dive.effort;
    const Solver& solver = programme_.solver();
    const std::vector<Share> shares = programme_.shares_of(values);
    const Violation wanted{shares, 1 + zeal().least_violation, sets_a_round + (solver.height() / 4)};
    SetList sets = is_root_ ? violated_among(cover_, dive.graph, wanted, effort.work) : SetList();
    if (sets.empty())
      sets = violated_independent_sets(dive.graph, node.candidates, wanted, effort.arena, effort.work);
    std::vector<Vertex> columns(dive.graph.size(), no_vertex);
    for (Vertex column = 0; column < solver.width(); ++column)
      if (node.candidates.has(solver.labels()[column])) columns[solver.labels()[column]] = column;
    linear::Rows rows;
    for (const std::vector<Vertex>& set : sets) {
      LAZYMC_ASSERT(are_pairwise(dive.graph.edges, set, false));
      for (const Vertex vertex : set)
        if (columns[vertex] != no_vertex) rows.push(columns[vertex], 1);
      rows.close(1);
    }
    if (!is_root_ || !dive.options.cuts) return rows;
    if (dive.graph.is_weighted && round_ % rounds_to_tidy == 1) limit_count(shares, rows, effort);
    if (3 * sets.size() < cuts_a_round || stalls_ > 0)
      linear::GomoryCuts(solver, values, effort.work).separate(cuts_a_round, rows);
    effort.stats.cuts += rows.size() - sets.size();
    return rows;
  }

  // If the solution has more vertices than any clique can, adds the row that says so. Where weights are
  // alike, that closes a gap which no branch on one vertex would touch.
  void limit_count(std::span<const Share> shares, linear::Rows& rows, Effort& effort) const {
    double count = -linear::least_cut_violation;
    for (const Share& share : shares) count += share.amount;
    if (std::floor(count) != std::floor(count + (1.5 * linear::least_cut_violation))) return;  // it is whole
    const Weight most =
        programme_.most_vertices(effort.work + longest_turn, effort.work, effort.stats.simplex_pivots);
    if (static_cast<double>(most) > count || most > linear::largest_coefficient) return;
    for (std::size_t column = 0; column < programme_.solver().width(); ++column)
      if (programme_.solver().is_free(column)) rows.push(column, 1);
    rows.close(static_cast<std::int32_t>(most));
  }

  const SetList& cover_;
  linear::Programme<Solver> programme_;
  LinearBranching<Solver> branching_;
  bool is_root_ = true;
  int round_ = 0, stalls_ = 0;  // at this node
  double last_objective_ = 0;
};

}  // namespace lazymc::analysis
