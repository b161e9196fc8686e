// A list of sets of vertices, from which communities are put together.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/memory.hpp"
#include "lazymc/parallel/sequence.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc {

using Communities = std::vector<std::vector<Vertex>>;

class VertexSets {
 public:
  // Adds the set of names[v], for each v given. Throws TooLarge.
  void add(std::span<const Vertex> set, const Vertex* names) {
    if (volume() + set.size() > vertices_.capacity()) {
      require_memory(48.0 * static_cast<double>(volume()), "the list of cliques");
      if (size() >= no_vertex / 2) throw TooLarge("there are too many cliques to hold");
    }
    for (const Vertex vertex : set) vertices_.push_back(names[vertex]);
    starts_.push_back(volume());
  }

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t volume() const { return vertices_.size(); }
  std::span<Vertex> operator[](Vertex index) {
    return {vertices_.data() + starts_[index], vertices_.data() + starts_[index + 1]};
  }

  // The unions of the sets that have the same leader, which is the number of one of them. Throws Stopped.
  Communities unions(std::span<const Vertex> leaders, Vertex num_vertices, const Cancellation& stop) {
    Buffer<Vertex> sets(size());
    std::iota(sets.begin(), sets.end(), 0);
    sets = counting_sort<Vertex>(sets, size(), [&](Vertex index) { return leaders[index]; });
    Communities communities;
    Buffer<Vertex> last_in(num_vertices, no_vertex);
    for (std::size_t at = 0; at < size(); ++at) {
      if (at % 4096 == 0) stop.throw_if_stopped();
      const Vertex leader = leaders[sets[at]];
      if (at == 0 || leader != leaders[sets[at - 1]]) communities.emplace_back();
      for (const Vertex vertex : (*this)[sets[at]])
        if (std::exchange(last_in[vertex], leader) != leader) communities.back().push_back(vertex);
    }
    return communities;
  }

 private:
  std::vector<Vertex> vertices_;
  std::vector<std::size_t> starts_ = {0};
};

}  // namespace lazymc
