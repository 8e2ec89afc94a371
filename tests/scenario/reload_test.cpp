#include <doctest/doctest.h>

#include <map>

#include "config/config_diff.hpp"
#include "scenario/control_fixture.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Keeps each task's jobs by its name. Every run takes its whole budget.
class ReloadFixture : public ControlFixture {
public:
    explicit ReloadFixture(const Config& first) : ControlFixture(first) {
        script = [](const Job& job, std::size_t run, SimulatedRun& simulated) {
            simulated.time = job.runs[run].slot.budget;
        };
    }

    /// Unlike run_for(), this stops at any instant and takes no sample.
    void advance(Nanos time) {
        runtime.cores().run_until(now() + time);
        loop.poll();
    }

    void run_out() {
        runtime.cores().dispatcher().stop_releases(now());
        runtime.cores().run_out();
    }

    std::vector<TaskTotals> removed_tasks() {
        return loop.task_ids().removed_tasks(runtime.cores().dispatcher().counters());
    }

    std::map<std::string, std::vector<Ended>> jobs;

private:
    void job_ended(const Job& job, Instant now) override {
        jobs[loop.task_ids().name(job.task)].push_back({job, now});
    }
};

void draw_timing(Task& task, TestRng& rng) {
    task.period = 1ms * rng.between(5, 80);
    task.deadline = rng.chance(0.7) ? task.period : task.period * rng.between(6, 25) / 10;
    task.timing.at(0).wcet = task.period * rng.between(3, 35) / 100;
}

void add_drawn(Config& config, std::string name, TestRng& rng) {
    draw_timing(add_task(config.system, std::move(name), 1ms, 10ms), rng);
    config.programs.emplace_back();
}

/// The first task is never touched.
Config edited(Config config, TestRng& rng, int& names) {
    std::vector<Task>& tasks = config.system.tasks;
    for (int edit = rng.between(1, 3); edit > 0; --edit) {
        const auto chosen = static_cast<std::ptrdiff_t>(rng.index(tasks.size()));
        if (chosen == 0 || rng.chance(0.3)) {
            add_drawn(config, "t" + std::to_string(++names), rng);
        } else if (rng.chance(0.4)) {
            tasks.erase(tasks.begin() + chosen);
            config.programs.erase(config.programs.begin() + chosen);
        } else if (rng.chance(0.7)) {
            draw_timing(tasks[chosen], rng);
        } else {
            config.programs[chosen].command.emplace_back("again");
        }
    }
    return config;
}

void check_jobs(ReloadFixture& daemon, const Config& last) {
    std::uint64_t ended = 0;
    for (auto& [name, jobs] : daemon.jobs) {
        std::ranges::sort(jobs, {}, [](const auto& each) { return each.job.release; });
        for (std::size_t number = 0; number < jobs.size(); ++number) {
            REQUIRE(jobs[number].job.number == number);
            REQUIRE(jobs[number].job.outcome == JobOutcome::ok);
        }
        ended += jobs.size();
    }
    for (const auto& [job, at] : daemon.jobs["steady"]) {
        REQUIRE(job.release == Instant{} + job.number * last.system.tasks.front().period);
    }
    for (const TaskCounters& task : daemon.counters().tasks) {
        REQUIRE(task.jobs.released > 0);
        ended -= task.jobs.ok;
    }
    for (const TaskTotals& task : daemon.removed_tasks()) {
        ended -= task.jobs.ok;
    }
    REQUIRE(ended == 0);
    REQUIRE(daemon.loop.task_ids().leaving().empty());
}

}  // namespace

TEST_CASE("reloads at any moment add, change and remove tasks, and no job is late or lost") {
    int reloads = 0;
    for (int seed = 0; seed < 300; ++seed) {
        INFO("seed ", seed);
        TestRng rng(seed);
        Config config{.system = small_system(rng.between(1, 3), rng.chance(0.5)),
                      .policy = {.name = seed % 3 == 0 ? "haof" : "haof+", .effort = 0.002}};
        add_drawn(config, "steady", rng);
        ReloadFixture daemon{config};
        int names = 0;
        for (int round = 0; round < 15; ++round) {
            // Some come before the last has taken effect.
            daemon.advance(1us * rng.between(0, rng.chance(0.3) ? 2'000 : 200'000));
            if (const Config next = edited(config, rng, names); has_feasible_plan(next.system)) {
                daemon.loop.reconfigure(config = next);
                ++reloads;
            }
        }
        daemon.advance(3s);
        daemon.run_out();
        check_jobs(daemon, config);
    }
    CHECK(reloads > 3000);
}

TEST_CASE("a reload says what it changed, and which keys it cannot change under running tasks") {
    TestRng rng{1};
    Config before{.system = small_system(2)};
    for (const char* name : {"kept", "changed", "removed"}) {
        add_drawn(before, name, rng);
    }
    Config after = before;
    after.programs[1].command = {"other"};
    after.system.tasks[2].name = "added";
    after.system.max_temperature = Kelvin::from_celsius(60);
    CHECK(describe_task_changes(before, after) ==
          "added 'added'; changed 'changed'; removed 'removed'");
    CHECK(board_changes(before, after).empty());
    after.system.cores.pop_back();
    CHECK(board_changes(before, after) == std::vector<std::string>{"cores"});
}

}  // namespace haof::test
