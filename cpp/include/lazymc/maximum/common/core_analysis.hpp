// Ties the analysis of conflicts to a search over ranks. Its subject is the dense end of the order: all of
// it, unless that matrix would be large and mostly empty.
//
// A search that is stopped while the analysis is ahead returns the analysis's open nodes as its frontier. One
// that is given pieces, from a checkpoint or a cluster, has a second analysis that goes on from those.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>

#include "lazymc/check/forced_method.hpp"
#include "lazymc/dense/analysis.hpp"
#include "lazymc/dense/analysis/kernels.hpp"
#include "lazymc/graph/induce.hpp"

namespace lazymc {

class CoreAnalysis {
 public:
  struct Core {
    std::span<const Vertex> order;              // holds every clique that beats the incumbent
    const Weight* weights;                      // by rank, or null for 1 each
    std::function<Vertex(Vertex rank)> degree;  // or more than that
    // The matrix of these ranks, with them as its ids. May throw Stopped.
    std::function<BitMatrix(std::span<const Vertex> ranks, Arena&, const Cancellation&)> induce;
  };

  // The core of a graph that is held in rows. The arguments outlive it.
  static Core core_of(GraphView graph, std::span<const Vertex> order, const Weight* weights) {
    return {order, weights, [=](Vertex rank) { return graph.degree(order[rank]); },
            [=](std::span<const Vertex> ranks, Arena& arena, const Cancellation& stop) {
              std::vector<Vertex> vertices;
              for (const Vertex rank : ranks) vertices.push_back(order[rank]);
              const BitMatrix matrix = induce(graph, vertices, arena, stop);
              std::ranges::copy(ranks, matrix.ids);
              return matrix;
            }};
  }

  CoreAnalysis(Core core, Incumbent& incumbent, const DenseOptions& options)
      : core_(std::move(core)), incumbent_(incumbent), options_(options), first_(dense_end()) {
    std::vector<Vertex> ranks(core_.order.size() - first_);
    std::iota(ranks.begin(), ranks.end(), first_);
    if (options.analyses() && !ranks.empty())
      whole_.emplace(subject(std::move(ranks), {}), incumbent, options);
  }

  // No clique of the graph is better than both this and the incumbent.
  Weight bound() const { return whole_ && first_ == 0 ? whole_->bound() : max_weight; }

  // Whether it was the analysis that proved the incumbent to be the best.
  bool has_proved() const { return bound() <= incumbent_.value(); }

  // As lazymc::run_workers, but what it returns may be the analysis's view of what is left.
  template <class Body>
  Frontier run_workers(Frontier work, Control& control, Body body) {
    if (whole_ && !(left_ && is_same(work, *left_))) take_new(work);
    Frontier left = lazymc::run_workers(std::move(work), control, body);
    if (has_proved() || (resumed_ && resumed_->is_settled())) return {};
    if (!whole_ || left.empty()) return left;
    if (resumed_ || has_everything_)
      if (std::vector<Piece> pieces = (resumed_ ? *resumed_ : *whole_).open_pieces(); !pieces.empty())
        left = {{}, std::move(pieces)};
    left_ = left;
    return left;
  }

  // Runs the analysis with no plain search beside it, as if that had done this much work.
  template <class Kernel>
  void run_alone(Work earned, Statistics& stats, Control& control) {
    constexpr Work instalments = 8;  // the methods' shares are set anew at each
    Pool pool({}, control);
    Trail trail(pool);
    Arena arena;
    Kernel kernel(trail, options_);
    for (Work paid = 0; whole_ && paid < instalments && !is_settled(); ++paid)
      whole_->help(earned / instalments, {kernel, arena, stats, trail});
  }

  // One worker's side of it.
  template <class Kernel>
  class Helper final : public Ally {
   public:
    Helper(CoreAnalysis& core, Pursuit& solver, Statistics& stats)
        : core_(core), solver_(solver), stats_(stats), kernel_(solver.trail, core.options_) {
      if (is_analysis_forced()) run_first();
    }

    // Whether a root is still worth searching. If it lies in the subject, its work will buy analysis.
    bool admit(Vertex root) {
      const bool is_inside = root >= core_.first_ && core_.whole_;
      solver_.set_ally(is_inside ? this : nullptr);
      return !is_inside || !core_.is_settled();
    }

    bool admit(const Piece& piece) { return admit(lowest_rank(piece)); }

