// An optimum that a test knows beforehand, as in SCIP's debug solution. The checked build carries it into
// each subproblem, and stops at the first rule that cuts it off: see audit.hpp. In other builds it is empty.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lazymc/check/assert.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class Tripwire {
 public:
  // One that is not armed, and checks nothing.
  Tripwire() = default;

  // With no vertices and a value of 0, only the subproblems that are small enough for brute force are
  // checked.
  Tripwire(std::span<const Vertex> optimum, Weight value) {
    if (!is_checked_build) throw std::invalid_argument("only the checked build takes a known optimum");
    Known known{{}, value, std::make_shared<std::atomic<const char*>>(nullptr)};
    for (const Vertex vertex : optimum) {
      if (vertex >= known.members.size()) known.members.resize(vertex + 1);
      known.members[vertex] = true;
    }
    hold(std::move(known));
  }

  bool is_armed() const { return known() != nullptr; }
  bool has(Vertex vertex) const { return vertex < known()->members.size() && known()->members[vertex]; }

  // For the subproblem whose vertex v is vertices[v] here. Its own optimum is not known.
  Tripwire among(std::span<const Vertex> vertices) const {
    Tripwire part;
    if (!is_armed()) return part;
    std::vector<bool> members(vertices.size());
    for (std::size_t at = 0; at < vertices.size(); ++at) members[at] = has(vertices[at]);
    part.hold({std::move(members), 0, known()->last_trade});
    return part;
  }

  // The rule says that no answer to the whole question is better than this.
  void check_bound(const char* rule, Weight bound) const {
    if (is_armed() && bound < known()->value) trip(rule);
  }

  // The rule says that each answer that beats `to_beat` lies among these distinct vertices.
  void check_kept(const char* rule, std::span<const Vertex> kept, Weight to_beat) const {
    if (!is_armed() || known()->value <= to_beat) return;
    if (std::ranges::count_if(kept, [&](Vertex vertex) { return has(vertex); }) !=
        std::ranges::count(known()->members, true))
      trip(rule);
  }

  // The rule may have given up the optimum for another, which was too far away to be found.
  void note_trade(const char* rule) const { known()->last_trade->store(rule); }

  [[noreturn]] void trip(const char* rule) const {
    std::string fault = std::string("the optimum was cut off by ") + rule;
    if (const char* const trade = known()->last_trade->load())
      fault += std::string(", or earlier by ") + trade + ", the last rule to trade it for another";
    throw InternalError(fault);
  }

 private:
  struct Known {
    std::vector<bool> members;
    Weight value;
    std::shared_ptr<std::atomic<const char*>> last_trade;  // shared by all subproblems
  };

#ifdef LAZYMC_CHECKED
  const Known* known() const { return known_.get(); }
  void hold(Known known) { known_ = std::make_shared<const Known>(std::move(known)); }

  std::shared_ptr<const Known> known_;
#else
  static const Known* known() { return nullptr; }
  static void hold(const Known& /*unused*/) {}
#endif
};

}  // namespace lazymc
