#include "control/phase.hpp"

#include <doctest/doctest.h>

#include <utility>

#include "base/errors.hpp"
#include "control/phase_format.hpp"
#include "control/task_id_map.hpp"
#include "schedule/dispatcher.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Releases jobs on time, and leaves each of them to end at once.
class ReleaseLog final : public Executor {
public:
    void job_released(const Job& job) override { releases.push_back(job.release); }
    void start(RunKey id, CoreIndex /*core*/, int /*level*/) override { started.push_back(id); }
    void stop(RunKey /*id*/) override {}
    bool was_starved(RunKey /*id*/, const Run& /*run*/, Nanos /*allowed*/) override {
        return false;
    }
    void set_step(CoreIndex /*domain*/, StepIndex /*step*/) override {}
    void job_ended(const Job& /*job*/) override {}
    void table_adopted(std::uint64_t /*serial*/) override {}

    std::vector<Instant> releases;
    std::vector<RunKey> started;
};

/// A board whose daemon starts, stops and crashes. Times here are true ones.
class RestartingBoard {
public:
    explicit RestartingBoard(Nanos period) : system_(small_system(1)) {
        add_task(system_, "dose at 3", 1s, period).release_at_start = false;
    }

    void run(Nanos length, bool crash = false) {
        const Instant start = clocks().monotonic;
        PhaseTracker tracker{stored(), start};
        store(tracker.update(system_, Counters::empty(system_, start)));
        const DispatchTable table = make_dispatch_table(system_, spread_at_top_step(system_));
        FirstReleases first = tracker.first_releases(system_, table, start);
        events = first.events;
        const TaskIdMap ids{{.system = system_}};
        ReleaseLog log;
        Dispatcher dispatcher{system_, table, start, log, first.times};
        for (const Nanos end = now + length; now <= end; now += 10s) {
            dispatcher.advance(clocks().monotonic);
            for (const RunKey id : std::exchange(log.started, {})) {
                dispatcher.run_ended(clocks().monotonic, id, {});
            }
            store(tracker.update(system_, ids.by_task(dispatcher.counters())));
        }
        now -= 10s;
        if (!crash) {
            store(tracker.finish(system_, ids.by_task(dispatcher.counters())));
        }
        for (const Instant release : log.releases) {
            jobs.push_back(booted_ + release.time_since_epoch());
        }
    }

    void reboot(Nanos time_off) {
        booted_ = now += time_off;
        ++boots_;
    }

    Nanos now{};
    Nanos wall_error = 24h * 20'000;
    std::vector<Nanos> jobs;
    std::vector<Event> events;  ///< of the last start
    int writes = 0;

private:
    [[nodiscard]] ClockReading clocks() const {
        return {std::to_string(boots_), Instant{now - booted_}, now - booted_, now + wall_error};
    }

    [[nodiscard]] Phases stored() const {
        try {
            return file_.empty() ? Phases{} : parse_phases(file_, clocks());
        } catch (const InputError&) {
            return {};
        }
    }

    void store(const std::optional<Phases>& phases) {
        if (phases) {
            file_ = format_phases(*phases, clocks());
            ++writes;
        }
    }

    System system_;
    Nanos booted_{};
    int boots_ = 0;
    std::string file_;
};

using Times = std::vector<Nanos>;

}  // namespace

TEST_CASE("within a boot a phase follows the boot clock, whatever the wall clock does") {
    RestartingBoard board{24h};
    board.run(1h);
    board.wall_error -= 1000h;
    board.run(1h, true);
    board.wall_error += 5000h;
    board.run(50h);
    CHECK(board.jobs == Times{0h, 24h, 48h});
    CHECK(board.events.front().message ==
          "'dose at 3' keeps its phase, and its next job is in 22 h");
}

TEST_CASE(
    "across boots a phase follows the wall clock if that went forward, and else starts anew") {
    RestartingBoard board{24h};
    board.run(1h);
    board.reboot(2h);
    board.run(22h);
    CHECK(board.jobs == Times{0h, 24h});
    board.reboot(1h);
    board.wall_error = {};
    board.run(1h);
    CHECK(board.jobs == Times{0h, 24h, 26h});
}

