// Stands in for Team (see team.hpp) where LAZYMC_PARLAY is defined: the helpers are the workers of a
// ParlayLib scheduler, and all of them join every job.
//
// A scheduler takes work only from the thread that made it. So each team has its own, from its first job to
// its end, and calls from different threads share nothing.
#pragma once

#ifdef LAZYMC_PARLAY
#include <parlay/parallel.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <system_error>
#include <vector>

#include "lazymc/parallel/system/default_stack.hpp"
#include "lazymc/parallel/team.hpp"

namespace lazymc::detail {

class ParlayTeam {
 public:
  explicit ParlayTeam(TeamOptions options) : stack_bytes_(options.stack_bytes) {}
  ~ParlayTeam() { disband(); }
  ParlayTeam(const ParlayTeam&) = delete;
  ParlayTeam& operator=(const ParlayTeam&) = delete;

  static unsigned helpers_for(double /*seconds*/, unsigned most) { return most; }

  // Returns once workers have taken up the job. Only the first invitation to a job counts.
  void invite(Job& job, unsigned helpers) {
    if (helpers == 0 || job.invited > 0) return;
    if (helpers > asked_for_ || inherited()) begin_afresh(helpers);
    job.invited = helpers;
    if (!workers_) return;
    const unsigned seats = std::min(helpers, workers_->scheduler.num_workers() - 1);
    std::vector<parlay::WorkStealingJob*> vacant;
    vacant.reserve(seats);
    try {
      for (unsigned index = 1; index <= seats; ++index)
        vacant.push_back(&seats_.emplace_back(*this, job, index));
    } catch (...) {
      seats_.clear();
      throw;
    }
    fill(vacant);
  }

  // Waits for the helpers of the job.
  void close(const Job& /*job*/) {
    Backoff backoff;
    for (const Seat& seat : seats_)
      while (!seat.finished()) backoff.pause();
    seats_.clear();
  }

 private:
  using Scheduler = parlay::scheduler<parlay::WorkStealingJob>;

  // A scheduler's queue ends the process at its thousandth entry.
  static constexpr unsigned most_helpers = 999;
  static constexpr std::chrono::microseconds offer_time{200};

  // One helper's part in a job.
  class Seat final : public parlay::WorkStealingJob {
   public:
    Seat(ParlayTeam& team, Job& job, unsigned index) : team_(team), job_(job), index_(index) {}

   private:
    void execute() override {
      ++team_.seated_;
      try {
        job_.work(job_.body, index_);
      } catch (...) {
        const std::scoped_lock lock(team_.failure_mutex_);
        if (!job_.failure) job_.failure = std::current_exception();
      }
    }

    ParlayTeam& team_;
    Job& job_;
    unsigned index_;
  };

  struct Workers {
    explicit Workers(unsigned count) : scheduler(count) {}
    // A scheduler that fails to start leaves itself as its thread's current one. The end of this one, which
    // has no threads, undoes that.
    Scheduler outer{1};
    Scheduler scheduler;
  };

  // ParlayLib wakes a worker only as an empty queue gets an entry, and misses one that is just starting or
  // falling asleep. That worker would sleep through the whole search, so vacant seats are offered again.
  void fill(std::vector<parlay::WorkStealingJob*>& vacant) {
    Scheduler& scheduler = workers_->scheduler;
    seated_ = 0;
    while (!vacant.empty()) {
      for (parlay::WorkStealingJob* seat : vacant) scheduler.spawn(seat);
      vacant.clear();
      for (const auto until = Clock::now() + offer_time; seated_ < seats_.size() && Clock::now() < until;)
        std::this_thread::yield();
      while (parlay::WorkStealingJob* seat = scheduler.get_own_job()) vacant.push_back(seat);
    }
  }

  void begin_afresh(unsigned helpers) {
    disband();
    asked_for_ = helpers;
    process_ = system::process_id();
    const system::LargerDefaultStack stacks(stack_bytes_);
    // ParlayLib ends the process if some of its threads start and another cannot. So there must be room for
    // each one's stack, and for the heap that the C library may reserve for it.
    constexpr std::size_t heap_bytes = std::size_t{132} << 20;
    const std::size_t bytes_each = system::default_stack_bytes() + heap_bytes;
    helpers = std::min(helpers, most_helpers);
    while (helpers > 0 && !system::has_address_space(helpers * bytes_each)) helpers /= 2;
    if (helpers == 0) return;
    try {
      workers_ = std::make_unique<Workers>(helpers + 1);
    } catch (const std::system_error&) {
      return;  // not even one thread started, and the leader works alone
    }
  }

  // A forked child has the scheduler's memory and none of its threads, so it would wait for them for ever.
  bool inherited() const { return process_ != system::process_id(); }

  void disband() {
    if (workers_ && inherited()) [[maybe_unused]]
      const Workers* const abandoned = workers_.release();
    workers_.reset();
  }

  std::size_t stack_bytes_;
  std::unique_ptr<Workers> workers_;
  unsigned asked_for_ = 0;
  long process_ = 0;
  std::deque<Seat> seats_;  // of the current job
  std::atomic<std::size_t> seated_ = 0;
  std::mutex failure_mutex_;
};

}  // namespace lazymc::detail
#endif
