// The classes that a list of cliques forms when those with k - 1 vertices in common are joined.
//
// Each class is flooded from one clique, through a list for each vertex of the cliques that hold it. A clique
// leaves those lists once it has been reached, so pairs within a class are never compared again.
#pragma once

#include <algorithm>
#include <numeric>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/enumerate/communities/vertex_sets.hpp"
#include "lazymc/search/control.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

class CliqueCover {
 public:
  // It reorders the vertices within each clique.
  explicit CliqueCover(VertexSets& cliques) : cliques_(cliques) {}

  // For each clique, the first of its class. All must have at least k >= 2 vertices. Throws Stopped.
  Buffer<Vertex> percolate(Vertex num_vertices, int k, Control& control) {
    control.begin("percolation", cliques_.size());
    index(num_vertices, k - 2, control);
    leaders_.assign(cliques_.size(), no_vertex);
    marked_.assign(num_vertices, 0);
    for (Vertex leader = 0, done = 0; leader < cliques_.size(); ++leader) {
      if (leaders_[leader] != no_vertex) continue;
      leaders_[leader] = leader;
      for (reached_.push_back(leader); !reached_.empty(); ++done) {
        if (done % 16 == 0) {
          control.throw_if_stopped();
          control.done.store(done, std::memory_order_relaxed);
        }
        // The latest clique is the likeliest to have neighbours not yet reached, so the lists shrink early.
        const Vertex source = reached_.back();
        reached_.pop_back();
        spread_from(source, k - 2);
      }
    }
    return std::move(leaders_);
  }

 private:
  // A clique, under one of its vertices. The fields describe the vertices that come after that one.
  struct Entry {
    Word signature;  // the union of their bit_of
    Vertex clique;
    Vertex slack;  // how many more than k - 2 they are
  };
  struct Holders {
    Entry* entries;
    std::size_t size;
  };

  // Sorts each clique from its rarest vertex to its commonest, and lists it under all but the last k - 2.
  void index(Vertex num_vertices, std::size_t spared, const Cancellation& stop) {
    std::vector<std::uint64_t> keys(num_vertices);
    std::iota(keys.begin(), keys.end(), 0);
    for (Vertex index = 0; index < cliques_.size(); ++index)
      for (const Vertex vertex : cliques_[index]) keys[vertex] += std::uint64_t{1} << 32;
    holders_.assign(num_vertices, {});
    for (Vertex index = 0; index < cliques_.size(); ++index) {
      if (index % 1024 == 0) stop.throw_if_stopped();
      const std::span<Vertex> own = cliques_[index];
      std::ranges::sort(own, {}, [&](Vertex vertex) { return keys[vertex]; });
      for (const Vertex vertex : own.first(own.size() - spared)) ++holders_[vertex].size;
    }
    entries_.resize(cliques_.volume() - (cliques_.size() * spared));
    Entry* room = entries_.data();
    for (Holders& holders : holders_) holders = {std::exchange(room, room + holders.size), 0};
    for (Vertex index = 0; index < cliques_.size(); ++index) {
      if (index % 1024 == 0) stop.throw_if_stopped();
      Word signature = 0;
      for (std::size_t after = 0; const Vertex vertex : std::views::reverse(cliques_[index])) {
        Holders& holders = holders_[vertex];
        if (after >= spared)
          holders.entries[holders.size++] = {signature, index, static_cast<Vertex>(after - spared)};
        signature |= bit_of(vertex);
        ++after;
      }
    }
  }

  // The rarest of k - 1 common vertices has k - 2 more after it in both cliques, so both are listed under it.
  void spread_from(Vertex source, std::size_t spared) {
    Word signature = 0;
    for (std::size_t after = 0; const Vertex vertex : std::views::reverse(cliques_[source])) {
      if (after++ >= spared) reach(holders_[vertex], signature, spared, leaders_[source]);
      signature |= bit_of(vertex);
      marked_[vertex] = 1;
    }
    for (const Vertex vertex : cliques_[source]) marked_[vertex] = 0;
  }

  // Takes the holders with k - 2 of the marked vertices, whose signature is given, into the class of
  // `leader`.
  void reach(Holders& holders, Word signature, std::size_t spared, Vertex leader) {
    for (std::size_t at = holders.size; at-- > 0;) {
      const Entry entry = holders.entries[at];
      if (leaders_[entry.clique] == no_vertex) {
        // Each bit that only the entry has is a vertex that is not shared.
        if (count_bits(entry.signature & ~signature) > entry.slack) continue;
        std::size_t shared = 0;
        for (const Vertex vertex : cliques_[entry.clique].last(entry.slack + spared))
          shared += marked_[vertex];
        if (shared < spared) continue;
        leaders_[entry.clique] = leader;
        reached_.push_back(entry.clique);
      }
      holders.entries[at] = holders.entries[--holders.size];
    }
  }

  VertexSets& cliques_;
  std::vector<Holders> holders_;
  Buffer<Entry> entries_;
  Buffer<Vertex> leaders_;
  std::vector<Vertex> reached_;
  std::vector<std::uint8_t> marked_;
};

}  // namespace lazymc
