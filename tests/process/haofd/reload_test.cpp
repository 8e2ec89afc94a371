#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

const std::string quick = "period = '300ms'\nwcet = '80ms'";

std::string counting(std::string_view name, std::string_view word = "") {
    return script_task(name, fmt::format("echo $HAOF_JOB {} >>{}", word, name), "", quick);
}

Words reload(const DaemonFixture& fixture) {
    return {"reload", "--state-dir", fixture / "state"};
}

std::size_t children_of(pid_t daemon) {
    std::istringstream list{contents_of(fmt::format("/proc/{0}/task/{0}/children", daemon))};
    return std::distance(std::istream_iterator<int>{list}, {});
}

}  // namespace

TEST_CASE("a reload adds, changes and removes tasks under one that never notices") {
    if (!has_real_time()) {
        return;
    }
    const std::string steady = two_cores + counting("steady");
    const DaemonFixture fixture{steady + counting("changed", "old") + counting("removed")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("removed", 2));

    fixture.configure(steady + counting("added") + counting("changed", "new"));
    CHECK(output_of(reload(fixture)) ==
          "Reloaded: added 'added'; changed 'changed'; removed 'removed'\n");
    REQUIRE(fixture.gets_lines("added", 2));
    const std::size_t removed = fixture.lines("removed").size();
    REQUIRE(fixture.gets_lines("added", 4));
    CHECK(eventually([&] { return children_of(daemon.pid()) == 3; }));
    stop(daemon);

    CHECK(fixture.lines("removed").size() == removed);
    CHECK(fixture.ask({"status"})["run"] == 1);
    for (const std::string name : {"steady", "changed", "removed", "added"}) {
        CHECK(fixture.always(name, "ok"));
        const Words lines = fixture.lines(name);
        CHECK(fixture.jobs(name)["released"] == lines.size());
        for (std::size_t job = 0; job < lines.size(); ++job) {
            CHECK(std::stoul(lines[job]) == job);
        }
    }
    CHECK(fixture.lines("changed").front().ends_with("old"));
    CHECK(fixture.lines("changed").back().ends_with("new"));
}

TEST_CASE("a bad or infeasible file is refused with its status, and so is another user") {
    const DaemonFixture fixture{one_core + counting("a")};
    std::filesystem::permissions(fixture.path(), std::filesystem::perms{0755});
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("a", 1));
    fixture.configure("[board");
    check_refusal(reload(fixture), 2, "haof.toml:1");
    fixture.configure(one_core + script_task("big", "true", "", "period = '1s'\nwcet = '2s'"));
    check_refusal(reload(fixture), 3, "big");
    CHECK(
        contains(haofctl({"health", "--state-dir", fixture / "state"}).out, "configuration stays"));

    fixture.configure(one_core + counting("b"));
    if (::geteuid() == 0) {
        const ProgramResult refused = haofctl(reload(fixture), {.unprivileged = true});
        CHECK(refused.status == 1);
        CHECK(contains(refused.err, "only root"));
        CHECK(json_of({"status", "--state-dir", fixture / "state"},
                      {.unprivileged = true})["running"] == true);
    }
    CHECK(fixture.gets_lines("a", fixture.lines("a").size() + 2));
    CHECK_FALSE(exists(fixture / "b"));
    stop(daemon);
}

TEST_CASE("a reload that changes the cores starts a new run in the same process") {
    const DaemonFixture fixture{one_core + counting("a")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("a", 1));
    fixture.configure(two_cores + counting("b"));
    CHECK(contains(output_of(reload(fixture)), "[board] has changed: cores"));
    CHECK(fixture.gets_lines("b", 1));
    stop(daemon);
    CHECK(fixture.ask({"history", "runs"})["rows"].size() == 2);
}

}  // namespace haof::test
