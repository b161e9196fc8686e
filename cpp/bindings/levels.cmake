# Sets `levels`, the instruction sets to build, and flags_LEVEL for each.
set(LAZYMC_LEVELS local CACHE STRING
    "local: what this CPU can run; best: only the best of those; all: for a wheel that goes elsewhere; or a list")

# python/system.hpp tests the CPU for exactly these features.
set(flags_baseline "")
set(flags_avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
set(flags_avx512 ${flags_avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl)

# The compiler is asked, since CMAKE_SYSTEM_PROCESSOR names the host when a Mac builds for the other kind.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" LAZYMC_FOR_X86_64)
set(known baseline)
if(LAZYMC_FOR_X86_64)
  list(PREPEND known avx512 avx2)
endif()

set(levels ${known})
if(NOT LAZYMC_LEVELS MATCHES "^(local|best|all)$")
  string(REPLACE "," ";" levels "${LAZYMC_LEVELS}")
elseif(NOT LAZYMC_LEVELS STREQUAL "all" AND LAZYMC_FOR_X86_64 AND NOT CMAKE_CROSSCOMPILING)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/cpu_levels.cpp [[
    #include "python/system.hpp"
    int main() {
      for (const std::string& level : lazymc::bindings::cpu_levels()) std::printf("%s;", level.c_str());
    }]])
  try_run(failed compiled ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_CURRENT_BINARY_DIR}/cpu_levels.cpp CXX_STANDARD 23
          CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${CMAKE_CURRENT_SOURCE_DIR};${PROJECT_SOURCE_DIR}/cpp/include"
          RUN_OUTPUT_VARIABLE found)
  if(compiled AND failed EQUAL 0)
    set(levels ${found})
    # All but the best serve only if the install moves to an older CPU, so they get a quicker compilation.
    set(fallbacks ${levels})
    list(POP_FRONT fallbacks)
    foreach(level IN LISTS fallbacks)
      list(APPEND flags_${level} -O1)
    endforeach()
    if(LAZYMC_LEVELS STREQUAL "best")
      list(GET found 0 levels)
    endif()
  endif()
endif()

foreach(level IN LISTS levels)
  if(NOT level IN_LIST known)
    list(JOIN known ", " names)
    message(FATAL_ERROR "LAZYMC_LEVELS must be local, best, all, or some of ${names}, and not ${level}.")
  endif()
endforeach()
message(STATUS "Instruction sets: ${levels}")
