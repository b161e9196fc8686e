// Maximum clique as minimum vertex cover of the complement, for subgraphs that are nearly complete.
//
// A vertex's conflicts are the candidates that it is not adjacent to: its edges in the complement. To drop a
// vertex is to put it in the cover. The budget, the k of k-vertex-cover, is how many may yet be dropped. The
// search reduces, bounds, and branches on the vertex with the most conflicts (LazyMC, section IV-E).
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "lazymc/dense/colouring.hpp"
#include "lazymc/dense/context.hpp"
#include "lazymc/dense/matching.hpp"

namespace lazymc {

class CoverSearch {
 public:
  // Folding writes to the matrix, and restores it before search() returns.
  CoverSearch(DenseContext& context, const BitMatrix& graph)
      : context_(context),
        trail_(context.trail),
        arena_(context.arena),
        graph_(graph),
        scope_(arena_),
        mates_(arena_.take<Vertex>(graph.size, no_vertex)) {}

  void search() {
    const Arena::Scope scope(arena_);
    Node root{all_of(graph_, arena_), arena_.take<Vertex>(64 * graph_.words), graph_.size};
    for (Vertex vertex = 0; vertex < graph_.size; ++vertex)
      root.conflicts[vertex] =
          graph_.size - 1 - count_common(graph_.row(vertex), root.candidates, graph_.words);
    cost_ += graph_.size * graph_.words;
    expand(root);
  }

 private:
  struct Node {
    Word* candidates;
    Vertex* conflicts;
    Vertex count;
    Vertex relax_at = no_vertex;  // the bounds are not worth trying with more candidates than these
    Vertex colour_at = no_vertex;
  };

  Audit audit(const Node& node) const { return context_.audit(graph_, node.candidates); }

  bool is_consistent(const Node& node) const {
    const Subset members(node.candidates, graph_.words);
    return members.count() == node.count && std::ranges::all_of(members.list(), [&](Vertex vertex) {
             return node.conflicts[vertex] + 1 + members.count_in(graph_.row(vertex)) == node.count;
           });
  }

  void expand(Node& node) {
    const TrailScope trail_scope(trail_);
    const std::size_t cuts = cuts_.size();
    Trail::Level level(trail_, graph_, node.candidates);
    while (context_.proceed(level, std::exchange(cost_, 0))) {
      ++context_.stats.nodes;
      const Vertex vertex = reduce(node);
      LAZYMC_ASSERT(is_consistent(node));
      if (vertex == no_vertex) break;
      if (context_.descends() && node.count < graph_.size / 2) {
        level.close();
        context_.descend(graph_, node.candidates);
        break;
      }
      const bool skip = context_.options.domination && is_dominated(node, vertex);
      drop(node, vertex);
      LAZYMC_IF_CHECKED(if (skip) audit(node).reaches("domination", audit(node).with(vertex).best()));
      level.catch_up();
      if (!skip) expand_with(node, vertex);
    }
    for (; cuts_.size() > cuts; cuts_.pop_back()) graph_.connect(cuts_.back().first, cuts_.back().second);
  }

  // The branch that takes `vertex`, which has left the node.
  void expand_with(const Node& node, Vertex vertex) {
    const Arena::Scope scope(arena_);
    Node child{arena_.take<Word>(graph_.words), arena_.take<Vertex>(64 * graph_.words), node.count};
    std::copy_n(node.candidates, graph_.words, child.candidates);
    const TrailScope trail_scope(trail_);
    trail_.chosen.push_back(graph_.ids[vertex]);
    const std::size_t lost = node.conflicts[vertex];
    if (lost < node.count / 8) {
      std::copy_n(node.conflicts, graph_.size, child.conflicts);
      for_each_conflict(node, vertex, [&](Vertex other) { drop(child, other); });
    } else {
      for (std::size_t at = 0; at < graph_.words; ++at) child.candidates[at] &= graph_.row(vertex)[at];
      child.count -= static_cast<Vertex>(lost);
      if (refuted_by_matching(child)) {
        LAZYMC_IF_CHECKED(audit(child).prunes("the size of a branch"));
        ++context_.stats.nodes;
        return;
      }
      for_each_bit(child.candidates, graph_.words, [&](Vertex other) {
        child.conflicts[other] =
            child.count - 1 - count_common(graph_.row(other), child.candidates, graph_.words);
      });
      cost_ += child.count * graph_.words;
    }
    expand(child);
  }

