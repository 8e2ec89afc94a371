cmake_minimum_required(VERSION 3.25)
project(haof VERSION 0.1.0 LANGUAGES C CXX)

option(HAOF_TESTS "Build the tests" OFF)
option(HAOF_BENCHMARKS "Build the benchmarks" OFF)
set(HAOF_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")
option(HAOF_FUZZER "Build the fuzzer, in place of the test of its seeds" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

# Includes point one way: from daemon and tools to platform, and from there to lib.
add_subdirectory(include)
add_subdirectory(lib)
add_subdirectory(platform)
add_subdirectory(tools)
add_subdirectory(daemon)

include(cmake/install.cmake)

if(HAOF_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
