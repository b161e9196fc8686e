// The colouring bound. A clique has at most one vertex of each independent set, so candidates that fit in k
// such classes hold no clique of more than k, and a search for one need branch only on the others.
//
// Unit propagation lets the k classes account for further vertices (Li and Quan 2010; San Segundo, Nikolaev
// and Batsyn 2015). If taking a vertex forces choices in some classes until one has nothing left, then no
// clique meets all of these classes and has that vertex, so the vertex adds nothing to the bound. Each class
// may serve in the arguments of only one further class.
#pragma once

#include <span>

#include "lazymc/graph/colour_classes.hpp"
#include "lazymc/sets/lanes.hpp"

namespace lazymc {

// The vertices to branch on, in rising order of colour. Once those after vertices[i] are gone, the candidates
// hold no clique of more than bounds[i].
struct Branches {
  Vertex* vertices;
  Vertex* bounds;
  std::size_t size = 0;
};

template <std::size_t Width>
class ColourBound {
 public:
  // Looks for reasons why `candidates` hold no clique of more than `limit`. `branches` has room for them all.
  [[gnu::noinline]] static void select(const BitMatrix& graph, const Word* candidates, std::size_t limit,
                                       bool propagate, Arena& arena, Branches& branches) {
    propagate &= limit > 1 && limit <= most_classes;
    const Arena::Scope scope(arena);
    const std::size_t stride = propagate ? (limit + 7) / 8 * 8 : 0;
    Word* const table = arena.take<Word>(std::max<std::size_t>(stride * graph.words, 1));
    Bitset<Width> uncoloured(arena, graph.words, candidates);
    Bitset<Width> open(arena, graph.words);
    branches.size = 0;
    for (std::size_t colour = 0; colour < limit; ++colour) {
      Word* const column = table + (propagate ? colour : 0);
      take_colour_class(
          graph, uncoloured, open, [](Vertex) {},
          [=](std::size_t at, Word word) { column[at * stride] = word; });
      if (!uncoloured.any()) return;
    }
    ColourBound classes(graph, arena, table, stride, propagate ? limit : 0);
    int tries = propagate ? patience : 0;
    uncoloured.for_each([&](Vertex vertex) {
      if (tries == 0) return;
      if (classes.recolour(vertex))
        uncoloured.reset(vertex);
      else
        --tries;
    });
    int failures = 0;
    for (auto colour = static_cast<Vertex>(limit + 1); uncoloured.any(); ++colour) {
      const std::size_t first = branches.size;
      std::size_t end = first;
      take_colour_class(
          graph, uncoloured, open, [&](Vertex vertex) { branches.vertices[end++] = vertex; },
          [](std::size_t, Word) {});
      for (std::size_t at = first; at < end; ++at) {
        const Vertex vertex = branches.vertices[at];
        if (propagate && failures < patience) {
          if (classes.refute(vertex)) continue;
          ++failures;
        }
        branches.vertices[branches.size] = vertex;
        branches.bounds[branches.size++] = colour;
      }
      classes.retire_used();
    }
  }

 private:
  static constexpr std::size_t most_classes = 256;  // with more, each propagation costs more than it saves
  static constexpr int patience = 6;  // failures, after which the rest are unlikely to fare better

  ColourBound(const BitMatrix& graph, Arena& arena, Word* table, std::size_t stride, std::size_t count)
      : graph_(graph),
        arena_(arena),
        table_(table),
        stride_(stride),
        count_(count),
        blocks_((count + 63) / 64),
        usable_(arena.take<Word>(3 * blocks_)),
        used_(usable_ + blocks_),
        waiting_(used_ + blocks_),
        forced_(arena.take<Vertex>(count)),
        removed_(arena.take<Word>(count * graph.words)) {
    fill_bits(usable_, blocks_, count);
    for (std::size_t block = 0; block < blocks_; ++block) used_[block] = 0;
  }

  std::size_t words() const { return Width == any_width ? graph_.words : Width; }
  Word& cell(std::size_t colour, std::size_t at) const { return table_[(at * stride_) + colour]; }

  [[gnu::always_inline]] Meetings meet(std::size_t block, const Word* set) const {
    return meet_each(table_ + (block * 64), stride_, std::min<std::size_t>(64, count_ - (block * 64)), set,
                     words());
  }

  // The member of a class that is in `set`, given that there is at most one.
  [[gnu::always_inline]] Vertex member_in(std::size_t colour, const Word* set) const {
    Vertex found = no_vertex;
#pragma GCC unroll 8
    for (std::size_t at = 0, end = words(); at < end; ++at) {
      const Word common = cell(colour, at) & set[at];
      found = common != 0 ? static_cast<Vertex>(at * 64) + lowest_bit(common) : found;
    }
    return found;
  }

