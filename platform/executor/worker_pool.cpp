#include "executor/worker_pool.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "base/errors.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "process/process_tree.hpp"
#include "process/worker_cgroup.hpp"
#include "worker/spawn.hpp"

namespace haof::inline executor {
namespace {

using namespace std::chrono_literals;

/// Reaps the children that end within the timeout, and returns whether none is left.
bool wait_for_children(Nanos timeout) {
    const Instant deadline = monotonic_now() + timeout;
    for (bool reaped = false;;) {
        const pid_t ended = ::waitpid(-1, nullptr, WNOHANG);
        if (ended < 0 || (ended == 0 && monotonic_now() >= deadline)) {
            if (reaped) {
                remove_empty_worker_cgroups();
            }
            return ended < 0;
        }
        reaped = reaped || ended > 0;
        if (ended == 0) {
            std::this_thread::sleep_for(2ms);
        }
    }
}

}  // namespace

WorkerHandle start_worker(const WorkerSpec& spec, WorkerId worker_id, const char* program) {
    std::array<int, 2> ends{};
    or_throw(::socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()),
             "making a socket");
    WorkerHandle handle{worker_id, 0, Descriptor{ends[0]}};
    const Descriptor workers_end{ends[1]};

    const std::vector<std::string> arguments = arguments_for(spec);
    const std::vector<std::string> environment = environment_for(spec);
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, workers_end.get(), worker_socket_number);
    ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    ::posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    // In a process group of its own, a worker survives a SIGKILL to the daemon's group and can kill
    // its task.
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    sigset_t all;
    ::sigfillset(&all);
    ::posix_spawnattr_setsigdefault(&attributes, &all);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int error = ::posix_spawn(&handle.pid, program, &actions, &attributes,
                                    pointers_to(arguments).data(), pointers_to(environment).data());
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error{error, std::generic_category(), "starting a worker"};
    }
    return handle;
}

void check_users(const Config& config, uid_t daemon) {
    for (TaskIndex task = 0; task < config.programs.size(); ++task) {
        const std::string& user = config.programs[task].user;
        try {
            if (!user.empty() && find_credentials(user).user != daemon && daemon != 0) {
                throw InputError{"only root can run a task as another user"};
            }
        } catch (const InputError& error) {
            throw InputError{
                fmt::format("task '{}': user: {}", config.system.tasks[task].name, error.what())};
        }
    }
}

WorkerPool::WorkerPool(const Config& config) : config_(config) {
    or_throw(::prctl(PR_SET_CHILD_SUBREAPER, 1), "becoming a subreaper");
}

WorkerPool::~WorkerPool() {
    if (!wait_for_children(2s)) {
        kill_descendants([](const ProcessStatus&) { return false; });
        wait_for_children(2s);
    }
}

std::vector<WorkerHandle> WorkerPool::start_missing(const DispatchTable& table, Nanos timeout,
                                                    std::vector<std::string>& failures) {
    std::vector<WorkerHandle> handles;
    for (const TaskId task : table.tasks.indices()) {
        const Placement& placement = table.tasks[task];
        const std::string& name = config_.system.tasks[position_of(task)].name;
        const Program& program = config_.programs[position_of(task)];
        for (WorkerId worker_id{task};
             !placement.slots.empty() && worker_id.run < run_count(placement.mode);
             ++worker_id.run) {
            try {
                if (!workers_.contains(worker_id)) {
                    handles.push_back(start_worker({name, worker_id.run, program}, worker_id));
                    workers_[worker_id] = handles.back().pid;
                }
            } catch (const std::system_error& error) {
                failures.push_back(fmt::format("'{}': {}", name, error.what()));
            }
        }
    }
    // A worker's first message says that it is ready.
    const Instant deadline = monotonic_now() + timeout;
    for (const WorkerHandle& handle : handles) {
        std::ignore = handle.socket.wait_for(POLLIN, deadline);
    }
    return handles;
}

void WorkerPool::remove_dead(WorkerId worker_id) {
    workers_.erase(worker_id);
    kill_descendants([this](const ProcessStatus& child) {
        return std::ranges::any_of(workers_,
                                   [&](const auto& worker) { return worker.second == child.pid; });
    });
}

void WorkerPool::remove_task(TaskId task) {
    std::erase_if(workers_, [task](const auto& worker) { return worker.first.task == task; });
}

void WorkerPool::reap() {
    wait_for_children(Nanos::zero());
}

}  // namespace haof::executor
