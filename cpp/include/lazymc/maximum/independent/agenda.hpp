// Takes the components of a frontier one at a time, so that their costs add and do not multiply.
//
// A piece stands for the independent sets with all of `chosen` and otherwise only `candidates`. Here what all
// pieces have in common is taken out of them: the vertices that all have chosen, and the components that none
// has touched. The pieces are then about one *current* part of the graph, with no edge to the rest.
#pragma once

#include <algorithm>
#include <vector>

#include "lazymc/search/frontier.hpp"
#include "lazymc/structure/sparse/parts.hpp"

namespace lazymc::sparse {

class Agenda {
 public:
  enum class Role : std::uint8_t { none, settled, current, later };

  // Throws Stopped.
  Agenda(GraphView graph, const std::vector<Piece>& pieces, const Cancellation& stop)
      : roles_(graph.size(), Role::none) {
    std::vector<std::size_t> chosen_in(graph.size(), 0);
    std::vector<std::size_t> candidate_in(graph.size(), 0);
    for (const Piece& piece : pieces) {
      for (const Vertex vertex : piece.chosen) ++chosen_in[vertex];
      for (const Vertex vertex : piece.candidates) ++candidate_in[vertex];
    }
    const auto is_unplaced = [&](Vertex vertex) {
      return roles_[vertex] == Role::none && chosen_in[vertex] + candidate_in[vertex] > 0;
    };
    Meter meter(stop);
    for (Vertex start = 0; start < graph.size(); ++start) {
      if (chosen_in[start] == pieces.size()) roles_[start] = Role::settled;
      if (!is_unplaced(start)) continue;
      std::vector<Vertex> component{start};
      roles_[start] = Role::later;
      for (std::size_t at = 0; at < component.size(); ++at) {
        if (!meter.pass(graph.degree(component[at]))) throw Stopped();
        for (const Vertex other : graph.neighbours(component[at]))
          if (is_unplaced(other)) roles_[other] = Role::later, component.push_back(other);
      }
      if (std::ranges::all_of(component,
                              [&](Vertex vertex) { return candidate_in[vertex] == pieces.size(); })) {
        later_.push_back(std::move(component));
      } else {
        for (const Vertex vertex : component) roles_[vertex] = Role::current;
      }
    }
    std::ranges::stable_sort(later_, std::greater(), [](const auto& component) { return component.size(); });
    if (count(Role::current) == 0 && !is_last()) move_on({});
  }

  bool is_last() const { return later_.empty(); }
  std::size_t count(Role role) const { return static_cast<std::size_t>(std::ranges::count(roles_, role)); }

  // They rise.
  std::vector<Vertex> vertices(Role role) const {
    std::vector<Vertex> found;
    for (Vertex vertex = 0; vertex < roles_.size(); ++vertex)
      if (roles_[vertex] == role) found.push_back(vertex);
    return found;
  }

  std::vector<Vertex> only(Role role, std::vector<Vertex> vertices) const {
    std::erase_if(vertices, [&](Vertex vertex) { return roles_[vertex] != role; });
    return vertices;
  }

  // Whether these pieces too differ only in the current part.
  bool fits(const std::vector<Piece>& pieces) const {
    const auto is_all_of = [&](Role role, std::size_t size, const std::vector<Vertex>& list) {
      return only(role, list).size() == size && only(Role::current, list).size() + size == list.size();
    };
    const std::size_t settled = count(Role::settled);
    const std::size_t later = count(Role::later);
    return std::ranges::all_of(pieces, [&](const Piece& piece) {
      return is_all_of(Role::settled, settled, piece.chosen) &&
             is_all_of(Role::later, later, piece.candidates);
    });
  }

  // Puts back into pieces of the current part what was taken out.
  void complete(std::vector<Piece>& pieces) const {
    const std::vector<Vertex> settled = vertices(Role::settled);
    const std::vector<Vertex> later = vertices(Role::later);
    for (Piece& piece : pieces) {
      piece.chosen.insert(piece.chosen.end(), settled.begin(), settled.end());
      piece.candidates.insert(piece.candidates.end(), later.begin(), later.end());
    }
  }

  // Settles the current part with its best set. The smallest of the later components becomes current.
  void move_on(std::span<const Vertex> best) {
    std::ranges::replace(roles_, Role::current, Role::none);
    for (const Vertex vertex : best) roles_[vertex] = Role::settled;
    for (const Vertex vertex : later_.back()) roles_[vertex] = Role::current;
    later_.pop_back();
  }

 private:
  std::vector<Role> roles_;
  std::vector<std::vector<Vertex>> later_;
};

inline void rename(std::vector<Piece>& pieces, std::span<const Vertex> names) {
  for (Piece& piece : pieces) {
    piece.chosen = renamed(std::move(piece.chosen), names);
    piece.candidates = renamed(std::move(piece.candidates), names);
  }
}

}  // namespace lazymc::sparse
