#include "worker/spawn.hpp"

#include <grp.h>
#include <linux/capability.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

#include "posix/error_codes.hpp"
#include "posix/resolved_path.hpp"
#include "posix/scheduling.hpp"
#include "process/program_path.hpp"
#include "schedule/core_queue.hpp"

#ifdef __SANITIZE_THREAD__
// TSan takes every clone() for a fork, and would reset the state that the two processes share.
extern "C" int __clone(int (*)(void*), void*, int, void*, ...);
#define clone __clone
#endif

namespace haof::inline worker {
namespace {

/// The child shares the caller's memory until it execs, which saves copying page tables for every
/// run. It may only make system calls, wait at its barrier, and write the last two fields.
struct CloneArguments {
    const Spawn& spawn;
    char* const* arguments;
    char* const* environment;
    pid_t parent;
    int directory;  ///< opened by the caller, or -1 if the task's user is to enter it
    const char* failed_step = nullptr;
    int error = 0;
};

// The caller opens the directory only where the task's user cannot have chosen another.
Descriptor open_directory(const Spawn& spawn) {
    if (spawn.directory.empty()) {
        return {};
    }
    try {
        ResolvedPath directory = resolve_path(spawn.directory / ".");
        if (!spawn.credentials || directory.controlled_by_root) {
            return std::move(directory.folder);
        }
    } catch (const std::system_error& error) {
        if (!spawn.credentials) {
            throw std::system_error{error.code(),
                                    "entering the directory of " + spawn.arguments.front()};
        }
    }
    return {};
}

bool connect_streams(const std::array<int, 3>& streams) {
    return ::dup2(streams[0], 0) >= 0 && ::dup2(streams[1], 1) >= 0 && ::dup2(streams[2], 2) >= 0;
}

bool become(const Credentials& credentials) {
    return ::setgroups(credentials.other_groups.size(), credentials.other_groups.data()) == 0 &&
           ::setresgid(credentials.group, credentials.group, credentials.group) == 0 &&
           ::setresuid(credentials.user, credentials.user, credentials.user) == 0;
}

// Without no_new_privs, root would get every capability back from exec.
bool drop_capabilities() {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    const std::array<__user_cap_data_struct, 2> none{};
    return ::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           ::syscall(SYS_capset, &header, none.data()) == 0;
}

// A worker that is not root can raise a resident task only as far as the task's own limit.
bool forbid_promotion() {
    const rlimit none{0, 0};
    return ::geteuid() != 0 || ::setrlimit(RLIMIT_RTPRIO, &none) == 0;
}

// The caller stands still until the exec. If the run is withdrawn it may be needed on another
// core, so no task on this one must keep the child from leaving.
bool wait_for_release(const Spawn& spawn) {
    if (spawn.barrier != nullptr && spawn.barrier->closed() && spawn.priority != normal_priority) {
        set_priority(this_thread, highest_level + 1);
    }
    return spawn.barrier == nullptr || spawn.barrier->pass();
}

/// Returns only on failure, with the step that failed.
const char* exec_task(const CloneArguments& clone_arguments) {
    const Spawn& spawn = clone_arguments.spawn;
    if (::setsid() < 0 || !connect_streams(spawn.streams)) {
        return "connecting";
    }
    if (clone_arguments.directory >= 0 && ::fchdir(clone_arguments.directory) != 0) {
        return "entering the directory of";
    }
    // The wait comes before the change of user, who could otherwise stop the process meanwhile.
    if (!wait_for_release(spawn)) {
        return "releasing";
    }
    if (set_priority(this_thread, spawn.priority) != 0 || !forbid_promotion()) {
        return "setting the priority of";
    }
    if ((spawn.credentials && !become(*spawn.credentials)) || !drop_capabilities()) {
        return "setting the user of";
    }
    if (clone_arguments.directory < 0 && !spawn.directory.empty() &&
        ::chdir(spawn.directory.c_str()) != 0) {
        return "entering the directory of";
    }
    // A change of user clears this setting, so it comes after.
    if (::prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || ::getppid() != clone_arguments.parent) {
        return "watching over";
    }
    sigset_t none;
    ::sigemptyset(&none);
    ::sigprocmask(SIG_SETMASK, &none, nullptr);
    ::execvpe(spawn.file.c_str(), clone_arguments.arguments, clone_arguments.environment);
    return "executing";
}

int start_child(void* argument) {
    CloneArguments& clone_arguments = *static_cast<CloneArguments*>(argument);
    clone_arguments.failed_step = exec_task(clone_arguments);
    clone_arguments.error = errno;
    ::_exit(127);
}

}  // namespace

void choose_file(Spawn& spawn) {
    const std::optional<std::string> file = choose_program_path(spawn.file, spawn.fallback_file);
    if (!file) {
        throw std::system_error{ENOENT, std::generic_category(),
                                "executing " + spawn.file + " or " + spawn.fallback_file};
    }
    if (*file != spawn.file) {
        spawn.arguments.front() = spawn.file = *file;
    }
}

std::vector<char*> pointers_to(std::span<const std::string> words) {
    std::vector<char*> pointers;
    for (const std::string& word : words) {
        pointers.push_back(const_cast<char*>(word.c_str()));
    }
    pointers.push_back(nullptr);
    return pointers;
}

pid_t spawn_task(const Spawn& spawn) {
    const std::vector<char*> arguments = pointers_to(spawn.arguments);
    std::vector<char*> environment = pointers_to(spawn.more_environment);
    char** end = environ;
    while (*end != nullptr) {
        ++end;
    }
    environment.insert(environment.end() - 1, environ, end);

    const Descriptor directory = open_directory(spawn);
    CloneArguments clone_arguments{spawn, arguments.data(), environment.data(), ::getpid(),
                                   directory.get()};
    alignas(16) std::array<char, std::size_t{128} << 10U> stack;
    const pid_t child = or_throw(::clone(start_child, stack.data() + stack.size(),
                                         CLONE_VM | CLONE_VFORK | SIGCHLD, &clone_arguments),
                                 "making a process");
#ifdef __SANITIZE_ADDRESS__
    // The child never returned from its frames, so their guards are still marked.
    __asan_unpoison_memory_region(stack.data(), stack.size());
#endif
    if (clone_arguments.failed_step != nullptr) {
        throw std::system_error{
            clone_arguments.error, std::generic_category(),
            std::string{clone_arguments.failed_step} + " " + spawn.arguments.front()};
    }
    return child;
}

}  // namespace haof::worker

#undef clone
