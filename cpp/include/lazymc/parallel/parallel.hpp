// The four primitives through which all parallelism goes: parallel_for, par_do, num_workers and worker_id.
//
// They use one worker unless the calling thread has a WorkerCount in scope. Work starts on the calling
// thread, and others join once they pay (see team.hpp), so no body may wait for one that has not begun. A
// parallel call made from inside another stays on its worker. With LAZYMC_PARLAY defined, ParlayLib's
// scheduler supplies the workers instead (see parlay_team.hpp).
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <optional>
#include <utility>

#include "lazymc/parallel/team.hpp"

#ifdef LAZYMC_PARLAY
#include "lazymc/parallel/parlay_team.hpp"
#endif

namespace lazymc {

namespace detail {
#ifdef LAZYMC_PARLAY
using BackEnd = ParlayTeam;
#else
using BackEnd = Team;
#endif

// The calling thread's place in the parallel work.
struct Role {
  unsigned count = 1;
  unsigned index = 0;
  BackEnd* team = nullptr;  // the one that it leads
  Job* job = nullptr;       // the one that it takes part in
};
inline thread_local Role role;

class RoleScope {
 public:
  explicit RoleScope(Role taken) : before_(std::exchange(role, taken)) {}
  ~RoleScope() { role = before_; }
  RoleScope(const RoleScope&) = delete;
  RoleScope& operator=(const RoleScope&) = delete;

 private:
  Role before_;
};

inline bool works_alone() { return role.count == 1 || role.job != nullptr; }
}  // namespace detail

// The most workers that may take part in this thread's parallel calls.
inline unsigned num_workers() { return detail::role.count; }

// Always below num_workers(). No two workers of one parallel call have the same.
inline unsigned worker_id() { return detail::role.index; }

// Sets the most workers that this thread's parallel calls use, until the end of the scope.
class WorkerCount {
 public:
  // Within another WorkerCount it keeps that one's threads, and ignores the options.
  explicit WorkerCount(unsigned count, TeamOptions options = {})
      : scope_({std::max(count, 1U), 0, detail::works_alone() ? &own_.emplace(options) : detail::role.team}) {
  }

 private:
  std::optional<detail::BackEnd> own_;
  detail::RoleScope scope_;
};

// How many workers about this many seconds of work pay for. For a phase that must divide its work beforehand.
inline unsigned workers_worth(double seconds) {
  return detail::works_alone() ? 1 : 1 + detail::role.team->helpers_for(seconds, num_workers() - 1);
}

// Says that the current job has about this many seconds of work, so that the helpers it pays for may join,
// up to `most`. It does nothing but on the thread that began the job.
inline void invite_helpers(double seconds, std::size_t most = SIZE_MAX) {
  const auto& [count, index, team, job] = detail::role;
  if (team == nullptr || job == nullptr || job->invited + 1 == count) return;
  team->invite(*job, team->helpers_for(seconds, std::min<std::size_t>(most, count - 1)));
}

namespace detail {
// Not a template, so that each body is compiled once.
inline void run_job(void* body, void (*call)(void*)) {
  if (works_alone()) return call(body);
  struct Task {
    void* body;
    void (*call)(void*);
    Job job;
  } task{body, call, {}};
  Job& job = task.job;
  const auto help = [](void* erased, unsigned index) {
    Task& task = *static_cast<Task*>(erased);
    const RoleScope scope({task.job.workers, index, nullptr, &task.job});
    task.call(task.body);
  };
  job = {help, &task, role.count};
  BackEnd& team = *role.team;
  try {
    const RoleScope scope({job.workers, 0, &team, &job});
    invite_helpers(0);
    call(body);
  } catch (...) {
    team.close(job);
    throw;
  }
  team.close(job);
  if (job.failure) std::rethrow_exception(job.failure);
}
}  // namespace detail

// Calls body() here, and once on each helper that invite_helpers brings in meanwhile. Returns when all have,
// and rethrows the first exception.
template <class Body>
void with_helpers(Body body) {
  detail::run_job(&body, [](void* erased) { (*static_cast<Body*>(erased))(); });
}

namespace detail {
inline void run_blocks(std::size_t begin, std::size_t end, std::size_t grain, void* body,
                       void (*call)(void*, std::size_t, std::size_t)) {
  if (works_alone() || end <= begin + grain) {
    for (std::size_t from = begin; from < end; from += grain) call(body, from, std::min(from + grain, end));
    return;
  }
  // A few tasks cannot be timed before it is too late to share them, and are taken to be this long.
  constexpr double task_seconds = 1e-3;
  const bool is_few_tasks = grain == 1 && end - begin <= 2 * std::size_t{num_workers()};
  const auto started = Clock::now();
  std::atomic<std::size_t> next = begin;
  with_helpers([&] {
    const bool leads = worker_id() == 0;
    try {
      if (is_few_tasks) invite_helpers(task_seconds * static_cast<double>(end - begin), end - begin - 1);
      for (std::size_t from = 0, own = 0; (from = next.fetch_add(grain, std::memory_order_relaxed)) < end;) {
        // The work ahead is judged by the pace so far.
        if (const std::size_t ahead = (end - from - 1) / grain; leads && own++ > 0)
          invite_helpers(seconds_since(started) * static_cast<double>(ahead + 1) / (own - 1), ahead);
        call(body, from, std::min(from + grain, end));
      }
    } catch (...) {
      next.store(end, std::memory_order_relaxed);
      throw;
    }
  });
}
}  // namespace detail

// Calls body(from, to) on consecutive blocks of `grain` indices, handed out in rising order. The first
// exception ends the loop and is rethrown.
template <class Body>
void parallel_blocks(std::size_t begin, std::size_t end, std::size_t grain, Body body) {
  detail::run_blocks(begin, end, grain, &body, [](void* erased, std::size_t from, std::size_t to) {
    (*static_cast<Body*>(erased))(from, to);
  });
}

template <class Body>
void parallel_for(std::size_t begin, std::size_t end, Body body, std::size_t grain = 4096) {
  parallel_blocks(begin, end, grain, [&body](std::size_t from, std::size_t to) {
    for (std::size_t index = from; index < to; ++index) body(index);
  });
}

template <class Left, class Right>
void par_do(Left left, Right right) {
  parallel_for(0, 2, [&](std::size_t side) { side == 0 ? left() : right(); }, 1);
}

}  // namespace lazymc
