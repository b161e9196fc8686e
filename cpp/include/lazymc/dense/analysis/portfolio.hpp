// All the methods on one problem. No one can tell beforehand which will settle it, so each earns credit as
// the plain search works, at a rate that it sets by its own evidence, and spends it in turns.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis/ceilings.hpp"
#include "lazymc/dense/analysis/class_search.hpp"
#include "lazymc/dense/analysis/searches.hpp"
#include "lazymc/dense/analysis/trees.hpp"

namespace lazymc::analysis {

class Portfolio {
 public:
  Problem problem;

  // Throws Stopped.
  Portfolio(const ConflictGraph& whole, const Subset& members, const DenseOptions& options, Work& work,
            const Cancellation& stop)
      : problem{ConflictGraph(whole.edges, members.data(), whole.weights.data(), whole.tripwire, &stop),
                options} {
    survey(work, stop);
    add<SparseSearch, LinearSearch, ClusterSearch, ClassSearch, PlainSearch, Walk, Ceilings>();
  }

  void earn(Work work) {
    problem.outlook.plain_work += work;
    if (is_forced(Forced::sparse, Forced::ceilings)) return pay_forced_method(work);
    double own = 0;
    double service = 0;
    for (Account& account : accounts_) {
      own += account.share = account.method->share();
      service += account.method->service_share();
    }
    if (own == 0) return;
    // A component that is apart has a plain search of its own among the methods.
    const double most = problem.is_apart ? std::max(problem.outlook.most(), 2.0) : problem.outlook.most();
    const double scale = static_cast<double>(work) * std::min(1.0, most / (own * (1 + service)));
    for (Account& account : accounts_) {
      account.share += own * account.method->service_share();
      account.credit += account.share * scale;
    }
  }

  // Gives a turn to each method that has credit.
  void take_turns(Effort& effort) {
    for (Account& account : accounts_) {
      if (problem.is_settled() || effort.stop.should_stop()) return;
      if (account.credit < shortest_turn || account.share == 0) continue;
      const Work before = effort.work;
      account.method->step(before + static_cast<Work>(account.credit), effort);
      account.credit -= static_cast<double>(effort.work - before);
    }
  }

  // What is left to search according to a method that now gets more work than the plain search, if one can
  // say.
  std::vector<Node> open_nodes() const {
    const Account& leader = *std::ranges::max_element(accounts_, {}, &Account::share);
    return leader.share > 1 ? leader.method->open_nodes() : std::vector<Node>();
  }

 private:
  static constexpr double shortest_turn = 30'000;  // a shorter one would mostly refill the cache

  struct Account {
    std::unique_ptr<Method> method;
    double share = 0;
    double credit = 0;
  };

  template <class... Methods>
  void add() {
    (accounts_.push_back({std::make_unique<Methods>(problem)}), ...);
  }

  void pay_forced_method(Work work) {
    for (Account& account : accounts_) {
      account.share = is_forced(account.method->name()) && account.method->can_go_on() ? 2 : 0;
      account.credit += account.share * static_cast<double>(work);
    }
  }

  // A first bound, and a first look at the independent sets.
  void survey(Work& work, const Cancellation& stop) {
    constexpr int samples = 8;
    constexpr double beyond_chance = 1.4;  // times the size of a greedy set in a random graph of this density
    const ConflictGraph& graph = problem.graph;
    problem.limit(problem.plain_bound = colouring_bound(graph), "the greedy colouring");
    Random random;
    for (int sample = 0; sample < samples; ++sample) {
      stop.throw_if_stopped();
      std::vector<Vertex> set{random.below(graph.size())};
      extend_independent_set(graph, set, graph.all(), work);
      problem.set_size += static_cast<double>(set.size()) / samples;
    }
    const double size = graph.size();
    problem.outlook = {size, size - (static_cast<double>(graph.conflict_ends) / size), graph.is_weighted};
    const double by_chance =
        1.5 + (std::log(size) / -std::log(static_cast<double>(graph.conflict_ends) / size / size));
    problem.has_large_sets = problem.set_size > beyond_chance * by_chance;
    work += 20 * graph.size() * (1 + graph.words());
  }

  std::vector<Account> accounts_;
};

}  // namespace lazymc::analysis
