// The stack size of threads that another library starts with std::thread, which has no say in it.
#pragma once

#include <atomic>
#include <cstddef>
#include <thread>

#include "lazymc/parallel/system/machine.hpp"

#if defined(__linux__)
#include <pthread.h>
#endif

namespace lazymc::system {

#if defined(__linux__)
// The stack size of a thread that asks for none.
inline std::size_t default_stack_bytes() {
  pthread_attr_t attributes;
  if (pthread_getattr_default_np(&attributes) != 0) return 0;
  std::size_t bytes = 0;
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_destroy(&attributes);
  return bytes;
}

// Raises the default to at least `bytes` until the end of the scope; 0 leaves it alone. The setting belongs
// to the whole process, so these scopes take turns. Each shared library that includes this has its own lock:
// only one of them may ask for a size.
class LargerDefaultStack {
 public:
  explicit LargerDefaultStack(std::size_t bytes) : holds_lock_(bytes > 0) {
    if (!holds_lock_) return;
    while (holder.exchange(process_id()) == process_id()) std::this_thread::yield();
    if (const std::size_t before = default_stack_bytes(); before < bytes) {
      to_restore_ = before;
      set(bytes);
    }
  }
  ~LargerDefaultStack() {
    if (to_restore_ > 0) set(to_restore_);
    if (holds_lock_) holder = 0;
  }
  LargerDefaultStack(const LargerDefaultStack&) = delete;
  LargerDefaultStack& operator=(const LargerDefaultStack&) = delete;

 private:
  static void set(std::size_t bytes) {
    pthread_attr_t attributes;
    if (pthread_getattr_default_np(&attributes) != 0) return;
    if (pthread_attr_setstacksize(&attributes, bytes) == 0) pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
  }

  // The process that holds the lock, so that a forked child does not wait for a thread of its parent's.
  static inline std::atomic<long> holder = 0;

  bool holds_lock_;
  std::size_t to_restore_ = 0;
};
#else
// Other systems have no such setting.
inline std::size_t default_stack_bytes() { return 0; }

struct LargerDefaultStack {
  explicit LargerDefaultStack(std::size_t /*bytes*/) {}
};
#endif

}  // namespace lazymc::system
