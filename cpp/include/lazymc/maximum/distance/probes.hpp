// A root is settled quickly only by a good incumbent. So before the roots of a power graph are searched, a
// heuristic probes a sample of their neighbourhoods.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/dense/probe.hpp"
#include "lazymc/parallel/parallel.hpp"
#include "lazymc/search/incumbent.hpp"

namespace lazymc {

// `core` lists the places in `whole` that may be in a better clique, and `names` the vertex at each place.
// Throws Stopped.
inline void probe_power_matrix(const BitMatrix& whole, std::span<const Vertex> core,
                               std::span<const Vertex> names, Incumbent& incumbent, Control& control) {
  // One probe for so many roots, but for no more clique members in all than this, keeps probes the cheaper
  // part.
  constexpr std::size_t roots_per_probe = 100, most_members = 100'000;
  const auto best = [&] { return static_cast<std::size_t>(incumbent.value()); };
  if (core.size() <= 2 * best()) return;  // a core that is mostly one clique is left to the matching bound
  Buffer<Word> eligible(whole.words, 0);
  for (const Vertex place : core) set_bit(eligible.data(), place);
  std::vector<Arena> arenas(num_workers());
  const std::size_t samples = std::min(core.size() / roots_per_probe, most_members / best());
  const auto probe = [&](std::size_t sample) {
    const std::vector<Vertex> clique =
        probe_neighbourhood(whole, eligible.data(), core[spaced(sample, samples, core.size())], best(),
                            arenas[worker_id()], control);
    incumbent.offer(std::ssize(clique), clique, control, names.data());
  };
  parallel_for(0, samples, probe, 1);
}

}  // namespace lazymc
