// Opens a task's `input` and replaces its `output` with the rights of the task's user, so that the
// user gains nothing by changing a folder or a link on the way.
#pragma once

#include <filesystem>
#include <optional>

#include "posix/descriptor.hpp"
#include "process/credentials.hpp"

namespace haof::inline executor {

/// Opens a regular file with the calling thread's rights, which the caller keeps for as long as it
/// reads: some files of /proc check them again then. Throws std::runtime_error.
Descriptor open_input(const std::filesystem::path& path);

/// Replaces the file by a rename, and keeps its permissions. Where the user may not do that, root
/// does, if root alone controls the path and the file is new, the user's, or one of root's that
/// anyone may read. The operator has then chosen the file, and the user cannot choose another.
/// Throws std::runtime_error.
void replace_output(const std::filesystem::path& path,
                    const std::optional<Credentials>& credentials, const Descriptor& contents);

/// Throws what replace_output() would throw for lack of rights, and writes nothing.
void check_output_rights(const std::filesystem::path& path,
                         const std::optional<Credentials>& credentials);

}  // namespace haof::executor
