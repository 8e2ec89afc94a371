# How source folders become targets.

# Adds the sources in a folder and its subfolders to a target. Each folder compiles as one unit,
# which takes about half as long as file by file. The lint preset goes without that and without
# precompiled headers, because clang-tidy needs a command for each file and cannot read GCC's.
function(haof_add_folder target folder)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    haof_compile_by_folder(${target})
endfunction()

function(haof_compile_by_folder target)
    if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
        return()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes the sources of a unit for headers. tools/lint compiles each alone, with this warning.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
    get_target_property(sources ${target} SOURCES)
    get_target_property(base ${target} SOURCE_DIR)
    foreach(source IN LISTS sources)
        cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base} NORMALIZE)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME folder)
        set_source_files_properties(${source} TARGET_DIRECTORY ${target}
                                    PROPERTIES UNITY_GROUP ${folder})
    endforeach()
endfunction()

# Parsing the standard headers is nearly half of a build. A target with its own options needs its
# own precompiled copy of them, and the others share that of haof_base.
function(haof_precompile target)
    target_precompile_headers(${target} PRIVATE
        <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory>
        <optional> <set> <span> <string> <variant> <vector> <fmt/format.h>)
endfunction()

# haof_layer(<name> [USES <layers>] [LIBRARIES <targets>]) makes the folder <name> the library
# haof_<name>. Its include path holds only a link to that folder and those of the layers that it
# uses, so an include of any other layer fails to compile.
function(haof_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "USES;LIBRARIES")
    add_library(haof_${name} STATIC EXCLUDE_FROM_ALL)
    haof_add_folder(haof_${name} ${name})

    set(view ${PROJECT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${view})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${view}/${name} SYMBOLIC)
    target_include_directories(haof_${name} PUBLIC ${view})

    list(TRANSFORM ARG_USES PREPEND haof_)
    target_link_libraries(haof_${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_LIBRARIES})
    if(name STREQUAL base)
        haof_precompile(haof_base)
    else()
        target_precompile_headers(haof_${name} REUSE_FROM haof_base)
    endif()
endfunction()

# Makes a file's text the constant embedded::<name>, which the target's sources get from
# "embedded/<name>.hpp". The programs therefore need no data files.
function(haof_embed target name path)
    cmake_path(ABSOLUTE_PATH path)
    file(READ ${path} text)
    set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_embedded)
    file(CONFIGURE OUTPUT ${folder}/embedded/${name}.hpp @ONLY CONTENT [[
#pragma once
#include <string_view>
namespace haof::embedded {
inline constexpr std::string_view @name@ = R"embedded(@text@)embedded";
}
]])
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    # As a system header, a long text is no cause for a warning.
    target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()
