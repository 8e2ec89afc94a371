// Lets one thread of a root process open files as a task's user would.
#pragma once

#include <linux/capability.h>

#include <array>
#include <optional>
#include <vector>

#include "process/credentials.hpp"

namespace haof::inline process {

/// While this object lives, the kernel checks the calling thread's file accesses against the
/// account's user and groups, and no capability of the thread overrides that. Other threads are not
/// affected. It does nothing without an account, or in a process that is not root's.
class UserRights {
public:
    /// Throws std::system_error.
    explicit UserRights(const std::optional<Credentials>& credentials);
    UserRights(const UserRights&) = delete;
    UserRights& operator=(const UserRights&) = delete;
    ~UserRights();

private:
    void restore();

    bool assumed_ = false;
    std::vector<gid_t> own_groups_;
    std::array<__user_cap_data_struct, 2> own_capabilities_{};
};

}  // namespace haof::process
