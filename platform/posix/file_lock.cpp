#include "posix/file_lock.hpp"

#include <fcntl.h>

#include "posix/failure.hpp"

namespace haof {

// Mode 0600, since anyone who can read the file could hold a lock on it.
FileLock::FileLock(const std::filesystem::path& path)
    : file_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600)) {
    if (!file_) {
        throw std::system_error{errno, std::generic_category(), "cannot open " + path.string()};
    }
    flock whole{.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (::fcntl(file_.get(), F_SETLK, &whole) == 0) {
        return;
    }
    if (errno != EAGAIN && errno != EACCES) {
        throw std::system_error{errno, std::generic_category(), "cannot lock " + path.string()};
    }
    ::fcntl(file_.get(), F_GETLK, &whole);
    rival_ = whole.l_pid;
}

}  // namespace haof
