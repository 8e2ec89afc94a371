// Troubles that leave every job ok or recovered must still reach `health`, the metrics and the log.

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

std::string health_of(const DaemonFixture& fixture) {
    return haofctl({"health", "--state-dir", fixture / "state"}).out;
}

bool has_metric(const DaemonFixture& fixture, const std::string& line) {
    return contains(output_of({"metrics", "--state-dir", fixture / "state"}),
                    "\nhaof_" + line + "\n");
}

/// While the fixture's file `disk` holds "full", the daemon's history cannot be written.
LaunchOptions on_bad_disk(const DaemonFixture& fixture) {
    return {{"LD_PRELOAD=" BAD_DISK, "BAD_DISK=" + (fixture / "disk").string(),
             "ASAN_OPTIONS=verify_asan_link_order=0"}};
}

}  // namespace

TEST_CASE("a task that keeps going uncompared fails health, also on a full disk") {
    const DaemonFixture fixture{two_cores + script_task("alone", "[ $HAOF_RUN = 0 ]",
                                                        "repeatable = true\nmode = 'triplicate'")};
    fixture.write("disk", "full");
    RunningProgram daemon{fixture.haofd(), on_bad_disk(fixture)};
    CHECK(eventually([&] { return contains(health_of(fixture), "of 'alone' went uncompared"); }));
    CHECK(has_metric(fixture, "task_comparison_failing{task=\"alone\"} 1"));
    fixture.write("disk", "");
    stop(daemon);
    CHECK(fixture.jobs("alone")["uncompared"] >= 3);
    CHECK(fixture.jobs("alone")["uncompared"] == fixture.jobs("alone")["recovered"]);
    CHECK(fixture.events("uncompared").size() == 1);
}

TEST_CASE("results that cannot be published fail health, also on a full disk") {
    const DaemonFixture fixture{one_core +
                                script_task("lost", "echo x", "output = 'later/result'")};
    fixture.write("disk", "full");
    RunningProgram daemon{fixture.haofd(), on_bad_disk(fixture)};
    REQUIRE(eventually([&] { return contains(health_of(fixture), "of 'lost' went unpublished"); }));
    CHECK(has_metric(fixture, "task_output_failing{task=\"lost\"} 1"));
    fixture.write("disk", "");
    create_directory(fixture / "later");
    CHECK(eventually([&] { return has_metric(fixture, "task_output_failing{task=\"lost\"} 0"); }));
    stop(daemon);
    CHECK(fixture.jobs("lost")["unpublished"] >= 1);
    CHECK(fixture.jobs("lost")["unpublished"] < fixture.jobs("lost")["ok"]);
    CHECK(fixture.events("unpublished").size() == 1);
    CHECK(fixture.events("published").size() == 1);
}

TEST_CASE("the start after a kill reports an unclean stop, and the one after that does not") {
    const DaemonFixture fixture{one_core + script_task("a", "echo >>ticks")};
    {
        RunningProgram killed{fixture.haofd()};
        REQUIRE(eventually([&] { return contains(killed.err(), "running 1 task"); }));
        REQUIRE(fixture.gets_lines("ticks", 2));
        killed.signal(SIGKILL);
        killed.wait();
    }
    RunningProgram daemon{fixture.haofd()};
    CHECK(eventually([&] { return contains(health_of(fixture), "did not stop cleanly"); }));
    CHECK(has_metric(fixture, "unclean_stop 1"));
    stop(daemon);
    fixture.run_for("100ms");
    CHECK(has_metric(fixture, "unclean_stop 0"));
    const json events = fixture.events("unclean_stop");
    REQUIRE(events.size() == 1);
    CHECK(events[0]["severity"] == "error");
}

TEST_CASE("a clean stop on a full disk is not taken for a crash") {
    const DaemonFixture fixture{one_core + script_task("a", "echo >>ticks")};
    RunningProgram daemon{fixture.haofd(), on_bad_disk(fixture)};
    REQUIRE(fixture.gets_lines("ticks", 2));
    REQUIRE(fixture.events("start").size() == 1);
    fixture.write("disk", "full");
    stop(daemon);
    REQUIRE(fixture.events("stop").empty());
    fixture.run_for("100ms");
    CHECK(fixture.events("unclean_stop").empty());
}

TEST_CASE("WORST counts sleep, and is at least 100% for a task whose every run is killed") {
    const std::string timing = "period = '10s'\nwcet = ";
    const DaemonFixture fixture{two_cores + "[policy]\nname = 'fra'\n" +
                                script_task("asleep", "sleep 0.5", "", timing + "'1s'") +
                                script_task("killed", "sleep 20", "", timing + "'20ms'")};
    fixture.run_for("100ms");
    const json asleep = fixture.jobs("asleep");
    CHECK(asleep["worst_share"].get<double>() >= 0.4 / asleep["declared_run_s"].get<double>());
    CHECK(asleep["worst_share"] < 1);
    const json killed = fixture.jobs("killed");
    CHECK(killed["failed"] == 1);
    CHECK(killed["worst_share"] >= 1);
    CHECK(has_metric(fixture, fmt::format("task_worst_run_ratio{{task=\"killed\"}} {}",
                                          killed["worst_share"].get<double>())));
}

}  // namespace haof::test
