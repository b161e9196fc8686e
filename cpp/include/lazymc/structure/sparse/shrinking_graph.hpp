// The graph that the reductions rewrite, with the weight that they have gained and the notes to lift a set.
//
// Its heaviest independent set, plus gained(), always weighs as much as that of the graph it started as. A
// removed vertex stays in its neighbours' rows until they are next cleaned, so a removal costs only its own
// degree. Vertices whose surroundings have changed are listed for the rules to look at again.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "lazymc/structure/sparse/lifting.hpp"
#include "lazymc/structure/sparse/problem.hpp"

namespace lazymc::sparse {

// Numbers a few vertices from 0, and forgets them all in constant time.
class Marks {
 public:
  void resize(std::size_t size) { stamps_.resize(size, 0); }
  void reserve(std::size_t size) { stamps_.reserve(size); }

  void clear() {
    if (next_ > no_vertex - stamps_.size()) {
      std::ranges::fill(stamps_, 0);
      next_ = 1;
    }
    first_ = next_;
  }
  void add(Vertex vertex) { stamps_[vertex] = next_++; }
  void reset_to(std::span<const Vertex> vertices) {
    clear();
    for (const Vertex vertex : vertices) add(vertex);
  }
  bool has(Vertex vertex) const { return stamps_[vertex] >= first_; }
  Vertex number(Vertex vertex) const { return stamps_[vertex] - first_; }

 private:
  Buffer<Vertex> stamps_;
  Vertex first_ = 1, next_ = 1;
};

class ShrinkingGraph {
 public:
  Lifting lifting;
  Marks marks;                     // scratch for the rule at work
  std::vector<Vertex> low_degree;  // vertices that have changed and have two neighbours at most; may repeat
  [[no_unique_address]] Tripwire tripwire;

  // If the meter stops here, the graph may serve only to make a Kernel, which is then not complete.
  ShrinkingGraph(const Problem& problem, Meter& meter)
      : lifting(problem.graph.size()),
        tripwire(problem.tripwire),
        left_(problem.graph.size()),
        total_(problem.total_weight()) {
    // Room for the vertices that rules add. Pages that stay untouched cost nothing.
    const std::size_t room = left_ + (left_ / 2);
    rows_.reserve(room);
    degrees_.reserve(room);
    marks.reserve(room);
    if (problem.weighted()) weights_.reserve(room);
    weights_.assign(problem.weights.begin(), problem.weights.end());
    rows_.resize(left_);
    degrees_.resize(left_);
    marks.resize(left_);
    listed_.resize(left_, 0);
    Vertex* items = allocate(2 * problem.graph.num_edges());
    const bool has_edges = copy_rows(problem.graph, items, meter);
    for (Vertex vertex = 0; vertex < left_; ++vertex) {
      const Vertex degree = degrees_[vertex] = has_edges ? problem.graph.degree(vertex) : 0;
      rows_[vertex] = {items, degree, degree};
      items += degree;
    }
    for (Vertex vertex = 0; vertex < weights_.size(); ++vertex)
      if (weights_[vertex] == 0 && meter.pass(degrees_[vertex])) remove(vertex);
  }

  // One more than the highest vertex, removed ones included.
  Vertex end() const { return static_cast<Vertex>(rows_.size()); }
  Vertex left() const { return left_; }
  bool has(Vertex vertex) const { return degrees_[vertex] != removed; }
  Vertex degree(Vertex vertex) const { return degrees_[vertex]; }
  bool weighted() const { return !weights_.empty(); }
  Weight weight(Vertex vertex) const { return weighted() ? weights_[vertex] : 1; }
  Weight gained() const { return gained_; }
  Weight total_weight() const { return total_; }
  // How much weight a rule may add: what was gained and what is left must together fit a Weight.
  Weight spare_weight() const { return max_weight - gained_ - total_; }

  // The neighbours, and perhaps some removed vertices.
  std::span<const Vertex> row(Vertex vertex) const { return {rows_[vertex].items, rows_[vertex].size}; }

