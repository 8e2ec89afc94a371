// Tests the parsing of configurations and profiles: defaults, limits, and the messages for bad
// input.

#include <doctest/doctest.h>

#include <random>

#include "base/errors.hpp"
#include "config/parse_config.hpp"
#include "config/parse_profile.hpp"
#include "files/load.hpp"
#include "support/program.hpp"

using namespace haof;
using namespace haof::test;
using namespace std::chrono_literals;
using namespace std::string_view_literals;
using doctest::Contains;

namespace {

Config parse_text(std::string_view text) {
    return parse_config(text, {"c.toml", "/etc/haof", [](const std::string& name) {
                                   return builtin_profile(name == "auto" ? "jetson-tx2" : name);
                               }});
}

/// The `keys` start on line 4.
std::string task(std::string_view keys) {
    return "[[task]]\nname = 'a'\nperiod = '1s'\n" + std::string{keys} + "\n";
}

/// The `keys` start on line 6.
std::string command(std::string_view keys) {
    return task("wcet = '1ms'\ncommand = ['true']\n" + std::string{keys});
}

void check_refusal(const std::string& text, const char* message) {
    CHECK_THROWS_WITH_AS(parse_text(text), Contains{message}, InputError);
}

}  // namespace

TEST_CASE("an argument may be empty, but not the program") {
    CHECK(parse_text(task("wcet = '1ms'\ncommand = ['tr', '']"))
              .programs.at(0)
              .command.at(1)
              .empty());
    check_refusal(task("wcet = '1ms'\ncommand = ['', 'a']"), "c.toml:5: task.command");
}

TEST_CASE("env cannot set what the daemon tells a run") {
    for (const std::string name :
         {"HAOF_TASK", "HAOF_JOB", "HAOF_RUN", "HAOF_CPU", "HAOF_RELEASE_NS"}) {
        check_refusal(command("env." + name + " = '1'"), "haofd sets this variable");
    }
}

TEST_CASE("what is left out has the documented default") {
    const Config config = parse_text(command(""));
    CHECK(config.system.cores.size() == 5);
    CHECK(config.system.max_utilization == 0.95);
    CHECK(config.system.job_overhead == 500us);
    const Task& only = config.system.tasks.at(0);
    CHECK(only.deadline == 1s);
    CHECK(only.vulnerability == 1);
    CHECK(only.coverage == 0);
    CHECK_FALSE(only.repeatable);
    CHECK(config.programs.at(0).command == std::vector<std::string>{"true"});
    CHECK(config.programs.at(0).directory == "/etc/haof");
    CHECK(parse_text(task("wcet = '1ms'\nbuiltin = 'crc'")).system.tasks.at(0).repeatable);
}

