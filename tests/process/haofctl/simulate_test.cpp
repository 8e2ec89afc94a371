// Tests `haofctl simulate`, with the history and the trace that it writes.
#include "process/haofctl/haofctl.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

Words simulate(const std::string& duration, const Words& more = {}) {
    const std::string config = HAOF_SOURCE_DIR "/examples/table2.toml";
    Words words{"simulate", "--config", config, "--duration", duration};
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

}  // namespace

TEST_CASE("a simulation's history answers every query, and the next goes on from its wear") {
    const TemporaryFolder folder;
    const Words state{"--state-dir", folder / "state"};
    const json result = json_of(simulate("10min", {state[0], state[1], "--lose", "3@5min"}));
    const auto ask = [&](const std::string& command) {
        return json_of({command, state[0], state[1]});
    };
    CHECK(ask("status")["source"] == "simulated");
    CHECK(ask("wear")["cores"] == result["cores"]);
    CHECK(ask("tasks")["tasks"][0]["released"] == 1200);
    CHECK(ask("history")["rows"].size() == 2 * 600);
    CHECK(contains(ask("events").dump(), "cpu 3 is out of service"));
    CHECK(json_of(simulate("10min", state))["cores"][0]["observed_s"] > 1199);
}

TEST_CASE("a simulation is the same for the same seed") {
    const Words words = simulate("30d", {"--policy", "ra", "--json"});
    CHECK(output_of(words) == output_of(words));
    CHECK(output_of(words) !=
          output_of(simulate("30d", {"--policy", "ra", "--json", "--seed", "2"})));
}

TEST_CASE("the trace has every job, and no two runs at once on a core") {
    const TemporaryFolder folder;
    output_of(simulate("5s", {"--trace", folder / "trace.json"}));
    const json trace = json::parse(contents_of(folder / "trace.json"));
    std::map<int, double> free_from;
    int last_job = 0;
    for (const json& event : trace["traceEvents"]) {
        if (event["ph"] == "X") {
            CHECK(event["ts"] >= free_from[event["tid"]] - 1e-6);
            free_from[event["tid"]] = event["ts"].get<double>() + event["dur"].get<double>();
            last_job = std::max(last_job, event["args"]["job"].get<int>());
        }
    }
    CHECK(free_from.size() == 2);
    CHECK(last_job == 9);
}

TEST_CASE("simulate refuses what it cannot do") {
    check_refusal(simulate("0s"), 2, "--duration");
    check_refusal(simulate("51y"), 2, "--duration");
    check_refusal(simulate("1h", {"--lose", "2@1s"}), 2, "cpu 2 is not a worker");
    check_refusal(simulate("1h", {"--lose", "3"}), 2, "CPU@TIME");
    check_refusal(simulate("1h", {"--lose", "3@2h"}), 2, "before the end");
    check_refusal(simulate("1y", {"--trace", "unwritten.json"}), 2, "too many");
    check_refusal(simulate("1h", {"--ambient", "absent.csv"}), 2, "absent.csv");
}

}  // namespace haof::test
