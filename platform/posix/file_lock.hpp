// Provides the lock file that keeps two daemons from using one state folder or controlling one
// machine.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

#include "posix/descriptor.hpp"

namespace haof::inline posix {

/// Holds an exclusive lock, which the kernel releases however the process ends.
class FileLock {
public:
    /// Tries to take the lock without waiting, and makes the file if need be. Where the disk does
    /// not allow that, the lock is on its folder. Throws std::system_error if neither can be
    /// opened.
    explicit FileLock(const std::filesystem::path& path);

    /// Returns the other process that has the lock, or 0 if that is unknown. Returns std::nullopt
    /// if this process has it.
    [[nodiscard]] std::optional<pid_t> other_holder() const { return other_holder_; }

private:
    Descriptor file_;
    std::optional<pid_t> other_holder_;
};

}  // namespace haof::posix
