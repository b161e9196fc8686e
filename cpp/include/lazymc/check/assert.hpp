// How the solver reports a fault of its own, and the checks that only the checked build makes.
//
// The CMake option LAZYMC_CHECKED defines the macro of that name. Without it, neither macro below leaves any
// code. A failed check throws, so it ends the search on every worker and reaches the caller.
#pragma once

#include <stdexcept>
#include <string>

namespace lazymc {

class InternalError : public std::logic_error {
 public:
  explicit InternalError(const std::string& fault)
      : std::logic_error("internal error: " + fault +
                         ". This is a bug in lazymc: please report it, with the graph and the call") {}
};

// The value of an optional that an earlier step must have set. Every build checks that.
template <class Optional>
auto& present(Optional& optional) {
  if (!optional) [[unlikely]]
    throw InternalError("a step ran before the one that prepares it");
  return *optional;
}

#ifdef LAZYMC_CHECKED
inline constexpr bool is_checked_build = true;

// A statement that only the checked build has.
#define LAZYMC_IF_CHECKED(...) __VA_ARGS__

#define LAZYMC_ASSERT(...) \
  ((__VA_ARGS__) ? void() : ::lazymc::fail_assertion(__FILE__, __LINE__, #__VA_ARGS__))

[[noreturn, gnu::noinline]] inline void fail_assertion(const char* file, int line, const char* condition) {
  throw InternalError(std::string(file) + ":" + std::to_string(line) + " asserts " + condition);
}
#else
inline constexpr bool is_checked_build = false;

#define LAZYMC_IF_CHECKED(...) static_cast<void>(0)
#define LAZYMC_ASSERT(...) static_cast<void>(0)
#endif

}  // namespace lazymc
