#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <utility>

#include "schedule/dispatcher.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Cores that go on by themselves, tick by tick, whether or not the dispatcher attends to them.
class FreeCores final : public Executor {
public:
    static constexpr Nanos tick = 250us;

    FreeCores(const System& system, const DispatchTable& table, std::optional<Nanos> lead)
        : dispatcher(system, table, Instant{}, *this),
          steps(system.cores.size()),
          domains_(frequency_domains(system)),
          running_(system.cores.size()),
          armed_(system.cores.size()) {
        if (lead) {
            dispatcher.arm_ahead(*lead);
        }
        dispatcher.advance(now);
    }

    /// One tick, at whose end the armed runs that are due start.
    void go_on() {
        now += tick;
        for (CoreIndex core = 0; core < running_.size(); ++core) {
            compute(core);
            if (armed_[core] && armed_[core]->release <= now) {
                ++started_armed;
                begin(*std::exchange(armed_[core], std::nullopt), core);
            }
        }
    }

    /// As the daemon does, it turns to the dispatcher only for a reason.
    void attend() {
        const std::vector<RunKey> ended = std::exchange(ended_, {});
        for (const RunKey id : ended) {
            dispatcher.run_ended(now, id,
                                 {id.job % 3 == 1 && id.run == 0 ? Fault::crashed : Fault::none});
        }
        if (!ended.empty() || dispatcher.next_wake() <= now) {
            dispatcher.advance(now);
        }
    }

    void run_until(Instant end) {
        while (now < end) {
            go_on();
            attend();
        }
    }

    [[nodiscard]] std::optional<RunKey> armed_on(CoreIndex core) const {
        return armed_[core] ? std::optional{armed_[core]->id} : std::nullopt;
    }

    Dispatcher dispatcher;
    Instant now;
    std::vector<StepIndex> steps;  ///< by domain
    std::vector<std::tuple<Instant, CoreIndex, RunKey>> trace;
    std::map<RunKey, CoreIndex> begun;
    std::map<RunKey, Job> ended_jobs;  ///< by the key of the first run
    int started_armed = 0;
    int taken_back = 0;
    int too_late_to_take_back = 0;
    std::optional<TaskId> declined;

private:
    struct Process {
        RunKey id;
        int level = 0;
        Instant release;
        StepIndex step = 0;
        Nanos left{};
    };

    static Process process_for(const Job& job, std::size_t run, int level) {
        const RunSlot& slot = job.placement.slots[run < job.placement.slots.size() ? run : 0];
        const Nanos time =
            job.number % 7 == 3 ? Nanos{1h} : slot.declared / (job.number % 2 == 0 ? 1 : 2);
        return {job.id_of(run), level, job.release, slot.step, time};
    }

    void begin(const Process& process, CoreIndex core) {
        REQUIRE(now >= process.release);
        REQUIRE(steps[domains_[core]] >= process.step);
        REQUIRE(begun.emplace(process.id, core).second);
        REQUIRE((running_[core].empty() || running_[core].back().level < process.level));
        running_[core].push_back(process);
    }

    void compute(CoreIndex core) {
        if (running_[core].empty()) {
            return;
        }
        Process& top = running_[core].back();
        trace.emplace_back(now, core, top.id);
        if ((top.left -= tick) <= Nanos::zero()) {
            ended_.push_back(top.id);
            running_[core].pop_back();
        }
    }

    void job_released(const Job& job) override { released_[job.id_of(0)] = job; }

    void start(RunKey id, CoreIndex core, int level) override {
        REQUIRE_FALSE(armed_[core]);
        begin(process_for(released_.at({id.task, id.job}), id.run, level), core);
    }

    bool arm(const Job& job, std::size_t run, CoreIndex core, int level) override {
        REQUIRE_FALSE(armed_[core]);
        REQUIRE(running_[core].empty());
        if (job.task != declined) {
            armed_[core] = process_for(job, run, level);
        }
        return armed_[core].has_value();
    }

    bool disarm(RunKey id) override {
        for (std::optional<Process>& process : armed_) {
            if (process && process->id == id) {
                process.reset();
                ++taken_back;
                return true;
            }
        }
        ++too_late_to_take_back;
        return false;
    }

    void stop(RunKey id) override {
        for (std::vector<Process>& processes : running_) {
            std::erase_if(processes, [id](const Process& process) { return process.id == id; });
        }
    }

    bool was_starved(RunKey /*id*/, const Run& /*run*/, Nanos /*allowed*/) override {
        return false;
    }
    void set_step(CoreIndex domain, StepIndex step) override { steps[domain] = step; }
    void job_ended(const Job& job) override {
        REQUIRE(ended_jobs.emplace(job.id_of(0), job).second);
    }
    void table_adopted(std::uint64_t /*serial*/) override {}

    std::vector<CoreIndex> domains_;
    std::vector<std::vector<Process>> running_;
    std::vector<std::optional<Process>> armed_;
    std::vector<RunKey> ended_;
    std::map<RunKey, Job> released_;
};

System system_on_ticks(TestRng& rng) {
    System system = small_system(rng.between(1, 3), rng.chance(0.3));
    for (int left = rng.between(1, 5); left > 0; --left) {
        Task& task =
            add_task(system, "t" + std::to_string(left), FreeCores::tick * rng.between(1, 4),
                     FreeCores::tick * rng.between(3, 60));
        task.deadline = rng.chance(0.5) ? task.period : FreeCores::tick * rng.between(3, 80);
    }
    return system;
}

