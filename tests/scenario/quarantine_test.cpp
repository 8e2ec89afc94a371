#include <doctest/doctest.h>

#include "scenario/control_fixture.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

constexpr Digest wrong_answer{6, 6};

/// Tasks that cannot be repeated, so that no job has a second run to compare with.
System unreplicated(int cores, int tasks, Nanos period = 100ms) {
    System system = small_system(cores);
    system.ambient = Kelvin::from_celsius(60);
    system.soft_errors.rate_per_s = 1e-14;
    for (int i = 0; i < tasks; ++i) {
        Task& task = add_task(system, "t" + std::to_string(i), period / 10, period);
        task.repeatable = false;
        task.home = i % cores;
    }
    return system;
}

System with_mode(System system, RedundancyMode mode) {
    for (Task& task : system.tasks) {
        task.repeatable = true;
        task.forced_mode = mode;
    }
    return system;
}

void crash_where(ControlFixture& fixture,
                 const std::function<bool(const Job&, CoreIndex)>& crashes) {
    fixture.script = [crashes](const Job& job, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = crashes(job, job.runs[run].slot.core) ? Fault::crashed : Fault::none;
    };
}

/// That core is always wrong in the same way.
void miscompute_on(ControlFixture& fixture, CoreIndex bad) {
    fixture.script = [bad](const Job& job, std::size_t run, SimulatedRun& simulated) {
        simulated.digest = job.runs[run].slot.core == bad ? wrong_answer : right_answer;
    };
}

/// Says for each 50 ms whether the input is bad: in bursts, in scattered frames, or for good.
std::vector<bool> random_bad_input(TestRng& rng, Nanos duration) {
    const int longest_burst = std::array{1, 14, 100, 2000}[rng.index(4)];
    const int longest_pause = std::array{2, 14, 100}[rng.index(3)];
    const bool regular = rng.chance(0.3);
    std::vector<bool> bad;
    while (std::ssize(bad) <= duration / 50ms) {
        bad.insert(bad.end(), regular ? longest_pause : rng.between(1, longest_pause), false);
        bad.insert(bad.end(), regular ? longest_burst : rng.between(1, longest_burst), true);
    }
    return bad;
}

PersistedState past_of(const ControlFixture& fixture) {
    PersistedState persisted{fixture.all<Wear>().back().cores};
    for (const Event& retrial : fixture.events("retrial")) {
        persisted.retrials.push_back(retrial.cpu.value());
    }
    return persisted;
}

PersistedState stored_with(Cpu cpu, std::string reason) {
    return {{{.cpu = cpu, .observed = 1000h, .quarantine_reason = std::move(reason)}}};
}

}  // namespace

TEST_CASE("bad input never convicts a sound core, whatever its rhythm") {
    int tested = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const int cores = rng.between(2, 4);
        System system = unreplicated(cores, 2 * cores, rng.between(1, 4) * 50ms);
        if (rng.chance(0.4)) {
            system = with_mode(system, all_modes[rng.index(all_modes.size())]);
        }
        ControlFixture fixture{system, {}, seed % 2 == 0 ? "haof" : "ofa"};
        const std::vector<bool> bad = random_bad_input(rng, 91s);
        // The hardest case is an input that only the tasks of one core share.
        crash_where(fixture, [&](const Job& job, CoreIndex) {
            return position_of(job.task) % cores == 0 &&
                   bad.at(job.release.time_since_epoch() / 50ms);
        });
        fixture.run_for(90s);
        CHECK(fixture.events("quarantine").empty());
        CHECK(fixture.counters().tasks[1].jobs.finished() == fixture.counters().tasks[1].jobs.ok);
        tested += fixture.events("cleared").empty() ? 0 : 1;
    }
    CHECK(tested > 20);
}

TEST_CASE("a core that crashes all or some of its runs is convicted, and no other is") {
    for (std::uint64_t seed = 1; seed <= 30; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const int cores = rng.between(3, 4);
        const RedundancyMode mode = all_modes[seed % all_modes.size()];
        System system = with_mode(unreplicated(cores, 2 * cores), mode);
        for (Task& task : system.tasks) {
            task.timing.front().wcet = 4ms;  // Any core can then be spared in any mode.
        }
        ControlFixture fixture{system, {}, "ofa"};
        const CoreIndex bad = rng.index(cores);
        const double share = rng.chance(0.5) ? 1 : rng.real(0.2, 1);
        crash_where(fixture,
                    [&](const Job&, CoreIndex core) { return core == bad && rng.chance(share); });
        fixture.run_for(90s);
        REQUIRE(fixture.events("quarantine").size() == 1);
        CHECK(fixture.events("quarantine").front().cpu == bad);
    }
}

