// Checks what a rule says of one subproblem, in the checked build and with a Tripwire armed.
//
// It looks for a witness: a solution that the rule would lose. The known optimum's vertices among the
// candidates always make a solution, and brute force improves on that where the candidates are few. A bound
// must lose no witness that beats the incumbent. A rule that may trade one optimum for another (domination,
// orbits, folding) must leave a solution of the witness's value. None of this shares code with the rules.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "lazymc/check/tripwire.hpp"

namespace lazymc {

class Audit {
 public:
  // The solutions that join some of the candidates to vertices already chosen, which weigh `held`.
  struct Subproblem {
    std::vector<Vertex> candidates;
    std::function<bool(Vertex, Vertex)> fit;  // whether two candidates may be in one solution
    std::function<Weight(Vertex)> weight;
    std::function<bool(Vertex)> is_known;
    Wide held = 0;
    Wide to_beat = 0;  // a solution that weighs no more is of no interest
  };

  // One that passes everything.
  Audit() = default;
  Audit(Tripwire tripwire, Subproblem subproblem)
      : tripwire_(std::move(tripwire)), of_(std::move(subproblem)) {}

  // The solutions with this vertex, which need not be a candidate.
  Audit with(Vertex vertex) const {
    if (!tripwire_.is_armed()) return {};
    Audit part = *this;
    std::erase_if(part.of_.candidates,
                  [&](Vertex other) { return other == vertex || !of_.fit(vertex, other); });
    part.of_.held += of_.weight(vertex);
    return part;
  }

  Audit without(std::span<const Vertex> vertices) const {
    Audit part = *this;
    for (const Vertex vertex : vertices) std::erase(part.of_.candidates, vertex);
    return part;
  }

  // The value of the best witness, or the value to beat if that is higher.
  Wide best() const { return search(of_.to_beat).value; }

  // The rule says that no solution is of interest.
  void prunes(const char* rule) const { bounds(rule, of_.to_beat); }

  // The rule says that no solution of interest weighs more than this.
  void bounds(const char* rule, Wide bound) const {
    bound = std::max(bound, of_.to_beat);
    if (search(bound).value > bound) tripwire_.trip(rule);
  }

  // The rule says that each solution of interest has only these of the candidates.
  void keeps_only(const char* rule, std::span<const Vertex> kept) const {
    const Witness witness = search(of_.to_beat);
    if (witness.value > of_.to_beat && kept.empty()) tripwire_.trip(rule);
    for (const Vertex vertex : witness.vertices)
      if (std::ranges::find(kept, vertex) == kept.end()) tripwire_.trip(rule);
  }

  // The rule has traded solutions of up to this value for those here.
  void reaches(const char* rule, Wide value) const {
    if (value <= of_.to_beat) return;
    const Witness witness = search(value - 1);
    if (witness.value < value) witness.is_best ? tripwire_.trip(rule) : tripwire_.note_trade(rule);
  }

  // The rule says that some best solution has the vertex.
  void takes(const char* rule, Vertex vertex) const { with(vertex).reaches(rule, best()); }

  // The rule says that the solutions with `dropped` are no better than those with `kept`.
  void replaces(const char* rule, Vertex dropped, Vertex kept) const {
    with(kept).reaches(rule, with(dropped).best());
  }

  // With more candidates than this, only the known optimum is tried.
  static constexpr std::size_t most_for_brute_force = 40;

 private:
  static constexpr int most_branches = 4000;

  struct Witness {
    std::vector<Vertex> vertices;  // none unless it beats the floor
    Wide value;
    bool is_best = false;  // no solution beats it
  };

  struct BruteForce {
    std::vector<Word> conflicts;
    std::vector<Weight> weights;
    Wide best;
    Word best_set = 0;
    int branches = 0;

    // Tries the candidate with the most conflicts in and out, until none has any.
    void search(Word left, Word chosen, Wide held) {
      Wide all = held;
      unsigned busiest = 0, most = 0;
      for (Word rest = left; rest != 0; rest &= rest - 1) {
        all += weights[lowest_bit(rest)];
        if (const unsigned count = count_bits(conflicts[lowest_bit(rest)] & left); count > most)
          most = count, busiest = lowest_bit(rest);
      }
      if (all <= best) return;
      if (most == 0) {
        best = all;
        best_set = chosen | left;
      } else if (++branches <= most_branches) {
        left ^= bit_of(busiest);
        search(left, chosen, held);
        search(left & ~conflicts[busiest], chosen | bit_of(busiest), held + weights[busiest]);
      }
    }
  };

  Witness search(Wide floor) const {
    if (!tripwire_.is_armed()) return {{}, floor};
    Witness witness = known_solution(floor);
    const std::vector<Vertex>& candidates = of_.candidates;
    if (candidates.size() > most_for_brute_force) return witness;
    BruteForce brute{std::vector<Word>(candidates.size(), 0), {}, witness.value};
    for (std::size_t one = 0; one < candidates.size(); ++one) {
      brute.weights.push_back(of_.weight(candidates[one]));
      for (std::size_t other = 0; other < one; ++other)
        if (!of_.fit(candidates[one], candidates[other]))
          brute.conflicts[one] |= bit_of(other), brute.conflicts[other] |= bit_of(one);
    }
    brute.search(bit_of(candidates.size()) - 1, 0, of_.held);
    if (brute.best > witness.value) {
      witness = {{}, brute.best};
      for (std::size_t at = 0; at < candidates.size(); ++at)
        if (test_bit(&brute.best_set, at)) witness.vertices.push_back(candidates[at]);
    }
    witness.is_best = brute.branches <= most_branches;
    return witness;
  }

  // A fold can make two known vertices conflict, so they are tested.
  Witness known_solution(Wide floor) const {
    Wide most = of_.held;
    for (const Vertex vertex : of_.candidates) most += of_.is_known(vertex) ? of_.weight(vertex) : 0;
    if (most <= floor) return {{}, floor};
    Witness witness{{}, of_.held};
    for (const Vertex vertex : of_.candidates) {
      const auto fits = [&](Vertex other) { return of_.fit(vertex, other); };
      if (!of_.is_known(vertex) || !std::ranges::all_of(witness.vertices, fits)) continue;
      witness.vertices.push_back(vertex);
      witness.value += of_.weight(vertex);
    }
    return witness.value > floor ? witness : Witness{{}, floor};
  }

  Tripwire tripwire_;
  Subproblem of_;
};

}  // namespace lazymc
