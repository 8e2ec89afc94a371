// Tests `haofctl plan` and `haofctl compare`, and haofctl's errors for bad usage.
#include "haofctl.hpp"
#include "support/near.hpp"

using namespace haof::test;
using nlohmann::json;
namespace fs = std::filesystem;

namespace {

constexpr const char* table1 = HAOF_SOURCE_DIR "/examples/table1.toml";
constexpr const char* table2 = HAOF_SOURCE_DIR "/examples/table2.toml";

void check_same_figures(const json& actual, const json& expected) {
    const json flat = actual.flatten();
    const json wanted = expected.flatten();
    for (const auto& item : wanted.items()) {
        CAPTURE(item.key());
        if (item.value().is_number_float()) {
            CHECK(flat.at(item.key()).get<double>() == near(item.value().get<double>(), 1e-6));
        } else {
            CHECK(flat.at(item.key()) == item.value());
        }
    }
}

std::string one_task(std::string_view keys) {
    return "[board]\nprofile = 'a8-2'\n[[task]]\nname = 'camera'\nbuiltin = 'crc'\n" +
           std::string{keys};
}

}  // namespace

TEST_CASE("plan --evaluate reproduces every figure of the best known plans") {
    int cases = 0;
    for (const auto& entry : fs::directory_iterator{HAOF_SOURCE_DIR "/tests/data/planning"}) {
        if (entry.path().extension() == ".toml") {
            const fs::path best = fs::path{entry.path()}.replace_extension(".best.json");
            CAPTURE(best);
            check_same_figures(json_of({"plan", "--config", entry.path(), "--evaluate", best}),
                               json::parse(contents_of(best)));
            ++cases;
        }
    }
    CHECK(cases == 22);
}

TEST_CASE("plan gives Table 1's MTTF_T with either clock") {
    std::string busy = contents_of(table1);
    busy.insert(busy.find("max_utilization"), "clock = 'busy'\n");
    const TemporaryFolder folder;
    for (const fs::path& config : {fs::path{table1}, folder.write("busy.toml", busy)}) {
        CHECK(json_of({"plan", "--config", config})["cores"][0]["mttf_transient_s"].get<double>() ==
              near(1.6713092e7, 1e-6));
    }
}

TEST_CASE("what plan prints can be evaluated again, and comes with its reasons") {
    const json planned = json_of({"plan", "--config", table2, "--policy", "haof"});
    const TemporaryFolder folder;
    const json again = json_of(
        {"plan", "--config", table2, "--evaluate", folder.write("plan.json", planned.dump())});
    CHECK(planned["policy"] == "haof");
    CHECK(again["cores"] == planned["cores"]);
    CHECK(again["tasks"] == planned["tasks"]);

    const std::string table = output_of({"plan", "--config", table2, "--policy", "haof"});
    REQUIRE_FALSE(planned["decisions"].empty());
    for (const json& decision : planned["decisions"]) {
        CHECK(contains(table, decision["reason"].get<std::string>()));
    }
}

TEST_CASE("plan uses haof+ by default, and shows a bound that it does not pass") {
    const json planned = json_of({"plan", "--config", table2});
    CHECK(planned["policy"] == "haof+");
    CHECK(planned["mttf_s"] <= planned["mttf_bound_s"]);
    CHECK(planned["mttf_s"] > 0.8 * planned["mttf_bound_s"].get<double>());
    CHECK(contains(output_of({"plan", "--config", table2}), "no plan can pass"));
}

TEST_CASE("plan --losses keeps every task off the lost core, or sheds it") {
    const json losses = json_of({"plan", "--config", table2, "--losses"})["losses"];
    REQUIRE(losses.size() == 2);
    for (const json& loss : losses) {
        int shed = 0;
        for (const json& task : loss["tasks"]) {
            shed += task["copies"].empty() ? 1 : 0;
            for (const json& copy : task["copies"]) {
                CHECK(copy["cpu"] != loss["cpu"]);
            }
        }
        CHECK(loss["shed_tasks"] == shed);
        // The Denver core alone has room for all ten tasks, and the A57 has not.
        CHECK((shed > 0) == (loss["cpu"] == 1));
    }
}

