// The frontier that the workers of one search share.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <utility>
#include <variant>

#include "lazymc/search/frontier.hpp"

namespace lazymc {

enum class RootOrder { falling, rising };

class Pool {
 public:
  using Task = std::variant<std::monostate, RootRange, Piece>;

  Pool(Frontier work, Control& control, RootOrder order = RootOrder::falling)
      : work_(std::move(work)), control_(control), order_(order) {
    mirror_if_rising();
  }

  // A range of roots is always taken from its end. So for rising roots the ranges are held mirrored, and this
  // gives the root at a place in one.
  Vertex root_at(Vertex place) const { return order_ == RootOrder::rising ? no_vertex - 1 - place : place; }

  Control& control() const { return control_; }

  // Whether a worker waits with nothing to take.
  bool starving() const { return starving_.load(std::memory_order_relaxed); }

  // A piece, or up to `most` roots; pair it with finish(). Waits while busy workers may yet give something
  // back. Gives nothing once the search is over or stopped.
  Task take(Vertex most) {
    std::unique_lock lock(mutex_);
    while (work_.empty() && busy_ > 0) {
      starving_.store(true, std::memory_order_relaxed);
      changed_.wait(lock);
    }
    if (work_.empty() || control_.should_stop()) return {};
    ++busy_;
    if (!work_.pieces.empty()) {
      Piece piece = std::move(work_.pieces.back());
      work_.pieces.pop_back();
      return piece;
    }
    RootRange& range = work_.roots.back();
    const RootRange taken{range.end - std::min(most, range.size()), range.end};
    range.end = taken.begin;
    if (range.size() == 0) work_.roots.pop_back();
    return taken;
  }

  void finish() {
    const std::scoped_lock lock(mutex_);
    if (--busy_ == 0) changed_.notify_all();
  }

  void give(Piece piece) {
    const std::scoped_lock lock(mutex_);
    work_.pieces.push_back(std::move(piece));
    announce();
  }

  void give(RootRange range) {
    if (range.size() == 0) return;
    const std::scoped_lock lock(mutex_);
    work_.roots.push_back(range);
    announce();
  }

  // Call when all workers have returned.
  Frontier left() && {
    mirror_if_rising();
    return std::move(work_);
  }

 private:
  void mirror_if_rising() {
    if (order_ != RootOrder::rising) return;
    for (RootRange& range : work_.roots) range = {no_vertex - range.end, no_vertex - range.begin};
    std::ranges::reverse(work_.roots);
  }

  void announce() {
    starving_.store(false, std::memory_order_relaxed);
    changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  Frontier work_;
  Control& control_;
  RootOrder order_;
  unsigned busy_ = 0;
  std::atomic<bool> starving_ = false;
};

}  // namespace lazymc
