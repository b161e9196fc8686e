// When helpers join, what they may rely on, and what the system's limits do to them.
#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <thread>

#include "lazymc/parallel/system/cgroup.hpp"
#include "lazymc/search/trail.hpp"

namespace {
using namespace lazymc;
using namespace std::chrono_literals;

// The workers that took part in a loop of `count` pauses.
std::set<unsigned> workers_in_loop(std::size_t count, std::chrono::microseconds pause) {
  std::mutex mutex;
  std::set<unsigned> seen;
  parallel_for(
      0, count,
      [&](std::size_t /*unused*/) {
        std::this_thread::sleep_for(pause);
        const std::scoped_lock lock(mutex);
        seen.insert(worker_id());
      },
      2);
  return seen;
}

TEST_CASE("long work is joined by all the workers, and no more") {
  const WorkerCount workers(3);
  CHECK(workers_in_loop(600, 1ms) == std::set<unsigned>{0, 1, 2});
}

#ifndef LAZYMC_PARLAY
TEST_CASE("little work pays for no helper, and much work for all") {
  const WorkerCount workers(4);
  CHECK(workers_worth(1e-5) == 1);
  CHECK(workers_worth(1) == 4);
}
#endif

// Calls body() on each worker of one job, and has them wait for each other. False if some do not come.
bool all_workers_meet(const std::function<void()>& body = [] {}) {
  std::atomic<unsigned> arrived = 0;
  std::atomic<bool> met = true;
  const auto deadline = Clock::now() + 20s;
  with_helpers([&] {
    ++arrived;
    while (arrived < num_workers() && Clock::now() < deadline) std::this_thread::sleep_for(50us);
    if (arrived < num_workers()) met = false;
    body();
  });
  return met;
}

TEST_CASE("every call gets all its workers, also beside other calls") {
  std::atomic<bool> met = true;
  for (unsigned round = 0; round < 32 && met; ++round) {
    const auto call = [&] {
      const WorkerCount workers(2 + (round % 3), {.eager = true});
      if (!all_workers_meet()) met = false;
    };
    const Background one(default_stack, call);
    const Background another(default_stack, call);
  }
  CHECK(met);
}

TEST_CASE("every job gets all its workers, whether they are awake, falling asleep or asleep") {
  const WorkerCount workers(3, {.eager = true});
  // ParlayLib's workers fall asleep after 10 ms.
  for (const auto idle : {0us, 50us, 9900us, 10000us, 10100us, 30000us}) {
    std::this_thread::sleep_for(idle);
    REQUIRE(all_workers_meet());
  }
  const WorkerCount more(5);
  CHECK(all_workers_meet());
}

#if !defined(LAZYMC_PARLAY) || defined(__linux__)
TEST_CASE("helpers get the stack that is asked for, and other threads keep the system's") {
  const auto room_of_new_thread = [] {
    std::size_t room = 0;
    std::thread([&] { room = StackGuard().room(); }).join();
    return room;
  };
  // So large that the C library does not keep such a stack for the next thread.
  const std::size_t asked = (8 * room_of_new_thread()) + (std::size_t{64} << 20);
  const WorkerCount workers(3, {.stack_bytes = asked, .eager = true});
  std::atomic<int> too_small = 0;
  CHECK(all_workers_meet([&] { too_small += worker_id() != 0 && StackGuard().room() < asked / 10 * 9; }));
  CHECK(too_small == 0);
  CHECK(room_of_new_thread() < asked / 2);
}
#endif

TEST_CASE("a worker's index is below the count, and is its own, in nested calls too") {
  const WorkerCount workers(4, {.eager = true});
  std::vector<std::uint64_t> outer(num_workers(), 0);
  std::atomic<int> wrong = 0;
  const auto count = [&](std::vector<std::uint64_t>& scratch) {
    wrong += worker_id() >= num_workers();
    ++scratch.at(worker_id());
  };
  const auto nest = [&](std::size_t /*unused*/) {
    std::this_thread::sleep_for(200us);
    std::vector<std::uint64_t> inner(num_workers(), 0);
    parallel_for(0, 10, [&](std::size_t /*unused*/) { count(inner), count(outer); }, 1);
    for (const unsigned own_count : {1U, 2U}) {
      const WorkerCount own(own_count, {.eager = true});
      std::vector<std::uint64_t> scratch(num_workers(), 0);
      par_do([&] { count(scratch); }, [&] { count(scratch); });
    }
  };
  parallel_for(0, 100, nest, 1);
  CHECK(wrong == 0);
  CHECK(outer[0] + outer[1] + outer[2] + outer[3] == 1000);
}

#if !defined(LAZYMC_PARLAY) || defined(__linux__)
TEST_CASE("work ends though no helper can start") {
  const WorkerCount workers(4, {.stack_bytes = std::size_t{1} << 60, .eager = true});
  CHECK(workers_in_loop(20, 100us) == std::set<unsigned>{0});
}
#endif

TEST_CASE("a worker that cannot allocate its scratch stops the others") {
  const WorkerCount workers(2, {.eager = true});
  Control control;
  control.set_time_limit(60);
  const auto started = Clock::now();
  const auto body = [&](Trail& trail) {
    if (worker_id() != 0) throw std::bad_alloc();
    trail.work(Tasks{[](Vertex) { std::this_thread::sleep_for(1ms); }, [](const Piece&) {}});
  };
  CHECK_THROWS_AS(run_workers(Frontier::all_roots(1'000'000), control, body), std::bad_alloc);
  CHECK(seconds_since(started) < 30);
}

TEST_CASE("roots can be taken rising, and what a stop leaves is in ranks") {
  Control control;
  std::vector<Vertex> taken;
  const auto take = [&](Vertex rank) {
    if (rank == 8) control.cancel();
    control.throw_if_stopped();
    taken.push_back(rank);
  };
  const auto body = [&](Trail& trail) { trail.work(Tasks{take, [](const Piece&) {}}); };
  const Frontier left = run_workers({{{0, 3}, {7, 12}}, {}}, control, body, RootOrder::rising);
  CHECK(taken == std::vector<Vertex>{0, 1, 2, 7});
  std::set<Vertex> rest;
  for (const RootRange range : left.roots)
    for (Vertex rank = range.begin; rank < range.end; ++rank) rest.insert(rank);
  CHECK(rest == std::set<Vertex>{8, 9, 10, 11});
}

std::size_t descend_until_refused(const StackGuard& guard, std::size_t depth) {
  volatile char frame[512] = {};
  guard.check(__builtin_frame_address(0));
  return depth == SIZE_MAX ? 0 : descend_until_refused(guard, depth + 1) + frame[depth % 512];
}

TEST_CASE("a search that is too deep for its stack throws") {
  Background deep(stack_for_depth(1000), [] { descend_until_refused(StackGuard(), 0); });
  CHECK_THROWS_AS(deep.finish(), TooLarge);
}

class FakeSystem {
 public:
  FakeSystem(std::initializer_list<std::pair<const char*, const char*>> files) {
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories((root_ / name).parent_path());
      std::ofstream(root_ / name) << text;
    }
  }
  ~FakeSystem() { std::filesystem::remove_all(root_); }

