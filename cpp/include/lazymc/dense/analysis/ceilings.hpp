// Lowers the bound from above. Proving that no clique beats a value is far quicker for a high value than for
// the best clique's own, so the kernel is asked for falling values under growing budgets. How fast the work
// grows also tells how long the plain search will take.
#pragma once

#include <cmath>

#include "lazymc/dense/analysis/method.hpp"
#include "lazymc/graph/colour_classes.hpp"

namespace lazymc::analysis {

class Ceilings final : public Method {
 public:
  explicit Ceilings(Problem& problem)
      : problem_(problem), budget_(50'000 + (2 * Work{problem.graph.size()} * problem.graph.size())) {}

  Forced name() const override { return Forced::ceilings; }
  double share() const override { return problem_.options.ceilings ? 3 * problem_.outlook.idle() : 0; }
  double service_share() const override { return problem_.options.ceilings ? 0.02 : 0; }

  void step(Work end, Effort& effort) override {
    if (is_busy_ || end < effort.work + budget_) return;
    Weight& proved = problem_.plain_bound;
    const auto gap = static_cast<double>(proved - problem_.best.to_beat);
    const Weight floor =
        std::max(proved - std::max<Weight>(1, static_cast<Weight>(gap * stride_)), problem_.best.to_beat);
    const Work before = effort.work;
    const Kernel::Answer answer = probe(floor, effort);
    ++effort.stats.ceiling_probes;
    problem_.best.offer(answer.clique, problem_.graph.weight_of(answer.clique));
    if (answer.is_complete) {
      problem_.limit(proved = floor, "a probe from above");
      forecast(floor, effort.work - before);
    }
    if (answer.is_complete && 4 * (effort.work - before) < budget_) stride_ = std::min(2 * stride_, 0.5);
    if (answer.is_complete || effort.stop.should_stop()) return;
    budget_ *= 2;
    stride_ = std::max(stride_ / 2, shortest_stride);
  }

 private:
  static constexpr double shortest_stride = 0.1;  // shorter ones repeat nearly the same work many times

  Kernel::Answer probe(Weight floor, Effort& effort) {
    is_busy_ = true;
    Kernel::Answer answer;
    {
      const Unlocked unlocked(effort);
      answer = effort.kernel.search(problem_.graph, problem_.graph.all(), floor, budget_, effort.work);
    }
    is_busy_ = false;
    return answer;
  }

  // Takes the logarithm of the work to be linear in the value, and fits it to this probe and an earlier one.
  void forecast(Weight floor, Work work) {
    const Probe now{static_cast<double>(floor), std::log(static_cast<double>(work))};
    if (older_.log_work == 0) older_ = newer_ = now;
    if (now.log_work > newer_.log_work + 1) older_ = std::exchange(newer_, now);
    if (now.log_work < older_.log_work + 1) return;
    const double slope = (now.log_work - older_.log_work) / (older_.floor - now.floor);
    problem_.plain_forecast =
        std::exp(now.log_work + (slope * (now.floor - static_cast<double>(problem_.best.to_beat))));
  }

  struct Probe {
    double floor = 0, log_work = 0;
  };

  Problem& problem_;
  Work budget_;
  double stride_ = 0.5;  // the share of the gap that the next probe tries to close
  Probe older_, newer_;
  bool is_busy_ = false;
};

}  // namespace lazymc::analysis
