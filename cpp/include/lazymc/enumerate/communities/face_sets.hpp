// Union-find over faces, the (k - 1)-cliques that lie in a k-clique, which are numbered through a hash table.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/memory.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class FaceSets {
 public:
  FaceSets(std::size_t face_size, const Cancellation& stop) : face_size_(face_size), stop_(stop) {}

  // Joins the faces of each clique made of `stem` and one of `ends`, where v stands for names[v]. Throws
  // TooLarge or Stopped.
  void join(std::span<const Vertex> stem, std::span<const Vertex> ends, const Vertex* names) {
    stem_.clear();
    for (const Vertex vertex : stem) stem_.push_back(names[vertex]);
    std::ranges::sort(stem_);
    face_ = stem_;
    const Vertex own = number();
    Vertex leader = find(own);
    for (const Vertex end : ends)
      for (std::size_t missing = 0; missing < face_size_; ++missing) {
        std::ranges::copy(stem_, face_.begin());
        replace(missing, names[end]);
        const Vertex other = find(number());
        parents_[std::max(leader, other)] = std::min(leader, other);
        leader = std::min(leader, other);
      }
  }

  std::span<const Vertex> face(Vertex index) const { return {&vertices_[index * face_size_], face_size_}; }

  // For each face, the first of its set.
  std::span<const Vertex> leaders() {
    for (Vertex& parent : parents_) parent = parents_[parent];  // a parent comes before its children
    return parents_;
  }

 private:
  // Keeps face_ rising.
  void replace(std::size_t place, Vertex vertex) {
    for (; place > 0 && face_[place - 1] > vertex; --place) face_[place] = face_[place - 1];
    for (; place + 1 < face_size_ && face_[place + 1] < vertex; ++place) face_[place] = face_[place + 1];
    face_[place] = vertex;
  }

  Vertex find(Vertex index) {
    while (parents_[index] != index) index = parents_[index] = parents_[parents_[index]];
    return index;
  }

  // The number of face_, which is added if it is new.
  Vertex number() {
    if (2 * parents_.size() >= slots_.size()) grow();
    Vertex& slot = slot_of(face_);
    if (slot == no_vertex) {
      slot = static_cast<Vertex>(parents_.size());
      parents_.push_back(slot);
      vertices_.insert(vertices_.end(), face_.begin(), face_.end());
    }
    return slot;
  }

  Vertex& slot_of(std::span<const Vertex> wanted) {
    std::uint64_t hash = 0;
    for (const Vertex vertex : wanted) hash = (std::rotl(hash, 29) + vertex) * 0x9e3779b97f4a7c15;
    for (std::size_t at = hash >> 32;; ++at) {
      Vertex& slot = slots_[at & (slots_.size() - 1)];
      if (slot == no_vertex || std::ranges::equal(face(slot), wanted)) return slot;
    }
  }

  void grow() {
    const std::size_t room = std::max<std::size_t>(slots_.size(), 16);
    require_memory(static_cast<double>(room) * ((6.0 * static_cast<double>(face_size_)) + 20),
                   "the table of (k - 1)-cliques");
    if (room > no_vertex) throw TooLarge("there are too many (k - 1)-cliques to hold");
    slots_.assign(2 * room, no_vertex);
    for (Vertex index = 0; index < parents_.size(); ++index) {
      if (index % 4096 == 0) stop_.throw_if_stopped();
      slot_of(face(index)) = index;
    }
  }

  std::size_t face_size_;
  const Cancellation& stop_;
  std::vector<Vertex> stem_, face_, vertices_, parents_;
  Buffer<Vertex> slots_;
};

}  // namespace lazymc