  system::ControlGroups groups() const { return system::ControlGroups(root_.string()); }

 private:
  std::filesystem::path root_ =
      std::filesystem::temp_directory_path() / ("lazymc-" + std::to_string(system::process_id()));
};

TEST_CASE("the least limit on the way up a version 2 hierarchy holds") {
  const FakeSystem files{
      {"proc/self/cgroup", "0::/jobs/job7/step\n"},
      {"proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"},
      {"sys/fs/cgroup/jobs/cpu.max", "800000 100000\n"},
      {"sys/fs/cgroup/jobs/job7/cpu.max", "150000 100000\n"},
      {"sys/fs/cgroup/jobs/job7/step/cpu.max", "max 100000\n"},
      {"sys/fs/cgroup/jobs/job8/cpu.max", "50000 100000\n"},
      {"sys/fs/cgroup/jobs/memory.max", "4000000000\n"},
      {"sys/fs/cgroup/jobs/job7/step/memory.max", "max\n"}};
  CHECK(files.groups().cpu_quota() == 1.5);
  CHECK(files.groups().memory_limit() == 4e9);
}

TEST_CASE("version 1 limits hold, also where a container has only its own part mounted") {
  const FakeSystem files{{"proc/self/cgroup", "5:cpuset:/\n4:memory:/box/in\n3:cpu,cpuacct:/box/in\n0::/\n"},
                         {"proc/self/mountinfo",
                          "1 0 0:1 /box /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                          "2 0 0:2 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"},
                         {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                         {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                         {"sys/fs/cgroup/cpu/in/cpu.cfs_quota_us", "300000\n"},
                         {"sys/fs/cgroup/cpu/in/cpu.cfs_period_us", "100000\n"},
                         {"sys/fs/cgroup/memory/box/memory.limit_in_bytes", "1000000000\n"},
                         {"sys/fs/cgroup/memory/box/in/memory.limit_in_bytes", "9223372036854771712\n"}};
  CHECK(files.groups().cpu_quota() == 3);
  CHECK(files.groups().memory_limit() == 1e9);
}

TEST_CASE("a system without control groups sets no limit") {
  const FakeSystem files{{"proc/self/mountinfo", "1 0 0:1 / / rw - ext4 /dev/root rw\n"}};
  CHECK(std::isinf(files.groups().cpu_quota()));
  CHECK(std::isinf(files.groups().memory_limit()));
}

}  // namespace
