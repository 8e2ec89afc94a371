#include "process/user_rights.hpp"

#include <sys/fsuid.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "posix/error_codes.hpp"

namespace haof::inline process {
namespace {

// The C library's setgroups would change every thread of the process.
bool set_thread_groups(const std::vector<gid_t>& groups) {
    return ::syscall(SYS_setgroups, groups.size(), groups.data()) == 0;
}

bool set_thread_capabilities(const std::array<__user_cap_data_struct, 2>& sets) {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    return ::syscall(SYS_capset, &header, sets.data()) == 0;
}

// Neither call reports a failure, but each gives the previous id.
bool set_filesystem_ids(uid_t user, gid_t group) {
    ::setfsgid(group);
    ::setfsuid(user);
    return static_cast<gid_t>(::setfsgid(group)) == group &&
           static_cast<uid_t>(::setfsuid(user)) == user;
}

}  // namespace

UserRights::UserRights(const std::optional<Credentials>& credentials) {
    if (!credentials || ::geteuid() != 0) {
        return;
    }
    const char* const action = "taking the rights of its user";
    own_groups_.resize(or_throw(::getgroups(0, nullptr), action));
    or_throw(::getgroups(static_cast<int>(own_groups_.size()), own_groups_.data()), action);
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    or_throw(::syscall(SYS_capget, &header, own_capabilities_.data()), action);

    // The daemon's memory is locked, so without CAP_IPC_LOCK the thread could not allocate. An
    // input reader needs CAP_SYS_NICE to change its priority. Neither gives access to a file.
    std::array<__user_cap_data_struct, 2> reduced = own_capabilities_;
    reduced[0].effective &= CAP_TO_MASK(CAP_IPC_LOCK) | CAP_TO_MASK(CAP_SYS_NICE);
    reduced[1].effective = 0;
    assumed_ = true;
    if (!set_thread_groups(credentials->other_groups) ||
        !set_filesystem_ids(credentials->user, credentials->group) ||
        !set_thread_capabilities(reduced)) {
        restore();
        throw std::system_error{EPERM, std::generic_category(), action};
    }
}

UserRights::~UserRights() {
    if (assumed_) {
        restore();
    }
}

void UserRights::restore() {
    set_filesystem_ids(::geteuid(), ::getegid());
    set_thread_capabilities(own_capabilities_);
    set_thread_groups(own_groups_);
}

}  // namespace haof::process