  bool refuted_by_matching(const Node& node) {
    if (budget(node) < 0) return true;
    if (!context_.options.matching_bound || 2 * budget(node) >= node.count) return false;
    return relax(node, [](auto&) {});
  }

  template <class Otherwise>
  bool relax(const Node& node, Otherwise otherwise) {
    CoverRelaxation relaxation(graph_, node.candidates, mates_, has_folded_, arena_);
    const bool refuted = relaxation.exceeds(static_cast<std::size_t>(budget(node)));
    cost_ += (relaxation.rows_read() * (10 + graph_.words)) + (5 * node.count);
    LAZYMC_IF_CHECKED(if (refuted) audit(node).prunes("the matching bound"));
    if (!refuted) otherwise(relaxation);
    return refuted;
  }

  std::int64_t budget(const Node& node) const { return node.count - context_.need(); }

  // Applies the rules until none is left. Returns the vertex to branch on, or no_vertex if the node is
  // settled.
  Vertex reduce(Node& node) {
    while (budget(node) >= 0) {
      const Vertex before = node.count;
      Vertex worst = no_vertex;
      Vertex most = 0;
      std::size_t ends = 0;
      cost_ += 20 + (3 * node.count);
      std::int64_t allowed = budget(node);
      for_each_bit(node.candidates, graph_.words, [&](Vertex vertex) {
        const Vertex conflicts = node.conflicts[vertex];
        if (conflicts <= 2 || conflicts > allowed) [[unlikely]] {
          if (!test_bit(node.candidates, vertex)) return;
          // Buss: to keep a vertex is to drop all of its conflicts.
          LAZYMC_IF_CHECKED(if (conflicts > allowed) audit(node).with(vertex).prunes("Buss's rule"));
          conflicts > allowed ? drop(node, vertex) : reduce_low(node, vertex);
          allowed = budget(node);
        }
        ends += conflicts;
        worst = conflicts >= most ? vertex : worst;
        most = std::max(most, conflicts);
      });
      if (node.count != before) continue;
      if (node.count == 0) {
        context_.record();
        break;
      }
      // Each dropped vertex settles at most `most` conflicts.
      if (ends > 2 * static_cast<std::size_t>(std::max<std::int64_t>(allowed, 0)) * most) {
        LAZYMC_IF_CHECKED(audit(node).prunes("the count of conflicts"));
        break;
      }
      if (most == 2) {
        // Only cycles are left. Any vertex of one is in a maximum clique, and taking it leaves a path.
        take(node, worst, "the rule for cycles");
        continue;
      }
      if (!context_.options.matching_bound) return worst;
      if (node.count > node.relax_at) return refuted_by_colouring(node) ? no_vertex : worst;
      if (budget(node) < 0 || relax(node, [&](const CoverRelaxation& relaxation) {
            for_each_bit(node.candidates, graph_.words, [&](Vertex vertex) {
              if (relaxation.forced(vertex)) take(node, vertex, "the matching's forced vertices");
            });
          }))
        break;
      if (node.count != before) continue;
      // The relaxation is half the candidates now, and is unlikely to tell until they are twice the need or a
      // tenth fewer.
      node.relax_at = std::max<std::int64_t>(2 * context_.need(), node.count - (node.count / 10));
      return refuted_by_colouring(node) ? no_vertex : worst;
    }
    LAZYMC_IF_CHECKED(audit(node).prunes("the budget of the cover"));
    return no_vertex;
  }

