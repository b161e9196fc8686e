# Stops with one sentence, and not pages of errors, if the compiler or its standard library is too old.
function(lazymc_check_compiler)
  if(cxx_std_23 IN_LIST CMAKE_CXX_COMPILE_FEATURES AND NOT MSVC)
    include(CheckCXXSourceCompiles)
    set(CMAKE_CXX_STANDARD 23)
    set(CMAKE_REQUIRED_QUIET ON)
    check_cxx_source_compiles([[
      #include <atomic>
      #include <expected>
      int main() {
        std::expected<int, char> value = 0;
        return std::atomic_ref<int>(*value).load();
      }]] LAZYMC_COMPILER_SERVES)
  endif()
  if(NOT LAZYMC_COMPILER_SERVES)
    unset(LAZYMC_COMPILER_SERVES CACHE)
    message(FATAL_ERROR "lazymc needs GCC 12, Clang 19, Xcode 16.3 or later with a C++23 standard library, but "
                        "${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}: set "
                        "CXX to such a compiler.")
  endif()
endfunction()
lazymc_check_compiler()
