#include "executor/task_files.hpp"

#include <fcntl.h>
#include <sys/sendfile.h>

#include <functional>

#include "posix/error_codes.hpp"
#include "posix/resolved_path.hpp"
#include "process/user_rights.hpp"

namespace haof::inline executor {
namespace {

using OutputAction = std::function<void(const ResolvedPath&)>;

void copy_whole(const Descriptor& from, const Descriptor& to) {
    off_t offset = 0;
    while (or_throw(::sendfile(to.get(), from.get(), &offset, std::size_t{1} << 30U), "writing") >
           0) {
    }
}

std::optional<struct stat> status_of_regular(const ResolvedPath& output) {
    const std::optional<struct stat> old = output.status();
    if (old && !S_ISREG(old->st_mode)) {
        throw std::runtime_error{"it exists and is not a regular file"};
    }
    return old;
}

// The draft has a fixed name, so that crashes leave at most one behind.
void replace_entry(const ResolvedPath& output, const Descriptor& contents) {
    const std::optional<struct stat> old = status_of_regular(output);
    const int folder = output.folder.get();
    const std::string draft = "." + output.name + ".haof";
    ::unlinkat(folder, draft.c_str(), 0);
    const Descriptor file{or_throw(
        ::openat(folder, draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666),
        "making a file beside it")};
    try {
        if (old) {
            // A user cannot give a file away, but may be able to keep its group.
            if (::fchown(file.get(), old->st_uid, old->st_gid) != 0) {
                std::ignore = ::fchown(file.get(), static_cast<uid_t>(-1), old->st_gid);
            }
            ::fchmod(file.get(), old->st_mode & ACCESSPERMS);
        }
        copy_whole(contents, file);
        or_throw(::renameat(folder, draft.c_str(), folder, output.name.c_str()), "replacing it");
    } catch (const std::system_error&) {
        ::unlinkat(folder, draft.c_str(), 0);
        throw;
    }
}

// faccessat would check the real user's rights. An unnamed file checks the thread's, and goes when
// it is closed. A filesystem that has no such files is given the benefit of the doubt.
void check_entry(const ResolvedPath& output) {
    status_of_regular(output);
    if (!output.sibling(".").open(O_TMPFILE | O_WRONLY, 0600) &&
        (errno == EACCES || errno == EROFS)) {
        or_throw(-1, "making a file beside it");
    }
}

std::optional<ResolvedPath> resolve_for_root(const std::filesystem::path& path, uid_t user) {
    try {
        ResolvedPath output = resolve_path(path, LastLink::keep);
        const std::optional<struct stat> old = output.status();
        const bool open_to_user =
            !old || old->st_uid == user || (old->st_uid == 0 && (old->st_mode & S_IROTH) != 0);
        return output.controlled_by_root && open_to_user ? std::optional{std::move(output)}
                                                         : std::nullopt;
    } catch (const std::system_error&) {
        return std::nullopt;
    }
}

void act_on_output(const std::filesystem::path& path, const std::optional<Credentials>& credentials,
                   const OutputAction& action) {
    try {
        const UserRights rights{credentials};
        action(resolve_path(path, LastLink::keep));
    } catch (const std::system_error& error) {
        // EEXIST is for a draft of root's in a sticky folder.
        const int code = error.code().value();
        if (!credentials || (code != EACCES && code != EPERM && code != EEXIST)) {
            throw;
        }
        const std::optional<ResolvedPath> output = resolve_for_root(path, credentials->user);
        if (!output) {
            throw std::system_error{error.code(), "writing it as user " + credentials->name};
        }
        action(*output);
    }
}

}  // namespace

Descriptor open_input(const std::filesystem::path& path) {
    const char* const action = "opening its input";
    ResolvedPath input;
    try {
        input = resolve_path(path);
    } catch (const std::system_error& error) {
        throw std::runtime_error{std::string{action} + ": " + error.what()};
    }
    // Opening a device can have effects of its own, so the type is checked before and after.
    const std::optional<struct stat> before = input.status();
    if (!before || S_ISREG(before->st_mode)) {
        Descriptor file = input.open(O_RDONLY | O_NONBLOCK | O_NOCTTY);
        or_throw(file.get(), action);
        if (struct stat status{}; ::fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)) {
            return file;
        }
    }
    throw std::runtime_error{"its input is not a regular file"};
}

void replace_output(const std::filesystem::path& path,
                    const std::optional<Credentials>& credentials, const Descriptor& contents) {
    act_on_output(path, credentials,
                  [&](const ResolvedPath& output) { replace_entry(output, contents); });
}

void check_output_rights(const std::filesystem::path& path,
                         const std::optional<Credentials>& credentials) {
    act_on_output(path, credentials, check_entry);
}

}  // namespace haof::executor
