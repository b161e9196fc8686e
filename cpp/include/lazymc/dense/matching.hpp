// The linear relaxation of vertex cover on the complement of a bit matrix.
//
// Its value is half a maximum matching in the bipartite double cover, which has a left and a right copy of
// each vertex and joins copies of vertices that are not adjacent. A clique leaves out an end of each such
// pair, so it leaves out at least that many vertices. Some maximum clique also agrees with the relaxation
// wherever that is whole (Nemhauser and Trotter 1975).
#pragma once

#include <algorithm>
#include <utility>

#include "lazymc/check/assert.hpp"
#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/sets/lanes.hpp"

namespace lazymc {

class CoverRelaxation {
 public:
  // `mates` holds, for each left copy, its right copy or no_vertex. It is the warm start: those
  // that still make a matching are kept. `changes` says whether edges may have come back since it was
  // written.
  CoverRelaxation(const BitMatrix& graph, const Word* members, Vertex* mates, bool changes, Arena& arena)
      : graph_(graph),
        members_(members),
        mates_(mates),
        scope_(arena),
        left_mates_(arena.take<Vertex>(graph.size)),
        parents_(arena.take<Vertex>(graph.size)),
        queue_(arena.take<Vertex>(graph.size)),
        entries_(arena.take<Vertex>(graph.size)),
        free_left_(arena.take<Word>(graph.words, 0)),
        free_right_(arena.take<Word>(graph.words)),
        unseen_right_(arena.take<Word>(graph.words)),
        seen_left_(arena.take<Word>(graph.words, 0)) {
    std::copy_n(members, graph.words, free_right_);
    while (words_ > 0 && members[words_ - 1] == 0) --words_;
    for_each_bit(members, graph.words, [&](Vertex left) {
      const Vertex right = mates[left];
      if (right != no_vertex && test_bit(free_right_, right) && (!changes || !graph.adjacent(left, right))) {
        reset_bit(free_right_, right);
        left_mates_[right] = left;
        ++size_;
      } else {
        mates[left] = no_vertex;
        set_bit(free_left_, left);
      }
    });
  }

  // Grows the matching. True as soon as it proves that a cover needs more than `budget` vertices.
  bool exceeds(std::size_t budget) {
    const std::size_t enough = (2 * budget) + 1;
    std::copy_n(members_, graph_.words, unseen_right_);
    for_each_bit(free_left_, graph_.words, [&](Vertex left) {
      if (size_ < enough) match_free(left);
    });
    for_each_bit(free_left_, graph_.words, [&](Vertex left) {
      if (size_ < enough) augment(left);
    });
    LAZYMC_ASSERT(is_matching());
    return size_ >= enough;
  }

  // Once exceeds() has said no: whether some maximum clique has this vertex, together with all others that
  // are forced. The failed searches have reached all that the free left copies can (König).
  bool forced(Vertex vertex) const { return test_bit(seen_left_, vertex) && test_bit(unseen_right_, vertex); }

  std::size_t rows_read() const { return rows_read_; }

 private:
  bool is_matching() const {
    std::size_t pairs = 0;
    bool holds = true;
    for_each_bit(members_, graph_.words, [&](Vertex left) {
      const Vertex right = mates_[left];
      if (right == no_vertex) return;
      ++pairs;
      holds = holds && right != left && test_bit(members_, right) && left_mates_[right] == left &&
              !graph_.adjacent(left, right);
    });
    return holds && pairs == size_;
  }

  // Searches breadth first for a path to a free right copy. No later path can pass through what a failed
  // search has seen, so that stays seen.
  void augment(Vertex start) {
    queue_[0] = start;
    std::size_t end = 1;
    for (std::size_t next = 0; next < end; ++next) {
      const Vertex left = queue_[next];
      ++rows_read_;
      for (Vertex right = 0; (right = first_conflict(unseen_right_, left, right)) != no_vertex;) {
        const Vertex onward = left_mates_[right];
        reset_bit(unseen_right_, right);
        parents_[onward] = left;
        entries_[end] = right;
        queue_[end++] = onward;
        if (!match_free(onward)) continue;
        while (--end > 0) set_bit(unseen_right_, entries_[end]);
        return;
      }
    }
    while (end-- > 0) set_bit(seen_left_, queue_[end]);
  }

  // The least vertex of `set` that conflicts with this one, given that none below `from` does.
  Vertex first_conflict(Word* set, Vertex vertex, Vertex from) const {
    const Word own = set[vertex / 64];
    reset_bit(set, vertex);
    const Vertex found = first_outside(set, graph_.row(vertex), words_, from / 64);
    set[vertex / 64] = own;
    return found;
  }

  // Flips the path that ends here, if this left copy has a free right copy to go to.
  bool match_free(Vertex left) {
    Vertex right = first_conflict(free_right_, left, 0);
    ++rows_read_;
    if (right == no_vertex) return false;
    reset_bit(free_right_, right);
    for (;; left = parents_[left]) {
      left_mates_[right] = left;
      right = std::exchange(mates_[left], right);
      if (right == no_vertex) break;
    }
    reset_bit(free_left_, left);
    ++size_;
    return true;
  }

  const BitMatrix& graph_;
  const Word* members_;
  Vertex* mates_;
  Arena::Scope scope_;
  Vertex* left_mates_;
  Vertex* parents_;
  Vertex* queue_;
  Vertex* entries_;  // the right copy by which each of the queue was reached
  Word* free_left_;
  Word* free_right_;
  Word* unseen_right_;
  Word* seen_left_;
  std::size_t words_ = graph_.words;  // less those at the end that hold no member
  std::size_t size_ = 0;
  std::size_t rows_read_ = 0;
};

}  // namespace lazymc
