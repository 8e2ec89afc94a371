// The daemon's Executor: it carries out the dispatcher's runs by sending commands to worker
// processes, and collects their results.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "board/board.hpp"
#include "process/bombardment.hpp"
#include "process/crew.hpp"
#include "process/deferred_closer.hpp"
#include "process/gate.hpp"
#include "process/input_reader.hpp"
#include "process/news.hpp"
#include "process/publisher.hpp"
#include "schedule/dispatcher.hpp"

namespace haof {

/// Apart from the constructor, buffers_for(), output_failures() and finish_publishing(), its
/// methods belong to the dispatch thread, and neither block nor allocate.
class ProcessExecutor final : public Executor {
public:
    struct TaskLinks;
    struct Annex;

    /// `wakeup` is notified when the control thread should not wait for its next sample.
    ProcessExecutor(const Config& config, Board& board, bool real_time, const Wakeup& alarm,
                    LiveInjection injection);

    /// Returns a descriptor that is readable when there is something to deliver.
    [[nodiscard]] const Descriptor& descriptor() const { return events_; }
    /// Tells the dispatcher of the runs that have ended.
    void deliver(Dispatcher& dispatcher, Instant now);
    /// Returns whether runs have ended without the descriptor showing it, because they could not be
    /// started.
    [[nodiscard]] bool has_more() const { return !stillborn_.empty(); }

    /// Allocates what the tasks of a reload need. `config` has a task for each TaskId, old and new.
    [[nodiscard]] Annex annex_for(const Config& config, std::span<const Arrival> arrivals);
    /// Swaps buffers with `buffers`, which the caller then frees. The mailbox must be empty.
    void make_room(Annex& annex);
    /// Moves the links of a task that has left into `empty`. The task's workers exit when `empty`
    /// is destroyed.
    void dismiss(TaskIndex task, TaskLinks& empty);

    void employ(Recruit& recruit);
    /// Exchanges the mailbox for `events`, which must be empty.
    void swap_news(News& news) { std::swap(news_, news); }
    std::vector<Event> output_failures();
    /// Enters each task's count of unpublished results, which the dispatcher does not know.
    void count_unpublished(Tally& tally) const;
    /// Returns whether one of the task's results is yet to be written.
    [[nodiscard]] bool is_publishing(TaskIndex task) const;
    /// Waits for the queued results once the last job has ended. Those that the disk has not
    /// taken by the deadline count as unpublished.
    void finish_publishing(Instant deadline);
    [[nodiscard]] const InjectionTally& injection_tally() const { return bombardment_.tally(); }

    void job_released(const Job& job) override;
    void start(RunKey id, CoreIndex core, int level) override;
    bool arm(const Job& job, std::size_t run, CoreIndex core, int level) override;
    bool disarm(RunKey id) override;
    void stop(RunKey id) override;
    bool held_up(RunKey id, const Run& run, Nanos allowed) override;
    void set_step(CoreIndex domain, StepIndex step) override { board_.set_step(domain, step); }
    void job_ended(const Job& job) override;
    void timetable_adopted(std::uint64_t serial) override;

private:
    struct WorkerLink {
        pid_t pid = 0;
        Descriptor socket;
        std::optional<WorkerOrder> run;  ///< the run that has started, or is armed
        bool awaits_input = false;
    };
    struct JobFiles {
        std::optional<std::uint64_t> number;  ///< of the job in flight, or armed
        Instant release;
        std::array<std::optional<Ticket>, max_runs> tickets;
        std::array<Nanos, max_runs> budgets{};
        std::optional<Bombardment::Hit> hit;
        std::optional<Nanos> process_age_limit;
        bool input_pending = false;
        Descriptor input;
        Detail input_error;
        std::array<Descriptor, max_runs> results;
        std::array<Detail, max_runs> details;
    };
    struct Ending {
        RunKey id;
        Fault fault = Fault::none;
    };

    [[nodiscard]] TaskLinks links_for(const Config& config, TaskIndex task);
    [[nodiscard]] ReaderPriority reader_priority(const Config& config, TaskIndex task) const;
    WorkerLink& worker_at(Post post);
    JobFiles& files_of(TaskIndex task, std::uint64_t job);
    void watch(const Descriptor& descriptor, Post source);
    void unwatch(const Descriptor& descriptor);
    void open_files(const Job& job);
    [[nodiscard]] WorkerOrder order_for(RunKey id, CoreIndex core, int level);
    [[nodiscard]] int place(pid_t worker, const WorkerOrder& order) const;
    void launch(Post post);
    void fail(Post post, Fault fault, std::string_view detail);
    bool tell(Post post, const WorkerOrder& order, int attached = -1);
    void vacate(Post post);
    void hear_worker(Post post, Dispatcher& dispatcher);
    void hear_reader(TaskIndex task);
    void close_files(JobFiles& files);

    std::vector<Core> cores_;
    Board& board_;
    bool real_time_;
    const Wakeup& alarm_;
    Descriptor events_;
    Tickets tickets_;
    DeferredCloser closer_;
    std::vector<TaskLinks> tasks_;
    std::vector<Ending> stillborn_;
    Bombardment bombardment_;
    News news_;
    Instant now_;
};

struct ProcessExecutor::TaskLinks {
    std::string name;
    Nanos period{};
    bool repeatable = false;
    std::array<WorkerLink, max_runs> workers;
    std::vector<JobFiles> jobs;  ///< a ring, by job number; empty where there is no task
    std::unique_ptr<InputReader> reader;
    std::shared_ptr<Publisher> publisher;
    std::shared_ptr<Producer> producer;  ///< for the publisher, if there is one
};

/// The memory and the threads for tasks that a reload brings.
struct ProcessExecutor::Annex {
    std::vector<TaskLinks> tasks;  ///< only those of added tasks are filled
    std::vector<Ending> stillborn;
    Bombardment bombardment;
    News news;
};

}  // namespace haof
