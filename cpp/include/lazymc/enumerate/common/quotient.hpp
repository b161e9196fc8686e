// A counting problem on a bit matrix, with its twins merged until few are left.
//
// A merged vertex has a weight: the polynomial of the cliques within what it stands for, the empty one apart.
// A clique of the quotient then counts as the product of its weights.
#pragma once

#include <cstring>
#include <numeric>
#include <span>

#include "lazymc/enumerate/common/circuit.hpp"
#include "lazymc/graph/arrange.hpp"
#include "lazymc/sets/bitset.hpp"

namespace lazymc {

// The twins among the first `size` vertices of a matrix. Throws Stopped.
inline Twins find_twins(const BitMatrix& graph, Vertex size, const Cancellation& stop) {
  const auto hash = [](Word word, std::size_t at) { return scramble(word + (at * 0x9e3779b97f4a7c15)); };
  std::vector<Word> hashes;
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    const Word* const row = graph.row(vertex);
    Word sum = 0;
    for (std::size_t at = 0; at * 64 < graph.size; ++at) sum += hash(row[at], at);
    const std::size_t own = vertex / 64;
    hashes.insert(hashes.end(), {sum, sum - hash(row[own], own) + hash(row[own] | bit_of(vertex), own)});
  }
  const auto are_twins = [&](Vertex one, Vertex other, bool adjacent) {
    unsigned differences = 0;
    for (std::size_t at = 0; at < graph.words; ++at)
      differences += count_bits(graph.row(one)[at] ^ graph.row(other)[at]);
    return adjacent == graph.adjacent(one, other) && differences == (adjacent ? 2 : 0);
  };
  return group_twins(hashes, are_twins, stop);
}

class Quotient {
 public:
  // Of a matrix whose first `candidates` vertices may be in a clique. The others are excluded: they only keep
  // a clique from being maximal. Throws Stopped.
  Quotient(const BitMatrix& matrix, Vertex candidates, Counted counted, Arena& arena,
           const Cancellation& stop)
      : graph(matrix), circuit(find_twins(matrix, candidates, stop), counted) {
    weights.resize(circuit.inputs().leaders.size());
    std::iota(weights.begin(), weights.end(), Circuit::input(0));
    keep_leaders(circuit.inputs(), arena);
    // Twins of twins appear one round at a time. Each round must shrink the graph, so that all stay cheap.
    while (8 * weights.size() <= 7 * std::size_t{candidates}) {
      candidates = static_cast<Vertex>(weights.size());
      const Twins twins = find_twins(graph, candidates, stop);
      std::vector<Circuit::Gate> merged(twins.leaders.size(), Circuit::zero);
      for (Vertex vertex = 0; vertex < candidates; ++vertex) {
        const Vertex own = twins.class_of[vertex];
        merged[own] = vertex == twins.leaders[own]
                          ? weights[vertex]
                          : merge(merged[own], weights[vertex], twins.adjacent[own] != 0, counted);
      }
      weights = std::move(merged);
      keep_leaders(twins, arena);
    }
  }

  BitMatrix graph;
  Circuit circuit;
  std::vector<Circuit::Gate> weights;  // of the candidates, which come first in the graph

 private:
  // A clique lies in one of two non-adjacent twins. It may meet both adjacent ones, and a maximal one must.
  Circuit::Gate merge(Circuit::Gate first, Circuit::Gate second, bool adjacent, Counted counted) {
    if (!adjacent) return circuit.multiply_add(first, second, Circuit::one);
    if (counted == Counted::maximal_cliques) return circuit.multiply_add(Circuit::zero, first, second);
    return circuit.multiply_add(second, first, circuit.multiply_add(Circuit::one, second, Circuit::one));
  }

  void keep_leaders(const Twins& twins, Arena& arena) {
    if (twins.leaders.size() == twins.class_of.size()) return;
    Word* const kept = all_of(graph, arena);
    for (Vertex vertex = 0; vertex < twins.class_of.size(); ++vertex)
      if (twins.leaders[twins.class_of[vertex]] != vertex) reset_bit(kept, vertex);
    graph = induced(graph, kept, arena);
  }
};

// The subgraph on the candidates, followed by those of the excluded rows that matter, with no edges among
// them. Its ids mean nothing. It has no rows if the excluded ones far outnumber the candidates.
inline BitMatrix with_excluded(const BitMatrix& graph, const Word* candidates,
                               std::span<const Vertex> excluded, Arena& arena, const Cancellation& stop) {
  const BitMatrix inner = count_common(candidates, candidates, graph.words) == graph.size
                              ? graph
                              : induced(graph, candidates, arena);
  const Compressor compressor(candidates, graph.words, arena);
  std::vector<std::span<const Word>> rows;
  for (const Vertex vertex : excluded) {
    if (rows.size() % 256 == 255) stop.throw_if_stopped();
    Word* const row = arena.take<Word>(inner.words);
    compressor.compress(graph.row(vertex), row);
    rows.emplace_back(row, inner.words);
  }
  std::ranges::sort(rows, [](auto left, auto right) {
    return std::memcmp(left.data(), right.data(), left.size_bytes()) < 0;
  });
  rows.erase(std::ranges::unique(rows, std::ranges::equal).begin(), rows.end());
  // If a candidate is adjacent to all neighbours of an excluded vertex, it extends any clique that this does.
  std::erase_if(rows, [&](std::span<const Word> row) {
    if (inner.size > 512) stop.throw_if_stopped();
    return with_width(inner.words, [&]<std::size_t Width>() {
      Bitset<Width> covering(arena, inner.words);
      covering.fill(inner.size);
      bool any = true;
      for_each_bit(row.data(), inner.words, [&](Vertex vertex) {
        if (any) covering.intersect(inner.row(vertex));
        any = any && covering.any();
      });
      return any;
    });
  });
  if (rows.empty()) return inner;
  if (rows.size() > 4 * std::size_t{inner.size}) return {};
  const BitMatrix whole = BitMatrix::allocate(arena, inner.size + rows.size());
  whole.clear();
  std::fill_n(whole.ids, whole.size, 0);
  for (Vertex vertex = 0; vertex < whole.size; ++vertex)
    std::copy_n(vertex < inner.size ? inner.row(vertex) : rows[vertex - inner.size].data(), inner.words,
                whole.row(vertex));
  symmetrise(whole);
  return whole;
}

}  // namespace lazymc
