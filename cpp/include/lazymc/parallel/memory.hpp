// Refuses an allocation that cannot fit before it is made: with overcommit, making it would kill the process.
#pragma once

#include <cstdio>
#include <new>
#include <string>
#include <utility>

#include "lazymc/parallel/system/machine.hpp"

namespace lazymc {

class TooLarge : public std::bad_alloc {
 public:
  explicit TooLarge(std::string message) : message_(std::move(message)) {}
  const char* what() const noexcept override { return message_.c_str(); }

 private:
  std::string message_;
};

// Throws TooLarge, naming `what` and its size, if it needs more than three quarters of the limit.
inline void require_memory(double bytes, const std::string& what) {
  if (bytes < 64e6) return;
  const double limit = system::memory_limit();
  if (bytes <= 0.75 * limit) return;
  char sizes[96];
  std::snprintf(sizes, sizeof sizes, " needs %.1f GB, too much for the %.1f GB of memory here", bytes / 1e9,
                limit / 1e9);
  throw TooLarge(what + sizes);
}

}  // namespace lazymc
