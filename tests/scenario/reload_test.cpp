#include <doctest/doctest.h>

#include <map>

#include "config/config_diff.hpp"
#include "control/controller.hpp"
#include "control/task_id_map.hpp"
#include "simulation/modelled_board.hpp"
#include "support/scripted_task_model.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// What the daemon does at a reload, under the virtual clock. Every run takes its whole budget.
class Reloading : public ScriptedTaskModel {
public:
    explicit Reloading(const Config& first)
        : berths_(first),
          board_(first.system, Instant{}),
          controller_(first, ControllerMode::schedule, {},
                      board_.read(Counters::empty(first.system, {})), {}),
          cores_(berths_.config().system, controller_.take_update().value().table, {}, *this) {
        script = [](const Job& job, std::size_t run, SimulatedRun& simulated) {
            simulated.time = job.runs[run].slot.budget;
        };
    }

    void run_for(Nanos time) {
        cores_.run_until(cores_.now() + time);
        for (const TaskIndex berth : std::vector{berths_.leaving()}) {
            if (cores_.dispatcher().has_left(berth)) {
                berths_.vacate(berth, cores_.dispatcher().counters().tasks[berth]);
            }
        }
    }

    void reload(const Config& next) {
        const std::vector<AddedTask> added_tasks = berths_.change_to(next);
        cores_.grow(berths_.config().system, added_tasks);
        controller_.reconfigure(next, counters());
        const PlanUpdate update = controller_.take_update().value();
        cores_.dispatcher().propose(berths_.by_berth(update.table), update.urgency);
    }

    void run_out() {
        cores_.dispatcher().stop_releases(cores_.now());
        cores_.run_out();
    }

    Counters counters() { return berths_.by_task(cores_.dispatcher().counters()); }
    std::vector<TaskTotals> departed() { return berths_.departed(cores_.dispatcher().counters()); }
    [[nodiscard]] const TaskIdMap& berths() const { return berths_; }

    std::map<std::string, std::vector<Ended>> jobs;

private:
    void job_ended(const Job& job, Instant now) override {
        jobs[berths_.config().system.tasks[job.task].name].push_back({job, now});
    }

    TaskIdMap berths_;
    ModelledBoard board_;
    Controller controller_;
    VirtualCores cores_;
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

void audit(Reloading& daemon, const Config& last) {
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
    for (const TaskTotals& task : daemon.departed()) {
        ended -= task.jobs.ok;
    }
    REQUIRE(ended == 0);
    REQUIRE(daemon.berths().leaving().empty());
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
        Reloading daemon{config};
        int names = 0;
        for (int round = 0; round < 15; ++round) {
            // Some come before the last has taken effect.
            daemon.run_for(1us * rng.between(0, rng.chance(0.3) ? 2'000 : 200'000));
            if (const Config next = edited(config, rng, names); has_feasible_plan(next.system)) {
                daemon.reload(config = next);
                ++reloads;
            }
        }
        daemon.run_for(3s);
        daemon.run_out();
        audit(daemon, config);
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
