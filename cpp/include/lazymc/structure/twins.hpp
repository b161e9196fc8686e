// Twins are vertices with the same neighbours, each other apart. Swapping two of them changes nothing, so one
// can stand for all. The twins of a vertex are either all adjacent or all non-adjacent: a clique may hold any
// number of the first kind, and at most one of the second.
//
// Each row is hashed with and without its own vertex, and rows of equal hash are compared. That takes time
// linear in the graph.
#pragma once

#include <algorithm>
#include <bit>
#include <ranges>
#include <span>
#include <vector>

#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/parallel.hpp"
#include "lazymc/sets/random.hpp"

namespace lazymc {

// Every vertex is in one class, which may have no other member. Classes are numbered as their leaders rise.
struct Twins {
  std::vector<Vertex> class_of;        // by vertex
  std::vector<Vertex> leaders;         // by class: its lowest vertex. induced(graph, leaders) is the quotient
  std::vector<Vertex> sizes;           // by class
  std::vector<std::uint8_t> adjacent;  // by class: whether it is a clique of two or more
};

// The twins of a graph in any form. hashes[2v] is a hash of v's neighbours, and hashes[2v + 1] the same hash
// of them together with v. are_twins(u, v, adjacent) decides, for u < v. Throws Stopped.
template <class AreTwins>
Twins group_twins(std::span<const Word> hashes, AreTwins are_twins, const Cancellation& stop) {
  const std::size_t size = hashes.size() / 2;
  Twins twins{std::vector<Vertex>(size), {}, {}, {}};
  std::vector<Vertex> table(std::bit_ceil((3 * size) + 1), no_vertex);  // places in `hashes`, of leaders
  const std::size_t mask = table.size() - 1;
  const auto slot_for = [&](Vertex place) -> Vertex& {
    for (std::size_t at = hashes[place];; ++at) {
      Vertex& slot = table[at & mask];
      if (slot == no_vertex || (hashes[slot] == hashes[place] && slot % 2 == place % 2 &&
                                are_twins(slot / 2, place / 2, place % 2 == 1)))
        return slot;
    }
  };
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    if (vertex % 256 == 255) stop.throw_if_stopped();
    Vertex& apart = slot_for(2 * vertex);
    const Vertex found = apart != no_vertex ? apart : slot_for((2 * vertex) + 1);
    if (found != no_vertex) {
      const Vertex own = twins.class_of[vertex] = twins.class_of[found / 2];
      ++twins.sizes[own];
      twins.adjacent[own] = found % 2;
      continue;
    }
    apart = 2 * vertex;
    slot_for((2 * vertex) + 1) = (2 * vertex) + 1;
    twins.class_of[vertex] = static_cast<Vertex>(twins.leaders.size());
    twins.leaders.push_back(vertex);
    twins.sizes.push_back(1);
    twins.adjacent.push_back(0);
  }
  return twins;
}

// The twins among a range of distinct vertices. The result calls each by its place in that range. Isolated
// vertices are non-adjacent twins. Throws Stopped.
template <class Vertices>
Twins find_twins_among(GraphView graph, const Vertices& vertices, const Cancellation& stop) {
  Buffer<Word> hashes(2 * std::size_t{vertices.size()});
  parallel_blocks(0, vertices.size(), 1024, [&](Vertex from, Vertex to) {
    stop.throw_if_stopped();
    for (Vertex place = from; place < to; ++place) {
      Word sum = 0;
      for (const Vertex other : graph.neighbours(vertices[place])) sum += scramble(other + 1);
      hashes[2 * std::size_t{place}] = sum;
      hashes[(2 * std::size_t{place}) + 1] = sum + scramble(Word{vertices[place]} + 1);
    }
  });
  const auto are_twins = [&](Vertex one_place, Vertex other_place, bool adjacent) {
    const Vertex one = vertices[one_place], other = vertices[other_place];
    const auto first = graph.neighbours(one);
    const auto second = graph.neighbours(other);
    if (first.size() != second.size() || std::ranges::binary_search(first, other) != adjacent) return false;
    for (auto left = first.begin(), right = second.begin();; ++left, ++right) {
      if (left != first.end() && *left == other) ++left;
      if (right != second.end() && *right == one) ++right;
      if (left == first.end() || right == second.end()) return left == first.end() && right == second.end();
      if (*left != *right) return false;
    }
  };
  return group_twins(hashes, are_twins, stop);
}

inline Twins find_twins(GraphView graph, const Cancellation& stop) {
  return find_twins_among(graph, std::views::iota(Vertex{0}, graph.size()), stop);
}

}  // namespace lazymc
