// Where a worker that enumerates k-cliques puts them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/stack.hpp"
#include "lazymc/sets/natural.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

// Takes the cliques made of all of `stem` and one of `ends`.
using KCliqueSink = std::function<void(std::span<const Vertex> stem, std::span<const Vertex> ends)>;

// The cliques go to the sink if there is one, and are otherwise counted.
struct KCliqueOutput {
  KCliqueSink sink;
  Natural count{};
  std::size_t unpolled = 0;  // vertices put out since the last look at the clock
  StackGuard stack{};

  // Takes the cliques made of `chosen` and `wanted` of the candidates, where `wanted` is 0 or 1.
  void finish(std::span<const Vertex> chosen, std::span<const Vertex> candidates, int wanted) {
    if (wanted == 0) return finish(chosen.first(chosen.size() - 1), chosen.last(1), 1);
    count += candidates.size();
    if (sink && !candidates.empty()) sink(chosen, candidates);
  }

  // The same for any number wanted, of candidates that are all adjacent. It needs a sink. Throws Stopped.
  void finish_complete(std::vector<Vertex>& chosen, std::span<const Vertex> candidates, int wanted,
                       const Cancellation& stop) {
    stack.check(&wanted);
    if (wanted <= 1) {
      unpolled += (chosen.size() + 1) * (candidates.size() + 1);
      if (unpolled > 50000) {
        unpolled = 0;
        stop.throw_if_stopped();
      }
      return finish(chosen, candidates, wanted);
    }
    for (std::size_t at = 0; at + wanted <= candidates.size(); ++at) {
      chosen.push_back(candidates[at]);
      finish_complete(chosen, candidates.subspan(at + 1), wanted - 1, stop);
      chosen.pop_back();
    }
  }
};

}  // namespace lazymc
