// Tests `haofctl profile` and `haofctl inject`, which run tasks outside the daemon.
#include <csignal>

#include "files/load.hpp"
#include "math/wilson_interval.hpp"
#include "process/haofctl/haofctl.hpp"
#include "support/skip.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

const std::string board = "[board]\nprofile = 'a8-2'\n";

std::string task(const std::string& name, const std::string& more) {
    return "[[task]]\nname = '" + name + "'\nperiod = '1s'\nwcet = '1ms'\n" + more + "\n";
}

std::string script(const std::string& name, const std::string& text, const std::string& more = "") {
    return task(name, "command = ['sh', '-c', '''" + text + "''']\n" + more);
}

}  // namespace

TEST_CASE("an interval ends where the count seen is 1.96 standard deviations away") {
    const auto deviations = [](double p) { return (81 - 263 * p) / std::sqrt(263 * p * (1 - p)); };
    CHECK(deviations(wilson_interval(81, 263, z_95).low) == doctest::Approx(1.959964));
    CHECK(deviations(wilson_interval(81, 263, z_95).high) == doctest::Approx(-1.959964));
    CHECK(wilson_interval(0, 20, z_95).low == 0);
    CHECK(wilson_interval(0, 20, z_95).high == doctest::Approx(3.841459 / 23.841459));
    CHECK(wilson_interval(0, 0, z_95).high == 1);
}

TEST_CASE(
    "profile counts sleep, feeds the input, publishes nothing, and its output can be pasted") {
    const TemporaryFolder folder;
    folder.write("in", "fed\n");
    const std::string file = folder.write(
        "haof.toml", board + script("other", "exit 1") +
                         script("a,b", "cat >>runs; sleep 0.05", "input = 'in'\noutput = 'out'"));
    const Words profile{"profile", "--as-is", "--config", file, "--task", "a,b", "--runs", "2"};
    const json rows = json_of(profile)["rows"];
    REQUIRE(rows.size() == 1);
    CHECK(rows[0]["mean_s"] >= 0.05);
    CHECK(rows[0]["longest_s"] >= rows[0]["mean_s"]);
    CHECK(contents_of(folder / "runs") == "fed\nfed\n");
    CHECK(!exists(folder / "out"));

    const std::string pasted = folder.write(
        "pasted.toml",
        board + "[[task]]\nname = 'a'\nbuiltin = 'crc'\nperiod = '55ms'\n" + output_of(profile));
    check_refusal({"plan", "--config", pasted}, 3, "'a'");
}

TEST_CASE("profile times each frequency, and gives the governor back") {
    if (run_program({"sh", "-c", "unshare --mount true && taskset -c 0 true"}).status != 0) {
        report_skipped("a mount namespace is not allowed here");
        return;
    }
    const TemporaryFolder folder;
    for (const auto& [name, value] : {std::pair{"governor", "schedutil"},
                                      {"min_freq", "100000"},
                                      {"max_freq", "900000"},
                                      {"setspeed", "900000"}}) {
        folder.write(std::string{"cpu/cpu0/cpufreq/scaling_"} + name, std::string{value} + "\n");
    }
    std::filesystem::create_symlink("scaling_setspeed",
                                    folder / "cpu/cpu0/cpufreq/scaling_cur_freq");
    folder.write("board.toml", R"(name = "two steps"
        regular_mhz = 100
        thermal.package_kelvin_per_watt = 1
        [[cluster]]
        name = "big one"
        cpus = [0]
        mhz = [100.5, 900]
        volts = [1, 1]
        busy_watts = [1, 2]
        idle_watts = 0
        core_kelvin_per_watt = 1)");
    const std::string head =
        "[board]\nprofile = 'board.toml'\n[[task]]\nname = 'a'\nperiod = '9s'\n"
        "command = ['sh', '-c', 'cat cpu/cpu0/cpufreq/scaling_setspeed >>seen; grep -q ^9 seen || "
        "sleep 0.2']\n";
    folder.write("haof.toml", head + "wcet = '1ms'");

    const std::string on_that_board = R"(
        mount --bind cpu /sys/devices/system/cpu
        mount -t tmpfs none /run
        "$0" profile --config haof.toml --runs 1)";
    const ProgramResult profile = run_program(
        {"unshare", "--mount", "sh", "-ec", on_that_board, HAOFCTL}, {.directory = folder.path()});
    REQUIRE_MESSAGE(profile.status == 0, profile.err);
    CHECK(contents_of(folder / "seen") == "100500\n900000\n");
    CHECK(contents_of(folder / "cpu/cpu0/cpufreq/scaling_governor") == "schedutil\n");

    const Config pasted = load_config(folder.write("pasted.toml", head + profile.out), {});
    const Timing& timing = pasted.system.tasks.at(0).timing.at(0);
    CHECK(timing.measured.size() == 2);
    CHECK(worst_run_time(pasted.system, pasted.system.tasks[0], {0, 0}) >= Seconds{0.24});
    CHECK(worst_run_time(pasted.system, pasted.system.tasks[0], {0, 1}) == timing.wcet);
}