  // Just the neighbours. The span stays as it is until this vertex is cleaned again or gains a neighbour.
  std::span<const Vertex> neighbours(Vertex vertex) {
    if (Row& own = rows_[vertex]; own.size != degrees_[vertex]) clean(own);
    return row(vertex);
  }

  // Call for the vertex at vertices[at] to have the rows of those after it on their way to the cache.
  [[gnu::always_inline]] void prefetch_ahead(std::span<const Vertex> vertices, std::size_t at) const {
    if (at + 12 < vertices.size())
      prefetch(&rows_[vertices[at + 12]]), prefetch(&degrees_[vertices[at + 12]]);
    if (at + 6 < vertices.size()) prefetch(rows_[vertices[at + 6]].items);
  }

  bool adjacent(Vertex one, Vertex other) const {
    if (rows_[one].size > rows_[other].size) std::swap(one, other);
    return std::ranges::find(row(one), other) != row(one).end();
  }

  // Leaves the vertex out of the set, unless the lifting says otherwise.
  void remove(Vertex vertex) {
    LAZYMC_ASSERT(has(vertex));
    if (trial_) save_with_neighbours(vertex);
    degrees_[vertex] = removed;
    total_ -= weight(vertex);
    --left_;
    for (const Vertex other : row(vertex)) {
      if (!has(other)) continue;
      --degrees_[other];
      touch(other);
    }
  }

  // Removes the vertex and gains its weight. It is in the set unless it yields to a rival.
  void credit(Vertex vertex) {
    gained_ += weight(vertex);
    lifting.set(vertex, Choice::in);
    remove(vertex);
  }

  // Puts the vertex in the set, and its neighbours out.
  void take(Vertex vertex) {
    credit(vertex);
    for (const Vertex other : row(vertex))
      if (has(other)) remove(other);
  }

  // The weight is positive, and 1 in a graph without weights.
  void set_weight(Vertex vertex, Weight value) {
    LAZYMC_ASSERT(value > 0 && (weighted() || value == 1) && value - weight(vertex) <= spare_weight());
    if (trial_) save(vertex);
    total_ += value - weight(vertex);
    if (weighted()) weights_[vertex] = value;
    touch(vertex);
  }

  Vertex add_vertex(Weight value, Vertex capacity) {
    LAZYMC_ASSERT(value > 0 && (weighted() || value == 1) && value <= spare_weight());
    rows_.push_back({allocate(capacity), 0, capacity});
    degrees_.push_back(0);
    listed_.push_back(0);
    if (weighted()) weights_.push_back(value);
    marks.resize(end());
    lifting.add_vertex();
    total_ += value;
    ++left_;
    touch(end() - 1);
    return end() - 1;
  }

  // They are not yet adjacent.
  void connect(Vertex one, Vertex other) {
    LAZYMC_ASSERT(one != other && has(one) && has(other) && !adjacent(one, other));
    if (trial_) save(one), save(other);
    append(one, other);
    append(other, one);
  }

  void touch(Vertex vertex) {
    if (degrees_[vertex] <= 2) low_degree.push_back(vertex);
    if (listing_ && listed_[vertex] == 0) {
      listed_[vertex] = 1;
      changed_.push_back(vertex);
    }
  }

  // Changes are listed only from this call on, since at first every vertex is looked at anyway.
  void list_changes() { listing_ = true; }

  // Moves the list of changed vertices into `batch`. Call unlist as each one's turn comes.
  void take_changed(std::vector<Vertex>& batch) {
    batch.clear();
    batch.swap(changed_);
  }
  void unlist(Vertex vertex) { listed_[vertex] = 0; }

  // The changes from here on can be undone by end_trial. No vertex may be waiting in the lists at either
  // call.
  void begin_trial() {
    LAZYMC_ASSERT(low_degree.empty() && changed_.empty());
    trial_ = Trial{end(), left_, total_, gained_, lifting.notes(), blocks_.size(), used_};
    is_saved_.resize(end());
    is_saved_.clear();
    saved_.clear();
    saved_items_.clear();
  }

  void end_trial(bool keep) {
    if (!keep) roll_back(present(trial_));
    trial_.reset();
  }

