#include "posix/resolved_path.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/fsuid.h>
#include <sys/vfs.h>

#include <array>
#include <climits>
#include <system_error>
#include <vector>

namespace haof::inline posix {
namespace {

namespace fs = std::filesystem;

/// The kernel has the same limit.
constexpr int most_links = 40;

/// A refused link compares equal to ELOOP, which is what O_NOFOLLOW gives.
class ForeignLinkCategory final : public std::error_category {
public:
    [[nodiscard]] const char* name() const noexcept override { return "foreign link"; }
    [[nodiscard]] std::string message(int /*code*/) const override {
        return "root does not follow one user's link to what another owns";
    }
    [[nodiscard]] std::error_condition default_error_condition(int code) const noexcept override {
        return {code, std::generic_category()};
    }
};

[[noreturn]] void fail_to_resolve(int code = errno) {
    throw std::system_error{code, std::generic_category()};
}

struct stat status_at(const Descriptor& entry) {
    struct stat status {};
    if (::fstat(entry.get(), &status) != 0) {
        fail_to_resolve();
    }
    return status;
}

bool is_on_procfs(const Descriptor& entry) {
    struct statfs filesystem {};
    return ::fstatfs(entry.get(), &filesystem) == 0 && filesystem.f_type == PROC_SUPER_MAGIC;
}

fs::path link_text(const Descriptor& link) {
    std::array<char, PATH_MAX> text;
    const ssize_t size = ::readlinkat(link.get(), "", text.data(), text.size());
    if (size < 0) {
        fail_to_resolve();
    }
    return std::string{text.data(), static_cast<std::size_t>(size)};
}

/// In a sticky folder anyone may add entries, but only its owner can replace one.
bool only_root_can_replace(const struct stat& folder, uid_t entry_owner) {
    const bool shared = (folder.st_mode & (S_IWGRP | S_IWOTH)) != 0;
    return folder.st_uid == 0 && (!shared || ((folder.st_mode & S_ISVTX) != 0 && entry_owner == 0));
}

class PathWalk {
public:
    ResolvedPath resolve(const fs::path& path, LastLink last) {
        if (path.is_relative()) {
            start_at(".");
            at_.controlled_by_root = false;
        }
        walk(path, last);
        at_.path /= at_.name;
        return std::move(at_);
    }

private:
    void start_at(const char* folder) {
        at_.folder = Descriptor{::open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC)};
        if (!at_.folder) {
            fail_to_resolve();
        }
        at_.path = folder;
    }

    /// Leaves the path's last name in `at_.name`, and its folder in `at_.folder`.
    void walk(const fs::path& path, LastLink last) {
        if (path.is_absolute()) {
            start_at("/");
        }
        std::vector<std::string> names;
        for (const fs::path& name : path.relative_path()) {
            names.push_back(name.empty() ? "." : name.string());
        }
        at_.name = ".";
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (i > 0) {
                enter();
            }
            at_.name = names[i];
            refuse_own_process();
            look_up(i + 1 < names.size() ? LastLink::follow : last);
        }
    }

    void look_up(LastLink treatment) {
        at_.descriptor_link = false;
        const Descriptor entry = at_.open(O_PATH);
        if (!entry && errno != ENOENT) {
            fail_to_resolve();
        }
        const struct stat none {};
        const struct stat status = entry ? status_at(entry) : none;
        if (at_.name != ".") {
            at_.controlled_by_root &= only_root_can_replace(status_at(at_.folder), status.st_uid);
        }
        if (S_ISLNK(status.st_mode) && treatment == LastLink::follow) {
            follow(entry, status.st_uid);
        }
    }

    void follow(const Descriptor& link, uid_t owner) {
        if (++links_ > most_links) {
            fail_to_resolve(ELOOP);
        }
        const fs::path place = at_.path / at_.name;
        if (at_.path.filename() == "fd" && is_on_procfs(link)) {
            at_.descriptor_link = true;
        } else {
            walk(link_text(link), LastLink::follow);
        }
        if (acting_user_ != 0 || owner == 0) {
            return;
        }
        if (at_.status().value_or(status_at(at_.folder)).st_uid != owner) {
            static const ForeignLinkCategory category;
            throw std::system_error{ELOOP, category,
                                    fmt::format("{} is a link of user {}", place.string(), owner)};
        }
        expected_owner_ = owner;
    }

    void enter() {
        Descriptor inner = at_.open(O_PATH | O_DIRECTORY);
        if (!inner) {
            fail_to_resolve();
        }
        // The link's owner could have renamed another folder into place since the check.
        if (const std::optional<uid_t> owner = std::exchange(expected_owner_, std::nullopt);
            owner && status_at(inner).st_uid != *owner) {
            fail_to_resolve(ELOOP);
        }
        at_.folder = std::move(inner);
        at_.path /= at_.name;
    }

    // /proc/net and /proc/mounts are links into the process's folder, and say nothing about it.
    void refuse_own_process() const {
        if (acting_user_ == ::geteuid() || at_.name == "net" || at_.name == "mounts") {
            return;
        }
        if (is_on_procfs(at_.folder) && is_own_process_folder()) {
            fail_to_resolve(EACCES);
        }
    }

    /// Each thread of a process is listed under `task` in the folder of any of them.
    [[nodiscard]] bool is_own_process_folder() const {
        const std::string own_thread = fmt::format("task/{}", ::getpid());
        return ::faccessat(at_.folder.get(), own_thread.c_str(), F_OK, 0) == 0;
    }

    ResolvedPath at_;
    int links_ = 0;
    std::optional<uid_t> expected_owner_;
    /// With an invalid id, setfsuid only reports the present one.
    uid_t acting_user_ = static_cast<uid_t>(::setfsuid(static_cast<uid_t>(-1)));
};

}  // namespace

Descriptor ResolvedPath::open(int flags, mode_t mode) const {
    return Descriptor{::openat(folder.get(), name.c_str(),
                               flags | O_CLOEXEC | (descriptor_link ? 0 : O_NOFOLLOW), mode)};
}

std::optional<struct stat> ResolvedPath::status() const {
    struct stat status {};
    const int flags = descriptor_link ? 0 : AT_SYMLINK_NOFOLLOW;
    return ::fstatat(folder.get(), name.c_str(), &status, flags) == 0 ? std::optional{status}
                                                                      : std::nullopt;
}

ResolvedPath ResolvedPath::sibling(std::string other_name) const {
    fs::path other_path = path.parent_path() / other_name;
    return {Descriptor{::fcntl(folder.get(), F_DUPFD_CLOEXEC, 0)}, std::move(other_name),
            std::move(other_path), controlled_by_root};
}

ResolvedPath resolve_path(const fs::path& path, LastLink last) {
    if (path.empty()) {
        fail_to_resolve(ENOENT);
    }
    return PathWalk{}.resolve(path, last);
}

}  // namespace haof::posix
