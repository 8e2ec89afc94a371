// Looks up the user and groups that a task runs as.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace haof::inline process {

struct Credentials {
    uid_t user = 0;
    gid_t group = 0;
    std::vector<gid_t> other_groups;
    std::string name;
    std::string home;
};

/// Resolves "user" or "user:group", by name or number, from the passwd and group files in `etc`.
/// A static program cannot load the name service's modules. Throws InputError.
Credentials find_credentials(std::string_view user_and_group,
                             const std::filesystem::path& etc = "/etc");

/// Returns the credentials for a task's `user`, or std::nullopt if that is empty and so means the
/// daemon's own. Throws InputError.
inline std::optional<Credentials> task_credentials(std::string_view user) {
    return user.empty() ? std::nullopt : std::optional{find_credentials(user)};
}

}  // namespace haof::process
