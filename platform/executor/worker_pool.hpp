// Starts and reaps the worker processes. That is too slow for the dispatch thread, so the control
// thread does it and hands the running workers over.
#pragma once

#include <sys/types.h>

#include <map>
#include <vector>

#include "config/config.hpp"
#include "posix/descriptor.hpp"
#include "schedule/dispatch_table.hpp"
#include "worker/worker_spec.hpp"

namespace haof::inline executor {

/// Identifies a worker by the task that it serves and by which run of each job it makes.
struct WorkerId {
    TaskId task{};
    std::size_t run = 0;

    auto operator<=>(const WorkerId&) const = default;
};

/// A running worker. It exits, and takes its task's processes along, when the socket is closed.
struct WorkerHandle {
    WorkerId worker_id;
    pid_t pid = 0;
    Descriptor socket;
};

/// Starts this program, or another of the same build, as a worker. Throws std::system_error.
WorkerHandle start_worker(const WorkerSpec& spec, WorkerId worker_id = {},
                          const char* program = "/proc/self/exe");

/// Throws InputError for a `user` that does not exist, or that the daemon's own cannot become.
void check_users(const Config& config, uid_t daemon);

/// The pool treats every child of this process as its own.
class WorkerPool {
public:
    explicit WorkerPool(const Config& config);
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;
    /// Waits for the workers to exit. Their sockets must have been closed.
    ~WorkerPool();

    /// Starts the workers that the table needs and that are not running. It waits at most `timeout`
    /// for their resident tasks to start. `failures` gets one line for each worker that could not
    /// be started.
    std::vector<WorkerHandle> start_missing(const DispatchTable& table, Nanos timeout,
                                            std::vector<std::string>& failures);

    /// Forgets a worker that has died, and kills the processes that it left behind.
    void remove_dead(WorkerId worker_id);

    /// Forgets the workers of a task that has left. They exit by themselves once their sockets are
    /// closed.
    void remove_task(TaskId task);

    /// Collects the children that have ended.
    static void reap();

private:
    const Config& config_;
    std::map<WorkerId, pid_t> workers_;
};

}  // namespace haof::executor
