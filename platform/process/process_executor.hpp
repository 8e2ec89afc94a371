#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "board/board.hpp"
#include "process/bombardment.hpp"
#include "process/crew.hpp"
#include "process/input_reader.hpp"
#include "process/publisher.hpp"
#include "schedule/dispatcher.hpp"

namespace haof {

struct FaultedJob {
    Instant at;
    Job job;
    std::array<Detail, max_runs> details;
};

struct Adoption {
    Instant at;
    std::uint64_t serial = 0;
};

/// What the control thread has yet to hear of. Its lists never grow: faults past their length
/// are counted in the tally, but get no event.
struct News {
    explicit News(std::size_t tasks);
    void clear();

    std::vector<FaultedJob> faults;
    std::vector<Post> vacated;  ///< their workers have died
    std::optional<Adoption> adoption;
    bool lost_core = false;  ///< a run could not be pinned
};

/// Makes the dispatcher's runs in real processes. Apart from its constructor and
/// output_failures(), it belongs to the dispatch thread, and it neither waits nor allocates.
class ProcessExecutor final : public Executor {
public:
    /// `alarm` is rung when the control thread should not wait for its next sample.
    ProcessExecutor(const Config& config, Board& board, bool real_time, const Wakeup& alarm,
                    LiveInjection injection);

    /// Readable when there is something to deliver.
    [[nodiscard]] const Descriptor& descriptor() const { return events_; }
    /// Tells the dispatcher of the runs that have ended.
    void deliver(Dispatcher& dispatcher, Instant now);
    /// Some ended without the descriptor showing it, as they could not be started.
    [[nodiscard]] bool has_more() const { return !stillborn_.empty(); }

    void employ(Recruit& recruit);
    /// `news` must be empty.
    void swap_news(News& news) { std::swap(news_, news); }
    std::vector<Event> output_failures();
    [[nodiscard]] const InjectionTally& injection_tally() const { return bombardment_.tally(); }

    void job_released(const Job& job) override;
    void start(RunKey id, CoreIndex core, int level) override;
    void stop(RunKey id) override;
    bool held_up(RunKey id, const Run& run) override;
    void set_step(CoreIndex domain, StepIndex step) override { board_.set_step(domain, step); }
    void job_ended(const Job& job) override;
    void timetable_adopted(std::uint64_t serial) override;

private:
    struct WorkerLink {
        pid_t pid = 0;
        Descriptor socket;
        std::optional<WorkerOrder> run;  ///< the one that has started
        bool awaits_input = false;
    };
    struct JobFiles {
        std::optional<std::uint64_t> number;  ///< of the job in flight
        std::array<Nanos, max_runs> budgets{};
        std::optional<Bombardment::Hit> hit;
        bool input_pending = false;
        Descriptor input;
        Detail input_error;
        std::array<Descriptor, max_runs> results;
        std::array<Detail, max_runs> details;
    };
    struct TaskLinks {
        std::array<WorkerLink, max_runs> workers;
        std::vector<JobFiles> jobs;  ///< a ring, by job number
        std::unique_ptr<InputReader> reader;
        std::unique_ptr<Publisher> publisher;
    };
    struct Ending {
        RunKey id;
        Fault fault = Fault::none;
    };

    WorkerLink& worker_at(Post post) { return tasks_[post.task].workers[post.run]; }
    JobFiles& files_of(TaskIndex task, std::uint64_t job);
    void watch(const Descriptor& descriptor, Post source);
    void launch(Post post);
    void fail(Post post, Fault fault, std::string_view detail);
    bool tell(Post post, const WorkerOrder& order, int attached = -1);
    void vacate(Post post);
    void hear_worker(Post post, Dispatcher& dispatcher);
    void hear_reader(TaskIndex task);

    const System& system_;
    Board& board_;
    bool real_time_;
    const Wakeup& alarm_;
    Descriptor events_;
    std::vector<TaskLinks> tasks_;
    std::vector<Ending> stillborn_;
    Bombardment bombardment_;
    News news_;
    Instant now_;
};

}  // namespace haof
