# python/ is the extension module, built once. core/ holds the searches, and is built as one library for each
# instruction set; catalogue.hpp says how the two meet.
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

include(levels.cmake)
check_cxx_symbol_exists(_LIBCPP_VERSION cstddef LAZYMC_WITH_LIBCXX)

# Each target is compiled as one file, so that the headers are parsed once.
function(lazymc_binary name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(${name} PRIVATE ${sources})
  target_link_libraries(${name} PRIVATE lazymc::lazymc ${CMAKE_DL_LIBS})
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE -O$<IF:$<BOOL:${LAZYMC_CHECKED}>,1,2> -Wall -Wextra ${ARGN})
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(MINGW)
    target_link_options(${name} PRIVATE -static)  # Windows has no copy of this compiler's run time
  endif()
  if(LAZYMC_WITH_LIBCXX AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Ahead of LLVM's unwinder. Otherwise libgcc_s is bound to that one, and a module that throws later crashes.
    target_link_libraries(${name} PRIVATE gcc_s)
  endif()
  install(TARGETS ${name} DESTINATION lazymc/_native)
endfunction()

pybind11_add_module(_extension NO_EXTRAS python/module.cpp)
lazymc_binary(_extension python)
foreach(level IN LISTS levels)
  add_library(core_${level} MODULE)
  lazymc_binary(core_${level} core ${flags_${level}})
  set_target_properties(core_${level} PROPERTIES PREFIX lib)
endforeach()

# pybind11 is compiled in, so its licence asks that the wheel carry its notice.
file(GLOB notice ${pybind11_DIR}/../../../../pybind11-*.dist-info/licenses/LICENSE
                 ${pybind11_DIR}/../../../../pybind11-*.dist-info/LICENSE)
install(FILES ${notice} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/pybind11)
