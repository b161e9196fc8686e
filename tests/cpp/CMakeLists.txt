# The headers alone, under sanitizers: ctest -R address, which has the checked build's assertions, and
# ctest -R thread.
find_package(doctest REQUIRED)
set(LAZYMC_TEST_FLAGS "" CACHE STRING "More compiler flags for the tests, such as an instruction set")
separate_arguments(test_flags UNIX_COMMAND "${LAZYMC_TEST_FLAGS}")

add_library(doctest_main OBJECT main.cpp)
target_link_libraries(doctest_main PUBLIC doctest::doctest Threads::Threads)
target_compile_definitions(doctest_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

function(lazymc_test name sanitizers)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE doctest_main lazymc::lazymc)
  target_compile_options(test_${name} PRIVATE -Og -g1 -Wall -Wextra -D_GLIBCXX_ASSERTIONS ${test_flags}
                                              -fsanitize=${sanitizers} -fno-sanitize-recover=all)
  target_link_options(test_${name} PRIVATE -fsanitize=${sanitizers})
  add_test(NAME ${name} COMMAND test_${name})
  # Without frame pointers a longer trace of each allocation is noise, and storing it takes gigabytes.
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT ASAN_OPTIONS=malloc_context_size=2)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS test_*.cpp)
lazymc_test(address address,undefined ${sources})
target_compile_definitions(test_address PRIVATE LAZYMC_CHECKED)
lazymc_test(thread thread test_concurrency.cpp test_parallel.cpp test_shared_searches.cpp)
