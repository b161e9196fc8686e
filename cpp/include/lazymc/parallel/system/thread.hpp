// Threads with a stack of a chosen size, which std::thread does not offer, and the extent of a stack.
#pragma once

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <functional>
#include <memory>

#include "lazymc/parallel/system/machine.hpp"

#if !defined(_WIN32)
#include <pthread.h>
#endif
#if defined(__GLIBC__)
#include <sys/prctl.h>
#endif

namespace lazymc::system {

namespace detail {
// `prepare` may add to the attributes of a POSIX thread.
inline bool launch(std::size_t stack_bytes, std::function<void()> body, [[maybe_unused]] auto prepare) {
  using Body = std::function<void()>;
  auto held = std::make_unique<Body>(std::move(body));
  static constexpr auto enter = [](void* given) {
    const std::unique_ptr<Body> own(static_cast<Body*>(given));
    [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
    (*own)();
  };
#if defined(_WIN32)
  const auto entry = [](void* given) -> DWORD { return enter(given), 0; };
  const HANDLE thread =
      CreateThread(nullptr, stack_bytes, entry, held.get(), STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (thread == nullptr) return false;
  CloseHandle(thread);
#else
  constexpr std::size_t largest_page = 65536;
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, ((stack_bytes / largest_page) + 1) * largest_page);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  prepare(attributes);
  pthread_t thread{};
  const auto entry = [](void* given) -> void* { return enter(given), nullptr; };
  const int error = pthread_create(&thread, &attributes, entry, held.get());
  pthread_attr_destroy(&attributes);
  if (error != 0) return false;
#endif
  [[maybe_unused]] const Body* const owned_by_thread = held.release();
  return true;
}

#if defined(__GLIBC__)
// systemd sets this variable for its services. It is read at loading, before our threads could race with
// setenv.
inline const bool is_service = std::getenv("INVOCATION_ID") != nullptr;

// Whether a seccomp filter might kill the process for setting an affinity, as systemd's do by default. A
// filter cannot be asked what it forbids. So those of services are suspect, and so are those of sandboxes,
// which forbid new privileges. That leaves an ordinary container's, which allows the call.
inline bool is_affinity_risky() {
  const int mode = prctl(PR_GET_SECCOMP, 0UL, 0UL, 0UL, 0UL);
  if (mode < 0) return errno != EINVAL;  // which is from a kernel without seccomp
  return mode > 0 && (is_service || prctl(PR_GET_NO_NEW_PRIVS, 0UL, 0UL, 0UL, 0UL) != 0);
}

// Linux may queue a new thread behind its maker for milliseconds while another CPU idles, above all in a
// virtual machine. So this thread is born on another CPU, and at once takes back its maker's affinity.
inline bool launch_elsewhere(std::size_t stack_bytes, const std::function<void()>& body) {
  if (is_affinity_risky()) return false;
  cpu_set_t allowed{};
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2) return false;
  const int own_cpu = sched_getcpu();
  if (own_cpu < 0) return false;
  cpu_set_t others = allowed;
  CPU_CLR(own_cpu, &others);
  const auto widen_and_run = [allowed, body] {
    sched_setaffinity(0, sizeof allowed, &allowed);
    body();
  };
  return launch(stack_bytes, widen_and_run, [&](pthread_attr_t& attributes) {
    pthread_attr_setaffinity_np(&attributes, sizeof others, &others);
  });
}
#endif
}  // namespace detail

// Starts a thread that calls `body`, which must not throw, and then ends by itself. False if the system has
// no room for one. `elsewhere` says that the caller will keep its own CPU busy; where the thread cannot be
// put on another, it starts wherever the system likes.
inline bool start_thread(std::size_t stack_bytes, std::function<void()> body,
                         [[maybe_unused]] bool elsewhere = false) {
  // The C library ends the process if a thread cannot allocate its thread-local variables. So a thread starts
  // only with room to spare, and allocates those of the C++ library before there is an exception to throw.
  constexpr std::size_t spare_bytes = std::size_t{4} << 20;
  if (!has_address_space(stack_bytes + spare_bytes)) return false;
#if defined(__GLIBC__)
  if (elsewhere && detail::launch_elsewhere(stack_bytes, body)) return true;
#endif
  return detail::launch(stack_bytes, std::move(body), [](auto& /*attributes*/) {});
}

// The lowest address of the calling thread's stack, which grows towards it; 0 if that is not known.
inline std::uintptr_t stack_end() {
#if defined(_WIN32)
  ULONG_PTR low = 0;
  ULONG_PTR high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return low;
#elif defined(__APPLE__)
  return reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self())) -
         pthread_get_stacksize_np(pthread_self());
#elif defined(__linux__)
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* low = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
#if !defined(__GLIBC__)
  // Of the first thread's stack, musl reports only as much as has been used.
  if (rlimit limit{}; gettid() == getpid() && getrlimit(RLIMIT_STACK, &limit) == 0) {
    const std::uintptr_t high = reinterpret_cast<std::uintptr_t>(low) + size;
    return limit.rlim_cur < high ? high - (limit.rlim_cur / 8 * 7) : 0;
  }
#endif
  return reinterpret_cast<std::uintptr_t>(low);
#else
  return 0;
#endif
}

}  // namespace lazymc::system
