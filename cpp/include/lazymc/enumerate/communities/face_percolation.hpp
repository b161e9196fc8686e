// Clique percolation through a FaceTree. The roots of an oriented graph go in, from the last to the first.
// Sets of vertices come out, each within one community, which together make up all the communities.
//
// A node's pivot branch is built first. Then its strangers are put back one at a time, and each brings new
// faces and new k-cliques. Of those k-cliques it is enough to join the faces of one for each leaf below the
// stranger and each component of that leaf's candidates: any other is linked to one of these by the same
// trades that take a face to its leaf. Once all faces below a node are in one set, the node becomes a leaf.
#pragma once

#include <functional>

#include "lazymc/enumerate/common/neighbourhoods.hpp"
#include "lazymc/enumerate/communities/face_tree.hpp"
#include "lazymc/enumerate/communities/vertex_sets.hpp"
#include "lazymc/enumerate/k_cliques/pivoting.hpp"

namespace lazymc {

class FacePercolation {
 public:
  using Link = FaceTree::Link;

  // The rank r is the vertex order[r]. k is at least 2. Throws Stopped.
  FacePercolation(GraphView graph, std::span<const Vertex> order, int k, Control& control)
      : order_(order),
        k_(k),
        control_(control),
        graph_(graph, order, control),
        neighbourhoods_(graph_, true),
        cutter_(graph_, neighbourhoods_),
        roots_(order.size(), FaceTree::none) {}

  // Asks give_up(steps so far) after `patience` steps, and whenever they have grown fourfold. False if it
  // says so. Throws Stopped or TooLarge.
  bool run(std::uint64_t patience, std::function<bool(std::uint64_t)> give_up) try {
    patience_ = patience;
    give_up_ = std::move(give_up);
    control_.begin("percolation", order_.size());
    for (Vertex root = graph_.size(); root-- > 0;) {
      add_root(root);
      control_.done.store(graph_.size() - root, std::memory_order_relaxed);
    }
    return true;
  } catch (const GivenUp&) {
    return false;
  }

  Communities communities(Vertex num_vertices) {
    // Renumbered, since the leaves may be far more than the sets.
    std::vector<Vertex> first_set(tree_.size(), no_vertex);
    for (Vertex set = 0; set < leaves_.size(); ++set) {
      Vertex& first = first_set[tree_.find(leaves_[set])];
      leaves_[set] = first = std::min(first, set);
    }
    return sets_.unions(leaves_, num_vertices, control_);
  }

 private:
  struct GivenUp : std::exception {};

  // A stranger among the chosen vertices, and what its node holds without it.
  struct Turn {
    std::size_t place;  // among the chosen
    Link node;
    Link sole;  // a leaf whose set has all of those faces, or `none`
  };

  void add_root(Vertex root) {
    const std::span<const Vertex> candidates = graph_.later(root);
    if (std::ssize(candidates) < k_ - 2) return;
    spend(candidates.size());
    const Arena::Scope scope(arena_);
    chosen_.assign(1, root);
    const std::optional<BitMatrix> matrix = cutter_.cut(candidates, root, arena_);
    if (!matrix) return add_clique(root, candidates);
    matrix_ = *matrix;
    spend(matrix_.size * matrix_.size / 16);
    held_ = arena_.take<Word>(matrix_.words, 0);
    const Word* const all = all_of(matrix_, arena_);
    roots_[root] = with_width(matrix_.words, [&]<std::size_t Width>() { return build<Width>(all, k_ - 2); });
    for (std::size_t at = 0; at < members_.size(); at += matrix_.words) {
      chosen_.resize(1);
      for_each_bit(&members_[at], matrix_.words,
                   [&](Vertex vertex) { chosen_.push_back(matrix_.ids[vertex]); });
      sets_.add(chosen_, order_.data());
    }
    members_.clear();
  }

  void add_clique(Vertex root, std::span<const Vertex> candidates) {
    const Link leaf = roots_[root] = tree_.add_leaf();
    if (std::ssize(candidates) < k_ - 1) return;
    chosen_.insert(chosen_.end(), candidates.begin(), candidates.end());
    sets_.add(chosen_, order_.data());
    leaves_.push_back(leaf);
    chosen_.resize(k_);
    join_faces(leaf);
  }

  // The tree for the faces with `wanted` of these candidates.
  template <std::size_t Width>
  Link build(const Word* given, int wanted) {
    const Arena::Scope scope(arena_);
    Bitset<Width> candidates(arena_, matrix_.words, given);
    stack_.check(&candidates);
    if (wanted == 0) return add_leaf(candidates);
    Bitset<Width> set_aside(arena_, matrix_.words);
    Survey survey;
    do {
      spend(candidates.count() * candidates.words());
      if (is_colourable<Width>(matrix_, candidates.data(), wanted - 1, arena_)) return FaceTree::none;
      set_aside.assign(candidates.data());
      face_.clear();
      survey = survey_candidates(matrix_, candidates, wanted, face_, arena_);
    } while (survey.dropped);
    if (survey.pivots > 0) {
      set_aside.subtract(candidates.data());
      candidates.unite(set_aside.data());
      return branch(candidates, by_rank(set_aside).first(std::min<int>(wanted, survey.pivots)), {}, wanted);
    }
    strangers_to(survey.densest, matrix_, candidates, set_aside);
    candidates.subtract(set_aside.data());
    return branch(candidates, {&survey.densest, 1}, by_rank(set_aside), wanted);
  }

