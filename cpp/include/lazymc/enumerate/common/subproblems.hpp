// Writes the circuit for a graph's cliques, or for its maximal cliques, solving each subproblem once. This is
// component caching, as in model counters, on the graph of non-edges.
//
// A subproblem is a set of candidates and, for maximal cliques, a set of excluded vertices. Where its
// non-edges fall into components, a clique is one clique of each, so their polynomials are multiplied.
// Otherwise the cliques either lack some vertex or hold it, and the two polynomials are added.
#pragma once

#include <optional>
#include <vector>

#include "lazymc/enumerate/common/circuit.hpp"
#include "lazymc/graph/bit_matrix.hpp"

namespace lazymc {

class Subproblems {
 public:
  using Gate = Circuit::Gate;

  struct Rules {
    Counted counted;
    bool pivot;        // branch around a pivot, as Bron and Kerbosch do, and not on the last candidate
    std::size_t most;  // larger cliques need not be counted
  };

  // `strangers` has the non-edges. A vertex with the weight Circuit::zero is excluded.
  Subproblems(const BitMatrix& strangers, std::span<const Gate> weights, Rules rules, Circuit& circuit)
      : strangers_(strangers),
        weights_(weights),
        rules_(rules),
        circuit_(circuit),
        words_((strangers.size + 63) / 64),
        length_(((is_maximal() ? 2 : 1) * words_) + 1),
        own_(length_),
        first_(length_),
        second_(length_),
        waiting_(length_) {
    for (Vertex vertex = 0; vertex < strangers.size; ++vertex) {
      for (std::size_t at = 0; at < words_; ++at)
        if (const Word word = strangers.row(vertex)[at]; word != 0) row_words_.emplace_back(at, word);
      row_starts_.push_back(row_words_.size());
    }
  }

  // The gate for the whole graph, or nothing if that takes more than `budget` subproblems. Throws Stopped.
  std::optional<Gate> solve(std::size_t budget, const Cancellation& stop) {
    for (Vertex vertex = 0; vertex < strangers_.size; ++vertex)
      set_bit(weights_[vertex] != Circuit::zero ? own_.data() : excluded(own_), vertex);
    own_.back() = rules_.most;
    const Vertex whole = number(own_);
    std::vector<Vertex> path = {whole};
    for (std::size_t turn = 1; !path.empty(); ++turn) {
      if (nodes_.size() > budget) return {};
      if (turn % 64 == 0) stop.throw_if_stopped();
      const Vertex index = path.back();
      if (nodes_[index].gate == open && nodes_[index].first == no_vertex) split(index);
      Node& node = nodes_[index];
      if (node.gate != open) {
        path.pop_back();
      } else if (const Gate first = nodes_[node.first].gate; first == open) {
        path.push_back(node.first);
      } else if (node.weight == open && first == Circuit::zero) {
        node.gate = Circuit::zero;
      } else if (const Gate second = nodes_[node.second].gate; second == open) {
        path.push_back(node.second);
      } else {
        node.gate = node.weight == open ? circuit_.multiply_add(Circuit::zero, first, second)
                                        : circuit_.multiply_add(first, node.weight, second);
      }
    }
    return nodes_[whole].gate;
  }

 private:
  // The words of the candidates, those of the excluded vertices if any, and the largest size wanted.
  using Key = std::vector<Word>;
  static constexpr Gate open = ~Gate{0};

  // Its polynomial is first + weight * second or, with no weight, first * second.
  struct Node {
    Gate gate = open;
    Gate weight = open;
    Vertex first = no_vertex;
    Vertex second = no_vertex;
  };

  bool is_maximal() const { return rules_.counted == Counted::maximal_cliques; }
  Word* excluded(Key& key) const { return key.data() + words_; }
  std::span<const Word> key_of(Vertex index) const { return {&keys_[index * length_], length_}; }

  Vertex last_of(const Word* set) const {
    for (std::size_t at = words_; at-- > 0;)
      if (set[at] != 0) return static_cast<Vertex>(at * 64) + highest_bit(set[at]);
    return no_vertex;
  }

  void split(Vertex index) {
    std::ranges::copy(key_of(index), own_.begin());
    Node node;
    if (!take_component()) {
      const Vertex vertex = rules_.pivot ? stranger_to_pivot() : last_of(own_.data());
      node.weight = weights_[vertex];
      reset_bit(own_.data(), vertex);
      first_ = own_;
      for (std::size_t side = 0; side + 1 < length_; side += words_)
        for (std::size_t at = 0; at < words_; ++at)
          second_[side + at] = own_[side + at] & ~strangers_.row(vertex)[at];
      second_.back() = own_.back() - (own_.back() == any_degree ? 0 : 1);
      if (is_maximal()) set_bit(excluded(first_), vertex);
    }
    node.first = number(first_);
    node.second = number(second_);
    nodes_[index] = node;
  }

