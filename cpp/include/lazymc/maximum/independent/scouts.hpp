// The two searches that run beside the exact one, and are paid for with its work: the local search, and the
// search for a transversal. Either may find a best set long before branching would.
#pragma once

#include <optional>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/maximum/independent/agenda.hpp"
#include "lazymc/structure/sat/transversal.hpp"
#include "lazymc/structure/sparse/walker.hpp"

namespace lazymc::sparse {

// Work that has been earned and not yet spent. A turn that costs more than was earned leaves a debt.
class Account {
 public:
  // Calls turn(work, meter) if enough has been saved to be worth the set-up of a turn.
  template <class Turn>
  void earn(std::int64_t work, std::size_t entries, const Cancellation& stop, Turn turn) {
    balance_ += work;
    const std::int64_t least = shortest_turn + (turn_per_entry * static_cast<std::int64_t>(entries));
    if (balance_ < least) return;
    Meter meter(stop);
    turn(balance_, meter);
    balance_ -= std::max(meter.spent(), least);
    spent_ += meter.spent();
  }

  std::int64_t spent() const { return spent_; }

 private:
  static constexpr std::int64_t shortest_turn = 500'000, turn_per_entry = 100;

  std::int64_t balance_ = 0, spent_ = 0;
};

class WalkScout {
 public:
  explicit WalkScout(Part part) : part_(std::move(part)) {}

  std::size_t size() const { return part_.ids.size(); }

  // `promising` says that a better set is likely to be worth more than the exact search. Returns a new best
  // set, in the part's ids.
  std::optional<std::vector<Vertex>> earn(std::int64_t work, bool promising, const Cancellation& stop) {
    std::optional<std::vector<Vertex>> set;
    if (is_forced(Forced::transversal)) return set;
    const bool lively = account_.spent() <= patience * improved_at_;
    account_.earn(promising || lively ? work : work / idle_share, part_.problem().entries(), stop,
                  [&](std::int64_t earned, Meter& meter) {
                    if (!walker_) walker_.emplace(part_.problem(), meter);
                    if (meter.stopped()) return walker_.reset();
                    set = walker_->advance(earned, meter);
                  });
    if (!set) return {};
    improved_at_ = account_.spent();
    return renamed(*std::move(set), part_.ids);
  }

 private:
  // The walk gets as much work as the exact search until it has spent so many times what its last improvement
  // took, and then only one part in `idle_share`. More of it finds better sets, and delays a proof.
  static constexpr std::int64_t patience = 3, idle_share = 10;

  Part part_;
  std::optional<Walker> walker_;
  Account account_;
  std::int64_t improved_at_ = 0;
};

class TransversalScout {
 public:
  explicit TransversalScout(const Problem& problem) : problem_(problem) {}

  Weight bound() const { return transversal_ ? transversal_->bound() : max_weight; }

  // Whether a set of this size comes so close to the bound that a transversal is worth looking for.
  bool is_near(Weight best) const {
    return transversal_ &&
           (bound() - best <= std::max(near, best / near_share) || is_forced(Forced::transversal));
  }

  std::optional<std::vector<Vertex>> earn(std::int64_t work, Weight best, const Cancellation& stop) {
    std::optional<std::vector<Vertex>> set;
    if (problem_.weighted() || is_forced(Forced::sparse_walk) ||
        (transversal_ && (transversal_->is_decided() || !is_near(best))))
      return set;
    account_.earn(work, problem_.entries(), stop, [&](std::int64_t earned, Meter& meter) {
      if (!transversal_) transversal_.emplace(problem_.graph, meter);
      if (meter.stopped()) return transversal_.reset();
      if (is_near(best)) set = transversal_->advance(earned, meter);
      LAZYMC_IF_CHECKED(problem_.audit().bounds("the search for a transversal", bound()));
    });
    return set;
  }

 private:
  static constexpr Weight near = 3, near_share = 16;

  Problem problem_;
  std::optional<sat::Transversal> transversal_;
  Account account_;
};

}  // namespace lazymc::sparse