    bool help(Work earned) override {
      const Analysis::Tools tools{kernel_, arena_, stats_, solver_.trail};
      present(core_.whole_).help(earned, tools);
      if (core_.resumed_ && !core_.is_settled()) core_.resumed_->help(earned, tools);
      return core_.is_settled();
    }

   private:
    // A method that cannot settle the graph soon has nothing to do, and its turns then cost nothing.
    void run_first() {
      constexpr int most_turns = 2000;
      constexpr Work turn = 300'000;
      for (int turns = 0; core_.whole_ && turns < most_turns && !solver_.trail.control().should_stop();
           ++turns)
        if (help(turn)) return;
    }

    CoreAnalysis& core_;
    Pursuit& solver_;
    Statistics& stats_;
    Kernel kernel_;
    Arena arena_;
  };

 private:
  static constexpr std::size_t always_dense = 2048;    // so many vertices make a small matrix in any case
  static constexpr std::size_t most_vertices = 16384;  // more would take too long between looks at the clock
  static constexpr std::size_t thinnest = 16;          // a vertex of a larger subject sees one in so many
  static constexpr std::size_t most_pieces = 16384;    // more would make each dive slow to find its node

  bool is_settled() const { return (whole_ && whole_->is_settled()) || (resumed_ && resumed_->is_settled()); }

  // The lowest rank of the subject.
  Vertex dense_end() const {
    const std::size_t size = core_.order.size();
    std::size_t count = std::min(size, always_dense);
    while (count < std::min(size, most_vertices) && thinnest * core_.degree(size - 1 - count) >= count)
      ++count;
    return static_cast<Vertex>(size - count);
  }

  static Vertex lowest_rank(const Piece& piece) {
    Vertex lowest = no_vertex;
    for (const auto* const ranks : {&piece.chosen, &piece.candidates})
      for (const Vertex rank : *ranks) lowest = std::min(lowest, rank);
    return lowest;
  }

  static bool is_same(const Frontier& one, const Frontier& other) {
    const auto range = [](const RootRange& roots) { return std::pair(roots.begin, roots.end); };
    const auto lists = [](const Piece& piece) { return std::tie(piece.chosen, piece.candidates); };
    return std::ranges::equal(one.roots, other.roots, {}, range, range) &&
           std::ranges::equal(one.pieces, other.pieces, {}, lists, lists);
  }

  // For work that is not what the last search left.
  void take_new(const Frontier& work) {
    left_.reset();
    resumed_.reset();
    std::size_t roots = 0;
    for (const RootRange& range : work.roots) roots += range.size();
    if (work.pieces.size() == 1 && work.pieces[0].chosen.empty()) roots += work.pieces[0].candidates.size();
    has_everything_ = first_ == 0 && roots == core_.order.size();
    const auto is_inside = [&](const Piece& piece) { return lowest_rank(piece) >= first_; };
    if (has_everything_ || !work.roots.empty() || work.pieces.size() > most_pieces ||
        !std::ranges::all_of(work.pieces, is_inside))
      return;
    Subset used(words_for(core_.order.size()));
    for (const Piece& piece : work.pieces)
      for (const auto* const ranks : {&piece.chosen, &piece.candidates})
        for (const Vertex rank : *ranks) used.add(rank);
    if (!used.empty()) resumed_.emplace(subject(used.list(), work.pieces), incumbent_, options_);
  }

  Analysis::Subject subject(std::vector<Vertex> ranks, std::vector<Piece> pieces) const {
    const auto size = static_cast<Vertex>(ranks.size());
    double ends = 0;
    for (const Vertex rank : ranks) ends += std::min(core_.degree(rank), size - 1);
    const bool is_everything = first_ == 0 && pieces.empty();
    const auto build = [this, ranks = std::move(ranks)](Arena& arena, const Cancellation& stop) {
      return core_.induce(ranks, arena, stop);
    };
    return {build, size, ends / size, core_.weights, core_.order, is_everything, std::move(pieces)};
  }

  Core core_;
  Incumbent& incumbent_;
  DenseOptions options_;
  Vertex first_;  // the lowest rank of the subject
  std::optional<Analysis> whole_, resumed_;
  bool has_everything_ = false;   // whether the search's work is all of the subject, or what it left of that
  std::optional<Frontier> left_;  // by the last search
};

}  // namespace lazymc
