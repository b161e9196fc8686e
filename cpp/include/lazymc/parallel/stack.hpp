// Keeps deep searches within their stacks. A search recurses once for each vertex of a clique, and systems
// give a thread anything from 128 kB up: so our threads get stacks to suit the graph, and the depth is
// guarded.
#pragma once

#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>

#include "lazymc/parallel/memory.hpp"
#include "lazymc/parallel/system/thread.hpp"

namespace lazymc {

// What a search of this depth may need. Only the part that is used takes memory.
constexpr std::size_t stack_for_depth(std::size_t depth) { return (std::size_t{256} << 10) + (2048 * depth); }

// The least that we give a thread.
inline constexpr std::size_t default_stack = stack_for_depth(4000);

// Watches the stack of the thread that made it.
class StackGuard {
 public:
  // The bytes that are sure to be left: none, where the system does not tell the extent of the stack.
  std::size_t room() const {
    return end_ == 0 ? 0 : reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - end_;
  }

  // Throws TooLarge if `local`, a variable of the caller's, lies near the end of the stack.
  void check(const void* local) const {
    if (reinterpret_cast<std::uintptr_t>(local) - end_ < margin) [[unlikely]]
      refuse();
  }

 private:
  // Enough for the kernels that are not guarded, whose depth is at most 64, and for throwing.
  static constexpr std::size_t margin = std::size_t{64} << 10;

  [[noreturn, gnu::noinline]] static void refuse() {
    throw TooLarge("the search is too deep for the stack of its thread");
  }

  static std::uintptr_t own_end() {
    static thread_local const std::uintptr_t end = system::stack_end();
    return end;
  }

  std::uintptr_t end_ = own_end();
};

// One job on a thread of its own.
class Background {
 public:
  // Makes do with a smaller stack where address space is short. Throws TooLarge if no thread can start.
  Background(std::size_t stack_bytes, std::function<void()> job) {
    state_->job = std::move(job);
    for (; !system::start_thread(stack_bytes, [state = state_] { run(*state); }); stack_bytes /= 4)
      if (stack_bytes <= stack_for_depth(0)) throw TooLarge("there is no room to start a thread");
  }
  ~Background() { wait(); }
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;

  // Whether the job has ended by then.
  bool wait_for(std::chrono::milliseconds patience) {
    std::unique_lock lock(state_->mutex);
    return state_->changed.wait_for(lock, patience, [&] { return state_->ended; });
  }

  void wait() {
    while (!wait_for(std::chrono::seconds(1))) continue;
  }

  // Waits for the job, and throws what it threw.
  void finish() {
    wait();
    if (const std::exception_ptr failure = std::exchange(state_->failure, nullptr))
      std::rethrow_exception(failure);
  }

 private:
  struct State {
    std::function<void()> job;
    std::exception_ptr failure;
    bool ended = false;
    std::mutex mutex;
    std::condition_variable changed;
  };

  static void run(State& state) {
    try {
      std::exchange(state.job, nullptr)();
    } catch (...) {
      state.failure = std::current_exception();
    }
    {
      const std::scoped_lock lock(state.mutex);
      state.ended = true;
    }
    state.changed.notify_all();
  }

  std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace lazymc
