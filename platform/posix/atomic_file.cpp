#include "posix/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <system_error>

#include "posix/sysfs_io.hpp"

namespace haof::inline posix {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int code) {
    throw std::system_error{code, std::generic_category(),
                            fmt::format("cannot write {}", path.string())};
}

ResolvedPath resolve_target(const std::filesystem::path& path) {
    try {
        return resolve_path(path);
    } catch (const std::system_error& error) {
        const bool refused_link = error.code().category() != std::generic_category();
        throw std::system_error{error.code(),
                                fmt::format("cannot write {}{}", path.string(),
                                            refused_link ? " through another user's link" : "")};
    }
}

}  // namespace

AtomicFile::AtomicFile(const std::filesystem::path& target, mode_t mode)
    : given_path_(target), target_(resolve_target(target)) {
    for (int attempt = 0; !file_; ++attempt) {
        temporary_ = target_.sibling(fmt::format("{}.draft{}", target_.name, attempt));
        file_ = temporary_.open(O_WRONLY | O_CREAT | O_EXCL, mode);
        if (!file_ && errno != EEXIST) {
            fail_to_write(target, errno);
        }
    }
    if (const std::optional<struct stat> old = target_.status(); old && S_ISREG(old->st_mode)) {
        ::fchmod(file_.get(), old->st_mode & ACCESSPERMS);
    }
}

AtomicFile::~AtomicFile() {
    if (file_) {
        ::unlinkat(temporary_.folder.get(), temporary_.name.c_str(), 0);
    }
}

void AtomicFile::append(std::string_view bytes) {
    if (const int code = write_all(file_.get(), bytes)) {
        fail_to_write(given_path_, code);
    }
}

void AtomicFile::commit() {
    const int folder = target_.folder.get();
    if (::fsync(file_.get()) != 0 ||
        ::renameat(folder, temporary_.name.c_str(), folder, target_.name.c_str()) != 0) {
        fail_to_write(given_path_, errno);
    }
    file_ = {};
    ::fsync(target_.sibling(".").open(O_RDONLY | O_DIRECTORY).get());
}

void replace_file(const std::filesystem::path& path, std::string_view bytes) {
    const ResolvedPath target = resolve_target(path);
    if (const std::optional<struct stat> old = target.status();
        old && (target.descriptor_link || !S_ISREG(old->st_mode))) {
        const Descriptor file = target.open(O_WRONLY | O_TRUNC);
        if (const int code = file ? write_all(file.get(), bytes) : errno) {
            fail_to_write(path, code);
        }
        return;
    }
    AtomicFile replacement{path};
    replacement.append(bytes);
    replacement.commit();
}

}  // namespace haof::posix
