#include "process/program_path.hpp"

#include <filesystem>

namespace haof::inline process {

std::optional<std::string> choose_program_path(const std::string& path,
                                               const std::string& fallback) {
    // A folder does not count: `./crc` with `directory = "crc"` has one of its name beside the
    // file.
    std::error_code missing;
    if (fallback.empty() || std::filesystem::is_regular_file(path, missing)) {
        return path;
    }
    if (std::filesystem::is_regular_file(fallback, missing)) {
        return fallback;
    }
    return std::nullopt;
}

}  // namespace haof::process
