#include "process/credentials.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <pwd.h>

#include <cstdio>
#include <limits>
#include <memory>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline process {
namespace {

using File = std::unique_ptr<FILE, int (*)(FILE*)>;

File open_table(const std::filesystem::path& path) {
    return {std::fopen(path.c_str(), "re"), &std::fclose};
}

// The largest number would tell setresuid to leave the user as it is.
std::optional<id_t> id_in(std::string_view text) {
    const std::optional<std::int64_t> number = integer_in(text);
    if (!number || *number < 0 || *number >= std::numeric_limits<id_t>::max()) {
        return std::nullopt;
    }
    return static_cast<id_t>(*number);
}

Credentials find_user(std::string_view user, const std::filesystem::path& table) {
    const std::optional<id_t> number = id_in(user);
    const File file = open_table(table);
    while (const passwd* entry = file ? ::fgetpwent(file.get()) : nullptr) {
        if (entry->pw_name == user || entry->pw_uid == number) {
            return {entry->pw_uid, entry->pw_gid, {}, entry->pw_name, entry->pw_dir};
        }
    }
    if (!number) {
        throw InputError{fmt::format("there is no user '{}' in {}; add it, or give a number",
                                     printable(user), table.string())};
    }
    return {*number, *number, {}, std::string{user}, "/"};
}

bool has_member(const group& entry, std::string_view name) {
    for (char* const* member = entry.gr_mem; *member != nullptr; ++member) {
        if (*member == name) {
            return true;
        }
    }
    return false;
}

}  // namespace

Credentials find_credentials(std::string_view user_and_group, const std::filesystem::path& etc) {
    const std::size_t colon = user_and_group.find(':');
    Credentials credentials = find_user(user_and_group.substr(0, colon), etc / "passwd");
    const bool names_group = colon != std::string_view::npos;
    const std::string_view wanted = names_group ? user_and_group.substr(colon + 1) : "";
    std::optional<gid_t> primary = names_group ? id_in(wanted) : credentials.group;

    const File file = open_table(etc / "group");
    while (const group* entry = file ? ::fgetgrent(file.get()) : nullptr) {
        if (!primary && entry->gr_name == wanted) {
            primary = entry->gr_gid;
        }
        if (has_member(*entry, credentials.name)) {
            credentials.other_groups.push_back(entry->gr_gid);
        }
    }
    if (!primary) {
        throw InputError{fmt::format("there is no group '{}' in {}; add it, or give a number",
                                     printable(wanted), (etc / "group").string())};
    }
    credentials.group = *primary;
    return credentials;
}

}  // namespace haof::process
