// Tests how the real haofd and haofctl follow the particle flux and the observed fault rate.

#include "process/haofd/daemon_fixture.hpp"
#include "support/near.hpp"

namespace haof::test {
namespace {

const std::string quick_epochs = "[policy]\nsample_period = '200ms'\n";

bool is_ready(const DaemonFixture& fixture) {
    return eventually([&] {
        return haofctl({"flux", "--state-dir", fixture / "state"}).status == 0;
    });
}

}  // namespace

TEST_CASE("haofd follows its flux file and the operator, and keeps the last good value") {
    const DaemonFixture fixture{two_cores + quick_epochs +
                                "[soft_errors]\nmodel = 'learned'\nflux_file = 'flux'\n" +
                                script_task("a", "true", "repeatable = true")};
    const auto mode = [&] { return fixture.ask({"status"})["tasks"][0]["mode"]; };
    fixture.write("flux", "0m");
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(is_ready(fixture));
    CHECK(fixture.ask({"flux"})["source"] == "file");
    CHECK(mode() == "single");

    fixture.write("flux", "1e9");
    CHECK(eventually([&] { return mode() != "single"; }));
    CHECK(fixture.events("model_range").size() == 1);

    fixture.write("flux", "garbled");
    CHECK(eventually([&] { return contains(daemon.err(), "neither a flux nor an altitude"); }));
    CHECK(fixture.ask({"flux"})["flux"] == 1e9);

    CHECK(fixture.ask({"flux", "2"})["source"] == "operator");
    daemon.signal(SIGHUP);
    CHECK(fixture.ask({"flux"})["flux"] == 2);
    CHECK(fixture.ask({"flux", "auto"})["flux"] == 1e9);
    check_refusal({"flux", "400km", "--state-dir", fixture / "state"}, 2, "the altitude is not");
    stop(daemon);
    check_refusal({"flux", "--state-dir", fixture / "state"}, 1, "haofd is not running");
}

TEST_CASE("seen faults stand beside the predicted ones, and may raise the rate") {
    const DaemonFixture fixture{one_core + quick_epochs + "[soft_errors]\nbayesian = true\n" +
                                script_task("a", "[ $HAOF_JOB != 0 ]", "coverage = 1")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(is_ready(fixture));
    CHECK(eventually([&] { return fixture.ask({"flux"})["correction"] > 10; }));
    const json report = fixture.ask({"status"})["soft_errors"];
    CHECK(report["faults_seen"] >= 1);
    CHECK(report["faults_predicted"] < 0.1);
    CHECK(report["rate_per_s"].get<double>() == near(1e-6));
    if (::geteuid() == 0) {
        permissions(fixture.path(), std::filesystem::perms::others_exec,
                    std::filesystem::perm_options::add);
        const ProgramResult refused =
            haofctl({"flux", "0", "--state-dir", fixture / "state"}, {.unprivileged = true});
        CHECK(refused.status == 1);
        CHECK(contains(refused.err, "only root"));
    }
    stop(daemon);
}

TEST_CASE("plan and simulate take a flux, and a profile of it") {
    const std::string orbit = HAOF_SOURCE_DIR "/examples/orbit";
    const auto rate_at = [&](const std::string& flux) {
        return json_of({"plan", "--config", orbit + ".toml", "--policy", "ce", "--flux",
                        flux})["soft_errors"]["rate_per_s"]
            .get<double>();
    };
    CHECK(rate_at("1000") == near(1000 * rate_at("1"), 1e-3));

    const json flown = json_of(
        {"simulate", "--config", orbit + ".toml", "--duration", "95min", "--flux", orbit + ".csv"});
    CHECK(flown["plans"] >= 3);
    for (const json& task : flown["tasks"]) {
        CHECK(task["missed"] == 0);
    }
    check_refusal(
        {"simulate", "--config", orbit + ".toml", "--duration", "50y", "--flux", orbit + ".csv"}, 2,
        "too often");
}

}  // namespace haof::test
