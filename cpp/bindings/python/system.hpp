// What differs between systems in loading a build of the core.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "lazymc/parallel/system/machine.hpp"

#if defined(_WIN32)
#include <filesystem>
#else
#include <dlfcn.h>
#endif

namespace lazymc::bindings {

// The instruction sets that this CPU can run, best first. NEON is part of the baseline on aarch64.
inline std::vector<std::string> cpu_levels() {
  std::vector<std::string> levels;
#if defined(__x86_64__)
  __builtin_cpu_init();  // not every run time does that for a loaded library
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    levels.emplace_back("avx512");
  if (avx2) levels.emplace_back("avx2");
#endif
  levels.emplace_back("baseline");
  return levels;
}

// Loads the library for good, and finds a symbol in it. `path` is as os.fsencode gives it.
inline void* load_symbol(const std::string& path, const char* name) {
#if defined(_WIN32)
  const std::filesystem::path wide(std::u8string(path.begin(), path.end()));
  const HMODULE library = LoadLibraryExW(wide.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  void* const symbol = library == nullptr ? nullptr : reinterpret_cast<void*>(GetProcAddress(library, name));
  if (symbol == nullptr) throw std::runtime_error(path + ": error " + std::to_string(GetLastError()));
#else
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* const symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol == nullptr) throw std::runtime_error(dlerror());
#endif
  return symbol;
}

}  // namespace lazymc::bindings
