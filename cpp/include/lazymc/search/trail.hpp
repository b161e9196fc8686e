// A worker's path through its search tree, kept so that what is left of the tree can be handed over as
// pieces: a part of it to an idle worker, or all of it when the search is stopped.
//
// A kernel that branches opens a Level over the bitset of its candidates, and loops:
//
//   Trail::Level level(trail, matrix, candidates.data());
//   while (level.proceed(cost) && <a branch is left>) {
//     <take the branch vertex out of candidates>;  trail.chosen.push_back(matrix.ids[vertex]);
//     <recurse>;                                   trail.chosen.pop_back();
//   }
//
// At each call of proceed, here or deeper, a level's candidates must describe just the work it has not begun.
// A subtree that is sure to end within a millisecond needs no levels.
#pragma once

#include <span>
#include <vector>

#include "lazymc/graph/bit_matrix.hpp"
#include "lazymc/parallel/parallel.hpp"
#include "lazymc/search/pool.hpp"

namespace lazymc {

class Trail {
 public:
  // `centre` is adjacent to all candidates but `kept` and `merged`, which are adjacent to each other. From
  // then on `kept` stands for both: a clique with it also gets `merged`, and one without it gets `centre`.
  struct Fold {
    Vertex centre, kept, merged;
  };

  std::vector<Vertex> chosen;    // in every clique below this node
  std::vector<Vertex> optional;  // adjacent to all the rest, so a clique may have any of them
  std::vector<Fold> folds;
  bool keeps_order = false;  // as in Piece: set from the task, and passed on with what is handed over

  class Level {
   public:
    Level(Trail& trail, const BitMatrix& matrix, Word* candidates)
        : Level(trail, {matrix.ids, matrix.size}, candidates) {
      matrix_ = &matrix;
    }
    // For a kernel with no matrix, which cannot set branches. Bit i of the candidates stands for ids[i].
    Level(Trail& trail, std::span<const Vertex> ids, Word* candidates)
        : trail_(trail),
          ids_(ids),
          candidates_(candidates),
          parent_(trail.deepest_),
          chosen_(trail.chosen.size()),
          optional_(trail.optional.size()),
          folds_(trail.folds.size()) {
      trail.stack_.check(this);
      trail.deepest_ = this;
    }
    ~Level() { trail_.deepest_ = parent_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

    // False once this level's work has been handed over. `cost` is roughly the nanoseconds since the last
    // call.
    bool proceed(std::size_t cost) {
      if (open_) trail_.spend(cost);
      return open_;
    }

    // Says that no work is left here beyond the branch now being taken.
    void close() { open_ = false; }

    // Takes in what was added to the trail since the level was opened, as when a reduction forces a vertex.
    void catch_up() {
      chosen_ = trail_.chosen.size();
      optional_ = trail_.optional.size();
      folds_ = trail_.folds.size();
    }

    // Optionally, the vertices to branch on, from the back; without them the candidates hold nothing of
    // interest. Idle workers then get single branches, which shares a wide level better.
    void set_branches(std::span<const Vertex> branches) { branches_ = branches; }
    std::size_t branches_left() const { return branches_.size(); }

    // Takes the next of them out of the list, but not out of the candidates.
    Vertex next_branch() {
      const Vertex vertex = branches_.back();
      branches_ = branches_.first(branches_.size() - 1);
      open_ = !branches_.empty();
      return vertex;
    }

   private:
    friend Trail;
    Trail& trail_;
    std::span<const Vertex> ids_;
    const BitMatrix* matrix_ = nullptr;
    Word* candidates_;
    Level* parent_;
    std::size_t chosen_, optional_, folds_;
    std::span<const Vertex> branches_;
    bool open_ = true;
  };

  explicit Trail(Pool& pool) : pool_(pool) {}

  Control& control() const { return pool_.control(); }

