// What the methods of the analysis have in common: the problem that they share, and the effort that they
// spend.
#pragma once

#include <mutex>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis/node.hpp"
#include "lazymc/dense/analysis/outlook.hpp"
#include "lazymc/dense/options.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc::analysis {

// A method that can be resumed gives the others a turn after this much work, and lets the bound be reported.
inline constexpr Work longest_turn = 10'000'000;

// A graph, as a rule one whose conflicts are connected, and what the methods have found out about it.
struct Problem {
  ConflictGraph graph;
  const DenseOptions& options;
  std::vector<Node> starts = {};  // if there are any, only their cliques need be looked at
  Best best = {};
  Weight bound = max_weight;  // no clique weighs more than both this and best.to_beat

  bool is_apart = false;        // the plain search works on it only together with other hard components
  double set_size = 0;          // the mean size of some greedy independent sets
  bool has_large_sets = false;  // larger than a random graph of its density has

  Outlook outlook = {};
  Weight plain_bound = max_weight;  // the bound that the kernel has proved
  double plain_forecast = 0;        // the work that the plain search seems to need in all
  Weight class_bound =
      max_weight;  // the number of classes, if a clique with a vertex of each is being sought

  Weight ceiling() const { return std::max(bound, best.to_beat); }
  bool is_settled() const { return bound <= best.to_beat; }
  void limit(Weight weight, [[maybe_unused]] const char* rule) {
    LAZYMC_IF_CHECKED(if (starts.empty()) graph.audit(graph.all(), 0, best.to_beat).bounds(rule, weight));
    bound = std::min(bound, weight);
  }
};

// A bit-parallel search, for the subproblems that are too small to deserve anything cleverer.
class Kernel {
 public:
  struct Answer {
    bool is_complete;            // if so, no clique beats both the floor and this one
    std::vector<Vertex> clique;  // empty if none was found that beats the floor
  };

  virtual ~Kernel() = default;
  virtual Answer search(const ConflictGraph& graph, const Subset& members, Weight floor, Work budget,
                        Work& work) = 0;
};

// One worker's turn at the analysis.
struct Effort {
  Kernel& kernel;
  Arena& arena;
  Statistics& stats;
  const Cancellation& stop;
  std::unique_lock<std::mutex>& lock;  // on the whole analysis
  Work work = 0;
};

// Lets other workers into the analysis for as long as it is in scope.
class Unlocked {
 public:
  explicit Unlocked(Effort& effort) : lock_(effort.lock) { lock_.unlock(); }
  ~Unlocked() { lock_.lock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

 private:
  std::unique_lock<std::mutex>& lock_;
};

// A way to raise a problem's best clique or to lower its bound, a step at a time.
class Method {
 public:
  virtual ~Method() = default;

  virtual Forced name() const = 0;
  // False if it does not suit the problem, or has done all that it can. Only a forced method is asked.
  virtual bool can_go_on() const { return true; }
  // The work that it deserves now, for each unit that the plain search does.
  virtual double share() const = 0;

  // The further work that it deserves for each unit that the other methods do, if it is there to serve them.
  virtual double service_share() const { return 0; }

  // Works until effort.work reaches `end`, or somewhat beyond. It adds no work if it has nothing to do.
  virtual void step(Work end, Effort& effort) = 0;

  // What it has left to search, if it can say. Call it while no worker runs.
  virtual std::vector<Node> open_nodes() const { return {}; }
};

}  // namespace lazymc::analysis
