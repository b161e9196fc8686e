// Branches on orbits, for as long as a subproblem stays symmetric (Ostrowski, Linderoth, Rossi and Smriglio
// 2011). A symmetry maps a clique with any vertex of an orbit to one with the first, so once the first has
// been tried the whole orbit can go. What has no more symmetry goes back to the solver.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "lazymc/dense/context.hpp"
#include "lazymc/graph/colour_classes.hpp"
#include "lazymc/structure/symmetry.hpp"

namespace lazymc {

class OrbitSearch {
 public:
  OrbitSearch(DenseContext& context, const BitMatrix& graph) : context_(context), graph_(graph) {}

  // False if the candidates have too little symmetry, and so were left alone.
  bool search(const Word* candidates) {
    const Vertex count = count_common(candidates, candidates, graph_.words);
    if (count < smallest || has_odd_degrees(candidates)) return false;
    if (!conflicts_) conflicts_.emplace(graph_, all_of(graph_, context_.arena), nullptr);
    const Subset members(candidates, graph_.words);
    Work work = 0;
    const Orbits orbits(*conflicts_, members, work);
    Vertex leaders = 0;
    members.for_each([&](Vertex vertex) { leaders += orbits.leader_of(vertex) == vertex ? 1 : 0; });
    if (leaders * smallest_orbits > count) return false;
    branch(candidates, orbits, work);
    return true;
  }

 private:
  static constexpr Vertex smallest = 65;  // a kernel solves less than this sooner than orbits are found
  static constexpr double smallest_orbits =
      1.8;  // on average; smaller ones spare less than the kernel's order does

  // Whether several vertices have a degree that no other has, as in nearly every graph without symmetry.
  bool has_odd_degrees(const Word* candidates) const {
    constexpr int several = 3;
    std::vector<Vertex> having(graph_.size, 0);
    for_each_bit(candidates, graph_.words, [&](Vertex vertex) {
      ++having[count_common(candidates, graph_.row(vertex), graph_.words)];
    });
    return std::ranges::count(having, 1) >= several;
  }

  void branch(const Word* candidates, const Orbits& orbits, Work cost) {
    Arena& arena = context_.arena;
    Trail& trail = context_.trail;
    const Arena::Scope scope(arena);
    Word* const left = arena.take<Word>(graph_.words);
    Word* const next = arena.take<Word>(graph_.words);
    std::copy_n(candidates, graph_.words, left);
    Trail::Level level(trail, graph_, left);
    for (; context_.proceed(level, cost); cost = graph_.size * graph_.words) {
      const std::vector<Vertex> members = Subset(left, graph_.words).list();
      if (members.empty() || is_colourable(graph_, left, context_.need() - 1, arena)) return;
      // As in a peeling order, the vertex with the fewest neighbours goes first.
      const Vertex vertex = std::ranges::min(
          members, {}, [&](Vertex member) { return count_common(left, graph_.row(member), graph_.words); });
      for (std::size_t at = 0; at < graph_.words; ++at) next[at] = left[at] & graph_.row(vertex)[at];
      for (const Vertex member : members)
        if (orbits.leader_of(member) == orbits.leader_of(vertex)) reset_bit(left, member);
      context_.stats.symmetric_vertices += orbits.size_of(vertex) - 1;
      ++context_.stats.nodes;
      trail.chosen.push_back(graph_.ids[vertex]);
      if (!search(next)) context_.descend(graph_, next);
      trail.chosen.pop_back();
    }
  }

  DenseContext& context_;
  const BitMatrix& graph_;
  std::optional<ConflictGraph> conflicts_;
};

}  // namespace lazymc
