// Tests that `haofctl doctor` names each problem with a fix, and changes nothing.
#include "process/haofctl/haofctl.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

/// Runs doctor and returns its failed checks, each of which must come with a fix.
std::string failures_of(const TemporaryFolder& folder, std::string_view configuration) {
    const ProgramResult finished = haofctl({"doctor", "--json", "--state-dir", folder / "state",
                                            "--config", folder.write("haof.toml", configuration)});
    CHECK(finished.status == 1);
    const json report = json::parse(finished.out);
    CHECK(report["ready"] == false);
    std::string failures;
    for (const json& check : report["checks"]) {
        CHECK(check["fix"].is_string() == (check["state"] != "ok"));
        failures += check["state"] == "failed" ? check.dump() : "";
    }
    return failures;
}

}  // namespace

TEST_CASE("doctor names everything that is wrong at once, and changes nothing") {
    const TemporaryFolder folder;
    const std::string failures = failures_of(folder, R"(
        [board]
        profile = "jetson-tx2"
        [[task]]
        name = "a"
        command = ["./absent"]
        check = ["sh"]
        user = "no-such-user"
        output = "nowhere/out"
        period = "1s"
        wcet = "2s")");
    for (const char* cause : {"absent", "no-such-user", "nowhere", R"("check":"tasks")"}) {
        CHECK_MESSAGE(contains(failures, cause), cause, " is not in ", failures);
    }
    CHECK_FALSE(contains(failures, "sh is missing"));
    CHECK_FALSE(exists(folder / "state"));
}

TEST_CASE("doctor measures a run's overhead, and warns where the tasks have no room for it") {
    const TemporaryFolder folder;
    const auto overhead_check = [&](const std::string& period) {
        const std::string file =
            folder.write("haof.toml",
                         "board = {profile = 'jetson-tx2', lift_rt_throttling = true}\n"
                         "policy = {job_overhead = '0s', max_utilization = 1}\n"
                         "[[task]]\nname = 'a'\nbuiltin = 'crc'\nwcet = '1ms'\nperiod = '" +
                             period + "'");
        const json report = json::parse(
            haofctl({"doctor", "--json", "--state-dir", folder / "state", "--config", file}).out);
        const auto found = std::ranges::find(report["checks"], json("job overhead"),
                                             [](const json& check) { return check["check"]; });
        REQUIRE(found != report["checks"].end());
        return *found;
    };
    CHECK(overhead_check("10s")["state"] == "ok");
    CHECK(contains(overhead_check("1001us")["found"].get<std::string>(), "room for only"));
}

TEST_CASE("doctor goes on past a wrong configuration") {
    const TemporaryFolder folder;
    folder.write("state/history.db", std::string(4096, 'x'));
    const std::string failures = failures_of(folder, "[bord]");
    CHECK(contains(failures, "haof.toml:1"));
    CHECK(contains(failures, "history.db"));
}

}  // namespace haof::test
