// SDegree's search on at most 255 candidates, with shorter merges.
//
// A node merges its candidates with each one's row, to get that one's branch. Here it makes all these merges
// first, and its branches use the results as their rows: they hold all of a row that a branch can meet. The
// search tree is the paper's, but the rows shrink with it, and their elements are bytes.
#pragma once

#include <array>

#include "lazymc/enumerate/k_cliques/output.hpp"
#include "lazymc/graph/oriented.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/byte_list.hpp"
#include "lazymc/sets/merge.hpp"

namespace lazymc {

template <bool Vectors>
class ShortSDegree {
 public:
  // The candidates rise. From here on, candidates[i] is called i + 1.
  ShortSDegree(std::span<const Vertex> candidates, Trail& trail, Arena& arena, KCliqueOutput& output)
      : ranks_(candidates), trail_(trail), arena_(arena), output_(output) {}

  // Outputs the trail's chosen vertices with each clique of `wanted` of the candidates, at least 3.
  void list(const OrientedGraph& graph, int wanted) {
    const Arena::Scope scope(arena_);
    const std::span<std::uint8_t> all(arena_.take<std::uint8_t>(ranks_.size()), ranks_.size());
    const Rows rows = take_rows(all.size());
    for (const Vertex rank : ranks_) graph.prefetch_row(rank);
    for (std::size_t at = 0; at < all.size(); ++at) {
      const auto own = all[at] = static_cast<std::uint8_t>(at + 1);
      std::uint8_t* next = rows.room(own);
      merge<Vectors>(ranks_.subspan(own), graph.later(ranks_[at]), [&](std::size_t position, unsigned mask) {
        for (; mask != 0; mask &= mask - 1)
          *next++ = static_cast<std::uint8_t>(own + position + lowest_bit(mask) + 1);
        return true;
      });
      *next = 0;
      rows.sizes[own] = static_cast<std::uint8_t>(next - rows.room(own));
    }
    list(all, rows, wanted);
  }

 private:
  // For each candidate of a node, its later neighbours among them.
  struct Rows {
    std::uint8_t* elements;
    std::uint8_t* sizes;
    std::size_t stride;

    std::uint8_t* room(std::uint8_t vertex) const { return elements + (vertex * stride); }
    ByteList operator[](std::uint8_t vertex) const { return {room(vertex), sizes[vertex]}; }
  };

  Rows take_rows(std::size_t candidates) {
    const std::size_t stride = byte_list_room(candidates);
    return {arena_.take<std::uint8_t>((ranks_.size() + 1) * stride),
            arena_.take<std::uint8_t>(ranks_.size() + 1), stride};
  }

  void list(ByteList candidates, const Rows rows, int wanted) {
    const Arena::Scope scope(arena_);
    // So few candidates are counted within a millisecond.
    if (candidates.size() <= byte_block && !output_.sink) {
      const std::uint64_t count = count_in_block(candidates, rows, wanted);
      output_.count += count;
      return trail_.spend(count + (20 * candidates.size()));
    }
    const std::span<const Vertex> names(name(candidates), candidates.size());
    std::array<Word, words_for(longest_byte_list)> left;
    fill_bits(left.data(), left.size(), candidates.size());
    Trail::Level level(trail_, names, left.data());
    const Rows next = take_rows(candidates.size());
    for (std::size_t at = 0; at + wanted <= candidates.size(); ++at) {
      reset_bit(left.data(), at);
      const ByteList common = rows[candidates[at]];
      if (std::ssize(common) < wanted - 1) continue;
      trail_.chosen.push_back(names[at]);
      if (wanted == 2) {
        const Arena::Scope ends(arena_);
        output_.finish(trail_.chosen, {name(common), common.size()}, 1);
      } else if (wanted == 3 && !output_.sink) {
        output_.count += count_edges(common, rows);
      } else {
        narrow(common, rows, next);
        list(common, next, wanted - 1);
      }
      trail_.chosen.pop_back();
      if (!level.proceed(common.size() * common.size())) return;
    }
  }

  // `wanted` is at least 3.
  std::uint64_t count_in_block(ByteList candidates, const Rows rows, int wanted) {
    std::uint64_t count = 0;
    if (wanted == 3) {
      for (const std::uint8_t vertex : candidates) count += count_edges(rows[vertex], rows);
      return count;
    }
    const Arena::Scope scope(arena_);
    const Rows next = take_rows(byte_block - 1);
    for (const std::uint8_t vertex : candidates) {
      const ByteList common = rows[vertex];
      if (std::ssize(common) < wanted - 1) continue;
      narrow(common, rows, next);
      count += count_in_block(common, next, wanted - 1);
    }
    return count;
  }

  [[gnu::always_inline]] static void narrow(ByteList candidates, const Rows rows, const Rows next) {
    for (const std::uint8_t vertex : candidates)
      next.sizes[vertex] =
          static_cast<std::uint8_t>(intersect_bytes<Vectors>(candidates, rows[vertex], next.room(vertex)));
  }

  [[gnu::always_inline]] static std::size_t count_edges(ByteList candidates, const Rows rows) {
    std::size_t count = 0;
    for (const std::uint8_t vertex : candidates) count += count_bytes<Vectors>(candidates, rows[vertex]);
    return count;
  }

  Vertex* name(ByteList vertices) {
    Vertex* const ranks = arena_.take<Vertex>(vertices.size());
    std::ranges::transform(vertices, ranks, [&](std::uint8_t vertex) { return ranks_[vertex - 1]; });
    return ranks;
  }

  std::span<const Vertex> ranks_;
  Trail& trail_;
  Arena& arena_;
  KCliqueOutput& output_;
};

}  // namespace lazymc
