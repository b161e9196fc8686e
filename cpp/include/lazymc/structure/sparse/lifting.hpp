// The way back from an independent set of a reduced graph to one of the graph that it came from.
//
// Each reduction notes how the vertices that it removes depend on those that stay. Replaying the notes from
// the last to the first decides every vertex. The replay also works when some of the kernel is still open: it
// then tells which vertices are decided whatever becomes of the open ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc::sparse {

// In this order, `and` is the minimum and `or` the maximum.
enum class Choice : std::uint8_t { out, open, in };

class Lifting {
 public:
  explicit Lifting(Vertex size) : choices_(size, Choice::out), size_(size) { notes_.reserve(size); }

  void add_vertex() { choices_.push_back(Choice::out); }
  void set(Vertex vertex, Choice choice) { choices_[vertex] = choice; }

  // The vertex is in the set if the leader is.
  void follow(Vertex vertex, Vertex leader) { notes_.push_back({vertex, leader, true}); }

  // The vertex, which was set to be in, is out if the rival is in.
  void yield(Vertex vertex, Vertex rival) { notes_.push_back({vertex, rival, false}); }

  std::size_t notes() const { return notes_.size(); }

  // Forgets all but the first so many notes and vertices.
  void truncate(std::size_t notes, Vertex vertices) {
    notes_.resize(notes);
    choices_.resize(vertices);
  }

  // The choice for each vertex of the first graph. A vertex of the kernel that was not set is out.
  std::vector<Choice> replay() const {
    std::vector<Choice> choices = choices_;
    for (std::size_t at = notes_.size(); at-- > 0;) {
      const auto [vertex, other, follows] = notes_[at];
      const auto opposite = static_cast<Choice>(2 - static_cast<int>(choices[other]));
      choices[vertex] =
          follows ? std::max(choices[vertex], choices[other]) : std::min(choices[vertex], opposite);
    }
    choices.resize(size_);
    return choices;
  }

 private:
  struct Note {
    Vertex vertex, other;
    bool follows;
  };

  std::vector<Choice> choices_;
  Buffer<Note> notes_;
  Vertex size_;
};

inline std::vector<Vertex> vertices_with(Choice choice, const std::vector<Choice>& choices) {
  std::vector<Vertex> vertices(static_cast<std::size_t>(std::ranges::count(choices, choice)));
  for (Vertex vertex = 0, next = 0; next < vertices.size(); ++vertex) {
    vertices[next] = vertex;
    next += choices[vertex] == choice ? 1 : 0;
  }
  return vertices;
}

}  // namespace lazymc::sparse