TEST_CASE("a job that fell due during a stop runs late, unless it is too late or may have run") {
    RestartingBoard board{24h};
    SUBCASE("a little late") {
        board.run(23h, true);
        board.reboot(3h);
        board.run(23h);
        CHECK(board.jobs == Times{0h, 24h, 48h});
    }
    SUBCASE("more than half a period late") {
        board.run(23h);
        board.reboot(14h);
        board.run(12h);
        CHECK(board.jobs == Times{0h, 48h});
        CHECK(board.events.front().severity == Severity::warning);
    }
    SUBCASE("just after a crash") {
        board.run(24h, true);
        board.now += 2s;
        board.run(1h);
        CHECK(board.jobs == Times{0h, 24h});
    }
}

TEST_CASE("a late job is left out where it would make another miss its deadline") {
    System system = small_system(1);
    add_task(system, "late", 40s, 100s).release_at_start = false;
    add_task(system, "other", 5s, 10s);
    const DispatchTable table = make_dispatch_table(system, spread_at_top_step(system));
    const auto first_release = [&](Nanos now) {
        PhaseTracker tracker{{{{"late", {Instant{}, 100s}}}}, Instant{now}};
        return tracker.first_releases(system, table, Instant{now}).times.front();
    };
    CHECK(first_release(110s) == Instant{100s});
    CHECK(first_release(140s) == Instant{200s});
}

TEST_CASE("under any stops, crashes and reboots no job runs twice or out of its phase") {
    for (int seed = 0; seed < 200; ++seed) {
        INFO("seed ", seed);
        TestRng rng(seed);
        const Nanos period = 1min * rng.between(1, 90);
        RestartingBoard board{period};
        for (int run = 0; run < 20; ++run) {
            board.run(10s * rng.between(0, 600), rng.chance(0.5));
            const Nanos pause = 1s * rng.between(1, rng.chance(0.5) ? 10 : 7200);
            rng.chance(0.3) ? board.reboot(pause) : void(board.now += pause);
        }
        REQUIRE(board.jobs.size() > 3);
        REQUIRE(std::ranges::adjacent_find(board.jobs, std::greater_equal{}) == board.jobs.end());
        for (const Nanos job : board.jobs) {
            REQUIRE(job % period == 0s);
        }
    }
}

TEST_CASE("phases cost the disk a write for each rare job, and at most five an hour") {
    RestartingBoard daily{24h};
    daily.run(24h * 10);
    CHECK(daily.writes <= 12);
    RestartingBoard frequent{1min};
    frequent.run(24h);
    CHECK(frequent.writes <= 24 * 5);
}

TEST_CASE("the phase file keeps a task's name, whatever letters it has") {
    const ClockReading now{"boot", Instant{100h}, 100h, 24h * 20'000};
    for (const std::string name : {" two  words ", "a\nend", "a\r", "a\\n", "\\"}) {
        const Phases read = parse_phases(format_phases({{{name, {Instant{99h}, 24h}}}}, now), now);
        REQUIRE(read.tasks.size() == 1);
        CHECK(read.tasks.begin()->first == name);
    }
}

TEST_CASE("a damaged phase file is refused, or still gives a release within one period") {
    const ClockReading now{"boot", Instant{100h}, 100h, 24h * 20'000};
    const std::string text = format_phases({{{"a", {Instant{99h}, 24h}}}, Instant{101h}}, now);
    System system = small_system(1);
    add_task(system, "a", 1s, 24h).release_at_start = false;
    int refused = 0;
    for (std::size_t bit = 0; bit < 8 * text.size(); ++bit) {
        std::string damaged = text;
        damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ (1 << (bit % 8)));
        try {
            const PhaseTracker tracker{parse_phases(damaged, now), now.monotonic};
            const auto next = tracker.next_release(system.tasks[0], now.monotonic);
            REQUIRE(next.value_or(now.monotonic) <= now.monotonic + 24h);
        } catch (const InputError&) {
            ++refused;
        }
    }
    CHECK(refused > 400);
    CHECK_THROWS_AS(parse_phases(text.substr(0, text.size() - 4), now), InputError);
}

}  // namespace haof::test
