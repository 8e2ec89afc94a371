#pragma once

#include <array>
#include <string_view>

namespace haof {

/// The workloads that a task's `builtin` can name, in the order of the paper's Table 2.
inline constexpr std::array<std::string_view, 10> builtin_workloads{
    "crc",   "dijkstra", "jpeg",     "qsort",    "stringsearch",
    "susan", "blowfish", "patricia", "bitcount", "sha"};

}  // namespace haof
