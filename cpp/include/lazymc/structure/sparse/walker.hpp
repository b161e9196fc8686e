// The long local search: it reduces a graph, and lets both methods take turns on each part of the kernel.
// Annealing is the better on large parts, and edge weighting on small or contrived ones.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "lazymc/structure/sparse/annealing.hpp"
#include "lazymc/structure/sparse/edge_weighting.hpp"
#include "lazymc/structure/sparse/kernel.hpp"

namespace lazymc::sparse {

class Walker {
 public:
  // It is of no use if the meter stops here.
  Walker(const Problem& problem, Meter& meter) : kernel_(kernel_of(problem, meter)) {
    for (const Part& part : kernel_.parts) {
      walks_.emplace_back(part.problem());
      entries_ += static_cast<double>(part.problem().entries());
    }
  }

  // Goes on for about this much work. Returns the best set if it is a new one.
  std::optional<std::vector<Vertex>> advance(std::int64_t work, Meter& meter) {
    bool improved = std::exchange(fresh_, false);
    for (std::size_t at = 0; at < walks_.size() && !meter.stopped(); ++at) {
      const Part& part = kernel_.parts[at];
      const double share = static_cast<double>(part.problem().entries()) / entries_;
      const Weight before = walks_[at].best().value();
      walks_[at].advance(static_cast<std::int64_t>(share * static_cast<double>(work)), meter);
      if (walks_[at].best().value() == before) continue;
      kernel_.choose_all(part, Choice::out);
      kernel_.choose(part, walks_[at].best().vertices(), Choice::in);
      improved = true;
    }
    return improved ? std::optional(kernel_.lifted()) : std::nullopt;
  }

 private:
  // Edge weighting takes several times the memory of its graph, and would get nowhere on a larger one.
  static constexpr std::size_t most_weighted_entries = 2'000'000;

  struct Walk {
    Problem problem;
    Annealing annealing{problem};
    std::optional<EdgeWeighting> weighting;

    explicit Walk(const Problem& problem) : problem(problem) {}

    bool weighting_leads() const {
      return weighting && weighting->best().value() >= annealing.best().value();
    }
    const BestSet& best() const { return weighting_leads() ? present(weighting).best() : annealing.best(); }

    void advance(std::int64_t work, Meter& meter) {
      if (problem.entries() > most_weighted_entries) return annealing.advance(work, max_weight, meter);
      annealing.advance(work / 3, max_weight, meter);
      if (!weighting_leads()) weighting.emplace(problem, annealing.best().vertices());
      present(weighting).advance(work - (work / 3), meter);
    }
  };

  Kernel kernel_;
  std::deque<Walk> walks_;
  double entries_ = 0;
  bool fresh_ = true;
};

}  // namespace lazymc::sparse
