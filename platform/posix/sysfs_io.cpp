#include "posix/sysfs_io.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "posix/descriptor.hpp"

namespace haof::inline posix {

std::optional<std::string> read_small_file(const std::filesystem::path& path) {
    const Descriptor file{::open(path.c_str(), O_RDONLY | O_CLOEXEC)};
    if (!file) {
        return std::nullopt;
    }
    std::string text;
    std::array<char, 4096> buffer;
    while (const ssize_t size = ::read(file.get(), buffer.data(), buffer.size())) {
        if (size < 0) {
            return std::nullopt;
        }
        text.append(buffer.data(), size);
    }
    if (text.ends_with('\n')) {
        text.pop_back();
    }
    return text;
}

std::optional<std::int64_t> read_integer(const std::filesystem::path& path) {
    const std::optional<std::string> text = read_small_file(path);
    return text ? integer_in(*text) : std::nullopt;
}

int write_small_file(const std::filesystem::path& path, std::string_view text) {
    const Descriptor file{::open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC)};
    return file ? write_all(file.get(), text) : errno;
}

int write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return 0;
}

std::optional<std::int64_t> integer_in(std::string_view text) {
    std::int64_t value = 0;
    const char* const last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value);
    return error == std::errc{} && end == last ? std::optional{value} : std::nullopt;
}

std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder,
                                              std::string_view prefix) {
    std::vector<std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry{folder, error}, end; !error && entry != end;
         entry.increment(error)) {
        if (entry->path().filename().native().starts_with(prefix)) {
            paths.push_back(entry->path());
        }
    }
    std::ranges::sort(paths);
    return paths;
}

}  // namespace haof::posix
