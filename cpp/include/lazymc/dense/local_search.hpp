// A tabu search for large cliques in a bit matrix. It adds a vertex where it can, else swaps one in for the
// one member it conflicts with, and now and then forces one in at random. The same matrix gives the same
// moves.
//
// Each vertex's number of conflicts with the clique is a binary counter held across bitsets, one for each
// digit.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/sets/lanes.hpp"
#include "lazymc/sets/random.hpp"

namespace lazymc {

class LocalSearch {
 public:
  explicit LocalSearch(const BitMatrix& graph)
      : graph_(graph),
        words_((graph.words + 7) / 8 * 8),
        digits_(std::bit_width(graph.size) * words_, 0),
        members_(words_, 0),
        allowed_(words_),
        none_(words_),
        one_(words_),
        fresh_(words_, 0),
        preferred_(words_),
        row_(words_, 0) {
    fill_bits(allowed_.data(), words_, graph.size);
    // The first clique is the greedy one of the matrix's own order.
    for (Vertex vertex = 0; vertex < graph.size; ++vertex)
      if (first_outside(members_.data(), graph.row(vertex), graph.words) == no_vertex) add(vertex);
  }

  // Roughly the nanoseconds that a move takes.
  static std::size_t move_cost(const BitMatrix& graph) {
    return 60 + (20 * std::max<std::size_t>(graph.words, 4));
  }

  // Goes on for this many moves, calling improved(members) for each clique of more than `best` vertices,
  // where `best` then rises. Only cliques that no allowed vertex extends are reported.
  template <class Improved>
  void run(std::size_t moves, std::size_t best, Improved improved) {
    for (; moves > 0; --moves) {
      ++clock_;
      for (Vertex& vertex : releases_[clock_ % tabu_horizon]) set_bit(allowed_.data(), vertex);
      releases_[clock_ % tabu_horizon].clear();
      classify();
      if (const Vertex vertex = pick_fresh(none_); vertex != no_vertex) {
        add(vertex);
        continue;
      }
      if (size_ > best) {
        best = size_;
        improved(members_.data());
      }
      if (size_ > round_best_) {
        round_best_ = size_;
        improved_at_ = clock_;
      }
      // Rounds are short, with a longer one now and then: 2, 3, 2, 5, 2, 3, 2, 9, ... times a base length.
      if (clock_ - improved_at_ > 4 * size_ * (1 + (rounds_ & -rounds_))) {
        restart();
        continue;
      }
      const Vertex vertex = random_.below(100) == 0 ? no_vertex : pick_fresh(one_);
      force(vertex == no_vertex ? random_.below(graph_.size) : vertex);
    }
  }

 private:
  static constexpr std::size_t tabu_horizon = 16;

  void restart() {
    std::ranges::fill(digits_, 0);
    std::ranges::fill(members_, 0);
    size_ = round_best_ = 0;
    ++rounds_;
    add(pick(fresh_));
  }

  // Sets none_ and one_: the allowed vertices with so many conflicts. A member conflicts with itself.
  void classify() {
    const std::size_t digits = std::bit_width(size_);
    for (std::size_t from = 0; from < words_; from += 8) {
      Word many[8] = {};
      for (std::size_t digit = 1; digit < digits; ++digit)
        for (std::size_t at = 0; at < 8; ++at) many[at] |= digits_[(digit * words_) + from + at];
      Word none[8], one[8];
      for (std::size_t at = 0; at < 8; ++at) {
        const Word few = allowed_[from + at] & ~many[at] & ~members_[from + at];
        none[at] = few & ~digits_[from + at];
        one[at] = few & digits_[from + at];
      }
      std::copy_n(none, 8, &none_[from]);
      std::copy_n(one, 8, &one_[from]);
    }
  }

  // Vertices that have not been tried lately come first, which draws the search out of the densest part.
  Vertex pick_fresh(const Buffer<Word>& set) {
    Word any = 0;
    for (std::size_t at = 0; at < words_; ++at) any |= preferred_[at] = set[at] & fresh_[at];
    return pick(any != 0 ? preferred_ : set);
  }

  Vertex pick(const Buffer<Word>& set) {
    const Vertex count = count_common(set.data(), set.data(), graph_.words);
    if (count == 0) return no_vertex;
    Vertex skip = random_.below(count);
    std::size_t at = 0;
    for (; skip >= count_bits(set[at]); ++at) skip -= count_bits(set[at]);
    Word word = set[at];
    for (; skip > 0; --skip) word &= word - 1;
    return static_cast<Vertex>(at * 64) + lowest_bit(word);
  }

  void force(Vertex vertex) {
    if (test_bit(members_.data(), vertex)) return;
    for (Vertex member = 0;
         (member = first_outside(members_.data(), graph_.row(vertex), graph_.words)) != no_vertex;) {
      count_conflicts(member, ~Word{0});
      reset_bit(members_.data(), member);
      --size_;
      reset_bit(allowed_.data(), member);
      releases_[(clock_ + 3 + random_.below(8)) % tabu_horizon].push_back(member);
    }
    add(vertex);
  }

  void add(Vertex vertex) {
    set_bit(members_.data(), vertex);
    ++size_;
    fresh_left_ -= test_bit(fresh_.data(), vertex) ? 1 : 0;
    reset_bit(fresh_.data(), vertex);
    if (fresh_left_ <= graph_.size / 2) {
      fill_bits(fresh_.data(), words_, graph_.size);
      fresh_left_ = graph_.size;
    }
    count_conflicts(vertex, 0);
  }

  // Adds one to the counter of each vertex not adjacent to this one, or subtracts one if `borrow` is all
  // ones.
  void count_conflicts(Vertex vertex, Word borrow) {
    const Word* row = graph_.row(vertex);
    if (graph_.words < 8) row = std::copy_n(row, graph_.words, row_.data()) - graph_.words;
    const std::size_t digits = std::bit_width(size_);
    for (std::size_t from = 0; from < words_; from += 8) {
      Word carry[8];
      for (std::size_t at = 0; at < 8; ++at) carry[at] = ~row[from + at];
      for (std::size_t digit = 0; digit < digits; ++digit) {
        Word* const place = &digits_[(digit * words_) + from];
        for (std::size_t at = 0; at < 8; ++at) {
          const Word before = place[at];
          place[at] = before ^ carry[at];
          carry[at] &= before ^ borrow;
        }
      }
    }
  }

  BitMatrix graph_;
  std::size_t words_;
  Buffer<Word> digits_, members_, allowed_, none_, one_, fresh_, preferred_, row_;
  std::vector<Vertex> releases_[tabu_horizon];
  Random random_;
  std::size_t fresh_left_ = 0, size_ = 0, clock_ = 0, round_best_ = 0, improved_at_ = 0, rounds_ = 1;
};

}  // namespace lazymc
