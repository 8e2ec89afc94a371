// Reads and writes the short text files of /sys, /proc and /run. Failures are returned and not
// thrown, since many of these files exist only on some boards or while a core is online.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/split.hpp"

namespace haof::inline posix {

/// Returns the contents without the last newline. Returns std::nullopt, with errno set, if the file
/// cannot be read.
std::optional<std::string> read_small_file(const std::filesystem::path& path);

/// Returns std::nullopt if the file cannot be read, or holds anything but one integer.
std::optional<std::int64_t> read_integer(const std::filesystem::path& path);

/// Writes to a file that exists. Returns 0 or an errno.
int write_small_file(const std::filesystem::path& path, std::string_view text);

/// Returns 0 or an errno.
int write_all(int descriptor, std::string_view bytes);

std::optional<std::int64_t> integer_in(std::string_view text);

/// Returns the paths in a folder whose names start with `prefix`, sorted. The list is empty if the
/// folder cannot be read.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder,
                                              std::string_view prefix = "");

}  // namespace haof::posix
