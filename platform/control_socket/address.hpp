#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "posix/descriptor.hpp"

namespace haof {

inline constexpr std::string_view default_state_dir = "/var/lib/haof";

inline std::filesystem::path default_socket(const std::filesystem::path& state_dir) {
    return state_dir / "haofd.sock";
}

/// A name for a Unix socket that fits sun_path however deep its folder lies. It holds while this
/// object lives, which need only be until bind() or connect() has returned.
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

}  // namespace haof
