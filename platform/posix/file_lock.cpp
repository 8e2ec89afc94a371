#include "posix/file_lock.hpp"

#include <fcntl.h>

#include "posix/error_codes.hpp"

namespace haof::inline posix {
namespace {

/// Returns another process that holds any lock on the file.
std::optional<pid_t> holder_of(const Descriptor& file) {
    struct flock whole {
        .l_type = F_WRLCK, .l_whence = SEEK_SET
    };
    const bool held = ::fcntl(file.get(), F_GETLK, &whole) == 0 && whole.l_type != F_UNLCK;
    return held ? std::optional{whole.l_pid} : std::nullopt;
}

}  // namespace

// The file has mode 0600, since anyone who can read it could hold a lock on it.
FileLock::FileLock(const std::filesystem::path& path)
    : file_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600)) {
    const bool writable = static_cast<bool>(file_);
    if (const std::error_code cause{errno, std::generic_category()}; !writable) {
        if (is_disk_error(cause)) {
            file_ = Descriptor{::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW)};
        }
        if (is_disk_error(cause) && !file_) {
            file_ = Descriptor{::open(path.parent_path().c_str(), O_RDONLY | O_CLOEXEC)};
        }
        if (!file_) {
            throw std::system_error{cause, "cannot open " + path.string()};
        }
    }
    // A read-only descriptor allows only a shared lock, so its holder then looks for another.
    struct flock whole {
        .l_type = static_cast<short>(writable ? F_WRLCK : F_RDLCK), .l_whence = SEEK_SET
    };
    const bool locked = ::fcntl(file_.get(), F_SETLK, &whole) == 0;
    if (!locked && errno != EAGAIN && errno != EACCES) {
        throw std::system_error{errno, std::generic_category(), "cannot lock " + path.string()};
    }
    other_holder_ = holder_of(file_);
    if (!locked && !other_holder_) {
        other_holder_ = 0;
    }
}

}  // namespace haof::posix
