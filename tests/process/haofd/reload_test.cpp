#include "process/haofd/site.hpp"

namespace haof::test {
namespace {

const std::string quick = "period = '300ms'\nwcet = '80ms'";

std::string counting(std::string_view name, std::string_view word = "") {
    return script_task(name, fmt::format("echo $HAOF_JOB {} >>{}", word, name), "", quick);
}

Words reload(const Site& site) {
    return {"reload", "--state-dir", site / "state"};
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
    const Site site{steady + counting("changed", "old") + counting("removed")};
    RunningProgram daemon{site.haofd()};
    REQUIRE(site.gets_lines("removed", 2));

    site.configure(steady + counting("added") + counting("changed", "new"));
    CHECK(output_of(reload(site)) ==
          "Reloaded: added 'added'; changed 'changed'; removed 'removed'\n");
    REQUIRE(site.gets_lines("added", 2));
    const std::size_t removed = site.lines("removed").size();
    REQUIRE(site.gets_lines("added", 4));
    CHECK(eventually([&] { return children_of(daemon.pid()) == 3; }));
    stop(daemon);

    CHECK(site.lines("removed").size() == removed);
    CHECK(site.ask({"status"})["run"] == 1);
    for (const std::string name : {"steady", "changed", "removed", "added"}) {
        CHECK(site.always(name, "ok"));
        const Words lines = site.lines(name);
        CHECK(site.jobs(name)["released"] == lines.size());
        for (std::size_t job = 0; job < lines.size(); ++job) {
            CHECK(std::stoul(lines[job]) == job);
        }
    }
    CHECK(site.lines("changed").front().ends_with("old"));
    CHECK(site.lines("changed").back().ends_with("new"));
}

TEST_CASE("a bad or infeasible file is refused with its status, and so is another user") {
    const Site site{one_core + counting("a")};
    std::filesystem::permissions(site.path(), std::filesystem::perms{0755});
    RunningProgram daemon{site.haofd()};
    REQUIRE(site.gets_lines("a", 1));
    site.configure("[board");
    check_refusal(reload(site), 2, "haof.toml:1");
    site.configure(one_core + script_task("big", "true", "", "period = '1s'\nwcet = '2s'"));
    check_refusal(reload(site), 3, "big");
    CHECK(contains(haofctl({"health", "--state-dir", site / "state"}).out, "configuration stays"));

    site.configure(one_core + counting("b"));
    if (::geteuid() == 0) {
        const ProgramResult refused = haofctl(reload(site), {.unprivileged = true});
        CHECK(refused.status == 1);
        CHECK(contains(refused.err, "only root"));
        CHECK(json_of({"status", "--state-dir", site / "state"},
                      {.unprivileged = true})["running"] == true);
    }
    CHECK(site.gets_lines("a", site.lines("a").size() + 2));
    CHECK_FALSE(exists(site / "b"));
    stop(daemon);
}

TEST_CASE("a reload that changes the cores starts a new run in the same process") {
    const Site site{one_core + counting("a")};
    RunningProgram daemon{site.haofd()};
    REQUIRE(site.gets_lines("a", 1));
    site.configure(two_cores + counting("b"));
    CHECK(contains(output_of(reload(site)), "[board] has changed: cores"));
    CHECK(site.gets_lines("b", 1));
    stop(daemon);
    CHECK(site.ask({"history", "runs"})["rows"].size() == 2);
}

}  // namespace haof::test
