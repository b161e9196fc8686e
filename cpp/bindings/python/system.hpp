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
#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace lazymc::bindings {

// The instruction sets that this CPU can run, best first. NEON is part of the baseline on aarch64.
inline std::vector<std::string> cpu_levels() {
  std::vector<std::string> levels;
#if defined(__x86_64__)
  // CPUID is asked directly, since not every compiler's run time serves __builtin_cpu_supports.
  unsigned unused = 0, basic = 0, extended = 0, saved = 0;
  const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  __get_cpuid(1, &unused, &unused, &basic, &unused);
  __get_cpuid_count(7, 0, &unused, &extended, &unused, &unused);
  // The system must also save the wider registers when it switches threads.
  constexpr unsigned ymm_registers = 0x6, zmm_registers = 0xE6;
  if (has(basic, bit_OSXSAVE)) __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
  if (has(saved, ymm_registers) && has(basic, bit_POPCNT) && has(extended, bit_AVX2 | bit_BMI | bit_BMI2)) {
    if (has(saved, zmm_registers) && has(extended, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL))
      levels.emplace_back("avx512");
    levels.emplace_back("avx2");
  }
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
