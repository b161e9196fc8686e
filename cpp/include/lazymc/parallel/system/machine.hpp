// What the operating system says of its CPUs and its memory. This folder holds all that differs between
// systems, with a branch for each.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <thread>

#if defined(_WIN32)
#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>
// These relics of 16-bit Windows would erase any variable of their name.
#undef near
#undef far
#undef NEAR
#undef FAR
#define NEAR
#define FAR
#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif
#if defined(__linux__)
#include <malloc.h>
#include <sched.h>

#include "lazymc/parallel/system/cgroup.hpp"
#endif

namespace lazymc::system {

inline long process_id() {
#if defined(_WIN32)
  return static_cast<long>(GetCurrentProcessId());
#else
  return getpid();
#endif
}

// The CPUs on which the calling thread may run.
inline unsigned allowed_cpus() {
#if defined(__linux__)
  cpu_set_t masks[8];  // one is too short for the largest machines
  if (sched_getaffinity(0, sizeof masks, masks) == 0) return CPU_COUNT_S(sizeof masks, masks);
#elif defined(_WIN32)
  // A mask covers one group of 64 CPUs, so it counts only if it leaves some out.
  if (DWORD_PTR own = 0, all = 0; GetProcessAffinityMask(GetCurrentProcess(), &own, &all) && own != all)
    return std::max(std::popcount(own), 1);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

// How many of the machine's CPUs have nothing to run at this moment. All of them, where that is not known.
inline unsigned idle_cpus() {
  static const unsigned online = std::max(std::thread::hardware_concurrency(), 1U);
  unsigned running = 0;
#if defined(__linux__)
  if (std::FILE* const file = std::fopen("/proc/loadavg", "re")) {
    // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion)
    if (std::fscanf(file, "%*s %*s %*s %u", &running) != 1) running = 0;
    std::fclose(file);
  }
#endif
  return online - std::min(running, online);
}

// How many CPUs' worth of time a container or a batch system grants; infinite if it sets no quota.
inline double cpu_quota() {
#if defined(__linux__)
  return ControlGroups().cpu_quota();
#else
  return HUGE_VAL;
#endif
}

// In bytes; infinite if there is none.
inline double address_space_limit() {
#if !defined(_WIN32)
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    return static_cast<double>(space.rlim_cur);
#endif
  return HUGE_VAL;
}

// The least of the machine's memory, the address-space limit and the container's limit, in bytes.
inline double memory_limit() {
#if defined(_WIN32)
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  double limit = GlobalMemoryStatusEx(&status) ? static_cast<double>(status.ullTotalPhys) : HUGE_VAL;
#else
  double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
#if defined(__linux__)
  limit = std::min(limit, ControlGroups().memory_limit());
#endif
  return std::min(limit, address_space_limit());
}

// Whether the address-space limit leaves room for this many more bytes.
inline bool has_address_space([[maybe_unused]] std::size_t bytes) {
#if !defined(_WIN32)
  if (std::isinf(address_space_limit())) return true;
  void* const trial = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (trial == MAP_FAILED) return false;
  munmap(trial, bytes);
#endif
  return true;
}

inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#if defined(__linux__)
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

// Has the allocator give its free blocks back to the system, where it would keep them.
inline void return_freed_memory() {
#if defined(__GLIBC__)
  malloc_trim(0);
#endif
}

}  // namespace lazymc::system
