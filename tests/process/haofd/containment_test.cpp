#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

constexpr std::string_view brief = "period = '400ms'\nwcet = '20ms'";

const std::string rogues =
    script_task("spins", spin, "", brief) +
    script_task("ignores-signals", "trap '' TERM INT HUP XCPU; " + spin, "", brief) +
    script_task("forks",
                "for i in 1 2 3; do setsid sh -c 'echo $$ >>strays; " + spin + "' & done; wait", "",
                brief) +
    script_task("leaves-a-child", "sleep 60 & echo $! >>strays", "", brief) +
    script_task("stops-itself", "kill -STOP $$", "", brief) +
    script_task("floods", "exec yes", "output = 'flood'", brief) +
    script_task("shouts", "exec yes >&2", "", brief) +
    fmt::format("[[task]]\nname = 'absent'\ncommand = ['./no-such-program']\n{}\n", brief);

long kilobytes_of(pid_t pid) {
    const std::string status = contents_of(fmt::format("/proc/{}/status", pid));
    return std::stol(status.substr(status.find("VmRSS:") + 6));
}

long descriptors_of(pid_t pid) {
    return std::distance(std::filesystem::directory_iterator{fmt::format("/proc/{}/fd", pid)}, {});
}

}  // namespace

TEST_CASE("misbehaving tasks cost a good one nothing, and the daemon stays the same size") {
    if (!has_real_time()) {
        return;
    }
    // Its deadline is the latest, so it runs in what the others leave.
    const DaemonFixture fixture{
        one_core + "min_mhz = 2035\n" + rogues +
        script_task("good", "echo >>ticks", "", "period = '500ms'\nwcet = '100ms'")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 5));
    const long kilobytes = kilobytes_of(daemon.pid());
    const long descriptors = descriptors_of(daemon.pid());
    REQUIRE(fixture.gets_lines("ticks", 15));
    // A sanitizer holds on to what is freed.
    CHECK((sanitized || kilobytes_of(daemon.pid()) < kilobytes + 1024));
    CHECK(descriptors_of(daemon.pid()) < descriptors + 8);
    const Words strays = fixture.lines("strays");
    REQUIRE(strays.size() > 20);
    CHECK(std::none_of(strays.begin(), strays.end() - 4, is_alive));
    stop(daemon);

    CHECK(fixture.always("good", "ok"));
    for (const char* rogue :
         {"spins", "ignores-signals", "forks", "stops-itself", "floods", "shouts", "absent"}) {
        CHECK(fixture.always(rogue, "failed"));
        CHECK(fixture.ask({"events", "--task", rogue, "--kind", "failed"})["rows"].size() < 10);
    }
    CHECK_FALSE(exists(fixture / "flood"));
    CHECK(daemon.err().size() < 30'000);
    CHECK(contains(daemon.err(), "no-such-program"));
}

TEST_CASE("no task outlives a daemon that is killed") {
    const DaemonFixture fixture{
        one_core +
        script_task("a", "setsid sleep 60 & echo $! >>pids; echo $$ >>pids; wait", "",
                    "period = '30s'\nwcet = '20s'") +
        script_task("b", "echo $$ >>pids; echo ready; exec sleep 60", "resident = true",
                    "period = '60s'\nwcet = '1s'")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("pids", 3));
    daemon.signal(SIGKILL);
    daemon.wait();
    CHECK(eventually([&] { return std::ranges::none_of(fixture.lines("pids"), is_alive); }));
}

TEST_CASE("a task that kills its worker gets another") {
    const DaemonFixture fixture{one_core +
                                script_task("a", "[ $HAOF_JOB != 0 ] || kill -KILL $PPID")};
    fixture.run_for("2s");
    CHECK(fixture.jobs("a")["failed"] >= 1);
    CHECK(fixture.jobs("a")["ok"] >= 1);
}

}  // namespace haof::test
