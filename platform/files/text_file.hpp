// Reads a small text file that a user named, with limits on size and time so that a wrong path
// cannot exhaust or hang the program.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace haof::inline files {

inline constexpr std::size_t max_text_file_bytes = std::size_t{1} << 20U;

/// Returns the file's contents, decoded to UTF-8. A pipe is read too, if it ends within two
/// seconds. Throws InputError.
std::string read_text_file(const std::filesystem::path& path,
                           std::size_t max_bytes = max_text_file_bytes);

}  // namespace haof::files
