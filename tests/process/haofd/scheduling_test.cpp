#include <set>

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {

TEST_CASE("the paper's ten tasks run, and every job is accounted for") {
    const DaemonFixture fixture{contents_of(HAOF_SOURCE_DIR "/examples/table2.toml")};
    fixture.run_for("2s");
    const json tasks = fixture.ask({"tasks"})["tasks"];
    REQUIRE(tasks.size() == 10);
    for (const json& task : tasks) {
        INFO(task.dump());
        CHECK(task["released"] == 4);
        // A sanitizer slows some workloads past their budgets.
        CHECK((sanitized || task["ok"] > 0));
        CHECK(task["ok"].get<int>() + task["recovered"].get<int>() + task["failed"].get<int>() +
                  task["missed"].get<int>() ==
              4);
    }
    const json status = fixture.ask({"status"});
    CHECK(status["running"] == false);
    CHECK(status["source"] == "emulated");
    CHECK(status["mttf_s"] > 0);
    CHECK(fixture.ask({"history"})["rows"].size() >= 2);
}

TEST_CASE("a short-deadline task preempts a long one on the same core") {
    if (!has_real_time()) {
        return;
    }
    // The long task never sleeps, and ends only once the short one has run twice in its midst.
    const std::string note_cpu = "grep Cpus_allowed_list /proc/self/status >>cpus;";
    const DaemonFixture fixture{one_core +
                                script_task("long", note_cpu + R"(echo begin >>log; : >ticks; seen=0
                    while [ $seen -lt 2 ]; do
                        seen=0; while read -r _; do seen=$((seen + 1)); done <ticks
                    done; echo end >>log)",
                                            "", "period = '4s'\nwcet = '1500ms'") +
                                script_task("short", note_cpu + "echo short >>log; echo >>ticks",
                                            "", "period = '250ms'\nwcet = '80ms'")};
    fixture.run_for("1500ms");
    Words log = fixture.lines("log");
    log.resize(5);
    CHECK(log == Words{"short", "begin", "short", "short", "end"});
    const Words cpus = fixture.lines("cpus");
    CHECK(std::set(cpus.begin(), cpus.end()).size() == 1);
    CHECK(cpus.front().find_first_of(",-") == std::string::npos);
    CHECK(fixture.always("long", "ok"));
    CHECK(fixture.always("short", "ok"));
}

TEST_CASE("work leaves the weaker core, and the event gives the reason and the MTTFs") {
    std::string configuration = two_cores +
                                "initial_damage = { 1 = 2.0 }\n[policy]\nname = 'haof'\n"
                                "[soft_errors]\nrate = 1e-15\n";
    for (const std::string_view name : {"a", "b", "c"}) {
        configuration += script_task(name, "echo $HAOF_CPU >>cpus", "home = 1");
    }
    const DaemonFixture fixture{configuration};
    fixture.run_for("1s");
    const json moves = fixture.events("reassign");
    REQUIRE_FALSE(moves.empty());
    CHECK(moves[0]["cpu"] == 1);
    CHECK(moves[0]["mttf_after_s"] > moves[0]["mttf_before_s"]);
    CHECK(std::ranges::count(fixture.lines("cpus"), "3") > 0);
}

TEST_CASE("where soft errors dominate a task is replicated, and both copies run") {
    const DaemonFixture fixture{two_cores +
                                "[policy]\nname = 'haof'\n[soft_errors]\nrate = 1e-3\n" +
                                script_task("a", "echo $HAOF_TASK $HAOF_JOB $HAOF_RUN >>log",
                                            "repeatable = true\ncoverage = 1")};
    fixture.run_for("1s");
    const json copies = fixture.events("replicate");
    REQUIRE_FALSE(copies.empty());
    CHECK(copies[0]["mttf_transient_after_s"] > copies[0]["mttf_transient_before_s"]);
    const Words log = fixture.lines("log");
    CHECK(std::multiset(log.begin(), log.end()) ==
          std::multiset<std::string>{"a 0 0", "a 0 1", "a 1 0", "a 1 1"});
}

TEST_CASE("wear carries over a restart") {
    const DaemonFixture fixture{one_core + script_task("a", "true")};
    fixture.run_for("1s");
    const json first = fixture.ask({"wear"})["cores"][0];
    fixture.run_for("500ms");
    const json second = fixture.ask({"wear"})["cores"][0];
    CHECK(first["damage"]["total"] > 0);
    CHECK(second["damage"]["total"] > first["damage"]["total"]);
    CHECK(second["observed_s"] > first["observed_s"].get<double>() + 0.4);
}

TEST_CASE("a core that the operator takes out stays out over a restart, until it is put back") {
    const DaemonFixture fixture{two_cores + script_task("a", "echo $HAOF_CPU >>cpus")};
    RunningProgram first{fixture.haofd()};
    REQUIRE(fixture.gets_lines("cpus", 1));
    const std::string used = fixture.lines("cpus").back();
    CHECK(fixture.ask({"core", "out", used, "a hunch"})["quarantined"] == true);
    CHECK(eventually([&] { return fixture.lines("cpus").back() != used; }));
    stop(first);

    fixture.write("cpus", "");
    RunningProgram second{fixture.haofd()};
    REQUIRE(fixture.gets_lines("cpus", 1));
    CHECK(fixture.lines("cpus").front() != used);
    CHECK(contains(fixture.ask({"wear"}).dump(), "a hunch"));
    CHECK(fixture.ask({"core", "in", used})["quarantined"] == false);
    CHECK_FALSE(contains(fixture.ask({"wear"}).dump(), "a hunch"));
    stop(second);
}

TEST_CASE("a core on which runs keep crashing is quarantined") {
    const DaemonFixture fixture{two_cores +
                                script_task("a", "[ $HAOF_CPU != 1 ] || kill -BUS $$", "home = 1",
                                            "period = '200ms'\nwcet = '60ms'") +
                                script_task("b", "[ $HAOF_CPU != 1 ] || kill -SEGV $$", "home = 1",
                                            "period = '200ms'\nwcet = '60ms'") +
                                "[policy]\nname = 'ofa'\n"};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(eventually([&] { return contains(daemon.err(), "taken out of service"); }));
    CHECK(eventually([&] { return fixture.jobs("a")["ok"] > 0 && fixture.jobs("b")["ok"] > 0; }));
    stop(daemon);
    CHECK(fixture.events("quarantine")[0]["cpu"] == 1);
}

}  // namespace haof::test
