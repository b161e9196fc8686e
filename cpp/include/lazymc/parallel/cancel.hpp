// Cooperative cancellation, by a deadline or by request. All of it is safe to call from any thread.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>

namespace lazymc {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Unwinds set-up work, which has no partial result worth keeping.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "the search was stopped"; }
};

class Cancellation {
 public:
  // Call before the work starts. A limit of a century or more is none.
  void set_time_limit(double seconds) {
    const std::chrono::duration<double> limit(seconds);
    if (limit < std::chrono::years(100))
      deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
  }

  // Call before the work starts. This then also stops when `outer` does, which outlives it.
  void stop_with(const Cancellation& outer) { outer_ = &outer; }

  void cancel() { cancelled_.store(true, std::memory_order_relaxed); }

  // Reads the clock: call it every few microseconds at most.
  bool should_stop() const {
    return cancelled_.load(std::memory_order_relaxed) ||
           (deadline_ != Clock::time_point::max() && Clock::now() >= deadline_) ||
           (outer_ != nullptr && outer_->should_stop());
  }

  void throw_if_stopped() const {
    if (should_stop()) throw Stopped();
  }

 private:
  std::atomic<bool> cancelled_ = false;
  const Cancellation* outer_ = nullptr;
  Clock::time_point deadline_ = Clock::time_point::max();
};

}  // namespace lazymc
