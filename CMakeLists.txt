cmake_minimum_required(VERSION 3.20)
project(lazymc VERSION 0.3.0 LANGUAGES CXX)

include(GNUInstallDirs)
option(LAZYMC_TESTS "Build the tests of the headers, which need doctest" OFF)
option(LAZYMC_CHECKED "Assert invariants and trap overflow, at several times the running time" OFF)
set(LAZYMC_PARLAY OFF CACHE STRING "Schedule with your own ParlayLib: ON to find its package, or its folder")

# No source is a C++ module, and looking for some would need a tool that Clang often comes without.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

include(cpp/check-compiler.cmake)
find_package(Threads REQUIRED)

add_library(lazymc INTERFACE)
add_library(lazymc::lazymc ALIAS lazymc)
target_compile_features(lazymc INTERFACE cxx_std_23)
target_include_directories(lazymc INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(lazymc INTERFACE Threads::Threads)

if(LAZYMC_CHECKED)
  set(overflow -fsanitize=signed-integer-overflow,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_definitions(lazymc INTERFACE LAZYMC_CHECKED _GLIBCXX_ASSERTIONS
                                              _LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE)
  target_compile_options(lazymc INTERFACE ${overflow})
  target_link_options(lazymc INTERFACE ${overflow})
endif()

if(LAZYMC_PARLAY)
  if(IS_DIRECTORY "${LAZYMC_PARLAY}")
    find_path(LAZYMC_PARLAY_INCLUDE parlay/parallel.h PATHS "${LAZYMC_PARLAY}" PATH_SUFFIXES include
              NO_DEFAULT_PATH REQUIRED)
  else()
    find_package(Parlay CONFIG REQUIRED)
    get_target_property(LAZYMC_PARLAY_INCLUDE Parlay::parlay INTERFACE_INCLUDE_DIRECTORIES)
  endif()
  target_include_directories(lazymc SYSTEM INTERFACE "${LAZYMC_PARLAY_INCLUDE}")
  target_compile_definitions(lazymc INTERFACE LAZYMC_PARLAY)
endif()

if(SKBUILD)
  add_subdirectory(cpp/bindings)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/lazymc)
write_basic_package_version_file(lazymc-config-version.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(TARGETS lazymc EXPORT lazymc-targets)
install(EXPORT lazymc-targets NAMESPACE lazymc:: DESTINATION ${package_dir})
install(FILES cpp/lazymc-config.cmake ${PROJECT_BINARY_DIR}/lazymc-config-version.cmake DESTINATION ${package_dir})
install(DIRECTORY cpp/include/lazymc TYPE INCLUDE)

if(LAZYMC_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