TEST_CASE("under haof+ a crossover test convicts a core, and no job is lost after that") {
    ControlFixture fixture{unreplicated(3, 6)};
    crash_where(fixture, [](const Job&, CoreIndex core) { return core == 1; });
    fixture.run_for(20s);
    REQUIRE(fixture.events("quarantine").size() == 1);
    CHECK(fixture.events("quarantine").front().cpu == 1);
    CHECK(fixture.copies_on(1) == 0);
    const std::uint64_t lost = fixture.jobs_lost();
    fixture.run_for(10s);
    CHECK(fixture.jobs_lost() == lost);
}

TEST_CASE("the operator can end a crossover test") {
    ControlFixture fixture{unreplicated(2, 4), {}, "ofa"};
    crash_where(fixture, [](const Job&, CoreIndex core) { return core == 1; });
    while (fixture.now() < Instant{10s} &&
           (fixture.now() == Instant{} || fixture.copies_on(1) > 0)) {
        fixture.run_for(1ms);
    }
    REQUIRE(fixture.events("quarantine").empty());
    REQUIRE(fixture.copies_on(1) == 0);
    fixture.controller.put_back(fixture.now(), 1);
    fixture.run_for(1s);
    CHECK(fixture.events("cleared").size() == 1);
    CHECK(fixture.copies_on(1) == 2);
}

TEST_CASE("short bursts of bad input move no task") {
    ControlFixture fixture{unreplicated(2, 4), {}, "ofa"};
    crash_where(fixture, [](const Job& job, CoreIndex) {
        return position_of(job.task) % 2 == 0 && job.release.time_since_epoch() % 30s < 700ms;
    });
    fixture.run_for(59s);
    CHECK(fixture.jobs_lost() == 28);
    CHECK(fixture.events("suspect").empty());
}

TEST_CASE("neither a broken task nor faults everywhere put a core in quarantine") {
    ControlFixture one_task{unreplicated(3, 6), {}, "haof"};
    crash_where(one_task, [](const Job& job, CoreIndex) { return job.task == TaskId{0}; });
    one_task.run_for(1min);
    CHECK(one_task.events("suspect").empty());
    CHECK(one_task.events("quarantine").empty());

    for (const RedundancyMode mode : {RedundancyMode::single, RedundancyMode::duplicate}) {
        ControlFixture radiation{with_mode(unreplicated(3, 6), mode), {}, "haof"};
        TestRng rng{3};
        crash_where(radiation, [&](const Job&, CoreIndex) { return rng.chance(0.05); });
        radiation.run_for(5min);
        CHECK(radiation.events("quarantine").empty());
    }
}

TEST_CASE("bad input neither shields a faulty core nor frees it") {
    ControlFixture fixture{with_mode(unreplicated(3, 1), RedundancyMode::duplicate), {}, "ofa"};
    const auto everywhere = [](const Job&, CoreIndex) { return true; };
    crash_where(fixture, everywhere);
    fixture.run_for(30s);
    crash_where(fixture, [](const Job&, CoreIndex core) { return core == 0; });
    fixture.run_for(3s);
    CHECK(fixture.events("quarantine").size() == 1);
    crash_where(fixture, everywhere);
    fixture.run_for(30s);
    CHECK(fixture.copies_on(0) == 0);
}

TEST_CASE("a core that took the blame for a copy that fails wherever it runs is put back") {
    ControlFixture fixture{with_mode(unreplicated(3, 1), RedundancyMode::duplicate), {}, "ofa"};
    fixture.script = [](const Job&, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = run == 1 ? Fault::crashed : Fault::none;
    };
    fixture.run_for(1min);
    CHECK(fixture.events("quarantine").size() == 1);
    CHECK(fixture.events("reinstate").size() == 1);
}

TEST_CASE("two cores convict the one that they outvote") {
    ControlFixture fixture{with_mode(unreplicated(3, 1), RedundancyMode::triplicate)};
    miscompute_on(fixture, 1);
    fixture.run_for(10s);
    REQUIRE(fixture.events("quarantine").size() == 1);
    CHECK(fixture.events("quarantine").front().cpu == 1);
    CHECK(fixture.jobs_lost() == 0);
}

