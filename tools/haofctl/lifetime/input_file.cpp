#include "lifetime/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <memory>
#include <system_error>

#include "base/errors.hpp"
#include "posix/descriptor.hpp"

namespace haof::ctl {
namespace {

[[noreturn]] void refuse_to_read(std::string_view name) {
    const int error = errno;
    throw InputError{fmt::format("{}: cannot read it: {}; check {}", name,
                                 std::generic_category().message(error),
                                 error == EACCES ? "its permissions" : "the path")};
}

}  // namespace

LineReader open_lines(const std::string& path) {
    const std::string name = path == "-" ? "standard input" : path;
    const auto file = std::make_shared<Descriptor>(
        path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    if (!*file) {
        refuse_to_read(name);
    }
    const auto source = [file, name](std::span<char> buffer) {
        for (;;) {
            if (const ssize_t count = ::read(file->get(), buffer.data(), buffer.size());
                count >= 0) {
                return static_cast<std::size_t>(count);
            }
            if (errno != EINTR) {
                refuse_to_read(name);
            }
        }
    };
    return {source, name};
}

}  // namespace haof::ctl
