// Lists the names of the built-in workloads, so that a configuration can be checked without linking
// their code.
#pragma once

#include <array>
#include <string_view>

namespace haof::inline config {

/// A task's `builtin` can name any of these. They are in the order of the paper's Table 2.
inline constexpr std::array<std::string_view, 10> builtin_workloads{
    "crc",   "dijkstra", "jpeg",     "qsort",    "stringsearch",
    "susan", "blowfish", "patricia", "bitcount", "sha"};

}  // namespace haof::config
