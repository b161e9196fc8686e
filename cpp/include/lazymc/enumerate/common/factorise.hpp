// Tries to count the cliques of a subproblem by its structure, where a search would take long.
//
// Twins are merged, the components of the non-edges are multiplied, and no subproblem is solved twice. That
// settles blow-ups, complete multipartite graphs and the complements of paths, trees and narrow grids at any
// size. A step costs far more than one of a search, so the attempt has a budget, which is small unless the
// graph has many twins or few non-edges.
#pragma once

#include <optional>

#include "lazymc/enumerate/common/elimination.hpp"
#include "lazymc/enumerate/common/quotient.hpp"
#include "lazymc/enumerate/common/subproblems.hpp"
#include "lazymc/search/trail.hpp"

namespace lazymc {

// What a search knows of its candidates before it branches.
struct Shape {
  std::size_t size;
  std::size_t degrees;   // their sum
  std::size_t branches;  // the pivot and its non-neighbours
  std::size_t most;      // the largest clique that is wanted

  // A guess at the nanoseconds that pivoting takes, if the density is the same all the way down.
  double search_cost() const {
    const double density = static_cast<double>(degrees) / static_cast<double>(size * size);
    auto left = static_cast<double>(size);
    auto strangers = static_cast<double>(branches - 1);
    double leaves = 1;
    for (std::size_t wanted = most; left > 20 && wanted > 2 && leaves < 1e12; --wanted) {
      leaves *= wanted > 4 ? 1 + strangers : left / 2;
      left *= density;
      strangers *= density;
    }
    // Even if nothing lies below them, the first branches must each cut out a matrix.
    return (leaves * (200 + (left * left / 128))) +
           (static_cast<double>(branches) * ((static_cast<double>(degrees) / 64) + (4.0 * size)));
  }

  // The nanoseconds that may be spent on a look at the structure. A larger share would slow plain searches.
  double spare_time() const { return search_cost() / 16; }

  // Whether that pays for merging twins and ordering. A narrower search is always quick.
  bool invites_factorising() const { return size > 64 && spare_time() > size * (400 + (size / 8.0)); }
};

namespace detail {
inline constexpr double subproblem_cost = 400;                 // in nanoseconds
inline constexpr std::size_t subproblems_a_vertex = 8;         // is enough for a threshold graph, say
inline constexpr std::size_t most_subproblems = 1 << 20;       // bounds the time lost to a failure
inline constexpr std::size_t most_subproblem_words = 1 << 23;  // and the memory, on wide matrices
inline constexpr Vertex widest_elimination = 28;               // beyond it, too few subproblems recur

inline BitMatrix strangers_of(const BitMatrix& graph, Vertex candidates, Arena& arena) {
  const BitMatrix strangers = BitMatrix::allocate(arena, graph.size);
  std::iota(strangers.ids, strangers.ids + graph.size, 0);
  for (Vertex vertex = 0; vertex < graph.size; ++vertex) {
    Word* const row = strangers.row(vertex);
    fill_bits(row, graph.words, vertex < candidates ? graph.size : candidates);
    for (std::size_t at = 0; at < graph.words; ++at) row[at] &= ~graph.row(vertex)[at];
    reset_bit(row, vertex);
  }
  return strangers;
}

inline std::vector<Vertex> by_rising_degree(const BitMatrix& graph) {
  std::vector<Vertex> order(graph.size);
  std::vector<Vertex> degrees;
  degrees.reserve(graph.size);
  for (Vertex vertex = 0; vertex < graph.size; ++vertex)
    degrees.push_back(count_common(graph.row(order[vertex] = vertex), graph.row(vertex), graph.words));
  std::ranges::stable_sort(order, {}, [&](Vertex vertex) { return degrees[vertex]; });
  return order;
}
}  // namespace detail

// The circuit for the cliques among the candidates, or for those that no candidate and no excluded row
// extends. Its inputs number the candidates in rising order. Nothing if it gives up. Throws Stopped.
inline std::optional<Circuit> factorise(const BitMatrix& graph, const Word* candidates,
                                        std::span<const Vertex> excluded, Counted counted, const Shape& shape,
                                        Arena& arena, const Cancellation& stop) {
  using namespace detail;
  stop.throw_if_stopped();
  const Arena::Scope scope(arena);
  const BitMatrix whole = with_excluded(graph, candidates, excluded, arena, stop);
  if (whole.bits == nullptr) return {};
  const Vertex size = count_common(candidates, candidates, graph.words);
  Quotient quotient(whole, size, counted, arena, stop);
  const auto classes = static_cast<Vertex>(quotient.weights.size());
  const BitMatrix strangers = strangers_of(quotient.graph, classes, arena);
  const auto narrow = elimination_order(strangers, std::min(widest_elimination, size / 5), arena, stop);
  const std::vector<Vertex> order = narrow ? *narrow : by_rising_degree(strangers);

  const bool is_promising = narrow || 4 * classes <= 3 * size;
  const std::size_t room =
      (subproblems_a_vertex * strangers.size) +
      (is_promising ? std::min(most_subproblems, most_subproblem_words / strangers.words) : 0);
  const double time = is_promising ? shape.search_cost() : shape.spare_time();
  const auto budget = static_cast<std::size_t>(std::min(time / subproblem_cost, static_cast<double>(room)));
  std::vector<Circuit::Gate> weights;
  weights.reserve(order.size());
  for (const Vertex vertex : order)
    weights.push_back(vertex < classes ? quotient.weights[vertex] : Circuit::zero);
  // In a narrow order, subproblems recur only if neither a pivot nor the size wanted tells them apart.
  const Subproblems::Rules rules{counted, !narrow && counted == Counted::maximal_cliques,
                                 narrow ? any_degree : shape.most};
  const auto output =
      Subproblems(arranged(strangers, order, arena), weights, rules, quotient.circuit).solve(budget, stop);
  if (!output) return {};
  quotient.circuit.set_output(*output);
  return std::move(quotient.circuit);
}

// The same within a search, giving the counts by size. If the search is stopped meanwhile, the candidates are
// handed over whole and no clique is counted.
inline std::optional<Polynomial> count_by_factorising(const BitMatrix& graph, Word* candidates,
                                                      std::span<const Vertex> excluded, Counted counted,
                                                      const Shape& shape, Trail& trail, Arena& arena) {
  if (!shape.invites_factorising()) return {};
  try {
    const auto circuit = factorise(graph, candidates, excluded, counted, shape, arena, trail.control());
    if (!circuit) return {};
    return circuit->count(shape.most, trail.control());
  } catch (const Stopped&) {
    for (Trail::Level level(trail, graph, candidates); level.proceed(1 << 20);) continue;
    return Polynomial();
  }
}

}  // namespace lazymc
