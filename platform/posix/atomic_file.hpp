// Replaces a file atomically, so that a reader or a crash finds either the old contents or the new
// ones.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string_view>

#include "posix/resolved_path.hpp"

namespace haof::inline posix {

/// Writes a temporary file beside `target`, which takes its place at commit() and is otherwise
/// removed. A link stays a link, and what it names is replaced, as far as resolve_path() allows.
/// Throws std::system_error.
class AtomicFile {
public:
    /// A new file gets `mode`, less the umask. One that exists keeps its own.
    explicit AtomicFile(const std::filesystem::path& target, mode_t mode = 0666);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    /// Returns the path of the temporary file.
    [[nodiscard]] const std::filesystem::path& path() const { return temporary_.path; }
    void append(std::string_view bytes);
    /// Replaces the target, and returns once the disk has the new file.
    void commit();

private:
    std::filesystem::path given_path_;
    ResolvedPath target_;
    ResolvedPath temporary_;
    Descriptor file_;  ///< the temporary file, which commit() closes
};

/// Writes through an AtomicFile. Anything but a regular file, such as /dev/stdout, is simply
/// written to.
void replace_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace haof::posix
