#include "files/text_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <system_error>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "parse/text_decoder.hpp"
#include "posix/resolved_path.hpp"

namespace haof::inline files {
namespace {

constexpr std::chrono::seconds read_timeout{2};

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view problem) {
    throw InputError{fmt::format("{}: {}", printable(path.string()), problem)};
}

[[noreturn]] void refuse_for_errno(const std::filesystem::path& path) {
    const int error = errno;
    if (error == EISDIR) {
        refuse(path, "this is a folder; name a file");
    }
    refuse(path, fmt::format("cannot read it: {}; check {}", std::generic_category().message(error),
                             error == EACCES ? "its permissions" : "the path"));
}

Descriptor open_text_file(const std::filesystem::path& path) {
    try {
        const ResolvedPath resolved = resolve_path(path);
        Descriptor file = resolved.open(O_RDONLY | O_NONBLOCK | O_NOCTTY);
        if (!file) {
            refuse_for_errno(path);
        }
        return file;
    } catch (const std::system_error& error) {
        if (error.code().category() != std::generic_category()) {
            refuse(path, printable(error.what()) + "; name the file itself");
        }
        errno = error.code().value();
        refuse_for_errno(path);
    }
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
    const Descriptor file = open_text_file(path);
    const auto deadline = std::chrono::steady_clock::now() + read_timeout;
    std::string bytes;
    std::array<char, 16384> block{};
    while (bytes.size() <= max_bytes) {
        if (!file.wait_for(POLLIN, deadline)) {
            refuse(path, fmt::format("it did not end within {}; name a regular file",
                                     readable(read_timeout)));
        }
        const ssize_t count = ::read(file.get(), block.data(), block.size());
        if (count == 0) {
            return decode_text(bytes, path.string());
        }
        if (count > 0) {
            bytes.append(block.data(), count);
        } else if (errno != EINTR && errno != EAGAIN) {
            refuse_for_errno(path);
        }
    }
    refuse(path, fmt::format("it is over the limit of {} MiB; check that this is the right file",
                             max_bytes >> 20U));
}

}  // namespace haof::files