TEST_CASE("each key reaches its place, and paths start from the file") {
    const Config config = parse_text(R"(
        board = { cores = [3, 1], initial_damage = { 3 = 0.6 }, min_mhz = 960, max_celsius = 70 }
        policy = { name = "fsa", clock = "busy", initial = "ptfa", max_epoch = "200ms" }
        [[task]]
        name = "a"
        command = ["bin/run", "../as/typed"]
        period = "1s"
        deadline = "400ms"
        wcet = { a57 = "75ms", denver = "30ms" }
        times.denver = { "345.6" = "100ms" }
        repeatable = true
        mode = "vote"
        home = 3
        output = "../out"
        env = { EMPTY = "" })");
    const System& system = config.system;
    CHECK(system.cores.at(1).damage == 0.6);
    CHECK(system.min_frequency == Kilohertz{960'000});
    CHECK(system.max_temperature == Kelvin::from_celsius(70));
    CHECK(system.clock == MttfClock::busy);
    CHECK(config.policy.name == "fsa");
    CHECK(config.policy.initial == InitialAssignment::ptfa);
    CHECK(config.control.min_epoch == 200ms);
    const Task& only = system.tasks.at(0);
    CHECK(only.deadline == 400ms);
    CHECK(only.timing.at(0).wcet == 75ms);
    CHECK(only.timing.at(1).measured.at(0).time == 100ms);
    CHECK(only.forced_mode == RedundancyMode::vote);
    CHECK(only.home == 3);
    const Program& program = config.programs.at(0);
    CHECK(program.command == std::vector<std::string>{"/etc/haof/bin/run", "../as/typed"});
    CHECK(program.output == "/etc/out");
    CHECK(program.environment.at("EMPTY").empty());
}

TEST_CASE("an accented letter after a continued line is not taken for white space") {
    CHECK(parse_text(command("user = \"\"\"\\\n \u00e9ric\"\"\"")).programs.at(0).user ==
          "\u00e9ric");
}

TEST_CASE("an error is named by file, line and key, with a remedy") {
    check_refusal("[bord]", "c.toml:1: bord: unknown table 'bord'; did you mean 'board'?");
    check_refusal("[board]\nambient = 3", "c.toml:2: board.ambient: unknown key");
    check_refusal("[board]\ncores = [0]", "c.toml:2: board.cores: cpu 0 is the housekeeping CPU");
    check_refusal("[board]\nambient_celsius = nan", "nan is out of range");
    check_refusal("[board]\nmin_mhz = 3000", "give at most 2035.2");
    check_refusal("[policy]\nname = 'hoaf'", "c.toml:2: policy.name: unknown policy 'hoaf'");
    check_refusal("[task]\nname = 'a'", "start each with [[task]]");
    check_refusal("\n[board", "c.toml:2: ");
    check_refusal("[#board]", "c.toml:1: ");
    check_refusal("\n", "c.toml: the file is empty");
    check_refusal("[board]\ntemp\u00e9rature = 1", "c.toml:2: ");
    check_refusal("[board]\ncores =\u00a0[1]", "replace the no-break space");
    check_refusal(task("wcet = 5"), "c.toml:4: task.wcet: needs a duration, not a number");
    check_refusal(task("wcet = '0s'"), "give more than zero");
    check_refusal(task("wcet = { a57 = '1ms' }"), "no time for cluster 'denver'");
    check_refusal(task("wcet = '1ms'"), "c.toml:1: task: there is nothing to run");
    check_refusal(task("wcet = '1ms'\ncommand = 'ls -l'"), "no shell splits it");
    check_refusal(command("mode = 'retry'"), "c.toml:6: task.mode: retry can run a job again");
    check_refusal(command("coverage = 90"), "from 0 to 1");
    check_refusal(command("home = 0"), "choose 1, 2, 3, 4 or 5");
    check_refusal(command("") + command(""), "c.toml:8: task.name: another task is called 'a'");
    check_refusal(command(R"("\u001b[2J" = 1)"), R"(unknown key '\x1b[2J')");
}

TEST_CASE("tasks are taken up to their limit") {
    std::string text;
    for (std::size_t i = 0; i < max_tasks; ++i) {
        text += "[[task]]\nname = '" + std::to_string(i) +
                "'\nperiod = '1s'\nwcet = '1us'\nbuiltin = 'crc'\n";
    }
    CHECK(parse_text(text).system.tasks.size() == 4096);
    check_refusal(text + command(""), "c.toml:20481: task: this is over the limit of 4096 tasks");
}

TEST_CASE("cores and steps are taken up to their limits") {
    const auto profile = [](int cpus, int steps) {
        const auto list = [](int count, int first, int stride) {
            std::string items = "[";
            for (int i = 0; i < count; ++i) {
                items += std::to_string(first + i * stride) + ",";
            }
            return items + "]\n";
        };
        return parse_profile(
            "name = 'x'\nregular_mhz = 500\nthermal.package_kelvin_per_watt = 1\n"
            "[[cluster]]\nname = 'a'\nidle_watts = 0\ncore_kelvin_per_watt = 1\ncpus = " +
                list(cpus, 0, 1) + "mhz = " + list(steps, 500, 1) + "volts = " + list(steps, 1, 0) +
                "busy_watts = " + list(steps, 1, 0),
            "p");
    };
    const Cluster largest = profile(1024, 1024).clusters.at(0);
    CHECK(largest.cpus.size() == 1024);
    CHECK(largest.steps.size() == 1024);
    CHECK_THROWS_WITH_AS(profile(1025, 1), Contains{"from 0 to 1023"}, InputError);
    CHECK_THROWS_WITH_AS(profile(1, 1025),
                         Contains{"p:9: cluster.mhz: this is over the limit of 1024 steps"},
                         InputError);
}

TEST_CASE("nesting without end is refused, in each way that TOML has") {
    std::string dotted;
    for (int level = 0; level < 100'000; ++level) {
        dotted += "a.";
    }
    check_refusal(dotted + "a = 1", "c.toml:1: over 500 dots");
    check_refusal("[" + dotted.substr(0, 18) + "a]", "nested too deeply");
    check_refusal("a = " + std::string(100'000, '['), "nested");
}

TEST_CASE("a corrupt configuration or profile loads or is refused by its line") {
    const std::string config = contents_of(HAOF_SOURCE_DIR "/examples/table2.toml");
    const std::string profile = contents_of(HAOF_SOURCE_DIR "/tests/data/profiles/a8-2.toml");
    constexpr std::string_view letters = "[]{}=.,'\"\n#-0159e \xff\0"sv;
    std::mt19937 random{1};
    int refused = 0;
    for (int trial = 0; trial < 4000; ++trial) {
        std::string text = trial % 2 == 0 ? config : profile;
        const std::size_t at = random() % text.size();
        const std::size_t length = random() % 3;
        text.replace(at, length, 1, letters[random() % letters.size()]);
        try {
            trial % 2 == 0 ? void(parse_text(text)) : void(parse_profile(text, "c.toml"));
        } catch (const InputError& error) {
            CHECK(std::string_view{error.what()}.starts_with("c.toml:"));
            ++refused;
        }
    }
    CHECK(refused > 1000);
}
