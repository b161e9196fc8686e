// Branches on orbits, for as long as a subproblem stays symmetric (Ostrowski, Linderoth, Rossi and Smriglio
// 2011). A symmetry maps a clique with any vertex of an orbit to one with the first, so once the first has
// been tried the whole orbit can go. What has no more symmetry goes back to the solver.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/context.hpp"
#include "lazymc/graph/colour_classes.hpp"
#include "lazymc/structure/symmetry.hpp"

namespace lazymc {

// Whether to look for orbits, given for each vertex a number that symmetries keep, such as its degree. In
// nearly every graph without symmetry, several vertices have a number that no other has.
inline bool looks_symmetric(std::vector<Word> marks) {
  constexpr std::size_t smallest = 65;  // a kernel solves less than this sooner than orbits are found
  constexpr int several = 3;
  if (is_forced(Forced::orbits)) return marks.size() > several;
  if (marks.size() < smallest) return false;
  std::ranges::sort(marks);
  int alone = 0;
  for (std::size_t from = 0, to = 0; from < marks.size(); from = to) {
    while (to < marks.size() && marks[to] == marks[from]) ++to;
    alone += to - from == 1 ? 1 : 0;
  }
  return alone < several;
}

// Whether the orbits are large enough to branch on. Smaller ones spare less than the kernel's order does.
inline bool are_large(const Orbits& orbits, const Subset& members) {
  constexpr double least_mean_size = 1.8;
  if (is_forced(Forced::orbits)) return orbits.any();
  Vertex leaders = 0;
  members.for_each([&](Vertex vertex) { leaders += orbits.leader_of(vertex) == vertex ? 1 : 0; });
  return leaders * least_mean_size <= members.count();
}

class OrbitSearch {
 public:
  OrbitSearch(DenseContext& context, const BitMatrix& graph) : context_(context), graph_(graph) {}

  // False if the candidates have too little symmetry, and so were left alone.
  bool search(const Word* candidates) {
    const Subset members(candidates, graph_.words);
    std::vector<Word> degrees;
    members.for_each([&](Vertex vertex) { degrees.push_back(members.count_in(graph_.row(vertex))); });
    if (!looks_symmetric(std::move(degrees))) return false;
    if (!conflicts_) conflicts_.emplace(graph_, all_of(graph_, context_.arena), nullptr);
    Work work = 0;
    const Orbits orbits(*conflicts_, members, work);
    if (!are_large(orbits, members)) return false;
    branch(candidates, orbits, work);
    return true;
  }

 private:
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
      if (members.empty()) return;
      if (is_colourable(graph_, left, context_.need() - 1, arena))
        return LAZYMC_IF_CHECKED(context_.audit(graph_, left).prunes("the colouring between orbits"));
      // As in a peeling order, the vertex with the fewest neighbours goes first.
      const Vertex vertex = std::ranges::min(
          members, {}, [&](Vertex member) { return count_common(left, graph_.row(member), graph_.words); });
      for (std::size_t at = 0; at < graph_.words; ++at) next[at] = left[at] & graph_.row(vertex)[at];
      LAZYMC_IF_CHECKED(const Audit before = context_.audit(graph_, left));
      for (const Vertex member : members) {
        if (orbits.leader_of(member) != orbits.leader_of(vertex)) continue;
        LAZYMC_IF_CHECKED(before.replaces("orbital branching", member, vertex));
        reset_bit(left, member);
      }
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