  // The pivots are among the candidates, and adjacent to all the others. The strangers are not among them.
  template <std::size_t Width>
  Link branch(Bitset<Width>& candidates, std::span<const Vertex> pivots, std::span<const Vertex> strangers,
              int wanted) {
    const Link node = tree_.add_node(ranks_of(strangers), ranks_of(pivots));
    Bitset<Width> next(arena_, matrix_.words, candidates.data());
    for (const Vertex pivot : pivots) next.reset(pivot);
    Link sole = tree_.branch(node, strangers.size()) = descend<Width>(pivots, next.data(), wanted);
    bool is_mixed = sole != FaceTree::none && !FaceTree::is_leaf(sole);
    for (std::size_t place = strangers.size(); place-- > 0;) {
      next.assign_and(candidates.data(), matrix_.row<Width>(strangers[place]));
      turns_.push_back({chosen_.size(), node, is_mixed ? FaceTree::none : sole});
      const Link link = descend<Width>(strangers.subspan(place, 1), next.data(), wanted);
      turns_.pop_back();
      tree_.branch(node, place) = link;
      candidates.set(strangers[place]);
      if (link == FaceTree::none || is_mixed) continue;
      if (sole == FaceTree::none) sole = link;
      is_mixed = !FaceTree::is_leaf(link) || tree_.find(link) != tree_.find(sole);
    }
    if (is_mixed) return node;
    tree_.drop_from(node);
    return sole;
  }

  template <std::size_t Width>
  Link descend(std::span<const Vertex> taken, const Word* candidates, int wanted) {
    for (const Vertex vertex : taken) {
      chosen_.push_back(matrix_.ids[vertex]);
      set_bit(held_, vertex);
    }
    const Link link = build<Width>(candidates, wanted - static_cast<int>(taken.size()));
    for (const Vertex vertex : taken) reset_bit(held_, vertex);
    chosen_.resize(chosen_.size() - taken.size());
    return link;
  }

  // The chosen vertices are a face, and each candidate makes a k-clique of it.
  template <std::size_t Width>
  Link add_leaf(Bitset<Width>& candidates) {
    const Link leaf = tree_.add_leaf();
    if (!candidates.any()) return leaf;
    Bitset<Width> members(arena_, matrix_.words, candidates.data());
    members.unite(held_);
    Bitset<Width> waiting(arena_, matrix_.words);
    for (Vertex vertex = 0; (vertex = candidates.first()) != no_vertex;) {
      chosen_.push_back(matrix_.ids[vertex]);
      join_faces(leaf);
      chosen_.pop_back();
      waiting.clear();
      for (candidates.reset(vertex); vertex != no_vertex && candidates.any(); vertex = waiting.first()) {
        waiting.reset(vertex);
        waiting.unite(candidates.data());
        candidates.subtract(matrix_.row<Width>(vertex));
        waiting.subtract(candidates.data());
      }
    }
    if (members_.empty() || tree_.find(leaves_.back()) != tree_.find(leaf)) {
      leaves_.push_back(leaf);
      members_.resize(members_.size() + matrix_.words);
    }
    Word* const last = &members_[members_.size() - matrix_.words];
    for (std::size_t at = 0; at < members.words(); ++at) last[at] |= members.data()[at];
    return leaf;
  }

  // The chosen vertices are a k-clique. Joins the leaf with its faces that lack the root or a stranger.
  void join_faces(Link leaf) {
    const auto face_after = [&](std::size_t place) {
      face_.assign(chosen_.data() + place + 1, chosen_.data() + chosen_.size());
      std::ranges::sort(face_);
      spend(10 * face_.size());
      return std::span(face_);
    };
    for (const Turn& turn : turns_)
      tree_.join(leaf,
                 turn.sole != FaceTree::none ? turn.sole : tree_.leaf_of(turn.node, face_after(turn.place)));
    const std::span<Vertex> face = face_after(0);
    tree_.join(leaf, tree_.leaf_of(roots_[face[0]], face.subspan(1)));
  }

  template <std::size_t Width>
  std::span<const Vertex> by_rank(const Bitset<Width>& set) {
    const std::span<Vertex> list(arena_.take<Vertex>(set.count()), set.count());
    set.for_each([next = list.begin()](Vertex vertex) mutable { *next++ = vertex; });
    std::ranges::sort(list, {}, [&](Vertex vertex) { return matrix_.ids[vertex]; });
    return list;
  }

  std::span<const Vertex> ranks_of(std::span<const Vertex> vertices) {
    const std::span<Vertex> ranks(arena_.take<Vertex>(vertices.size()), vertices.size());
    std::ranges::transform(vertices, ranks.begin(), [&](Vertex vertex) { return matrix_.ids[vertex]; });
    return ranks;
  }

  // A step is about a nanosecond.
  void spend(std::uint64_t steps) {
    spent_ += steps + 20;
    if (spent_ < next_poll_) return;
    next_poll_ = spent_ + 100'000;
    control_.throw_if_stopped();
    if (spent_ < patience_) return;
    if (give_up_(spent_)) throw GivenUp();
    patience_ = 4 * spent_;
    control_.begin("percolation", order_.size());
  }

  std::span<const Vertex> order_;
  int k_;
  Control& control_;
  OrientedGraph graph_;
  Neighbourhoods neighbourhoods_;
  Cutter cutter_;
  Arena arena_;
  StackGuard stack_;
  std::uint64_t patience_ = 0, spent_ = 0, next_poll_ = 0;
  std::function<bool(std::uint64_t)> give_up_;

  FaceTree tree_;
  std::vector<Link> roots_;  // by rank: the tree of the faces that start there
  VertexSets sets_;
  std::vector<Link> leaves_;  // one of each set's community

  BitMatrix matrix_;            // of the root that is being added
  Word* held_ = nullptr;        // the chosen vertices in it
  std::vector<Word> members_;   // its sets so far, one bitset after another
  std::vector<Vertex> chosen_;  // ranks, from the root down
  std::vector<Turn> turns_;
  std::vector<Vertex> face_;  // scratch
};

}  // namespace lazymc