  // For a kernel that cuts its task into pieces by itself.
  bool others_starve() const { return pool_.starving(); }
  void give(Piece piece) {
    ++pieces_given_;
    pool_.give(std::move(piece));
  }

  // How many parts of its tasks this worker has handed over so far.
  std::size_t pieces_given() const { return pieces_given_; }

  // Whether the task is a root, as against a piece.
  bool at_root() const { return at_root_; }

  // The size of the clique at this node, without the optional vertices.
  std::size_t size() const { return chosen.size() + folds.size(); }

  std::vector<Vertex> clique() const {
    Piece piece{chosen, {}};
    unfold(piece, folds.size());
    return std::move(piece.chosen);
  }

  // Counts work, and now and then looks whether anything should be handed over. Call it where proceed could
  // be.
  void spend(std::size_t cost) {
    budget_ -= static_cast<std::ptrdiff_t>(cost);
    if (budget_ < 0) [[unlikely]]
      hand_over();
  }

  // While one is in scope nothing goes to idle workers, and what a stop would hand over is dropped.
  class Unshared {
   public:
    explicit Unshared(Trail& trail) : trail_(trail), outer_(std::exchange(trail.deepest_, nullptr)) {
      ++trail.unshared_;
    }
    ~Unshared() {
      trail_.deepest_ = outer_;
      --trail_.unshared_;
    }
    Unshared(const Unshared&) = delete;
    Unshared& operator=(const Unshared&) = delete;

   private:
    Trail& trail_;
    Level* outer_;
  };

  // Whether the search was stopped within an Unshared scope, so that nothing found there will be used.
  bool drops_work() const { return unshared_ > 0 && control().should_stop(); }

  // Gives the worker tasks until none is left.
  void work(TaskWorker auto&& worker) {
    for (Vertex batch = 1;;) {
      Pool::Task task = pool_.take(batch);
      if (std::holds_alternative<std::monostate>(task)) return;
      started_ = Clock::now();
      try {
        if (Piece* piece = std::get_if<Piece>(&task)) {
          run_piece(worker, *piece);
        } else {
          run_roots(worker, std::get<RootRange>(task));
          batch = seconds_since(started_) < 2e-4 ? std::min(2 * batch, 4096U) : std::max(batch / 2, 1U);
        }
      } catch (...) {
        control().cancel();
        pool_.finish();
        throw;
      }
      busy_seconds_ += seconds_since(started_);
      pool_.finish();
    }
  }

  // The time that work() has spent on tasks, as against waiting for them.
  double busy_seconds() const { return busy_seconds_; }

 private:
  static constexpr std::ptrdiff_t poll_interval = 50000;

  void start_at(std::span<const Vertex> vertices) {
    chosen.assign(vertices.begin(), vertices.end());
    optional.clear();
    folds.clear();
    keeps_order = false;
  }

  template <class Worker>
  void run_piece(Worker& worker, Piece& piece) {
    start_at(piece.chosen);
    keeps_order = piece.keeps_order;
    at_root_ = false;
    // Whoever takes over a part must first build its matrix: do not pass it on before that has paid off.
    const auto size = static_cast<double>(piece.candidates.size());
    patience_ = 1e-4 + (size * size * 1e-9);
    try {
      worker.piece(std::as_const(piece));
    } catch (const Stopped&) {
      pool_.give(std::move(piece));
    }
  }

  template <class Worker>
  void run_roots(Worker& worker, RootRange range) {
    patience_ = 1e-4;
    at_root_ = true;
    std::uint64_t done = 0;
    for (held_ = range; held_.size() > 0; spend(500)) {
      const Vertex place = --held_.end;
      const Vertex root = pool_.root_at(place);
      start_at({&root, 1});
      try {
        worker.root(root);
        ++done;
      } catch (const Stopped&) {
        pool_.give(RootRange{place, place + 1});
        pool_.give(std::exchange(held_, {}));
      }
    }
    control().done.fetch_add(done, std::memory_order_relaxed);
  }

