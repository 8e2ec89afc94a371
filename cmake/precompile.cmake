# Parsing the standard headers is nearly half of a build. Only the cross build precompiles them:
# the native one has to show that each file includes what it uses, and clang-tidy cannot read
# GCC's precompiled headers.
function(haof_precompile)
    if(CMAKE_CROSSCOMPILING)
        foreach(target IN LISTS ARGN)
            target_precompile_headers(${target} PRIVATE
                <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory>
                <optional> <set> <span> <string> <variant> <vector> <fmt/format.h>)
        endforeach()
    endif()
endfunction()
