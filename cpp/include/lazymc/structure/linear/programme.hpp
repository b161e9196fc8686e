// The linear programme of a clique problem: take a fraction of each vertex, within rows that every clique
// meets. This class speaks of vertices and weights, and keeps floating point on the inside: each bound that
// it gives out is proved by a Certificate.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lazymc/structure/independent_sets.hpp"
#include "lazymc/structure/linear/certificate.hpp"
#include "lazymc/structure/linear/simplex.hpp"

namespace lazymc::linear {

// A smaller part of a vertex is none.
inline constexpr double least_share = 1e-6;

// Tests put a faulty solver in place of the simplex method.
template <class Solver>
class Programme {
 public:
  using Status = typename Solver::Status;

  // With all vertices, and no rows yet.
  explicit Programme(const ConflictGraph& graph)
      : graph_(&graph),
        jitter_(static_cast<std::int64_t>(one / (10 * (Wide{graph.size()} + 100)))),
        solver_(costs(), 1e-3 * to_double(jitter_)) {}

  const Solver& solver() const { return solver_; }
  Solver& solver() { return solver_; }

  // Fixes each vertex that is no longer a candidate: at 1 if it is chosen, and otherwise at 0.
  void follow(std::span<const Vertex> chosen, const Subset& candidates, Work& work) {
    const Subset taken = graph_->subset(chosen);
    for (std::size_t column = 0; column < solver_.width(); ++column) {
      const Vertex vertex = solver_.labels()[column];
      if (candidates.has(vertex) || !solver_.is_free(column)) continue;
      taken.has(vertex) ? solver_.take(column, work) : solver_.drop(column, work);
    }
    held_ = graph_->weight_of(chosen);
    work += 100 + (2 * solver_.width());
  }

  // Pivots until the optimum, until no clique seems to beat `to_beat`, or until `work` reaches `end`.
  Status solve(Weight to_beat, Work end, Work& work, std::uint64_t& pivots) {
    return solver_.solve(cutoff(to_beat), end, work, pivots);
  }

  // How far the objective seems to be from ruling out a clique that beats `to_beat`.
  double gap(Weight to_beat) const { return solver_.objective() - cutoff(to_beat); }

  Certificate certify(Work& work) {
    Certificate certificate = multipliers_of(solver_);
    prove(certificate, work);
    return certificate;
  }

  // No clique of the chosen vertices and candidates weighs more.
  Weight bound(const Certificate& certificate) const {
    return clamp_to_weight(held_ + (certificate.bound / one));
  }

  // Drops each candidate that is in no clique heavier than `to_beat`: its reduced weight alone closes the
  // gap.
  void drop_hopeless(const Certificate& certificate, Weight to_beat, Subset& candidates) const {
    const Wide needed = (Wide{to_beat} + 1 - held_) * one;
    for (std::size_t column = 0; column < solver_.width(); ++column)
      if (certificate.bound_with(column) < needed) candidates.remove(solver_.labels()[column]);
  }

  // Whether the weights are so large that rounding errors may be all that is left of the gap.
  bool is_blurred(Weight to_beat) const {
    const double error = relative_error * solver_.objective();
    return error > 0.1 && gap(to_beat) < error;
  }

  // Iterative refinement. The exact reduced weights are small where it matters, so floating point holds them
  // well. They correct the multipliers, and may show that the basis needs a few more pivots.
  void polish(Certificate& certificate, Work end, Work& work, std::uint64_t& pivots) {
    solver_.set_costs(certificate.reduced_costs(), work);
    solver_.solve(-HUGE_VAL, end, work, pivots);
    certificate = certify(work);
    correct(certificate, work);
  }

  // The candidates that a solution uses, most used first.
  std::vector<Share> shares_of(std::span<const double> values) const {
    std::vector<Share> shares;
    for (std::size_t column = 0; column < solver_.width(); ++column)
      if (values[column] > least_share && solver_.is_free(column))
        shares.push_back({solver_.labels()[column], std::min(values[column], 1.0)});
    std::ranges::sort(shares, std::greater(),
                      [](Share share) { return std::pair(share.amount, share.vertex); });
    return shares;
  }

  // No clique has more of the candidates than this, by the same rows with a weight of 1 for each.
  Weight most_vertices(Work end, Work& work, std::uint64_t& pivots) const {
    std::vector<Wide> ones;
    std::vector<double> costs;
    for (std::size_t column = 0; column < solver_.width(); ++column) {
      ones.push_back(solver_.is_free(column) ? one : 0);
      costs.push_back(to_double(one + jitter(column)));
    }
    Solver counter = solver_;
    counter.set_costs(std::move(costs), work);
    counter.solve(-HUGE_VAL, end, work, pivots);
    Certificate certificate = multipliers_of(counter);
    certificate.prove(solver_.rows(), ones);
    return clamp_to_weight(certificate.bound / one);
  }

 private:
  static constexpr double relative_error = 1e-12;  // of an objective, after some hundred pivots

  // A little below what prunes, lest the certificate fall just short.
  static double cutoff(Weight to_beat) {
    return (static_cast<double>(to_beat) * (1 - (relative_error / 100))) + 0.9;
  }

  // Each weight is raised by a random amount, which breaks ties between pivots. A bound on the raised weights
  // holds for the true ones, and is less than a tenth higher.
  std::int64_t jitter(Word vertex) const {
    return (jitter_ * static_cast<std::int64_t>(scramble(vertex + 1) >> 48)) >> 16;
  }
  Wide raised_weight(Vertex vertex) const { return (graph_->weights[vertex] * one) + jitter(vertex); }

  std::vector<double> costs() const {
    std::vector<double> costs(graph_->size());
    for (Vertex vertex = 0; vertex < graph_->size(); ++vertex)
      costs[vertex] = to_double(raised_weight(vertex));
    return costs;
  }

  static Certificate multipliers_of(const Solver& solver) {
    Certificate certificate;
    for (std::size_t row = 0; row < solver.height(); ++row)
      certificate.multipliers.push_back(to_fixed(solver.dual(row)));
    return certificate;
  }

  void prove(Certificate& certificate, Work& work) {
    std::vector<Wide> weights(solver_.width());
    for (std::size_t column = 0; column < weights.size(); ++column)
      weights[column] = solver_.is_free(column) ? raised_weight(solver_.labels()[column]) : 0;
    certificate.prove(solver_.rows(), weights);
    solver_.set_objective(static_cast<double>(held_) + to_double(certificate.bound));
    work += 300 + (10 * weights.size()) + (2 * solver_.rows().entries());
  }

  void correct(Certificate& certificate, Work& work) {
    const std::vector<double> change = solver_.dual_correction(certificate.reduced_costs(), work);
    for (std::size_t row = 0; row < change.size(); ++row)
      certificate.multipliers[row] += to_fixed(change[row]);
    prove(certificate, work);
  }

  const ConflictGraph* graph_;
  std::int64_t jitter_;  // the most by which a weight is raised, in fixed point
  Solver solver_;
  Weight held_ = 0;  // the weight of the chosen vertices
};

}  // namespace lazymc::linear