TEST_CASE("two runs on one core are one witness, so both cores are suspects") {
    for (const RedundancyMode mode : {RedundancyMode::duplicate, RedundancyMode::triplicate}) {
        for (CoreIndex bad = 0; bad < 2; ++bad) {
            ControlFixture fixture{with_mode(unreplicated(2, 1), mode), {}, "haof"};
            miscompute_on(fixture, bad);
            fixture.run_for(30s);
            CHECK(fixture.events("quarantine").empty());
            REQUIRE_FALSE(fixture.events("suspect").empty());
            CHECK(
                fixture.events("suspect").front().message.starts_with("cpu 0 and cpu 1 are both"));
        }
    }
}

TEST_CASE("a crash convicts a core although the sound run's result was withheld") {
    System system = with_mode(unreplicated(3, 1), RedundancyMode::duplicate);
    system.tasks[0].require_agreement = true;
    ControlFixture fixture{system, {}, "ofa"};
    crash_where(fixture, [](const Job&, CoreIndex core) { return core == 0; });
    fixture.run_for(3s);
    CHECK(fixture.events("quarantine").size() == 1);
}

TEST_CASE("a faulty core stays in service if its tasks fit nowhere else") {
    System system = unreplicated(2, 4);
    for (Task& task : system.tasks) {
        task.timing.front().wcet = 40ms;
    }
    ControlFixture fixture{system};
    crash_where(fixture, [](const Job&, CoreIndex core) { return core == 1; });
    fixture.run_for(20s);
    CHECK(fixture.events("quarantine").empty());
    CHECK(fixture.events("shed").empty());
    CHECK_FALSE(fixture.events("suspect").empty());
}

TEST_CASE("a retrial comes after an hour, then after four, however often the daemon restarts") {
    const System system = with_mode(unreplicated(3, 1, 10s), RedundancyMode::triplicate);
    PersistedState persisted;
    const auto run_for = [&](Nanos time) {
        ControlFixture fixture{system, persisted, "ofa"};
        miscompute_on(fixture, 1);
        fixture.run_for(time);
        PersistedState next = past_of(fixture);
        next.retrials.insert(next.retrials.end(), persisted.retrials.begin(),
                             persisted.retrials.end());
        persisted = next;
        return fixture.copies_on(1) > 0 && persisted.wear[1].quarantine_reason.empty();
    };
    CHECK_FALSE(run_for(2min));  // The tenth job convicts the core after about 91 s.
    CHECK_FALSE(run_for(59min));
    CHECK(run_for(1min));
    CHECK_FALSE(run_for(2min));
    CHECK_FALSE(run_for(239min));
    CHECK(run_for(1min));
    CHECK(persisted.retrials == std::vector<Cpu>{1, 1});
}

TEST_CASE("a conviction of version 0.1.0 gets a retrial, and an operator's quarantine never does") {
    const System system = unreplicated(2, 2, 10s);
    const std::string released =
        "14 runs of 2 tasks crashed or lost their vote there, and next to none on other cores";
    ControlFixture upgraded{system, stored_with(1, released), "ofa"};
    upgraded.run_for(40min);
    CHECK(upgraded.copies_on(1) == 0);
    ControlFixture restarted{system, past_of(upgraded), "ofa"};
    restarted.run_for(21min);
    CHECK(restarted.copies_on(1) > 0);

    for (const std::string& reason : {std::string{}, released, reason_for(convict("x", 1, 0s))}) {
        ControlFixture operated{system, {}, "ofa"};
        operated.controller.take_out(operated.now(), 1, reason);
        operated.run_for(10s);
        ControlFixture later{system, past_of(operated), "ofa"};
        later.run_for(61min);
        CHECK(later.copies_on(1) == 0);
        later.controller.put_back(later.now(), 1);
        later.run_for(20s);
        CHECK(later.copies_on(1) > 0);
    }
}

TEST_CASE("a stored conviction is read back whole, and other text is none") {
    const Conviction third = convict("it crashed (twice)", 3, 100s);
    const Conviction read = conviction_in(reason_for(third), 200s).value();
    CHECK(read.evidence == third.evidence);
    CHECK(read.number == 3);
    CHECK(read.retrial_at == 100s + 16h);
    CHECK(quarantine_time(60'000) == 30 * 24h);
    CHECK(conviction_in("x (conviction 1; retrial when observed_s reaches 99999999)", 0s)
              .value()
              .retrial_at == 1h);
    for (const char* other : {"", "a loose heat sink", "3 runs of 2 tasks", "x (conviction 1)",
                              "x (conviction -1; retrial when observed_s reaches 5)"}) {
        CHECK_FALSE(conviction_in(other, 0s));
    }
}

}  // namespace haof::test
