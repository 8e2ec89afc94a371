// Keeps the commands that write a file from overwriting an input or the history by mistake.
#pragma once

#include <filesystem>

namespace haof::ctl {

/// Throws InputError with `message` if the two paths lead to the same file.
void refuse_to_overwrite(const std::filesystem::path& output, const std::filesystem::path& input,
                         const std::string& message);

/// Throws InputError if `output` is the history, its log, the log's index or its wear backup.
void protect_history(const std::filesystem::path& output, const std::filesystem::path& history);

}  // namespace haof::ctl
