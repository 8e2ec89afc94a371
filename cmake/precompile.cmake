# Parsing the standard headers is nearly half of a build. clang-tidy cannot read GCC's precompiled
# headers, so the lint preset turns them off.
function(haof_precompile)
    foreach(target IN LISTS ARGN)
        target_precompile_headers(${target} PRIVATE
            <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory>
            <optional> <set> <span> <string> <variant> <vector> <fmt/format.h>)
    endforeach()
endfunction()
