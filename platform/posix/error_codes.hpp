// Turns the errno of a failed system call into text or an exception.
#pragma once

#include <cerrno>
#include <string>
#include <system_error>

namespace haof::inline posix {

inline std::string error_text(int code) {
    return std::generic_category().message(code);
}

/// Passes on a system call's result, or throws "`action`: errno's text" if it is negative.
template <typename Result>
Result or_throw(Result result, const char* action) {
    if (result < 0) {
        throw std::system_error{errno, std::generic_category(), action};
    }
    return result;
}

/// Returns whether the disk is full, read-only or broken. That may pass, and is not the operator's
/// mistake.
inline bool is_disk_error(const std::error_code& code) {
    return code.value() == ENOSPC || code.value() == EDQUOT || code.value() == EROFS ||
           code.value() == EIO;
}

}  // namespace haof::posix
