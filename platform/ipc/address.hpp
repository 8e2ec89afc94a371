// Where the daemon's control socket is, and how to name it to bind() and connect(). Both haofd and
// haofctl use this file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "posix/descriptor.hpp"

namespace haof::inline ipc {

inline constexpr std::string_view default_state_dir = "/var/lib/haof";

inline std::filesystem::path default_socket(const std::filesystem::path& state_dir) {
    return state_dir / "haofd.sock";
}

/// Holds a name for a Unix socket that fits sun_path however deep the socket's folder lies. The
/// name is valid while this object lives, which need only be until bind() or connect() has
/// returned.
class SocketAddress {
public:
    /// Throws std::system_error where a deep folder cannot be opened, and InputError where the
    /// file's own name is too long.
    explicit SocketAddress(const std::filesystem::path& socket);

    [[nodiscard]] const std::string& name() const { return name_; }

private:
    Descriptor folder_;
    std::string name_;
};

}  // namespace haof::ipc