  [[gnu::noinline]] void hand_over() {
    control().charge(poll_interval - budget_);
    budget_ = poll_interval;
    if (control().should_stop()) {
      pool_.give(std::exchange(held_, {}));
      while (Level* level = shallowest_open()) give_rest(*level);
    } else {
      invite_helpers(seconds_since(created_));
      if (pool_.starving() && unshared_ == 0) share();
    }
  }

  void share() {
    if (held_.size() > 0) return pool_.give(std::exchange(held_, {}));
    Level* level = shallowest_open();
    if (level == nullptr || seconds_since(started_) < patience_) return;
    if (level->branches_left() > 1) {
      for (std::size_t count = std::min<std::size_t>((level->branches_left() + 3) / 4, 32); count > 0;
           --count)
        give_branch(*level);
    } else if (level != deepest_) {
      give_rest(*level);
    }
  }

  Level* shallowest_open() const {
    Level* found = nullptr;
    for (Level* level = deepest_; level != nullptr; level = level->parent_)
      if (level->open_) found = level;
    return found;
  }

  void give_rest(Level& level) {
    level.open_ = false;
    if (unshared_ == 0) give(level, no_vertex);
  }

  void give_branch(Level& level) {
    const Vertex vertex = level.next_branch();
    if (!test_bit(level.candidates_, vertex)) return;
    reset_bit(level.candidates_, vertex);
    give(level, vertex);
  }

  void give(const Level& level, Vertex branch) {
    Piece piece{{chosen.data(), chosen.data() + level.chosen_},
                {optional.data(), optional.data() + level.optional_}};
    if (branch != no_vertex) piece.chosen.push_back(level.ids_[branch]);
    for_each_bit(level.candidates_, (level.ids_.size() + 63) / 64, [&](Vertex vertex) {
      if (branch == no_vertex || level.matrix_->adjacent(branch, vertex))
        piece.candidates.push_back(level.ids_[vertex]);
    });
    unfold(piece, level.folds_);
    piece.keeps_order = keeps_order;
    give(std::move(piece));
  }

  // Undoes the first `count` folds. One that is still undecided gives all of its vertices back as candidates.
  void unfold(Piece& piece, std::size_t count) const {
    while (count > 0) {
      const Fold& fold = folds[--count];
      if (std::ranges::find(piece.candidates, fold.kept) != piece.candidates.end())
        piece.candidates.insert(piece.candidates.end(), {fold.centre, fold.merged});
      else
        piece.chosen.push_back(
            std::ranges::find(piece.chosen, fold.kept) != piece.chosen.end() ? fold.merged : fold.centre);
    }
  }

  Pool& pool_;
  Level* deepest_ = nullptr;
  std::ptrdiff_t budget_ = poll_interval;
  RootRange held_;
  StackGuard stack_;
  Clock::time_point created_ = Clock::now();
  Clock::time_point started_;  // of the current task
  double patience_ = 0;
  double busy_seconds_ = 0;
  std::size_t pieces_given_ = 0;
  unsigned unshared_ = 0;
  bool at_root_ = false;
};

// Shares `work` among the workers, and returns what is left of it when the search is stopped. Each worker
// that joins calls body(trail), which sets up its scratch memory, calls trail.work(worker), and hands in its
// totals.
template <class Body>
Frontier run_workers(Frontier work, Control& control, Body body, RootOrder order = RootOrder::falling) {
  std::uint64_t roots = 0;
  for (const RootRange& range : work.roots) roots += range.size();
  control.begin("search", roots);
  Pool pool(std::move(work), control, order);
  with_helpers([&] {
    try {
      Trail trail(pool);
      body(trail);
    } catch (...) {
      control.cancel();  // as when one worker cannot allocate its scratch
      throw;
    }
  });
  return std::move(pool).left();
}

}  // namespace lazymc
