// How many workers a call may use when it is not told.
#pragma once

#include <atomic>
#include <charconv>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/parallel/system/machine.hpp"

namespace lazymc {

namespace detail {
inline std::string_view setting(const char* variable) {
  const char* const text = std::getenv(variable);
  std::string_view value = text == nullptr ? "" : text;
  while (value.starts_with(' ')) value.remove_prefix(1);
  while (value.ends_with(' ')) value.remove_suffix(1);
  return value;
}

// 0 unless the text is a whole number.
inline unsigned count_in(std::string_view text) {
  unsigned count = 0;
  const char* const end = std::to_address(text.end());
  return std::from_chars(std::to_address(text.begin()), end, count).ptr == end ? count : 0;
}

// The CPU quota, rounded up. Reading it takes longer than a small search, so it is kept for a while.
inline unsigned granted_cpus() {
  static std::atomic<Clock::time_point> stale_at;
  static std::atomic<long> process;
  static std::atomic<unsigned> granted;
  if (const auto now = Clock::now(); now >= stale_at.load() || process != system::process_id()) {
    granted = static_cast<unsigned>(std::ceil(std::min(system::cpu_quota(), 1e6)));
    process = system::process_id();
    stale_at = now + std::chrono::seconds(30);
  }
  return granted;
}
}  // namespace detail

// LAZYMC_NUM_THREADS, or else the least of OMP_NUM_THREADS, the affinity mask and the CPU quota. Throws
// std::invalid_argument if the first is set to anything but a count. A caller who knows that OMP_NUM_THREADS
// was meant for another process can have it ignored.
inline unsigned default_workers(bool ignore_openmp = false) {
  if (const std::string_view own = detail::setting("LAZYMC_NUM_THREADS"); !own.empty()) {
    if (const unsigned count = detail::count_in(own); count > 0) return count;
    throw std::invalid_argument("LAZYMC_NUM_THREADS must be a whole number of at least 1");
  }
  const unsigned cpus = std::min(system::allowed_cpus(), detail::granted_cpus());
  if (ignore_openmp) return cpus;
  // OpenMP's variable may list a count for each level of nesting. A bad one is not ours to refuse.
  const std::string_view levels = detail::setting("OMP_NUM_THREADS");
  const unsigned outermost = detail::count_in(levels.substr(0, levels.find(',')));
  return outermost > 0 ? std::min(cpus, outermost) : cpus;
}

}  // namespace lazymc