/// Feasible or not, and with a task shed at times.
DispatchTable any_timetable(const System& system, TestRng& rng) {
    Plan plan;
    const StepIndex shared_step = rng.index(3);
    while (plan.tasks.size() < system.tasks.size()) {
        Assignment& task =
            plan.tasks.emplace_back(Assignment{all_modes[rng.index(all_modes.size())]});
        while (task.copies.size() < copy_count(task.mode)) {
            const Copy copy{rng.index(system.cores.size()),
                            shares_frequency(system, 0) ? shared_step : rng.index(3)};
            task.copies.push_back(has_spare(task.mode) && !task.copies.empty() ? task.copies[0]
                                                                               : copy);
        }
    }
    DispatchTable table = make_dispatch_table(system, plan);
    if (rng.chance(0.2)) {
        table.tasks[TaskId{rng.index(system.tasks.size())}].slots.clear();
    }
    return table;
}

void meddle(FreeCores& cores, const System& system, TestRng& rng) {
    if (rng.chance(0.8)) {
        cores.dispatcher.propose(any_timetable(system, rng),
                                 rng.chance(0.5) ? Urgency::at_once : Urgency::when_safe);
    } else if (rng.chance(0.8)) {
        Dispatcher larger{system, empty_dispatch_table(system), cores.now, cores};
        cores.dispatcher.grow(larger, {});
    } else {
        cores.dispatcher.stop_releases(cores.dispatcher.counters().at);
    }
    cores.dispatcher.advance(cores.now);
}

struct OneTask {
    System system = [] {
        System made = small_system(2);
        add_task(made, "task", 1ms, 10ms);
        return made;
    }();
    FreeCores cores{system, on_core(0), 1ms};

    [[nodiscard]] DispatchTable on_core(CoreIndex core) const {
        DispatchTable table =
            make_dispatch_table(system, {{{RedundancyMode::single, {{core, 2}}}}});
        table.cores[core].idle_step = 0;
        return table;
    }
};

}  // namespace

TEST_CASE("arming changes nothing about which run has which core, and when") {
    int started_armed = 0;
    int taken_back = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        INFO("seed ", seed);
        const auto trace_with = [&](std::optional<Nanos> lead) {
            TestRng rng{seed};
            const System system = system_on_ticks(rng);
            FreeCores cores{system, any_timetable(system, rng), lead};
            cores.declined = TaskId{rng.index(8)};
            while (cores.now < Instant{100ms}) {
                cores.run_until(cores.now + FreeCores::tick * rng.between(1, 80));
                cores.dispatcher.advance(cores.now);
                meddle(cores, system, rng);
            }
            started_armed += cores.started_armed;
            taken_back += cores.taken_back;
            return cores.trace;
        };
        REQUIRE(trace_with(1ms) == trace_with(std::nullopt));
    }
    CHECK(started_armed > 5000);
    CHECK(taken_back > 200);
}

TEST_CASE("a dispatcher that lags behind its armed runs counts each, on the core that it had") {
    int too_late = 0;
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
        INFO("seed ", seed);
        TestRng rng{seed};
        const System system = system_on_ticks(rng);
        FreeCores cores{system, any_timetable(system, rng), 1ms};
        while (cores.now < Instant{100ms}) {
            for (int ticks = rng.chance(0.8) ? 1 : rng.between(2, 40); ticks > 0; --ticks) {
                cores.go_on();
            }
            if (rng.chance(0.1)) {
                meddle(cores, system, rng);
            }
            cores.attend();
        }
        cores.go_on();
        cores.dispatcher.abandon(cores.dispatcher.counters().at);
        REQUIRE(cores.dispatcher.finished());
        cores.run_until(cores.now + 5ms);
        for (const auto& [id, core] : cores.begun) {
            REQUIRE(cores.ended_jobs.at({id.task, id.job}).runs.at(id.run).slot.core == core);
        }
        too_late += cores.too_late_to_take_back;
    }
    CHECK(too_late > 200);
}

TEST_CASE_FIXTURE(OneTask, "a run is armed, and its clock raised, no sooner than the lead") {
    cores.run_until(Instant{9ms - FreeCores::tick});
    CHECK_FALSE(cores.armed_on(0));
    CHECK(cores.steps[0] == 0);
    cores.run_until(Instant{9ms});
    CHECK(cores.armed_on(0) == RunKey{TaskId{0}, 1, 0});
    CHECK(cores.steps[0] == 2);
}

TEST_CASE_FIXTURE(OneTask,
                  "the dispatcher sleeps through an armed release, but not past the budget") {
    cores.run_until(Instant{9ms});
    CHECK(cores.dispatcher.next_wake() == Instant{11ms} + system.job_overhead);
}

TEST_CASE_FIXTURE(OneTask, "an armed run follows a new plan to its core") {
    cores.run_until(Instant{9500us});
    cores.dispatcher.propose(on_core(1), Urgency::at_once);
    cores.dispatcher.advance(cores.now);
    CHECK_FALSE(cores.armed_on(0));
    cores.run_until(Instant{15ms});
    CHECK(cores.begun.at({TaskId{0}, 1, 0}) == 1);
}

TEST_CASE_FIXTURE(OneTask, "an armed run never starts once releases are stopped") {
    cores.run_until(Instant{9500us});
    cores.dispatcher.stop_releases(cores.now);
    cores.run_until(Instant{30ms});
    CHECK(cores.taken_back == 1);
    CHECK(cores.begun.size() == 1);
}

TEST_CASE_FIXTURE(OneTask, "an armed run may end before the dispatcher has seen its release") {
    cores.run_until(Instant{19500us});
    while (cores.now < Instant{25ms}) {
        cores.go_on();
    }
    cores.attend();
    CHECK(cores.ended_jobs.at({TaskId{0}, 2, 0}).outcome == JobOutcome::ok);
}

}  // namespace haof::test
