#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

#include "posix/descriptor.hpp"

namespace haof {

/// An exclusive lock that goes with its process, however that ends.
class FileLock {
public:
    /// Makes the file if need be. Where the disk does not allow that, the lock is on its folder.
    /// Throws std::system_error if neither can be opened.
    explicit FileLock(const std::filesystem::path& path);

    /// The other process that has it, or nothing if this one does.
    [[nodiscard]] std::optional<pid_t> rival() const { return rival_; }

private:
    Descriptor file_;
    std::optional<pid_t> rival_;
};

}  // namespace haof