 private:
  static constexpr Vertex removed = no_vertex;
  // A row this short is cleaned whenever it is full. A longer one waits until half of it is stale.
  static constexpr Vertex short_row = 16;
  static constexpr std::size_t smallest_block = 1024;

  struct Row {
    Vertex* items;
    Vertex size, capacity;
  };

  struct Trial {
    Vertex end, left;
    Weight total, gained;
    std::size_t notes, blocks, used;
  };

  struct Saved {
    Vertex vertex, degree;
    Weight weight;
    Row row;
  };

  // False if the meter stopped first.
  static bool copy_rows(GraphView graph, Vertex* items, Meter& meter) {
    constexpr EdgeIndex block = 1 << 20;
    for (EdgeIndex from = 0, end = 2 * graph.num_edges(); from < end; from += block) {
      const EdgeIndex count = std::min(block, end - from);
      if (!meter.pass(count)) return false;
      std::copy_n(graph.neighbours(0).data() + from, count, items + from);
    }
    return true;
  }

  void save(Vertex vertex) {
    if (vertex >= present(trial_).end || is_saved_.has(vertex)) return;
    is_saved_.add(vertex);
    saved_.push_back({vertex, degrees_[vertex], weight(vertex), rows_[vertex]});
    saved_items_.insert(saved_items_.end(), row(vertex).begin(), row(vertex).end());
  }

  [[gnu::noinline]] void save_with_neighbours(Vertex vertex) {
    save(vertex);
    for (const Vertex other : row(vertex))
      if (has(other)) save(other);
  }

  void roll_back(const Trial& start) {
    const Vertex* items = saved_items_.data();
    for (const Saved& saved : saved_) {
      rows_[saved.vertex] = saved.row;
      std::copy_n(std::exchange(items, items + saved.row.size), saved.row.size, saved.row.items);
      degrees_[saved.vertex] = saved.degree;
      if (weighted()) weights_[saved.vertex] = saved.weight;
      lifting.set(saved.vertex, Choice::out);
    }
    rows_.resize(start.end);
    degrees_.resize(start.end);
    listed_.resize(start.end);
    if (weighted()) weights_.resize(start.end);
    lifting.truncate(start.notes, start.end);
    blocks_.resize(start.blocks);
    used_ = start.used;
    left_ = start.left;
    total_ = start.total;
    gained_ = start.gained;
  }

  void clean(Row& own) {
    Vertex kept = 0;
    for (const Vertex other : std::span(own.items, own.size)) {
      own.items[kept] = other;
      kept += has(other) ? 1 : 0;
    }
    own.size = kept;
  }

  void append(Vertex vertex, Vertex other) {
    Row& own = rows_[vertex];
    if (own.size == own.capacity && (own.size <= short_row || own.size >= 2 * degrees_[vertex])) clean(own);
    if (own.size == own.capacity) {
      own.capacity = (2 * own.capacity) + 2;
      Vertex* const items = allocate(own.capacity);
      std::copy_n(own.items, own.size, items);
      own.items = items;
    }
    own.items[own.size++] = other;
    ++degrees_[vertex];
  }

  Vertex* allocate(std::size_t count) {
    if (blocks_.empty() || used_ + count > blocks_.back().size()) {
      blocks_.emplace_back(count + std::max(smallest_block, rows_.size()));
      used_ = 0;
    }
    return blocks_.back().data() + std::exchange(used_, used_ + count);
  }

  Buffer<Row> rows_;
  Buffer<Vertex> degrees_;
  Buffer<Weight> weights_;
  std::vector<std::uint8_t> listed_;
  std::vector<Vertex> changed_;
  std::vector<Buffer<Vertex>> blocks_;
  std::size_t used_ = 0;  // of the last block
  Vertex left_;
  Weight total_, gained_ = 0;
  bool listing_ = false;
  std::optional<Trial> trial_;
  Marks is_saved_;
  std::vector<Saved> saved_;
  std::vector<Vertex> saved_items_;
};

}  // namespace lazymc::sparse
