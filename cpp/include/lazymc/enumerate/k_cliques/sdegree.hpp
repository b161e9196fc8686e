// SDegree (Yuan et al., Algorithm 5): enumerates k-cliques with no matrix. Each candidate is chosen in turn,
// and the candidates after it are merged with its row of the oriented graph, which must be sorted.
//
// With shortcuts, ShortSDegree takes over once the candidates are few.
#pragma once

#include "lazymc/enumerate/k_cliques/output.hpp"
#include "lazymc/enumerate/k_cliques/plan.hpp"
#include "lazymc/enumerate/k_cliques/sdegree_short.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/merge_wide.hpp"

namespace lazymc {

class SDegree {
 public:
  SDegree(const KCliqueGraph& graph, Trail& trail, Arena& arena, KCliqueOutput& output)
      : graph_(graph.oriented()), options_(graph.options()), trail_(trail), arena_(arena), output_(output) {}

  // Outputs the trail's chosen vertices with each clique of `wanted` of the candidates, at least 2.
  void list(std::span<const Vertex> candidates, int wanted) {
    const Arena::Scope scope(arena_);
    const std::span<Vertex> rising(arena_.take<Vertex>(candidates.size()), candidates.size());
    std::ranges::copy(candidates, rising.begin());
    if (!std::ranges::is_sorted(rising)) std::ranges::sort(rising);
    options_.simd ? list_rising<true>(rising, wanted) : list_rising<false>(rising, wanted);
  }

 private:
  template <bool Vectors>
  void list_rising(std::span<Vertex> candidates, int wanted) {
    if (wanted == 1) return output_.finish(trail_.chosen, candidates, 1);
    if (wanted == 2 && !output_.sink) return count_edges<Vectors>(candidates);
    if (options_.shortcuts && options_.prune && wanted > 2 && candidates.size() <= longest_byte_list)
      return ShortSDegree<Vectors>(candidates, trail_, arena_, output_).list(graph_, wanted);
    const Arena::Scope scope(arena_);
    Word* const left = arena_.take<Word>(words_for(candidates.size()));
    fill_bits(left, words_for(candidates.size()), candidates.size());
    Trail::Level level(trail_, candidates, left);
    Vertex* const common = arena_.take<Vertex>(candidates.size() + merge_padding);
    const int fewest = options_.prune ? wanted - 1 : 0;  // the size constraint
    for (std::size_t at = 0; at + fewest < candidates.size(); ++at) {
      reset_bit(left, at);
      const std::span<const Vertex> later = graph_.later(candidates[at]);
      // The first vertex of a clique has all the others among its later neighbours.
      if (static_cast<int>(later.size()) < fewest) continue;
      const std::span<const Vertex> rest = candidates.subspan(at + 1);
      const std::size_t size =
          Vectors ? intersect_wide(rest, later, common) : intersect_sorted<false>(rest, later, common);
      if (wanted == 3 && !output_.sink) {
        count_edges<Vectors>({common, size});
      } else if (static_cast<int>(size) >= fewest) {
        trail_.chosen.push_back(candidates[at]);
        list_rising<Vectors>({common, size}, wanted - 1);
        trail_.chosen.pop_back();
      }
      if (!level.proceed((size + 1) * later.size())) return;
    }
  }

  template <bool Vectors>
  [[gnu::always_inline]] void count_edges(std::span<const Vertex> candidates) {
    std::uint64_t count = 0;
    for (; candidates.size() > 1; candidates = candidates.subspan(1)) {
      const std::span<const Vertex> later = graph_.later(candidates[0]);
      count += Vectors ? count_wide(candidates.subspan(1), later)
                       : count_sorted<false>(candidates.subspan(1), later);
    }
    output_.count += count;
  }

  const OrientedGraph& graph_;
  const KCliqueOptions& options_;
  Trail& trail_;
  Arena& arena_;
  KCliqueOutput& output_;
};

}  // namespace lazymc
