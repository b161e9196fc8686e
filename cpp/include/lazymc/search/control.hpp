// What a search and whoever watches it share: the deadline, cancellation, and progress.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "lazymc/parallel/cancel.hpp"

namespace lazymc {

struct Control : Cancellation {
  std::atomic<const char*> phase = "starting";  // a string literal
  std::atomic<std::uint64_t> done = 0;          // of `total`, in this phase; a total of 0 is unknown
  std::atomic<std::uint64_t> total = 0;
  std::atomic<std::int64_t> best = -1;  // of a maximum search; negative while there is none
  std::atomic<std::int64_t> bound = -1;

  // Call before the work starts. Searches then also stop once their trails have spent this much, which,
  // unlike a deadline, does not depend on how fast or how busy the machine is.
  void set_work_limit(std::int64_t cost) { allowance_ = cost; }

  // For a search inside another, on one worker: it is told of the work as it is spent, and says whether to go
  // on.
  std::function<bool(std::int64_t)> on_charge;

  void charge(std::int64_t cost) {
    if (on_charge && !on_charge(cost)) cancel();
    if (allowance_.load(std::memory_order_relaxed) != unlimited && allowance_.fetch_sub(cost) <= cost)
      cancel();
  }

  void begin(const char* name, std::uint64_t steps = 0) {
    phase = name;
    done = 0;
    total = steps;
  }

 private:
  static constexpr std::int64_t unlimited = INT64_MAX;
  std::atomic<std::int64_t> allowance_ = unlimited;
};

}  // namespace lazymc