TEST_CASE("compare gives for each policy what plan gives, with haof+ ahead") {
    const json rows = json_of({"compare", "--config", table2})["policies"];
    REQUIRE(rows.size() >= 6);
    CHECK(rows[0]["policy"] == "haof+");
    for (const json& row : rows) {
        CHECK(row["mttf_s"] ==
              json_of({"plan", "--config", table2, "--policy", row["policy"]})["mttf_s"]);
        CHECK(row["mttf_s"] <= rows[0]["mttf_s"]);
    }
    CHECK(contains(output_of({"compare", "--config", table2, "--csv"}), "policy,mttf_s,"));
    const TemporaryFolder folder;
    check_refusal(
        {"compare", "--config", folder.write("c.toml", one_task("wcet = '2s'\nperiod = '1s'"))}, 3,
        "To make it fit, ");
}

TEST_CASE("the seed decides a random policy's plan") {
    const auto plan = [](const char* seed) {
        return json_of({"plan", "--config", table2, "--policy", "ra", "--seed", seed})["tasks"];
    };
    CHECK(plan("1") == plan("1"));
    CHECK(plan("1") != plan("2"));
}

TEST_CASE("infinity is null") {
    const TemporaryFolder folder;
    const json idle = json_of({"plan", "--config", folder.write("c", "board.profile = 'a8-2'")});
    CHECK(idle["cores"][0].at("mttf_transient_s").is_null());
    CHECK(idle["mttf_s"] > 0);
}

TEST_CASE("a wrong configuration exits 2 with its line and key, an infeasible one 3") {
    const TemporaryFolder folder;
    const auto plan = [&](std::string_view keys) {
        return Words{"plan", "--config", folder.write("c.toml", one_task(keys))};
    };
    check_refusal(plan("wcet = '1ms'\nperoid = '1s'"), 2,
                  "c.toml:7: task.peroid: unknown key 'peroid'; did you mean 'period'?");
    check_refusal(plan("wcet = '2s'\nperiod = '1s'"), 3, "'camera'");
    check_refusal(plan("wcet = '2s'\nperiod = '1s'"), 3, "To make it fit, ");
    check_refusal(plan("wcet = '20ms'\nperiod = '1s'\ndeadline = '10ms'"), 3, "'camera'");
}

TEST_CASE("a wrong plan file exits 2 with the place, an infeasible one 3") {
    const TemporaryFolder folder;
    const fs::path config = folder.write("c.toml", one_task("wcet = '600ms'\nperiod = '1s'"));
    const auto evaluate = [&](const std::string& text) {
        return Words{"plan", "--config", config, "--evaluate", folder.write("p.json", text)};
    };
    const auto plan = [&](const char* pointer, const json& value) {
        json document = R"({"tasks": [{"name": "camera", "mode": "single",
                                       "copies": [{"cpu": 0, "mhz": 1500}]}]})"_json;
        document[json::json_pointer{pointer}] = value;
        return evaluate(document.dump());
    };
    CHECK(json_of(plan("/tasks/0/copies/0/cpu", 1))["cores"][1]["utilization"] == 0.6);
    check_refusal(plan("/tasks/0/copies/0/cpu", 7), 2, "p.json: tasks[0].copies[0].cpu: 7 is not");
    check_refusal(plan("/tasks/0/copies/0/mhz", 1400), 2, "choose 800, 975");
    check_refusal(plan("/tasks/0/copies/0/mhz", "fast"), 2, "needs a number");
    check_refusal(plan("/tasks/0/name", "camra"), 2, "did you mean 'camera'?");
    check_refusal(plan("/tasks/1/name", "camera"), 2, "twice");
    check_refusal(plan("/tasks/0/mode", "vote"), 2, "needs 2, not 1");
    check_refusal(plan("/tasks", json::array()), 2, "'camera' is missing");
    check_refusal(evaluate("{\n\"tasks\": [,"), 2, "line 2");
    check_refusal(evaluate(std::string(100'000, '[')), 2, "nested too deeply");
    check_refusal(plan("/tasks/0/copies/0/mhz", 800), 3, "max_utilization");
}

TEST_CASE("bad usage exits 2 and offers the nearest name") {
    check_refusal({}, 2, "a command is needed");
    check_refusal({"stauts"}, 2, "did you mean 'status'?");
    check_refusal({"plan", "--confg", table1}, 2, "did you mean '--config'?");
    check_refusal({"plan", "--config"}, 2, "--config");
    check_refusal({"plan", "--config", table1, "--policy", "best"}, 2, "unknown policy 'best'");
    check_refusal({"plan", "--config", table1, "--seed", "1.5"}, 2, "--seed: '1.5'");
    check_refusal({"plan", table1}, 2, "is not expected");
    check_refusal({"core", "out"}, 2, "needs its cpu");
    CHECK(output_of({"--version"}).starts_with("haofctl "));
    CHECK(contains(output_of({"plan", "--help"}), "--evaluate"));
}