  bool refuted_by_colouring(Node& node) {
    const std::int64_t need = context_.need();
    if (need < 2 || node.count > node.colour_at) return false;
    cost_ += node.count * (6 + graph_.words);
    const Arena::Scope scope(arena_);
    const std::size_t left =
        select_branches(graph_, node.candidates, need - 1, context_.options.unit_propagation, arena_).size;
    // Dropping a vertex seldom accounts for more than two of those that were left over.
    node.colour_at = node.count - (left / 2);
    LAZYMC_IF_CHECKED(if (left == 0) audit(node).prunes("the colouring"));
    return left == 0;
  }

  // A vertex whose conflicts all conflict with each other can replace any of them in a clique. If it has two
  // that do not, some maximum clique has either it or both of them.
  [[gnu::noinline]] void reduce_low(Node& node, Vertex vertex) {
    if (node.conflicts[vertex] < 2) return take(node, vertex, "the rule for one conflict");
    Vertex pair[2] = {};
    std::size_t found = 0;
    for_each_conflict(node, vertex, [&](Vertex other) { pair[found++] = other; });
    if (!graph_.adjacent(pair[0], pair[1])) return take(node, vertex, "the rule for a triangle");
    if (!context_.options.folding) return;
    const auto [kept, merged] = pair;
    LAZYMC_IF_CHECKED(const Wide unfolded = audit(node).best());
    has_folded_ = true;
    trail_.folds.push_back({graph_.ids[vertex], graph_.ids[kept], graph_.ids[merged]});
    drop(node, vertex);
    drop(node, merged);
    for_each_conflict(node, merged, [&, kept = kept](Vertex other) {
      if (!graph_.adjacent(kept, other)) return;
      reset_bit(graph_.row(kept), other);
      reset_bit(graph_.row(other), kept);
      cuts_.emplace_back(kept, other);
      ++node.conflicts[kept];
      ++node.conflicts[other];
    });
    LAZYMC_IF_CHECKED(audit(node).reaches("folding", unfolded));
  }

  // Whether one of the vertex's conflicts is adjacent to all of its neighbours, and so can replace it.
  bool is_dominated(const Node& node, Vertex vertex) {
    const Word* const row = graph_.row(vertex);
    bool dominated = false;
    for_each_conflict(node, vertex, [&](Vertex other) {
      const Word* const other_row = graph_.row(other);
      std::size_t at = graph_.words;
      while (!dominated && at > 0 && (node.candidates[at - 1] & row[at - 1] & ~other_row[at - 1]) == 0) --at;
      dominated |= at == 0;
    });
    return dominated;
  }

  void take(Node& node, Vertex vertex, [[maybe_unused]] const char* rule) {
    LAZYMC_IF_CHECKED(audit(node).takes(rule, vertex));
    trail_.chosen.push_back(graph_.ids[vertex]);
    for_each_conflict(node, vertex, [&](Vertex other) { drop(node, other); });
    reset_bit(node.candidates, vertex);
    --node.count;
  }

  void drop(Node& node, Vertex vertex) {
    LAZYMC_ASSERT(test_bit(node.candidates, vertex));
    reset_bit(node.candidates, vertex);
    --node.count;
    cost_ += 3 * graph_.words;
    decrement_outside(node.conflicts, node.candidates, graph_.row(vertex), (graph_.size + 63) / 64,
                      node.conflicts[vertex]);
  }

  template <class Visit>
  [[gnu::always_inline]] void for_each_conflict(const Node& node, Vertex vertex, Visit visit) const {
    const Word* const row = graph_.row(vertex);
    for (std::size_t at = 0; at * 64 < graph_.size; ++at)
      for (Word word = node.candidates[at] & ~row[at]; word != 0; word &= word - 1)
        if (const Vertex other = static_cast<Vertex>(at * 64) + lowest_bit(word); other != vertex)
          visit(other);
  }

  DenseContext& context_;
  Trail& trail_;
  Arena& arena_;
  const BitMatrix& graph_;
  Arena::Scope scope_;
  Vertex* mates_;                                // the last matching, from which the next one starts
  std::vector<std::pair<Vertex, Vertex>> cuts_;  // edges that folds have taken out of the matrix
  bool has_folded_ = false;
  std::size_t cost_ = 0;
};

}  // namespace lazymc
