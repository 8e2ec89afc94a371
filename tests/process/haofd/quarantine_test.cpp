#include "history/reader.hpp"
#include "history/wear_backup.hpp"
#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

const std::string three_cores = "[board]\nprofile = 'jetson-tx2'\ncores = [1, 3, 4]\n";

/// Takes `seconds` off the time that cpu 1 has left in quarantine.
void let_time_pass(const DaemonFixture& fixture, int seconds) {
    WearBackup copy{Source::emulated, HistoryReader{fixture / "state/history.db"}.wear()};
    copy.cores.at(0).observed += std::chrono::seconds{seconds};
    fixture.write("state/history.wear", format_wear_backup(copy));
}

}  // namespace

TEST_CASE(
    "a core that computes wrongly is outvoted and convicted, and stays out longer each time") {
    const DaemonFixture fixture{
        three_cores + script_task("t", "[ $HAOF_CPU = 1 ] && echo wrong || echo right",
                                  "repeatable = true\nmode = 'triplicate'\noutput = 'out'",
                                  "period = '200ms'\nwcet = '50ms'")};
    const auto run_until = [&](std::string_view words) {
        RunningProgram daemon{fixture.haofd()};
        CHECK(eventually([&] { return contains(daemon.err(), words); }));
        stop(daemon);
    };
    run_until("cpu 1 is taken out of service until a retrial in 1 h");
    let_time_pass(fixture, 3600);
    run_until("cpu 1 is back in service for a retrial");
    run_until("cpu 1 is taken out of service until a retrial in 4 h");
    CHECK(fixture.lines("out") == Words{"right"});
}

TEST_CASE("plan, explain and the daemon say which copies share a core and which process ages") {
    const DaemonFixture fixture{
        two_cores + script_task("three", "true", "repeatable = true\nmode = 'triplicate'") +
        script_task("kept", "echo ready; while read -r _; do echo done 0 0; done",
                    "resident = true\nmax_process_age = '10min'")};
    CHECK(contains(fixture.run_for("600ms").err, "do not fit on distinct cores"));
    CHECK(fixture.events("shared_core").size() == 1);
    for (const Words& command : {Words{"plan", "--config", fixture / "haof.toml"},
                                 Words{"explain", "--state-dir", fixture / "state"}}) {
        const json answer = json_of(command);
        CHECK(answer["tasks"][0]["distinct_cores"] == 2);
        CHECK(answer["tasks"][0]["max_process_age_s"].is_null());
        CHECK(answer["tasks"][1]["max_process_age_s"] == 600);
        REQUIRE(answer["notes"].size() == 2);
        CHECK(answer["notes"][0]["kind"] == "shared_core");
        for (const json& note : answer["notes"]) {
            CHECK(contains(output_of(command), note["message"].get<std::string>()));
        }
    }
}

}  // namespace haof::test
