// Each job runs once, whatever restarts and reloads come between.

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

const std::string daily_dose =
    script_task("dose", "echo >>doses", "", "period = '24h'\nwcet = '200ms'");
const std::string ticker =
    script_task("tick", "echo >>ticks", "", "period = '100ms'\nwcet = '40ms'");

std::string board_at(int celsius) {
    return one_core + fmt::format("ambient_celsius = {}\n", celsius);
}

void reload_with(const DaemonFixture& fixture, const std::string& configuration) {
    fixture.configure(configuration);
    output_of({"reload", "--state-dir", fixture / "state"});
}

void let_ticks_pass(const DaemonFixture& fixture) {
    REQUIRE(fixture.gets_lines("ticks", fixture.lines("ticks").size() + 4));
}

}  // namespace

TEST_CASE("a daily job is not repeated by a crash, a restart or any reload") {
    const DaemonFixture fixture{board_at(25) + ticker + daily_dose};
    RunningProgram crashing{fixture.haofd()};
    REQUIRE(fixture.gets_lines("doses", 1));
    crashing.signal(SIGKILL);
    crashing.wait();
    CHECK(contains(fixture.run_for("300ms").err, "'dose' keeps its phase"));

    RunningProgram daemon{fixture.haofd()};
    let_ticks_pass(fixture);
    const std::string warmer = board_at(26) + ticker;
    for (const std::string& dose :
         {daily_dose, std::string{}, daily_dose, daily_dose + "env.A = 'b'"}) {
        reload_with(fixture, warmer + dose);
        let_ticks_pass(fixture);
    }
    stop(daemon);
    CHECK(fixture.lines("doses").size() == 1);

    fixture.configure(board_at(26) + daily_dose + "release_at_start = true");
    fixture.run_for("300ms");
    CHECK(fixture.lines("doses").size() == 2);
}

TEST_CASE("a task's releases keep their phase across a restart") {
    const DaemonFixture fixture{one_core + script_task("a", "echo $HAOF_RELEASE_NS >>releases",
                                                       "release_at_start = false")};
    fixture.run_for("700ms");
    fixture.run_for("1100ms");
    const Words releases = fixture.lines("releases");
    REQUIRE(releases.size() >= 4);
    for (std::size_t i = 1; i < releases.size(); ++i) {
        const double periods = (std::stod(releases[i]) - std::stod(releases[i - 1])) / 500e6;
        CHECK(periods > 0.9);
        CHECK(std::abs(periods - std::round(periods)) < 0.05);
    }
}

TEST_CASE("a damaged phase file is reported, and its tasks run at once") {
    const DaemonFixture fixture{one_core + daily_dose};
    fixture.write("state/phases", "haof phases 1\nwritten");
    CHECK(contains(fixture.run_for("300ms").err, "it is damaged"));
    fixture.run_for("300ms");
    CHECK(fixture.lines("doses").size() == 1);
}

TEST_CASE("a reload of the board waits for a long job, while a short task goes on") {
    const std::string tasks =
        ticker + script_task("upload", "echo begin >>steps; sleep 11.5; echo end >>steps", "",
                             "period = '1h'\nwcet = '30s'");
    const DaemonFixture fixture{board_at(25) + tasks};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("steps", 1));
    reload_with(fixture, board_at(26) + tasks);
    REQUIRE(fixture.gets_lines("steps", 2));
    CHECK(fixture.lines("ticks").size() > 80);
    CHECK(eventually([&] { return contains(daemon.err(), "'upload' keeps its phase"); }));
    stop(daemon);
    CHECK(fixture.lines("steps") == Words{"begin", "end"});
}

TEST_CASE("health shows a plan that waits for a long job, and the job is not cut short") {
    const DaemonFixture fixture{one_core +
                                script_task("a",
                                            "echo begin >>steps; while [ ! -e go ]; do sleep 0.1; "
                                            "done; echo end >>steps",
                                            "", "period = '1h'\nwcet = '25s'")};
    const auto health = [&] { return haofctl({"health", "--state-dir", fixture / "state"}); };
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("steps", 1));
    reload_with(fixture, one_core + script_task("a", "echo new >>steps"));
    CHECK(eventually([&] { return contains(health().out, "a new plan is waiting"); }));
    CHECK(
        contains(output_of({"metrics", "--state-dir", fixture / "state"}), "haof_plan_waiting 1"));
    fixture.write("go", "");
    REQUIRE(fixture.gets_lines("steps", 3));
    CHECK(eventually([&] { return !contains(health().out, "a new plan is waiting"); }));
    stop(daemon);
    Words steps = fixture.lines("steps");
    steps.resize(3);
    CHECK(steps == Words{"begin", "end", "new"});
}

}  // namespace haof::test