TEST_CASE("inject finds the faults in a checksum's input silent, and detected under a check") {
    if (!unsanitized("flipped bits would hit the sanitizer")) {
        return;
    }
    const TemporaryFolder folder;
    const std::string file =
        folder.write("haof.toml", board + task("bare", "builtin = 'crc'") +
                                      task("checked",
                                           "builtin = 'crc'\ncheck = ['grep', '-qx', "
                                           "'bytes=1310720 crc32=09b9c5aa']"));
    const json tasks =
        json_of({"inject", "--config", file, "--target", "memory", "--count", "24"})["tasks"];
    // The input is most of the process's memory, and every bit of it counts.
    CHECK(tasks[0]["silent"] >= 8);
    CHECK(tasks[0]["coverage"] < 0.3);
    CHECK(tasks[0]["injections"] == 24);
    CHECK(tasks[0]["vulnerability"] == (24 - tasks[0]["masked"].get<double>()) / 24);
    CHECK(tasks[0]["vulnerability_ci95"]["low"] < tasks[0]["vulnerability"]);
    CHECK(tasks[1]["loud"] >= 8);
    CHECK(tasks[1]["silent"] == 0);
}

TEST_CASE("inject reaches the registers of a process that a script starts") {
    const TemporaryFolder folder;
    const std::string file = folder.write(
        "haof.toml",
        board + script("a", "awk 'BEGIN { while (i++ < 100000) s += i; print s }' || exit 9",
                       harmless_user() + "repeatable = true"));
    const json found = json_of(
        {"inject", "--config", file, "--target", "registers", "--count", "120"})["tasks"][0];
    CHECK(found["registers"]["loud"] > 0);
    CHECK(found["registers"]["masked"] > found["loud"]);
    CHECK(found["memory"]["masked"] == 0);
}

TEST_CASE("inject and profile say why they cannot measure a task") {
    const TemporaryFolder folder;
    const std::string file =
        folder.write("haof.toml", board + script("clock", "echo $$; echo >>ran") +
                                      script("broken", "echo no disk >&2; exit 4") +
                                      script("unfed", "true", "input = 'absent'"));
    check_refusal({"inject", "--config", file}, 2, "no task is repeatable");
    CHECK(!exists(folder / "ran"));
    check_refusal({"inject", "--config", file, "--task", "clock"}, 1, "different results");
    for (const auto& [command, flag] : {std::pair{"inject", "--json"}, {"profile", "--as-is"}}) {
        check_refusal({command, flag, "--config", file, "--task", "broken"}, 1,
                      "status 4: no disk");
        check_refusal({command, flag, "--config", file, "--task", "unfed"}, 2, "absent");
        check_refusal({command, flag, "--config", file, "--task", "broken,clok"}, 2,
                      "did you mean 'clock'");
    }
}

TEST_CASE("an interrupted profile command leaves no process behind") {
    const TemporaryFolder folder;
    const std::string file =
        folder.write("haof.toml", board + script("a", "echo $$ >pid; sleep 9"));
    RunningProgram profile{{HAOFCTL, "profile", "--as-is", "--config", file}};
    REQUIRE(eventually([&] { return contains(contents_of(folder / "pid"), "\n"); }));
    profile.signal(SIGINT);
    CHECK(profile.wait().status == 1);
    CHECK(::kill(std::stoi(contents_of(folder / "pid")), 0) != 0);
}

}  // namespace haof::test
