// The default worker for maximal cliques: it cuts a small matrix out of the graph for each root or piece.
//
// A root's candidates are its later neighbours, which a degeneracy order keeps few, and its earlier
// neighbours are excluded (Eppstein, Löffler and Strash).
#pragma once

#include "lazymc/enumerate/common/repeated_roots.hpp"
#include "lazymc/enumerate/maximal/root_lookahead.hpp"
#include "lazymc/enumerate/maximal/wide.hpp"

namespace lazymc {

class MaximalRoots {
 public:
  // If there is a matrix of the whole graph, it must be numbered by rank. `rising` is the way roots come.
  MaximalRoots(const RankedGraph& graph, Trail& trail, MaximalOutput& output, bool rising)
      : graph_(graph),
        oriented_(graph.oriented),
        trail_(trail),
        output_(output),
        inducer_(graph.oriented),
        lookahead_(graph, rising),
        places_(graph.order.size(), no_place),
        kernel_(trail, arena_, output),
        repeated_(trail) {
    inducer_.stop_with(trail.control());
  }

  void root(Vertex rank) {
    const std::span<const Vertex> candidates = oriented_.later(rank);
    if (static_cast<std::int64_t>(candidates.size()) + 1 < output_.window.least) return;
    if (output_.visit) return search(rank, candidates);
    // The same neighbours, of which as many come later, are the same candidates and excluded vertices.
    const Polynomial* const known =
        repeated_.counts_of(graph_.graph.neighbours(graph_.order[rank]), candidates.size(),
                            [&] { return output_.apart([&] { search(rank, candidates); }); });
    known != nullptr ? output_.add(0, *known) : search(rank, candidates);
  }

  void piece(const Piece& piece) {
    const Arena::Scope scope(arena_);
    output_.make_room(piece.chosen.size() + piece.candidates.size());
    if (graph_.whole.bits != nullptr) return from_whole(piece.candidates, graph_.excluded(piece));
    from_lists(piece.candidates, graph_.excluded(piece));
  }

 private:
  void search(Vertex rank, std::span<const Vertex> candidates) {
    const Arena::Scope scope(arena_);
    const std::span<const Vertex> excluded = lookahead_.open(rank);
    output_.make_room(candidates.size() + 1);
    if (graph_.whole.bits != nullptr) {
      from_whole(candidates, excluded);
    } else if (candidates.size() <= NarrowMaximal::capacity) {
      from_short_lists(candidates, excluded.size());
    } else {
      from_lists(candidates, excluded);
    }
    trail_.spend(20 * (candidates.size() + excluded.size()));
  }

  void from_whole(std::span<const Vertex> candidates, std::span<const Vertex> excluded) {
    Word* const members = arena_.take<Word>(graph_.whole.words, 0);
    for (const Vertex rank : candidates) set_bit(members, rank);
    kernel_.search(graph_.whole, members, excluded);
  }

  // For the root that is open in the lookahead.
  void from_short_lists(std::span<const Vertex> candidates, std::size_t excluded) {
    NarrowMaximal& narrow = kernel_.narrow();
    const auto size = static_cast<Vertex>(candidates.size());
    for (Vertex place = 0; place < size; ++place)
      places_[narrow.ids()[place] = candidates[place]] = static_cast<std::uint8_t>(place);
    Word all = 0;
    fill_bits(&all, 1, size);
    Word* const list = narrow.take_list(excluded);
    std::size_t count = 0;
    bool dominated = false;
    for (std::size_t at = 0; at < excluded && !dominated; ++at) {
      const Word row = list[count] = place_mask(lookahead_.row(at), places_.data());
      count += row != 0 ? 1 : 0;
      dominated = row == all;  // this vertex extends every clique of the root
    }
    if (!dominated) {
      for (Vertex place = 0; place < size; ++place)
        narrow.rows()[place] = place_mask(lookahead_.row(excluded + place), places_.data());
      symmetrise(narrow.rows(), size);
    }
    for (const Vertex rank : candidates) places_[rank] = no_place;
    if (!dominated) narrow.search(size, {list, count});
  }

  void from_lists(std::span<const Vertex> candidates, std::span<const Vertex> excluded) {
    const std::size_t size = candidates.size();
    // An excluded vertex that is adjacent to all candidates extends every clique here. Looking for one first
    // keeps a large clique from costing a matrix for each of its vertices.
    inducer_.mark(candidates);
    Vertex* const relevant = arena_.take<Vertex>(excluded.size());
    const Vertex first = size == 0 ? no_vertex : std::ranges::min(candidates);
    std::size_t count = 0;
    bool dominated = false;
    for (std::size_t at = 0; at < excluded.size() && !dominated; ++at) {
      inducer_.poll(at);
      std::size_t common = 0;
      inducer_.for_each_later_member(excluded[at], [&](Vertex /*unused*/) { ++common; });
      dominated = common == size;
      if (common > 0 || excluded[at] > first) relevant[count++] = excluded[at];
    }
    inducer_.unmark(candidates);
    if (!dominated) kernel_.search_all(cut_out(candidates, {relevant, count}), count);
  }

  BitMatrix cut_out(std::span<const Vertex> candidates, std::span<const Vertex> excluded) {
    const BitMatrix matrix = kernel_.allocate(candidates.size(), excluded.size());
    const std::span ranks(arena_.take<Vertex>(matrix.size + excluded.size()), matrix.size + excluded.size());
    std::ranges::copy(excluded, std::ranges::copy(candidates, ranks.begin()).out);
    std::ranges::copy(candidates, matrix.ids);
    std::fill_n(matrix.bits, ranks.size() * matrix.words, Word{0});
    inducer_.mark(ranks);
    for (Vertex place = 0; place < matrix.size; ++place) {
      inducer_.poll(place);
      inducer_.for_each_later_member(ranks[place], [&](Vertex other) {
        set_bit(matrix.row(other), place);
        if (other < matrix.size) set_bit(matrix.row(place), other);
      });
    }
    inducer_.unmark(ranks);
    inducer_.mark(candidates);
    for (Vertex place = matrix.size; place < ranks.size(); ++place) {
      inducer_.poll(place);
      inducer_.for_each_later_member(ranks[place], [&](Vertex other) { set_bit(matrix.row(place), other); });
    }
    inducer_.unmark(candidates);
    return matrix;
  }

  const RankedGraph& graph_;
  const OrientedGraph& oriented_;
  Trail& trail_;
  MaximalOutput& output_;
  Arena arena_;
  Inducer inducer_;
  RootLookahead lookahead_;
  Buffer<std::uint8_t> places_;
  WideMaximal kernel_;
  RepeatedRoots<Polynomial> repeated_;
};

}  // namespace lazymc
