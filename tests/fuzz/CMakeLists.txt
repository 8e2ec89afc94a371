set(targets protocols.cpp settings.cpp tables.cpp targets.cpp task_sets.cpp)
set(importer ../../tools/haofctl/plan/loose_json.cpp ../../tools/haofctl/plan/rt_app.cpp)
include_directories(../../tools/haofctl)

if(NOT HAOF_FUZZER)
    haof_test(fuzz SOURCES seeds_test.cpp ${targets} ${importer}
              LIBRARIES haof_cli haof_design dep::xxhash)
    target_compile_options(test_fuzz PRIVATE -O0)
    set_target_properties(test_fuzz PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
    # Never built. It gives tools/lint a compile command.
    add_library(haof_fuzz_entry OBJECT EXCLUDE_FROM_ALL entry.cpp)
    target_link_libraries(haof_fuzz_entry PRIVATE haof_test_support haof_cli haof_design)
    return()
endif()

# For tools/fuzz, with clang. Only the parsers and what they call are instrumented, as that is slow.
function(haof_sources_matching result)
    list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    set(${result} ${sources} PARENT_SCOPE)
endfunction()

# A configuration names a policy, so the planner must link, but it never runs.
haof_sources_matching(planner lib/policy/* lib/policy/*/* lib/schedule/*)
add_library(haof_idle_planner STATIC ${planner})
target_compile_options(haof_idle_planner PRIVATE -O0)

haof_sources_matching(parsers
    lib/analysis/lifetime/caliper_*
    lib/analysis/lifetime/load_sharing
    lib/analysis/logs/*
    lib/base/*
    lib/config/*
    lib/design/graphs/*
    lib/design/mitigation/layered_model
    lib/model/*
    lib/parse/*
    lib/simulation/*_series
    platform/files/text_file
    platform/history/wear_backup
    platform/ipc/flux_report
    platform/ipc/protocol
    platform/posix/resolved_path
    platform/posix/sysfs_io
    platform/worker/resident_protocol
    tools/common/cli/json)
add_executable(haof-fuzz entry.cpp ${targets} ${importer} ${parsers})
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(haof-fuzz PRIVATE -gline-tables-only ${sanitizers})
target_compile_definitions(haof-fuzz PRIVATE HAOF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_options(haof-fuzz PRIVATE ${sanitizers} LINKER:--gc-sections)
target_link_libraries(haof-fuzz PRIVATE haof_idle_planner)

foreach(target haof-fuzz haof_idle_planner)
    target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
    target_include_directories(${target} PRIVATE .. ../../lib ../../platform ../../tools/common)
    target_link_libraries(${target} PRIVATE dep::boost dep::fmt dep::json dep::toml dep::xxhash)
    haof_precompile(${target})
    haof_compile_by_folder(${target})
endforeach()
