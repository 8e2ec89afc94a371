# The time goes in the code under test, and more optimising would only slow the build.
add_compile_options($<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,haof-bench>>:-O1>)

# Tests may see every layer but haof_design, which a cross build cannot make.
add_library(haof_layers INTERFACE)
target_link_libraries(haof_layers INTERFACE haof_analysis haof_executor haof_ipc haof_status)

add_library(haof_test_support STATIC support/main.cpp support/program.cpp support/systems.cpp)
target_include_directories(haof_test_support PUBLIC .)
target_compile_definitions(haof_test_support PUBLIC HAOF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(haof_test_support PUBLIC haof_layers dep::doctest)
haof_precompile(haof_test_support)
if(CMAKE_CROSSCOMPILING)
    target_compile_definitions(haof_test_support PUBLIC HAOF_UNDER_EMULATOR)
endif()

# All that `ctest -L unit` runs, which is what a cross build can test.
add_custom_target(unit_tests)

# haof_test(<name> FOLDER <folder> | SOURCES <files> [LIBRARIES ...] [LABEL <label>]) builds
# test_<name>, and makes each of its cases a ctest test called "<name>: <case>".
function(haof_test name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "FOLDER;LABEL" "SOURCES;LIBRARIES")
    if(NOT ARG_LABEL)
        set(ARG_LABEL unit)
    endif()
    add_executable(test_${name} ${ARG_SOURCES})
    target_link_libraries(test_${name} PRIVATE haof_test_support ${ARG_LIBRARIES})
    if(ARG_FOLDER)
        haof_add_folder(test_${name} ${ARG_FOLDER})
    endif()
    haof_compile_by_folder(test_${name})
    if(ARG_LABEL STREQUAL process)
        # These are not optimised, so they cannot share the others' precompiled headers.
        haof_precompile(test_${name})
        target_precompile_headers(test_${name} PRIVATE <nlohmann/json.hpp>)
    else()
        target_precompile_headers(test_${name} REUSE_FROM haof_test_support)
    endif()
    set_target_properties(test_${name} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    if(ARG_LABEL STREQUAL unit)
        add_dependencies(unit_tests test_${name})
    endif()

    set(script ${CMAKE_CURRENT_BINARY_DIR}/${name}_cases.cmake)
    file(GENERATE OUTPUT ${script} CONTENT
"include([[${PROJECT_SOURCE_DIR}/cmake/list_cases.cmake]])
add_cases(${name} ${ARG_LABEL} [[$<TARGET_FILE:test_${name}>]] ${CMAKE_CROSSCOMPILING_EMULATOR})
")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${script})
endfunction()

add_subdirectory(unit)
add_subdirectory(scenario)
if(HAOF_BENCHMARKS)
    add_subdirectory(bench)
endif()
if(NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(process/haofctl)
    add_subdirectory(process/haofd)
    add_subdirectory(process/lifetime)
    add_subdirectory(process/design)
    add_subdirectory(process/radiation)
    add_subdirectory(layers)
    add_subdirectory(resident)
    add_subdirectory(package)
    add_subdirectory(fuzz)
endif()
