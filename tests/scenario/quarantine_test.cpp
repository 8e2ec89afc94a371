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

void crash_where(Rig& rig, const std::function<bool(const Job&, CoreIndex)>& crashes) {
    rig.script = [crashes](const Job& job, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = crashes(job, job.runs[run].slot.core) ? Fault::crashed : Fault::none;
    };
}

/// That core is always wrong in the same way.
void miscompute_on(Rig& rig, CoreIndex bad) {
    rig.script = [bad](const Job& job, std::size_t run, SimulatedRun& simulated) {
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

PersistedState past_of(const Rig& rig) {
    PersistedState persisted{rig.all<Wear>().back().cores};
    for (const Event& retrial : rig.events("retrial")) {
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
        Rig rig{system, {}, seed % 2 == 0 ? "haof" : "ofa"};
        const std::vector<bool> bad = random_bad_input(rng, 91s);
        // The hardest case is an input that only the tasks of one core share.
        crash_where(rig, [&](const Job& job, CoreIndex) {
            return job.task % cores == 0 && bad.at(job.release.time_since_epoch() / 50ms);
        });
        rig.run_for(90s);
        CHECK(rig.events("quarantine").empty());
        CHECK(rig.counters().tasks[1].jobs.finished() == rig.counters().tasks[1].jobs.ok);
        tested += rig.events("cleared").empty() ? 0 : 1;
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
        Rig rig{system, {}, "ofa"};
        const CoreIndex bad = rng.index(cores);
        const double share = rng.chance(0.5) ? 1 : rng.real(0.2, 1);
        crash_where(rig,
                    [&](const Job&, CoreIndex core) { return core == bad && rng.chance(share); });
        rig.run_for(90s);
        REQUIRE(rig.events("quarantine").size() == 1);
        CHECK(rig.events("quarantine").front().cpu == bad);
    }
}

TEST_CASE("under haof+ a crossover test convicts a core, and no job is lost after that") {
    Rig rig{unreplicated(3, 6)};
    crash_where(rig, [](const Job&, CoreIndex core) { return core == 1; });
    rig.run_for(20s);
    REQUIRE(rig.events("quarantine").size() == 1);
    CHECK(rig.events("quarantine").front().cpu == 1);
    CHECK(rig.copies_on(1) == 0);
    const std::uint64_t lost = rig.jobs_lost();
    rig.run_for(10s);
    CHECK(rig.jobs_lost() == lost);
}

TEST_CASE("the operator can end a crossover test") {
    Rig rig{unreplicated(2, 4), {}, "ofa"};
    crash_where(rig, [](const Job&, CoreIndex core) { return core == 1; });
    while (rig.now() < Instant{10s} && (rig.now() == Instant{} || rig.copies_on(1) > 0)) {
        rig.run_for(1ms);
    }
    REQUIRE(rig.events("quarantine").empty());
    REQUIRE(rig.copies_on(1) == 0);
    rig.controller.put_back(rig.now(), 1);
    rig.run_for(1s);
    CHECK(rig.events("cleared").size() == 1);
    CHECK(rig.copies_on(1) == 2);
}

TEST_CASE("short bursts of bad input move no task") {
    Rig rig{unreplicated(2, 4), {}, "ofa"};
    crash_where(rig, [](const Job& job, CoreIndex) {
        return job.task % 2 == 0 && job.release.time_since_epoch() % 30s < 700ms;
    });
    rig.run_for(59s);
    CHECK(rig.jobs_lost() == 28);
    CHECK(rig.events("suspect").empty());
}

TEST_CASE("neither a broken task nor faults everywhere put a core in quarantine") {
    Rig one_task{unreplicated(3, 6), {}, "haof"};
    crash_where(one_task, [](const Job& job, CoreIndex) { return job.task == 0; });
    one_task.run_for(1min);
    CHECK(one_task.events("suspect").empty());
    CHECK(one_task.events("quarantine").empty());

    for (const RedundancyMode mode : {RedundancyMode::single, RedundancyMode::duplicate}) {
        Rig radiation{with_mode(unreplicated(3, 6), mode), {}, "haof"};
        TestRng rng{3};
        crash_where(radiation, [&](const Job&, CoreIndex) { return rng.chance(0.05); });
        radiation.run_for(5min);
        CHECK(radiation.events("quarantine").empty());
    }
}

TEST_CASE("bad input neither shields a faulty core nor frees it") {
    Rig rig{with_mode(unreplicated(3, 1), RedundancyMode::duplicate), {}, "ofa"};
    const auto everywhere = [](const Job&, CoreIndex) { return true; };
    crash_where(rig, everywhere);
    rig.run_for(30s);
    crash_where(rig, [](const Job&, CoreIndex core) { return core == 0; });
    rig.run_for(3s);
    CHECK(rig.events("quarantine").size() == 1);
    crash_where(rig, everywhere);
    rig.run_for(30s);
    CHECK(rig.copies_on(0) == 0);
}

TEST_CASE("a core that took the blame for a copy that fails wherever it runs is put back") {
    Rig rig{with_mode(unreplicated(3, 1), RedundancyMode::duplicate), {}, "ofa"};
    rig.script = [](const Job&, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = run == 1 ? Fault::crashed : Fault::none;
    };
    rig.run_for(1min);
    CHECK(rig.events("quarantine").size() == 1);
    CHECK(rig.events("reinstate").size() == 1);
}

TEST_CASE("two cores convict the one that they outvote") {
    Rig rig{with_mode(unreplicated(3, 1), RedundancyMode::triplicate)};
    miscompute_on(rig, 1);
    rig.run_for(10s);
    REQUIRE(rig.events("quarantine").size() == 1);
    CHECK(rig.events("quarantine").front().cpu == 1);
    CHECK(rig.jobs_lost() == 0);
}

TEST_CASE("two runs on one core are one witness, so both cores are suspects") {
    for (const RedundancyMode mode : {RedundancyMode::duplicate, RedundancyMode::triplicate}) {
        for (CoreIndex bad = 0; bad < 2; ++bad) {
            Rig rig{with_mode(unreplicated(2, 1), mode), {}, "haof"};
            miscompute_on(rig, bad);
            rig.run_for(30s);
            CHECK(rig.events("quarantine").empty());
            REQUIRE_FALSE(rig.events("suspect").empty());
            CHECK(rig.events("suspect").front().message.starts_with("cpu 0 and cpu 1 are both"));
        }
    }
}

TEST_CASE("a crash convicts a core although the sound run's result was withheld") {
    System system = with_mode(unreplicated(3, 1), RedundancyMode::duplicate);
    system.tasks[0].require_agreement = true;
    Rig rig{system, {}, "ofa"};
    crash_where(rig, [](const Job&, CoreIndex core) { return core == 0; });
    rig.run_for(3s);
    CHECK(rig.events("quarantine").size() == 1);
}

TEST_CASE("a faulty core stays in service if its tasks fit nowhere else") {
    System system = unreplicated(2, 4);
    for (Task& task : system.tasks) {
        task.timing.front().wcet = 40ms;
    }
    Rig rig{system};
    crash_where(rig, [](const Job&, CoreIndex core) { return core == 1; });
    rig.run_for(20s);
    CHECK(rig.events("quarantine").empty());
    CHECK(rig.events("shed").empty());
    CHECK_FALSE(rig.events("suspect").empty());
}

TEST_CASE("a retrial comes after an hour, then after four, however often the daemon restarts") {
    const System system = with_mode(unreplicated(3, 1, 10s), RedundancyMode::triplicate);
    PersistedState persisted;
    const auto run_for = [&](Nanos time) {
        Rig rig{system, persisted, "ofa"};
        miscompute_on(rig, 1);
        rig.run_for(time);
        PersistedState next = past_of(rig);
        next.retrials.insert(next.retrials.end(), persisted.retrials.begin(),
                             persisted.retrials.end());
        persisted = next;
        return rig.copies_on(1) > 0 && persisted.wear[1].quarantine_reason.empty();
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
    Rig upgraded{system, stored_with(1, released), "ofa"};
    upgraded.run_for(40min);
    CHECK(upgraded.copies_on(1) == 0);
    Rig restarted{system, past_of(upgraded), "ofa"};
    restarted.run_for(21min);
    CHECK(restarted.copies_on(1) > 0);

    for (const std::string& reason : {std::string{}, released, reason_for(convict("x", 1, 0s))}) {
        Rig operated{system, {}, "ofa"};
        operated.controller.take_out(operated.now(), 1, reason);
        operated.run_for(10s);
        Rig later{system, past_of(operated), "ofa"};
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
