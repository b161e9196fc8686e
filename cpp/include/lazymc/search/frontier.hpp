// The work that a search has yet to do, described by vertices alone.
//
// Every search puts the vertices that matter in an order and calls each by its rank there. The root r stands
// for the cliques whose lowest rank is r.
#pragma once

#include <concepts>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/search/control.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

// The cliques that hold all of `chosen` and otherwise only `candidates`, each of which is adjacent to all of
// `chosen`. Neither list is in any order. The other common neighbours of `chosen` are the excluded vertices.
struct Piece {
  std::vector<Vertex> chosen;
  std::vector<Vertex> candidates;
  bool keeps_order = false;  // a hint, free to be lost: the candidates are listed in an order worth keeping
};

// The roots begin, ..., end - 1. They are searched from the last to the first.
struct RootRange {
  Vertex begin = 0;
  Vertex end = 0;

  Vertex size() const { return end - begin; }
};

// No clique lies in two of its parts. Both lists are taken from the back, pieces first.
struct Frontier {
  std::vector<RootRange> roots;
  std::vector<Piece> pieces;

  static Frontier all_roots(std::size_t count) {
    Frontier frontier;
    if (count > 0) frontier.roots.push_back({0, static_cast<Vertex>(count)});
    return frontier;
  }

  bool empty() const { return roots.empty() && pieces.empty(); }
};

struct Plan {
  Buffer<Vertex> order;
  Frontier work;
};

// A search has three steps, so that it can stop, and go on in another process. The first two may throw
// Stopped.
template <class T>
concept Search = requires(T search, Control& control, std::span<const Vertex> order, Frontier work) {
  // Reduces and orders the graph, and says what work is to be done.
  { search.plan(control) } -> std::same_as<Plan>;
  // Builds on an order: its own or any rearrangement of it, with or without plan having been called.
  search.adopt(order, control);
  // Does this work, and returns what is left of it when stopped.
  { search.search(std::move(work), control) } -> std::same_as<Frontier>;
};

// One thread's part of a search. Its trail's chosen vertices are already those of the root or the piece. It
// may throw Stopped as long as it has not yet counted, emitted or handed over anything: the task goes back.
template <class T>
concept TaskWorker = requires(T worker, Vertex rank, const Piece& piece) {
  worker.root(rank);
  worker.piece(piece);
};

// A TaskWorker made of two callables.
template <class OnRoot, class OnPiece>
struct Tasks {
  OnRoot root;
  OnPiece piece;
};
template <class OnRoot, class OnPiece>
Tasks(OnRoot, OnPiece) -> Tasks<OnRoot, OnPiece>;

// Runs a search from start to end. False if it was stopped with work left.
bool run_to_end(Search auto& search, Control& control) {
  try {
    Plan plan = search.plan(control);
    if (plan.work.empty()) return true;
    search.adopt(plan.order, control);
    return search.search(std::move(plan.work), control).empty();
  } catch (const Stopped&) {
    return false;
  }
}

}  // namespace lazymc
