# Found by header and library name, not by package file, so that the same lines serve the
# native build and a cross build's unpacked sysroot. Each becomes a target `dep::<name>`.
function(haof_dependency name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "PACKAGE;HEADER;LIBRARY" "DEFINITIONS")
    add_library(dep::${name} INTERFACE IMPORTED GLOBAL)
    find_path(HAOF_${name}_INCLUDE ${ARG_HEADER})
    if(ARG_LIBRARY)
        find_library(HAOF_${name}_LIBRARY ${ARG_LIBRARY})
    endif()
    if(NOT HAOF_${name}_INCLUDE OR (ARG_LIBRARY AND NOT HAOF_${name}_LIBRARY))
        message(FATAL_ERROR "${name} is missing: install ${ARG_PACKAGE}, or run tools/demo")
    endif()
    target_include_directories(dep::${name} INTERFACE ${HAOF_${name}_INCLUDE})
    target_link_libraries(dep::${name} INTERFACE ${HAOF_${name}_LIBRARY})
    target_compile_definitions(dep::${name} INTERFACE ${ARG_DEFINITIONS})
endfunction()

find_package(Threads REQUIRED)

haof_dependency(boost PACKAGE libboost-dev HEADER boost/asio.hpp)
haof_dependency(cli11 PACKAGE libcli11-dev HEADER CLI/CLI.hpp)
haof_dependency(cpupower PACKAGE libcpupower-dev HEADER cpufreq.h LIBRARY cpupower)
haof_dependency(eigen PACKAGE libeigen3-dev HEADER eigen3/Eigen/Cholesky)
haof_dependency(fmt PACKAGE libfmt-dev HEADER fmt/core.h LIBRARY fmt)
haof_dependency(jpeg PACKAGE libjpeg62-turbo-dev HEADER jpeglib.h LIBRARY jpeg)
haof_dependency(json PACKAGE nlohmann-json3-dev HEADER nlohmann/json.hpp)
haof_dependency(sqlite PACKAGE libsqlite3-dev HEADER sqlite3.h LIBRARY sqlite3)
haof_dependency(toml PACKAGE libtomlplusplus-dev HEADER toml++/toml.h)
haof_dependency(xxhash PACKAGE libxxhash-dev HEADER xxhash.h LIBRARY xxhash)

if(HAOF_TESTS)
    haof_dependency(doctest PACKAGE doctest-dev HEADER doctest/doctest.h
                    DEFINITIONS DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
endif()
if(HAOF_BENCHMARKS)
    haof_dependency(benchmark PACKAGE libbenchmark-dev HEADER benchmark/benchmark.h
                    LIBRARY benchmark)
endif()
