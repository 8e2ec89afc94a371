// Runs a task outside the daemon, in the same kind of worker process that the daemon uses. `haofctl
// profile` times such runs, and `haofctl inject` flips bits in them.
#pragma once

#include "cli/command.hpp"
#include "config/config.hpp"
#include "executor/worker_pool.hpp"
#include "posix/signal_queue.hpp"
#include "worker/messages.hpp"

namespace haof::ctl {

inline constexpr Option task_option{"--task", "NAMES", "Only these tasks, with commas between"};

/// Returns the configuration with only the tasks that --task names, or with all if that option is
/// left out. Throws InputError.
Config read_selected_tasks(const Arguments& arguments);

/// Removes all tasks but those that are `wanted`, by TaskIndex.
void keep_tasks(Config& config, const std::vector<bool>& wanted);

struct TimedRun {
    WorkerReport report;
    Nanos elapsed{};
};

/// Runs one task in a worker process, but publishes no result. Only one object may exist at a time.
/// Every call that waits for the worker throws once one of the `signals` has come.
class StandaloneRunner {
public:
    /// Reads the task's input, once for all runs.
    StandaloneRunner(const Config& config, TaskIndex task, const SignalQueue& signals);

    [[nodiscard]] const std::string& name() const { return spec_.task; }
    [[nodiscard]] bool resident() const {
        return spec_.program.resident || !spec_.program.builtin.empty();
    }

    /// Returns whether the task would run with root's rights. A built-in workload does not count,
    /// as it restricts its own system calls.
    [[nodiscard]] bool can_act_as_root() const {
        return ::geteuid() == 0 && spec_.program.user.empty() && spec_.program.builtin.empty();
    }

    /// Replaces the worker, and with it a resident task's process. This must be called before the
    /// first run.
    void restart();

    TimedRun run(const WorkerCommand& command);
    /// Does the same as run(), but throws if the run has a fault.
    TimedRun run_or_throw(const WorkerCommand& command);

private:
    std::optional<WorkerReport> await_report(Nanos timeout);

    const SignalQueue& signals_;
    WorkerSpec spec_;
    Descriptor input_;
    WorkerPool pool_;  ///< precedes worker_, to reap the processes after the socket closes
    WorkerHandle worker_;
};

/// Returns how long a fault-free run may take before it counts as hung. It allows for a machine
/// that is far slower than the one that `declared` is for.
Nanos hang_timeout_for(Seconds declared);

}  // namespace haof::ctl
