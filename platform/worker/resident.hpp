// The worker's side of a resident task, which is a program that starts once and then serves job
// after job over its standard input and output. docs/tasks.md defines the protocol.
#pragma once

#include "config/config.hpp"
#include "process/process_tree.hpp"
#include "worker/worker_event_loop.hpp"

namespace haof::inline worker {

/// Keeps a resident task's process alive, and speaks the task protocol to it. The process has
/// its real-time priority only during a run, so nothing it does in between can delay a task.
class Resident {
public:
    /// `spawn` says how to start it.
    Resident(const Program& program, Spawn spawn, WorkerEventLoop& loop);

    /// Starts a process if one is due, listens for its greeting, and replaces a process that writes
    /// anything else. The worker calls it between runs.
    void poll();
    /// Returns whether the process is ready, or there is no more point in waiting for that.
    [[nodiscard]] bool settled() const { return ready_ || !loop_.resident; }

    /// Makes one run, and returns the CPU time that it took. Throws RunFault.
    Nanos run(const WorkerCommand& command, std::size_t run, ReleaseBarrier& barrier,
              const Descriptor& input, OutputBuffer& result);
    /// Demotes the process, or replaces it if the fault or its age call for that. The worker calls
    /// it after every run, however that ended.
    void finish_run(Fault fault, const std::optional<AgeLimit>& age_limit);
    void replace();

private:
    /// The task's processes at one moment.
    struct ProcessSet {
        std::vector<ProcessStatus> tree;
        /// Those that have left the tree, as a helper does that forks twice or calls setsid.
        std::vector<ProcessStatus> strays;
        Nanos cpu_time{};  ///< of the tree
    };

    /// Both methods send the request, and return the task's CPU time before the run.
    std::optional<Nanos> begin_armed(const WorkerCommand& command, std::size_t run,
                                     ReleaseBarrier& barrier);
    Nanos begin_now(const WorkerCommand& command, std::size_t run, const Descriptor& input);
    void start();
    void forget_process();
    void check_age(const AgeLimit& age_limit);
    void poll_successor();
    void keep_old_process(std::string_view reason);
    void expect_silence();
    void expect_request_read() const;
    void take_output();
    void read_greeting();
    [[nodiscard]] std::optional<std::string> next_line();
    void await(PollMask mask);
    void send(std::string_view bytes);
    void send_request(std::uint64_t job, std::size_t run, const Descriptor& input);
    int receive_answer(OutputBuffer& result);
    [[nodiscard]] ProcessSet list_processes() const;
    void raise(const ProcessSet& snapshot, int priority);
    void demote(const ProcessSet& snapshot);

    const Program& program_;
    Spawn spawn_;
    WorkerEventLoop& loop_;
    std::string received_;
    bool ready_ = false;
    bool raised_ = false;
    bool may_start_ = true;  ///< once for each run, so that a task that dies at once cannot spin
    int bad_statuses_ = 0;   ///< bad exit statuses in a row
    std::size_t request_bytes_ = 0;  ///< sent for the present run

    Instant aging_since_;  ///< the process's start, or the last failure to replace it
    Nanos start_time_{};   ///< from the process's start to its greeting
    bool successor_due_ = false;
    std::string successor_greeting_;
};

}  // namespace haof::worker
