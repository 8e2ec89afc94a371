// Troubles that leave every job ok or recovered must still reach `health`, the metrics and the log.

#include "process/haofd/site.hpp"

namespace haof::test {
namespace {

std::string health_of(const Site& site) {
    return haofctl({"health", "--state-dir", site / "state"}).out;
}

bool has_metric(const Site& site, const std::string& line) {
    return contains(output_of({"metrics", "--state-dir", site / "state"}), "\nhaof_" + line + "\n");
}

/// While the site's file `disk` holds "full", the daemon's history cannot be written.
LaunchOptions on_bad_disk(const Site& site) {
    return {{"LD_PRELOAD=" BAD_DISK, "BAD_DISK=" + (site / "disk").string(),
             "ASAN_OPTIONS=verify_asan_link_order=0"}};
}

}  // namespace

TEST_CASE("a task that keeps going uncompared fails health, also on a full disk") {
    const Site site{two_cores + script_task("alone", "[ $HAOF_RUN = 0 ]",
                                            "repeatable = true\nmode = 'triplicate'")};
    site.write("disk", "full");
    RunningProgram daemon{site.haofd(), on_bad_disk(site)};
    CHECK(eventually([&] { return contains(health_of(site), "of 'alone' went uncompared"); }));
    CHECK(has_metric(site, "task_comparison_failing{task=\"alone\"} 1"));
    site.write("disk", "");
    stop(daemon);
    CHECK(site.jobs("alone")["uncompared"] >= 3);
    CHECK(site.jobs("alone")["uncompared"] == site.jobs("alone")["recovered"]);
    CHECK(site.events("uncompared").size() == 1);
}

TEST_CASE("results that cannot be published fail health, also on a full disk") {
    const Site site{one_core + script_task("lost", "echo x", "output = 'later/result'")};
    site.write("disk", "full");
    RunningProgram daemon{site.haofd(), on_bad_disk(site)};
    REQUIRE(eventually([&] { return contains(health_of(site), "of 'lost' went unpublished"); }));
    CHECK(has_metric(site, "task_output_failing{task=\"lost\"} 1"));
    site.write("disk", "");
    create_directory(site / "later");
    CHECK(eventually([&] { return has_metric(site, "task_output_failing{task=\"lost\"} 0"); }));
    stop(daemon);
    CHECK(site.jobs("lost")["unpublished"] >= 1);
    CHECK(site.jobs("lost")["unpublished"] < site.jobs("lost")["ok"]);
    CHECK(site.events("unpublished").size() == 1);
    CHECK(site.events("published").size() == 1);
}

TEST_CASE("the start after a kill reports an unclean stop, and the one after that does not") {
    const Site site{one_core + script_task("a", "echo >>ticks")};
    {
        RunningProgram killed{site.haofd()};
        REQUIRE(eventually([&] { return contains(killed.err(), "running 1 task"); }));
        REQUIRE(site.gets_lines("ticks", 2));
        killed.signal(SIGKILL);
        killed.wait();
    }
    RunningProgram daemon{site.haofd()};
    CHECK(eventually([&] { return contains(health_of(site), "did not stop cleanly"); }));
    CHECK(has_metric(site, "unclean_stop 1"));
    stop(daemon);
    site.run_for("100ms");
    CHECK(has_metric(site, "unclean_stop 0"));
    const json events = site.events("unclean_stop");
    REQUIRE(events.size() == 1);
    CHECK(events[0]["severity"] == "error");
}

TEST_CASE("a clean stop on a full disk is not taken for a crash") {
    const Site site{one_core + script_task("a", "echo >>ticks")};
    RunningProgram daemon{site.haofd(), on_bad_disk(site)};
    REQUIRE(site.gets_lines("ticks", 2));
    REQUIRE(site.events("start").size() == 1);
    site.write("disk", "full");
    stop(daemon);
    REQUIRE(site.events("stop").empty());
    site.run_for("100ms");
    CHECK(site.events("unclean_stop").empty());
}

TEST_CASE("WORST counts sleep, and is at least 100% for a task whose every run is killed") {
    const std::string timing = "period = '10s'\nwcet = ";
    const Site site{two_cores + "[policy]\nname = 'fra'\n" +
                    script_task("asleep", "sleep 0.5", "", timing + "'1s'") +
                    script_task("killed", "sleep 20", "", timing + "'20ms'")};
    site.run_for("100ms");
    const json asleep = site.jobs("asleep");
    CHECK(asleep["worst_share"].get<double>() >= 0.4 / asleep["declared_run_s"].get<double>());
    CHECK(asleep["worst_share"] < 1);
    const json killed = site.jobs("killed");
    CHECK(killed["failed"] == 1);
    CHECK(killed["worst_share"] >= 1);
    CHECK(has_metric(site, fmt::format("task_worst_run_ratio{{task=\"killed\"}} {}",
                                       killed["worst_share"].get<double>())));
}

}  // namespace haof::test
