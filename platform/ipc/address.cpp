#include "ipc/address.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/un.h>

#include <system_error>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline ipc {
namespace {

constexpr std::size_t longest_name = sizeof(sockaddr_un::sun_path) - 1;

/// This limit leaves room for any descriptor's number in "/proc/self/fd/N/", so that a file name
/// that works in one process works in all.
constexpr std::size_t longest_file_name = 80;

}  // namespace

SocketAddress::SocketAddress(const std::filesystem::path& socket) : name_(socket.string()) {
    if (name_.size() <= longest_name) {
        return;
    }
    const std::string file = socket.filename().string();
    if (file.size() > longest_file_name) {
        throw InputError{fmt::format("{}: the socket's name is too long; give at most {} bytes",
                                     printable(name_), longest_file_name)};
    }
    folder_ = Descriptor{::open(socket.parent_path().c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC)};
    if (!folder_) {
        const int error = errno;
        throw std::system_error{error, std::generic_category(), printable(name_)};
    }
    name_ = fmt::format("/proc/self/fd/{}/{}", folder_.get(), file);
}

}  // namespace haof::ipc
