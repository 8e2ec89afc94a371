// Where a command, a check and a resident task with a relative path are found.

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

std::string task_in_app(std::string_view name, std::string_view more = "") {
    return fmt::format(
        "[[task]]\nname = '{0}'\ndirectory = 'app'\ncommand = ['./{0}']\noutput = '{0}.out'\n"
        "period = '1s'\nwcet = '100ms'\n{1}\n",
        name, more);
}

void install_script(const DaemonFixture& fixture, const std::string& path,
                    const std::string& script) {
    permissions(fixture.write(path, "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
}

}  // namespace

TEST_CASE("a relative command is found beside the configuration, or else in its directory") {
    // The task `app` has a folder of its own name beside the configuration.
    const DaemonFixture fixture{one_core + task_in_app("both") +
                                task_in_app("app", "check = ['./judge']") +
                                task_in_app("server", "resident = true")};
    install_script(fixture, "both", "echo beside");
    install_script(fixture, "app/both", "echo inside");
    install_script(fixture, "app/app", "echo \"$0\"");
    install_script(fixture, "app/judge", "grep -q app");
    install_script(fixture, "app/server",
                   "echo ready; while read -r _; do printf 'done 0 6\\nserved'; done");
    for (const std::string& warning : lines_of(run_program(fixture.haofd("1s", {"--check"})).err)) {
        CHECK_MESSAGE(contains(warning, "wears flash"), warning);
    }
    RunningProgram daemon{fixture.haofd()};
    for (const std::string output : {"both.out", "app.out", "server.out"}) {
        REQUIRE(fixture.gets_lines(output, 1));
    }
    stop(daemon);
    CHECK(fixture.lines("both.out") == Words{"beside"});
    CHECK(fixture.lines("app.out") == Words{fixture / "app/app"});
    CHECK(fixture.lines("server.out") == Words{"served"});
}

TEST_CASE("a missing command is named in both places, and runs once it is there") {
    const DaemonFixture fixture{one_core + task_in_app("late")};
    fixture.write("app/data", "");
    const auto names_both = [&](const std::string& text) {
        return contains(text, (fixture / "late").string()) &&
               contains(text, (fixture / "app/late").string());
    };
    CHECK(names_both(run_program(fixture.haofd("1s", {"--check"})).err));
    RunningProgram daemon{fixture.haofd()};
    CHECK(eventually([&] { return names_both(daemon.err()); }));
    install_script(fixture, "app/late", "echo here");
    CHECK(fixture.gets_lines("late.out", 1));
    stop(daemon);
}

}  // namespace haof::test
