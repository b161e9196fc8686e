// Chooses the vertex to branch on from a linear programme, by reliability branching (Achterberg, Koch and
// Martin 2005). It wants the one whose two branches lower the bound most. Past branches on a vertex predict
// that, and where there have been too few, a short run of the simplex method measures it.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lazymc/dense/analysis/relaxation.hpp"
#include "lazymc/structure/linear/programme.hpp"

namespace lazymc::analysis {

template <class Solver>
class LinearBranching {
 public:
  using Programme = linear::Programme<Solver>;

  Vertex choose(const Programme& programme, const Node& node, const Orbits& orbits, Dive& dive) {
    const std::vector<Share> shares = programme.shares_of(programme.solver().solution());
    const double gap = programme.gap(dive.best.to_beat);
    Choice best{-1, {shares.empty() ? node.candidates.first() : shares[0].vertex, 1}};
    int since_best = 0;
    for (Choice choice : predict(shares, gap, orbits, dive)) {
      // Nothing in the history says what it is worth to drop a whole orbit.
      const bool is_known = !orbits.any() && dive.history.trials(choice.share.vertex) >= reliable;
      if (!is_known && dive.effort.work < dive.end + longest_turn) {
        const double with = measure(programme, node, choice.share, true, orbits, dive);
        choice.score = score(with, measure(programme, node, choice.share, false, orbits, dive), gap);
      }
      if (choice.score > best.score) std::tie(best, since_best) = std::pair(choice, 0);
      if (since_best++ == look_ahead) break;
    }
    last_ = orbits.size_of(best.share.vertex) == 1 && best.score >= 0 ? best.share : none;
    objective_before_ = programme.solver().objective();
    return best.share.vertex;
  }

  // Call when the programme is solved again, in either branch.
  void learn(const Programme& programme, const Node& node, Dive& dive) {
    const Share share = std::exchange(last_, none);
    if (share.vertex == no_vertex) return;
    note(share, std::ranges::count(node.chosen, share.vertex) > 0,
         objective_before_ - programme.solver().objective(), dive);
  }

 private:
  // Each of these, if larger, makes for a smaller tree and costlier nodes.
  static constexpr unsigned reliable = 2;  // branches on a vertex, after which its history is trusted
  static constexpr int look_ahead = 4;     // vertices that are looked at after the best so far
  static constexpr Work trial_pivots = 20;
  static constexpr Share none{no_vertex, 0};

  struct Choice {
    double score;
    Share share;
  };

  // A product favours a vertex on which both branches gain. None can gain more than the gap.
  static double score(double with, double without, double gap) {
    gap = gap > linear::least_share ? std::min(gap, 1e30) : linear::least_share;
    return std::clamp(with, gap / 1000, gap) * std::clamp(without, gap / 1000, gap);
  }

  // One fractional vertex of each orbit, most promising first.
  static std::vector<Choice> predict(std::span<const Share> shares, double gap, const Orbits& orbits,
                                     Dive& dive) {
    std::vector<double> orbit_shares(dive.graph.size(), 0);
    for (const Share& share : shares) orbit_shares[orbits.leader_of(share.vertex)] += share.amount;
    std::vector<Choice> choices;
    for (const auto [vertex, amount] : shares) {
      double& dropped = orbit_shares[orbits.leader_of(vertex)];
      if (amount > 1 - linear::least_share || dropped == 0) continue;
      const double with = dive.history.expected(vertex, true) * (1 - amount);
      const double without = dive.history.expected(vertex, false) * std::exchange(dropped, 0);
      choices.push_back({score(with, without, gap), {vertex, amount}});
    }
    std::ranges::stable_sort(choices, std::greater(), &Choice::score);
    dive.effort.work += 1000 + (80 * shares.size());
    return choices;
  }

  // How far a few pivots lower the bound in one branch.
  static double measure(const Programme& programme, Node node, Share share, bool taken, const Orbits& orbits,
                        Dive& dive) {
    Work& work = dive.effort.work;
    Programme trial = programme;
    work += 1000 + (trial.solver().bytes() / 12);
    taken ? node.take(dive.graph, share.vertex) : node.drop_orbit(orbits, share.vertex);
    trial.follow(node.chosen, node.candidates, work);
    trial.solve(dive.best.to_beat, work + (trial_pivots * trial.solver().pivot_work()), work,
                dive.effort.stats.simplex_pivots);
    const double fall = programme.solver().objective() - trial.solver().objective();
    if (taken || orbits.size_of(share.vertex) == 1) note(share, taken, fall, dive);
    return is_credible(fall) ? fall : 0;
  }

  static bool is_credible(double fall) { return fall >= 0 && fall < 1e30; }

  static void note(Share share, bool taken, double fall, Dive& dive) {
    if (is_credible(fall))
      dive.history.note(share.vertex, taken, fall / (taken ? 1 - share.amount : share.amount));
  }

  Share last_ = none;  // the vertex of the branch that led here
  double objective_before_ = 0;
};

}  // namespace lazymc::analysis