  // Parts own_ into the component of its last candidate, in second_, and the rest, in first_. False if there
  // is no rest. Two excluded vertices do not constrain each other, so a non-edge between them joins nothing.
  bool take_component() {
    first_ = own_;
    std::size_t unreached = 0;
    for (std::size_t at = 0; at + 1 < length_; ++at) unreached += count_bits(own_[at]);
    const auto reach = [&](std::size_t at, Word vertices) {
      if (vertices == 0) return;
      first_[at] ^= vertices;
      unreached -= count_bits(vertices);
      if (waiting_[at] == 0) busy_words_.push_back(at);
      waiting_[at] |= vertices;
    };
    const Vertex last = last_of(own_.data());
    for (reach(last / 64, bit_of(last)); !busy_words_.empty();) {
      const std::size_t at = busy_words_.back();
      const bool is_candidate = at < words_;
      const std::size_t vertex = ((is_candidate ? at : at - words_) * 64) + lowest_bit(waiting_[at]);
      waiting_[at] &= unreached == 0 ? 0 : waiting_[at] - 1;
      if (waiting_[at] == 0) busy_words_.pop_back();
      for (const auto& [place, word] :
           std::span(row_words_.data() + row_starts_[vertex], row_words_.data() + row_starts_[vertex + 1])) {
        reach(place, first_[place] & word);
        if (is_candidate && is_maximal()) reach(words_ + place, first_[words_ + place] & word);
      }
    }
    if (unreached == 0) return false;
    for (std::size_t at = 0; at + 1 < length_; ++at) second_[at] = own_[at] ^ first_[at];
    second_.back() = own_.back();
    return true;
  }

  // A maximal clique holds the pivot or a stranger to it, so the branches that lack them all end at once.
  Vertex stranger_to_pivot() {
    Vertex pivot = no_vertex;
    unsigned fewest = ~0U;
    for (const Word* side : {excluded(own_), own_.data()})
      for_each_bit(side, words_, [&](Vertex vertex) {
        unsigned count = side == own_.data() ? 1 : 0;
        for (std::size_t at = 0; at < words_; ++at)
          count += count_bits(own_[at] & strangers_.row(vertex)[at]);
        pivot = count < fewest ? vertex : pivot;
        fewest = std::min(count, fewest);
      });
    for (std::size_t at = 0; at < words_; ++at) first_[at] = own_[at] & strangers_.row(pivot)[at];
    const Vertex stranger = last_of(first_.data());
    return stranger == no_vertex ? last_of(own_.data()) : stranger;
  }

  // The node of a subproblem, which is added if it is new.
  Vertex number(Key& key) {
    std::size_t candidates = 0;
    for (std::size_t at = 0; at < words_; ++at) candidates += count_bits(key[at]);
    if (candidates == 0 || key.back() == 0) {
      // Only the empty clique is left. It is maximal if nothing could extend it.
      const bool counts = !is_maximal() || (candidates == 0 && last_of(excluded(key)) == no_vertex);
      return counts ? Circuit::one : Circuit::zero;
    }
    if (key.back() >= candidates) key.back() = any_degree;
    if (2 * nodes_.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(2 * slots_.size(), 256), no_vertex);
      for (Vertex index = 2; index < nodes_.size(); ++index) slot_of(key_of(index)) = index;
    }
    Vertex& slot = slot_of(key);
    if (slot == no_vertex) {
      slot = static_cast<Vertex>(nodes_.size());
      nodes_.emplace_back();
      keys_.insert(keys_.end(), key.begin(), key.end());
    }
    return slot;
  }

  Vertex& slot_of(std::span<const Word> key) {
    Word hash = 0;
    for (const Word word : key) hash = scramble(hash + word);
    for (;; ++hash) {
      Vertex& slot = slots_[hash & (slots_.size() - 1)];
      if (slot == no_vertex || std::ranges::equal(key_of(slot), key)) return slot;
    }
  }

  BitMatrix strangers_;
  std::span<const Gate> weights_;
  Rules rules_;
  Circuit& circuit_;
  std::size_t words_, length_;  // of a set, and of a key
  Key own_, first_, second_;    // the subproblem that is being split, and its two parts
  std::vector<std::pair<std::size_t, Word>>
      row_words_;  // the words of each row of strangers_ that are not zero
  std::vector<std::size_t> row_starts_ = {0};
  Key waiting_;                          // reached, but not yet followed; empty between searches
  std::vector<std::size_t> busy_words_;  // those of waiting_ that are not zero
  std::vector<Node> nodes_ = {{Circuit::zero}, {Circuit::one}};
  std::vector<Word> keys_ = std::vector<Word>(2 * length_);
  std::vector<Vertex> slots_;
};

}  // namespace lazymc
