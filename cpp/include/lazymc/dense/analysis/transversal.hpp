// Given a partition into independent sets, looks for a clique with one vertex of each: a constraint problem
// in which each class is a variable. Either it finds one, which is a maximum clique, or it proves there is
// none.
//
// Each class is one word of the vertices still possible. Choosing a vertex masks all words at once (forward
// checking). The next class is the one with the fewest vertices for its conflicts with the classes still open
// (Bessière and Régin's dom/deg). The search keeps its own stack, so it can be left and resumed.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "lazymc/dense/partition.hpp"
#include "lazymc/structure/conflicts.hpp"

namespace lazymc::analysis {

class TransversalSearch {
 public:
  enum class Status { found, none, unfinished };
  static constexpr std::size_t largest_class = 64;

  TransversalSearch(const ConflictGraph& graph, Partition classes)
      : classes_(std::move(classes)),
        count_(classes_.size()),
        masks_(graph.size() * count_, 0),
        links_(count_ * count_, 0),
        domains_((count_ + 1) * count_),
        degrees_((count_ + 1) * count_, 1e-3F),
        open_(count_),
        chosen_(count_) {
    std::iota(open_.begin(), open_.end(), 0);
    for (std::size_t own = 0; own < count_; ++own) {
      // The vertices with fewest conflicts are likeliest to be in a solution, so they go first.
      std::ranges::stable_sort(classes_[own], {}, [&](Vertex vertex) {
        return count_common(graph.conflicts.row(vertex), graph.conflicts.row(vertex), graph.words());
      });
      fill_bits(&domains_[own], 1, classes_[own].size());
    }
    for (std::size_t own = 0; own < count_; ++own)
      for (std::size_t other = 0; other < count_; ++other)
        if (other != own) link(graph, own, other);
  }

  std::span<const Vertex> clique() const { return chosen_; }

  Status run(Work end, Work& work, std::uint64_t& nodes) {
    while (work < end) {
      const std::size_t own = open_[depth_];
      Word& domain = domains_[(depth_ * count_) + own];
      if (domain == 0) {
        if (depth_ == 0) return Status::none;
        --depth_;
        continue;
      }
      chosen_[depth_] = classes_[own][lowest_bit(domain)];
      domain &= domain - 1;
      ++nodes;
      work += 20 + (2 * (count_ - depth_));
      if (depth_ + 1 == count_) return Status::found;
      if (narrow()) open_next(own);
    }
    return Status::unfinished;
  }

 private:
  // By a class's number of vertices. One with a single vertex goes first, whatever its conflicts.
  static constexpr auto scarcity = [] {
    std::array<float, largest_class + 1> table{0, 1e6F};
    for (std::size_t size = 2; size < table.size(); ++size) table[size] = 1.0F / static_cast<float>(size);
    return table;
  }();

  void link(const ConflictGraph& graph, std::size_t own, std::size_t other) {
    float conflicts = 0;
    for (const Vertex vertex : classes_[own]) {
      Word& mask = masks_[(vertex * count_) + other];
      for (std::size_t at = 0; at < classes_[other].size(); ++at)
        mask |= Word{graph.edges.adjacent(vertex, classes_[other][at])} << at;
      conflicts += static_cast<float>(classes_[other].size() - count_bits(mask));
    }
    degrees_[other] += links_[(own * count_) + other] =
        conflicts / static_cast<float>(classes_[own].size() * classes_[other].size());
  }

  // Keeps the neighbours of the vertex just chosen. False if that leaves a class with nothing.
  bool narrow() {
    const Word* const masks = &masks_[chosen_[depth_] * count_];
    const Word* const above = &domains_[depth_ * count_];
    Word* const below = &domains_[(depth_ + 1) * count_];
    for (const Vertex other : std::span(open_).subspan(depth_ + 1)) {
      below[other] = above[other] & masks[other];
      if (below[other] == 0) return false;
    }
    return true;
  }

  void open_next(std::size_t closed) {
    const float* const above = &degrees_[depth_++ * count_];
    float* const degrees = &degrees_[depth_ * count_];
    const float* const links = &links_[closed * count_];
    const Word* const domains = &domains_[depth_ * count_];
    std::size_t best = depth_;
    float highest = -1;
    for (std::size_t at = depth_; at < count_; ++at) {
      const Vertex other = open_[at];
      const float urgency =
          (degrees[other] = above[other] - links[other]) * scarcity[count_bits(domains[other])];
      best = urgency > highest ? at : best;
      highest = std::max(highest, urgency);
    }
    std::swap(open_[depth_], open_[best]);
  }

  Partition classes_;
  std::size_t count_;
  std::vector<Word> masks_;     // by vertex and class: its neighbours there
  std::vector<float> links_;    // by class and class: the share of their pairs that conflict
  std::vector<Word> domains_;   // by depth and class
  std::vector<float> degrees_;  // by depth and class: its links with the open classes
  std::vector<Vertex> open_;    // the classes, of which the first depth_ have a vertex
  std::vector<Vertex> chosen_;
  std::size_t depth_ = 0;
};

}  // namespace lazymc::analysis
