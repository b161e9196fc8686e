// The unit in which searches count their effort.
#pragma once

#include <cstdint>

namespace lazymc {

// An estimate of time in nanoseconds that is the same on every run.
using Work = std::uint64_t;
inline constexpr Work no_budget = ~Work{0};

}  // namespace lazymc
