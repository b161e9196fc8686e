// Asks whether an independent set meets every clique of a partition of the graph: a *transversal*.
//
// No independent set is larger than the number of cliques, so a transversal is optimal, and if there is none
// the bound falls by one. Graphs that encode a colouring, a timetable or a formula have such a partition,
// and their question is one of satisfiability: a clause for each clique, and one for each edge between two.
#pragma once

#include <optional>
#include <vector>

#include "lazymc/structure/sat/clause_learning.hpp"
#include "lazymc/structure/sat/random_walk.hpp"
#include "lazymc/structure/sparse/clique_partition.hpp"

namespace lazymc::sat {

class Transversal {
 public:
  // The graph outlives this. Nothing is of use if the meter stops here, or while the formula is being built.
  Transversal(GraphView graph, Meter& meter)
      : graph_(graph), cliques_(sparse::clique_partition(graph, meter)) {}

  // No independent set is larger.
  Weight bound() const { return std::ssize(cliques_) - (exists_ == false ? 1 : 0); }
  bool is_decided() const { return exists_.has_value(); }

  // Goes on for about this much work. Returns a transversal when it finds one.
  std::optional<std::vector<Vertex>> advance(std::int64_t work, Meter& meter) {
    if (!solvers_) solvers_.emplace(Elimination(formula(meter), meter));
    if (meter.stopped()) return solvers_.reset(), std::nullopt;
    const bool walked = solvers_->walk.advance(work / 2, meter);
    exists_ = walked ? true : solvers_->learning.advance(work / 2, meter);
    if (exists_ != true) return {};
    const Model model =
        solvers_->elimination.extend(walked ? solvers_->walk.model() : solvers_->learning.model());
    std::vector<Vertex> set;
    for (const std::vector<Vertex>& clique : cliques_)
      set.push_back(*std::ranges::max_element(clique, {}, [&](Vertex vertex) { return model[vertex]; }));
    return set;
  }

 private:
  struct Solvers {
    Elimination elimination;
    RandomWalk walk{elimination.left};
    ClauseLearning learning{elimination.left};

    explicit Solvers(Elimination simplified) : elimination(std::move(simplified)) {}
  };

  // A model may have several vertices of one clique, of which any one will do.
  Formula formula(Meter& meter) const {
    Formula formula{graph_.size(), {}};
    std::vector<Vertex> clique_of(graph_.size());
    for (Vertex index = 0; index < cliques_.size(); ++index) {
      Clause& clause = formula.clauses.emplace_back();
      for (const Vertex vertex : cliques_[index])
        clique_of[vertex] = index, clause.push_back(is_true(vertex));
    }
    for (Vertex vertex = 0; vertex < graph_.size() && meter.pass(graph_.degree(vertex)); ++vertex)
      for (const Vertex other : graph_.neighbours(vertex))
        if (clique_of[vertex] < clique_of[other])
          formula.clauses.push_back({is_false(vertex), is_false(other)});
    return formula;
  }

  GraphView graph_;
  sparse::Partition cliques_;
  std::optional<Solvers> solvers_;
  std::optional<bool> exists_;
};

}  // namespace lazymc::sat