  // Puts the vertex in a class where it has one neighbour, if that one can move to another (Tomita et al.
  // 2010).
  bool recolour(Vertex vertex) {
    const Word* const row = graph_.row<Width>(vertex);
    for (std::size_t block = 0; block < blocks_; ++block) {
      const Meetings meetings = meet(block, row);
      if (const Word free = usable_[block] & ~meetings.some; free != 0) {
        cell((block * 64) + lowest_bit(free), vertex / 64) |= bit_of(vertex);
        return true;
      }
      for (Word single = usable_[block] & ~meetings.several; single != 0; single &= single - 1) {
        const std::size_t colour = (block * 64) + lowest_bit(single);
        const Vertex neighbour = member_in(colour, row);
        const Word free = usable_[block] & ~meet(block, graph_.row<Width>(neighbour)).some & ~bit_of(colour);
        if (free == 0) continue;
        cell(colour, neighbour / 64) ^= bit_of(neighbour);
        cell((block * 64) + lowest_bit(free), neighbour / 64) |= bit_of(neighbour);
        cell(colour, vertex / 64) |= bit_of(vertex);
        return true;
      }
    }
    return false;
  }

  // Whether taking the vertex leaves some usable class with nothing. The classes that led there become used.
  bool refute(Vertex vertex) {
    Bitset<Width> possible(arena_, words(), graph_.row<Width>(vertex));
    for (std::size_t block = 0; block < blocks_; ++block) waiting_[block] = usable_[block];
    for (std::size_t steps = 0, before = 1; steps != before;) {
      before = steps;
      for (std::size_t block = 0; block < blocks_; ++block) {
        const Meetings meetings = meet(block, possible.data());
        if (const Word empty = waiting_[block] & ~meetings.some; empty != 0) {
          blame((block * 64) + lowest_bit((empty & used_[block]) != 0 ? empty & used_[block] : empty), steps);
          return true;
        }
        Word single = waiting_[block] & ~meetings.several;
        for (waiting_[block] ^= single; single != 0; single &= single - 1) {
          const std::size_t colour = (block * 64) + lowest_bit(single);
          const Vertex member = member_in(colour, possible.data());
          if (member == no_vertex) {
            blame(colour, steps);
            return true;
          }
          const Word* const row = graph_.row<Width>(member);
#pragma GCC unroll 8
          for (std::size_t at = 0, end = words(); at < end; ++at)
            removed_[(steps * words()) + at] = possible.data()[at] & ~row[at];
          possible.intersect(row);
          forced_[steps++] = static_cast<Vertex>(colour);
        }
      }
    }
    return false;
  }

  // Marks an emptied class, and each forced one that took a vertex from a class already marked.
  void blame(std::size_t emptied, std::size_t steps) {
    Bitset<Width> lost(arena_, words());
    lost.clear();
    const auto mark = [&](std::size_t colour, Word whether) {
      used_[colour / 64] |= bit_of(colour) & whether;
#pragma GCC unroll 8
      for (std::size_t at = 0, end = words(); at < end; ++at) lost.data()[at] |= cell(colour, at) & whether;
    };
    mark(emptied, ~Word{0});
    while (steps-- > 0) mark(forced_[steps], lost.intersects(removed_ + (steps * words())) ? ~Word{0} : 0);
  }

  void retire_used() {
    for (std::size_t block = 0; block < blocks_; ++block) usable_[block] &= ~used_[block];
  }

  const BitMatrix& graph_;
  Arena& arena_;
  Word* table_;
  std::size_t stride_, count_, blocks_;
  Word* usable_;  // classes that no earlier further class has used
  Word* used_;
  Word* waiting_;   // usable classes not yet forced, in this propagation
  Vertex* forced_;  // the class forced at each step
  Word* removed_;   // the vertices that each step ruled out
};

// ColourBound::select for a matrix of any width. The branches are in the arena.
inline Branches select_branches(const BitMatrix& graph, const Word* candidates, std::size_t limit,
                                bool propagate, Arena& arena) {
  Branches branches{arena.take<Vertex>(graph.size), arena.take<Vertex>(graph.size)};
  with_width(graph.words, [&]<std::size_t Width>() {
    ColourBound<Width>::select(graph, candidates, limit, propagate, arena, branches);
  });
  return branches;
}

}  // namespace lazymc
