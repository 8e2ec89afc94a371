// Where a command, a check and a resident task with a relative path are found.

#include "process/haofd/site.hpp"

namespace haof::test {
namespace {

std::string task_in_app(std::string_view name, std::string_view more = "") {
    return fmt::format(
        "[[task]]\nname = '{0}'\ndirectory = 'app'\ncommand = ['./{0}']\noutput = '{0}.out'\n"
        "period = '1s'\nwcet = '100ms'\n{1}\n",
        name, more);
}

void install_script(const Site& site, const std::string& path, const std::string& script) {
    permissions(site.write(path, "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
}

}  // namespace

TEST_CASE("a relative command is found beside the configuration, or else in its directory") {
    // The task `app` has a folder of its own name beside the configuration.
    const Site site{one_core + task_in_app("both") + task_in_app("app", "check = ['./judge']") +
                    task_in_app("server", "resident = true")};
    install_script(site, "both", "echo beside");
    install_script(site, "app/both", "echo inside");
    install_script(site, "app/app", "echo \"$0\"");
    install_script(site, "app/judge", "grep -q app");
    install_script(site, "app/server",
                   "echo ready; while read -r _; do printf 'done 0 6\\nserved'; done");
    for (const std::string& warning : lines_of(run_program(site.haofd("1s", {"--check"})).err)) {
        CHECK_MESSAGE(contains(warning, "wears flash"), warning);
    }
    RunningProgram daemon{site.haofd()};
    for (const std::string output : {"both.out", "app.out", "server.out"}) {
        REQUIRE(site.gets_lines(output, 1));
    }
    stop(daemon);
    CHECK(site.lines("both.out") == Words{"beside"});
    CHECK(site.lines("app.out") == Words{site / "app/app"});
    CHECK(site.lines("server.out") == Words{"served"});
}

TEST_CASE("a missing command is named in both places, and runs once it is there") {
    const Site site{one_core + task_in_app("late")};
    site.write("app/data", "");
    const auto names_both = [&](const std::string& text) {
        return contains(text, (site / "late").string()) &&
               contains(text, (site / "app/late").string());
    };
    CHECK(names_both(run_program(site.haofd("1s", {"--check"})).err));
    RunningProgram daemon{site.haofd()};
    CHECK(eventually([&] { return names_both(daemon.err()); }));
    install_script(site, "app/late", "echo here");
    CHECK(site.gets_lines("late.out", 1));
    stop(daemon);
}

}  // namespace haof::test
