// The threads that help one calling thread, the leader, with its parallel work.
//
// The leader starts every job alone, and says as it goes how much work it sees. Helpers are invited only when
// that pays for them: little work for a thread that is already there, more for one that must be started, and
// much more on a machine with no idle CPU. The leader never waits for a helper that has not joined, so a job
// also ends where no thread can start, and in a forked child. The threads end with the team.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/stack.hpp"

namespace lazymc {

struct TeamOptions {
  std::size_t stack_bytes = default_stack;  // of each helper
  bool eager = false;                       // invite all helpers at once, however little work there is
};

// For waiting on a worker that is known to be at work: spins for a moment, and then sleeps.
class Backoff {
 public:
  void pause() {
    if (++pauses_ > 2000) std::this_thread::sleep_for(std::chrono::microseconds(50));
  }

 private:
  unsigned pauses_ = 0;
};

namespace detail {

// Each worker that takes part calls work(body, its index) once. The leader's index is 0.
struct Job {
  void (*work)(void* body, unsigned index);
  void* body;
  unsigned workers;  // at most
  unsigned invited = 0;
  unsigned joined = 0;
  std::exception_ptr failure{};
};

class Team {
 public:
  explicit Team(TeamOptions options) : options_(options) {}
  ~Team() {
    if (!shared_ || inherited()) return;
    announce([&] { shared_->disbanded = true; });
    shared_->posted.notify_all();
  }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  const TeamOptions& options() const { return options_; }

  // How many helpers, of `most`, this many seconds of work pay for.
  unsigned helpers_for(double seconds, unsigned most) {
    if (options_.eager) return most;
    const auto at_price = [&](double price) { return static_cast<unsigned>(std::min(seconds / price, 1e6)); };
    const unsigned cheap = std::min(most, std::max(std::min(at_price(waking), started_), at_price(starting)));
    if (cheap == 0) return 0;
    return std::min(cheap, spare_cpus() + at_price(crowding));
  }

  // Lets this many helpers in all join the job.
  void invite(Job& job, unsigned helpers) {
    if (helpers <= job.invited) return;
    if (!shared_ || inherited()) begin_afresh();
    const unsigned more = helpers - job.invited;
    announce([&] {
      shared_->job = &job;
      job.invited = helpers;
    });
    for (unsigned woken = 0; woken < std::min(more, started_); ++woken) shared_->posted.notify_one();
    while (started_ < helpers && can_start_) {
      can_start_ = system::start_thread(options_.stack_bytes, [shared = shared_] { serve(*shared); }, true);
      started_ += can_start_ ? 1 : 0;
    }
  }

  // Lets no more helpers join the job, and waits for those that have.
  void close(const Job& job) {
    if (job.invited == 0) return;
    std::unique_lock lock(shared_->mutex);
    shared_->job = nullptr;
    lock.unlock();
    const auto all_left = [&] { return shared_->working.load(std::memory_order_acquire) == 0; };
    if (spin_until(all_left)) return;
    lock.lock();
    shared_->left.wait(lock, all_left);
  }

 private:
  // The seconds of work that pay for a helper. Lower prices gain more on short phases, and lose more where
  // the helper comes too late to be of use.
  static constexpr double waking = 1e-4;
  static constexpr double starting = 1e-3;
  static constexpr double crowding = 2e-2;  // it may be kept from its CPU for a time slice, with work in hand
  // How long a thread spins before it sleeps: about what waking it would take.
  static constexpr std::chrono::microseconds spin_time{50};
  static constexpr std::chrono::milliseconds recount_time{5};

  struct Shared {
    std::mutex mutex;
    std::condition_variable posted, left;
    Job* job = nullptr;
    bool disbanded = false;
    std::atomic<unsigned> announcements = 0;
    std::atomic<unsigned> working = 0;
    std::atomic<unsigned> asleep = 0;
  };

  template <class Condition>
  static bool spin_until(Condition condition) {
    for (const auto until = Clock::now() + spin_time; !condition();)
      if (Clock::now() >= until) return false;
    return true;
  }

  template <class Change>
  void announce(Change change) {
    {
      const std::scoped_lock lock(shared_->mutex);
      change();
    }
    shared_->announcements.fetch_add(1);
  }

  // The life of a helper.
  static void serve(Shared& shared) {
    const auto has_seat = [&] { return shared.job != nullptr && shared.job->joined < shared.job->invited; };
    for (;;) {
      std::unique_lock lock(shared.mutex);
      ++shared.asleep;
      shared.posted.wait(lock, [&] { return shared.disbanded || has_seat(); });
      --shared.asleep;
      if (shared.disbanded) return;
      Job& job = *shared.job;
      const unsigned index = ++job.joined;
      ++shared.working;
      lock.unlock();
      try {
        job.work(job.body, index);
        lock.lock();
      } catch (...) {
        lock.lock();
        if (!job.failure) job.failure = std::current_exception();
      }
      if (--shared.working == 0) shared.left.notify_one();
      const unsigned heard = shared.announcements;
      lock.unlock();
      spin_until([&] { return shared.announcements != heard; });
    }
  }

  // The CPUs that helpers can have to themselves.
  unsigned spare_cpus() {
    if (const auto now = Clock::now(); now >= recount_at_) {
      const unsigned awake = shared_ ? started_ - shared_->asleep.load() : 0;
      spare_cpus_ = std::min(system::allowed_cpus() - 1, system::idle_cpus() + awake);
      recount_at_ = now + (spare_cpus_ > 0 ? recount_time : recount_time / 5);
    }
    return spare_cpus_;
  }

  // A forked child has the team's memory, locks that may be held, and none of its threads.
  bool inherited() const { return process_ != system::process_id(); }

  void begin_afresh() {
    shared_ = std::make_shared<Shared>();
    process_ = system::process_id();
    started_ = 0;
  }

  TeamOptions options_;
  std::shared_ptr<Shared> shared_;
  long process_ = 0;
  unsigned started_ = 0;
  bool can_start_ = true;
  unsigned spare_cpus_ = 0;
  Clock::time_point recount_at_;
};

}  // namespace detail
}  // namespace lazymc
