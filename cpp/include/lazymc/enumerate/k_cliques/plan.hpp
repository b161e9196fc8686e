// What every k-clique search does first: Pre-Core, Pre-List, an order and its orientation (Yuan et al.,
// section V).
#pragma once

#include <functional>
#include <numeric>

#include "lazymc/enumerate/k_cliques/small_count.hpp"
#include "lazymc/graph/cores.hpp"
#include "lazymc/graph/oriented.hpp"
#include "lazymc/search/trail.hpp"
#include "lazymc/sets/merge.hpp"

namespace lazymc {

enum class KCliqueAlgorithm { automatic, pivot, bitcol, sdegree };

struct KCliqueOptions {
  Sizes sizes;  // least is at least 1; only pivoting can count more than one size
  KCliqueAlgorithm algorithm = KCliqueAlgorithm::automatic;
  bool pre_core = true;
  bool pre_list = true;
  bool simd = true;         // in BitCol and SDegree
  bool short_rows = true;   // in SDegree, and not in the paper
  bool edge_roots = false;  // hand the workers edges, not vertices

  bool pivots() const {
    return algorithm == KCliqueAlgorithm::automatic || algorithm == KCliqueAlgorithm::pivot;
  }
};

class KCliqueGraph {
 public:
  using Component = std::function<void(std::span<const Vertex>)>;

  KCliqueGraph(GraphView graph, KCliqueOptions options) : graph_(graph), options_(options) {}

  const KCliqueOptions& options() const { return options_; }
  const OrientedGraph& oriented() const { return oriented_; }

  // Each complete component that is left by Pre-Core goes to `complete`, and not into the order.
  Plan plan(Control& control, const Component& complete) const {
    control.begin("ordering");
    // Pre-Core: a vertex of a k-clique has k - 1 neighbours in it.
    Cores cores = peel(graph_, options_.pre_core ? options_.sizes.least - 1 : 0, control);
    if (options_.pre_list) pre_list(cores, complete);
    Plan plan{{}, Frontier::all_roots(cores.order.size())};
    if (options_.pivots()) gather_dense_end(cores, plan.work);
    plan.order =
        options_.algorithm == KCliqueAlgorithm::sdegree ? by_degree(cores.order) : std::move(cores.order);
    return plan;
  }

  void adopt(std::span<const Vertex> order, Control& control) {
    oriented_ = OrientedGraph(graph_, order, control);
    if (options_.algorithm == KCliqueAlgorithm::sdegree || options_.edge_roots) oriented_.sort_rows(control);
  }

  // As run_workers. Each worker's body calls work(trail, extend).
  Frontier run(Frontier work, Control& control, const std::function<void(Trail&)>& body) const {
    if (!options_.edge_roots || options_.sizes.least < 2) return run_workers(std::move(work), control, body);
    while (!work.empty() && !control.should_stop()) {
      if (work.pieces.empty()) take_edges(work);
      work.pieces = run_workers({{}, std::move(work.pieces)}, control, body).pieces;
    }
    return work;
  }

  // Calls extend(candidates) for each task that has enough of them, with its chosen vertices on the trail.
  void work(Trail& trail, const std::function<void(std::span<const Vertex>)>& extend) const {
    const auto visit = [&](std::span<const Vertex> candidates) {
      if (!options_.sizes.exceed(trail.chosen.size() + candidates.size())) extend(candidates);
    };
    struct {
      decltype(visit) visit_task;
      const OrientedGraph& graph;
      void root(Vertex rank) const { visit_task(graph.later(rank)); }
      void piece(const Piece& piece) const { visit_task(piece.candidates); }
    } worker{visit, oriented_};
    trail.work(worker);
  }

 private:
  // A complete component of s vertices has coreness s - 1 throughout, and is the neighbourhood of its first
  // vertex.
  void pre_list(Cores& cores, const Component& complete) const {
    Buffer<Vertex> coreness(graph_.size(), no_vertex);
    for (std::size_t at = 0; at < cores.order.size(); ++at) coreness[cores.order[at]] = cores.coreness[at];
    Buffer<Vertex> claimed_by(graph_.size(), no_vertex);
    std::vector<Vertex> members;
    const auto leads_complete_component = [&](Vertex first) {
      members.assign(1, first);
      for (const Vertex other : graph_.neighbours(first)) {
        if (coreness[other] == no_vertex) continue;
        if (other < first || coreness[other] != coreness[first] || claimed_by[other] != no_vertex)
          return false;
        members.push_back(other);
      }
      if (members.size() != coreness[first] + 1) return false;
      for (const Vertex member : members) claimed_by[member] = first;
      return std::ranges::all_of(members, [&](Vertex member) {
        return std::ranges::all_of(graph_.neighbours(member), [&](Vertex other) {
          return coreness[other] == no_vertex || claimed_by[other] == first;
        });
      });
    };
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
      if (coreness[vertex] == no_vertex || !leads_complete_component(vertex)) continue;
      complete(members);
      for (const Vertex member : members) coreness[member] = no_vertex;
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < cores.order.size(); ++at) {
      cores.order[kept] = cores.order[at];
      cores.coreness[kept] = cores.coreness[at];
      kept += coreness[cores.order[at]] == no_vertex ? 0 : 1;
    }
    cores.order.resize(kept);
    cores.coreness.resize(kept);
  }

  // The roots of a dense core would each build nearly the same matrix, and miss the factors that they share:
  // it is one piece instead.
  static void gather_dense_end(const Cores& cores, Frontier& work) {
    const auto size = static_cast<Vertex>(cores.order.size());
    for (Vertex begin = size - std::min(size, 2 * cores.degeneracy()); begin + 32 <= size; ++begin) {
      if (2 * cores.coreness[begin] < size - begin) continue;
      work = Frontier::all_roots(begin);
      std::vector<Vertex>& ranks = work.pieces.emplace_back().candidates;
      ranks.resize(size - begin);
      std::iota(ranks.begin(), ranks.end(), begin);
      return;
    }
  }

  // By rising degree among `vertices`, then by number.
  Buffer<Vertex> by_degree(std::span<const Vertex> vertices) const {
    const Buffer<Vertex> ranks = ranks_of(vertices, graph_.size());
    const auto is_kept = [&](Vertex vertex) { return ranks[vertex] != no_vertex; };
    const Buffer<Vertex> kept = pack<Vertex>(graph_.size(), is_kept);
    Buffer<Vertex> degrees(graph_.size());
    parallel_for(0, kept.size(), [&](std::size_t at) {
      degrees[kept[at]] = static_cast<Vertex>(std::ranges::count_if(graph_.neighbours(kept[at]), is_kept));
    });
    return counting_sort<Vertex>(kept, kept.size(), [&](Vertex vertex) { return degrees[vertex]; });
  }

  // Turns the last roots into one piece for each of their edges, a bounded number at a time.
  void take_edges(Frontier& work) const {
    for (std::size_t room = 0; !work.roots.empty() && room < (1U << 20);) {
      const Vertex root = --work.roots.back().end;
      if (work.roots.back().size() == 0) work.roots.pop_back();
      const std::span<const Vertex> later = oriented_.later(root);
      std::vector<Vertex> common(later.size());
      for (const Vertex other : later) {
        const std::size_t size = intersect_sorted(later, oriented_.later(other), common.data());
        if (!options_.sizes.exceed(2 + size))
          work.pieces.push_back({{root, other}, {common.data(), common.data() + size}});
        room += size + 16;
      }
    }
  }

  GraphView graph_;
  KCliqueOptions options_;
  OrientedGraph oriented_;
};

}  // namespace lazymc
