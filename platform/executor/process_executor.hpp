// The daemon's Executor: it carries out the dispatcher's runs by sending commands to worker
// processes, and collects their results.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "board/board.hpp"
#include "executor/dispatch_events.hpp"
#include "executor/input_reader.hpp"
#include "executor/output_writer.hpp"
#include "executor/worker_pool.hpp"
#include "injection/injection_planner.hpp"
#include "process/deferred_closer.hpp"
#include "schedule/dispatcher.hpp"
#include "worker/release_barrier.hpp"

namespace haof::inline executor {

/// Apart from the constructor, buffers_for(), output_failures() and finish_publishing(), its
/// methods belong to the dispatch thread, and neither block nor allocate.
class ProcessExecutor final : public Executor {
public:
    struct TaskLinks;
    struct Buffers;

    /// `wakeup` is notified when the control thread should not wait for its next sample.
    ProcessExecutor(const Config& config, Board& board, bool real_time, const Wakeup& wakeup,
                    LiveInjection injection);

    /// Returns a descriptor that is readable when there is something to deliver.
    [[nodiscard]] const Descriptor& descriptor() const { return events_; }
    /// Tells the dispatcher of the runs that have ended.
    void deliver(Dispatcher& dispatcher, Instant now);
    /// Returns whether runs have ended without the descriptor showing it, because they could not be
    /// started.
    [[nodiscard]] bool has_more() const { return !failed_starts_.empty(); }

    /// Allocates what the tasks of a reload need. `config` has a task for each TaskId, old and new.
    [[nodiscard]] Buffers buffers_for(const Config& config, std::span<const AddedTask> added_tasks);
    /// Swaps buffers with `buffers`, which the caller then frees. The mailbox must be empty.
    void grow(Buffers& buffers);
    /// Moves the links of a task that has left into `empty`. The task's workers exit when `empty`
    /// is destroyed.
    void detach(TaskId task, TaskLinks& empty);

    void attach(WorkerHandle& handle);
    /// Exchanges the mailbox for `mailbox`, which must be empty.
    void swap_mailbox(DispatchEvents& mailbox) { std::swap(mailbox_, mailbox); }
    std::vector<Event> output_failures();
    /// Enters each task's count of unpublished results, which the dispatcher does not know.
    void count_unpublished(DispatchCounters& counters) const;
    /// Returns whether one of the task's results is yet to be written.
    [[nodiscard]] bool is_publishing(TaskId task) const;
    /// Waits for the queued results once the last job has ended. Those that the disk has not
    /// taken by the deadline count as unpublished.
    void finish_publishing(Instant deadline);
    [[nodiscard]] const InjectionCounts& injection_counts() const {
        return injection_planner_.counts();
    }

    void job_released(const Job& job) override;
    void start(RunKey id, CoreIndex core, int level) override;
    bool arm(const Job& job, std::size_t run, CoreIndex core, int level) override;
    bool disarm(RunKey id) override;
    void stop(RunKey id) override;
    bool was_starved(RunKey id, const Run& run, Nanos allowed) override;
    void set_step(CoreIndex domain, StepIndex step) override { board_.set_step(domain, step); }
    void job_ended(const Job& job) override;
    void table_adopted(std::uint64_t serial) override;

private:
    struct WorkerLink {
        pid_t pid = 0;
        Descriptor socket;
        std::optional<WorkerCommand> run;  ///< the run that has started, or is armed
        bool awaits_input = false;
    };
    struct JobFiles {
        std::optional<std::uint64_t> number;  ///< of the job in flight, or armed
        Instant release;
        std::array<std::optional<StartToken>, max_runs> tokens;
        std::array<Nanos, max_runs> budgets{};
        std::optional<InjectionPlanner::PlannedUpset> planned_upset;
        std::optional<Nanos> process_age_limit;
        bool input_pending = false;
        Descriptor input;
        FaultText input_error;
        std::array<Descriptor, max_runs> results;
        std::array<FaultText, max_runs> details;
    };
    struct FailedStart {
        RunKey id;
        Fault fault = Fault::none;
    };

    [[nodiscard]] TaskLinks links_for(const Config& config, TaskId task);
    [[nodiscard]] ReaderPriority reader_priority(const Config& config, TaskId task) const;
    WorkerLink& worker_at(WorkerId worker_id);
    JobFiles& files_of(TaskId task, std::uint64_t job);
    void watch(const Descriptor& descriptor, WorkerId source);
    void unwatch(const Descriptor& descriptor);
    void open_files(const Job& job);
    [[nodiscard]] WorkerCommand command_for(RunKey id, CoreIndex core, int level);
    [[nodiscard]] int place(pid_t worker, const WorkerCommand& command) const;
    void launch(WorkerId worker_id);
    void fail(WorkerId worker_id, Fault fault, std::string_view detail);
    bool send(WorkerId worker_id, const WorkerCommand& command, int attached = -1);
    void drop_worker(WorkerId worker_id);
    void read_report(WorkerId worker_id, Dispatcher& dispatcher);
    void read_inputs(TaskId task);
    void close_files(JobFiles& files);

    std::vector<Core> cores_;
    Board& board_;
    bool real_time_;
    const Wakeup& wakeup_;
    Descriptor events_;
    StartTokens tokens_;
    DeferredCloser closer_;
    ByTaskId<TaskLinks> tasks_;
    std::vector<FailedStart> failed_starts_;
    InjectionPlanner injection_planner_;
    DispatchEvents mailbox_;
    Instant now_;
};

struct ProcessExecutor::TaskLinks {
    std::string name;
    Nanos period{};
    bool repeatable = false;
    std::array<WorkerLink, max_runs> workers;
    std::vector<JobFiles> jobs;  ///< a ring, by job number; empty where there is no task
    std::unique_ptr<InputReader> reader;
    std::shared_ptr<OutputWriter> writer;
    std::shared_ptr<Producer> producer;  ///< for the writer, if there is one
};

/// The memory and the threads for tasks that a reload brings.
struct ProcessExecutor::Buffers {
    ByTaskId<TaskLinks> tasks;  ///< only those of added tasks are filled
    std::vector<FailedStart> failed_starts;
    InjectionPlanner injection_planner;
    DispatchEvents mailbox;
};

}  // namespace haof::executor
