// Resolves paths in a way that another user cannot redirect. The kernel would follow any symbolic
// link with the caller's rights, so whoever can write a folder on the way could point root at any
// file.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "posix/descriptor.hpp"

namespace haof::inline posix {

/// Names an entry of a folder that is held open, so that renaming a folder cannot change its
/// meaning. The entry need not exist.
struct ResolvedPath {
    Descriptor folder;
    std::string name;
    std::filesystem::path path;  ///< the path without the links that were followed
    /// This is true if root alone can change where the path leads.
    bool controlled_by_root = true;
    /// The entry stands for an open descriptor, as /dev/stdout does. Only the kernel can follow it.
    bool descriptor_link = false;

    /// Works like open(2), but follows no link that has appeared since. Sets errno on failure.
    [[nodiscard]] Descriptor open(int flags, mode_t mode = 0) const;
    /// std::nullopt means that the entry does not exist.
    [[nodiscard]] std::optional<struct stat> status() const;
    /// Returns another entry of the same folder.
    [[nodiscard]] ResolvedPath sibling(std::string other_name) const;
};

enum class LastLink : std::uint8_t { follow, keep };

/// Walks the path one name at a time, with the calling thread's rights. Root follows another
/// user's link only to something that this user owns. A thread under UserRights cannot reach its
/// own process's files in /proc, to which the kernel would let it in. Throws std::system_error.
ResolvedPath resolve_path(const std::filesystem::path& path, LastLink last = LastLink::follow);

}  // namespace haof::posix
