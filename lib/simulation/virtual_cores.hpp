#pragma once

#include <vector>

#include "schedule/dispatcher.hpp"

namespace haof {

/// How one run goes.
struct Performance {
    Nanos time{};  ///< at its slot's step
    Fault fault = Fault::none;
    Digest digest{};
};

/// Plays the tasks' programs, and watches the schedule.
class Cast {
public:
    virtual ~Cast() = default;

    virtual Performance perform(const Job& job, std::size_t run) = 0;
    virtual void job_ended(const Job& job, Instant now) = 0;
    virtual void timetable_adopted(std::uint64_t serial, Instant now) = 0;
    /// The run had the core, at that step, without a break.
    virtual void ran(RunKey /*run*/, CoreIndex /*core*/, StepIndex /*step*/, Instant /*from*/,
                     Instant /*to*/) {}
};

/// The dispatcher under a virtual clock. Like the kernel, this knows nothing of deadlines: it
/// gives each core to the started run of the highest level, at the speed that the core was set to.
class VirtualCores final : private Executor {
public:
    VirtualCores(const System& system, const Timetable& timetable, Instant start, Cast& cast);

    void run_until(Instant end);
    /// Until releases have stopped and every job has ended.
    void run_out();

    Dispatcher& dispatcher() { return dispatcher_; }
    [[nodiscard]] Instant now() const { return now_; }

    /// As Dispatcher::make_room(), for the tasks of `system`.
    void make_room(const System& system, std::span<const Arrival> arrivals);

    /// Runs crash on a core that is lost.
    void set_lost(CoreIndex core, bool lost);

private:
    struct Process {
        RunKey key;
        int level = 0;
        StepIndex step = 0;  ///< its slot's
        Nanos left{};        ///< at that step
        RunResult result;
    };
    struct VirtualCore {
        const Cluster* cluster = nullptr;
        CoreIndex domain = 0;
        StepIndex step = 0;  ///< of the domain that this core stands for
        bool lost = false;
        std::vector<Process> processes;  ///< by level, the running one last
    };

    void job_released(const Job& job) override;
    void start(RunKey key, CoreIndex core, int level) override;
    void stop(RunKey key) override;
    bool held_up(RunKey /*key*/, const Run& run, Nanos allowed) override {
        return run.held() < allowed;
    }
    void set_step(CoreIndex domain, StepIndex step) override { cores_[domain].step = step; }
    void job_ended(const Job& job) override { cast_.job_ended(job, now_); }
    void timetable_adopted(std::uint64_t serial) override { cast_.timetable_adopted(serial, now_); }

    [[nodiscard]] const Job& job_of(RunKey key) const;
    /// How much faster than its slot's step the core's running process goes.
    [[nodiscard]] double speed(const VirtualCore& core) const;
    [[nodiscard]] Nanos time_to_finish(const VirtualCore& core) const;
    [[nodiscard]] Instant next_event() const;
    void step_to(Instant time);

    Cast& cast_;
    Instant now_;
    std::vector<VirtualCore> cores_;
    std::vector<std::vector<const Job*>> jobs_;  ///< by TaskIndex, a ring by job number
    std::vector<Process> ended_;
    Dispatcher dispatcher_;
};

}  // namespace haof
