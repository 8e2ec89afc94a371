// Tests `haofctl lifetime` and `haofctl wear --trace` through the real program.
#include "process/haofctl/haofctl.hpp"
#include "support/near.hpp"
#include "support/skip.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

constexpr double year_s = 365.25 * 86400;
constexpr const char* table = HAOF_SOURCE_DIR "/examples/three-cores.txt";
constexpr const char* config = HAOF_SOURCE_DIR "/examples/table2.toml";
constexpr const char* daily = HAOF_SOURCE_DIR "/examples/daily.csv";

Words joined(Words words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

Words of_table(const Words& more = {}) {
    return joined({"lifetime", "--table", table}, more);
}

/// Returns the command for a configuration, under a policy that plans without a search.
Words of_config(const Words& more = {}) {
    return joined({"lifetime", "--config", config, "--policy", "ofa", "--precision", "0.001"},
                  more);
}

double number(const json& value) {
    return value.get<double>();
}

}  // namespace

TEST_CASE("a table's life is within its interval of the integral, on any number of threads") {
    const Words words = of_table({"--min-alive", "2", "--precision", "0.0001", "--compare"});
    const json life = json_of(joined(words, {"--threads", "1"}));
    CHECK(life == json_of(joined(words, {"--threads", "7"})));
    CHECK(life["mttf_s"] != json_of(joined(words, {"--seed", "2"}))["mttf_s"]);

    const double half_s = (number(life["ci95_s"][1]) - number(life["ci95_s"][0])) / 2;
    CHECK(half_s <= 1e-4 * number(life["mttf_s"]));
    const json& exact = life["comparisons"][0];
    CHECK(exact["method"] == "exact");
    CHECK(std::abs(number(exact["mttf_s"]) - number(life["mttf_s"])) < 2 * half_s);
}

TEST_CASE("the answer comes in words, as CSV and as a page") {
    const TemporaryFolder folder;
    const std::string name = folder.write("<b>.txt", "X 8766");
    const Words words{"lifetime", "--table", name, "--slope", "1", "--mission", "1y"};
    const std::string text = output_of(joined(words, {"--plot", folder / "life.html"}));
    CHECK(contains(text, "within 38.5 d (B10)"));
    CHECK(contains(text, "is 36.8%"));
    CHECK(contains(output_of(joined(words, {"--csv"})), "time_s,years,survival,source\n0,0,1,"));
    const std::string page = contents_of(folder / "life.html");
    CHECK(contains(page, "still working"));
    CHECK(contains(page, ".txt, 1 core"));
    CHECK(!contains(page, "<b>.txt"));
}

TEST_CASE("life falls with ambient, and a load that does not fit has none") {
    const json rows = json_of(of_config({"--ambient", "45:65:10", "--mission", "5y"}))["rows"];
    REQUIRE(rows.size() == 3);
    CHECK(number(rows[0]["mttf_s"]) > 1.1 * number(rows[1]["mttf_s"]));
    CHECK(rows[1]["mission_survival"] > rows[2]["mission_survival"]);
    CHECK(rows[2]["mttf_s"] == json_of(of_config({"--ambient", "65"}))["mttf_s"]);

    const json loads = json_of(of_config({"--load", "50%,100%,900%"}))["rows"];
    CHECK(loads[0]["mttf_s"] > loads[1]["mttf_s"]);
    CHECK(loads[2]["feasible"] == false);
    check_refusal(of_config({"--load", "900%"}), 3, "");
}

TEST_CASE("the hottest ambient meets the target, and a tenth of a degree more does not") {
    const json target = json_of(of_config({"--target", "5y", "--survival", "90%"}))["target"];
    const auto b10_s = [&](double more) {
        const std::string celsius = std::to_string(number(target["ambient_celsius"]) + more);
        return number(json_of(of_config({"--ambient", celsius}))["b10_s"]);
    };
    CHECK(b10_s(0) >= 5 * year_s);
    CHECK(b10_s(0.1) < 5 * year_s);
}

TEST_CASE("seasons wear more than their mean ambient") {
    CHECK(json_of(of_config({"--phases", "0.5y:+15K,0.5y:-15K"}))["mttf_s"] <
          json_of(of_config())["mttf_s"]);
}

TEST_CASE("a history's life starts from its wear, and without the cores that it has lost") {
    const TemporaryFolder folder;
    const auto after = [&](const std::string& duration, const Words& more = {}) {
        const Words state{"--state-dir", folder / duration};
        output_of(joined(joined({"simulate", "--config", config, "--policy", "ofa", "--pace",
                                 "fast-forward", "--duration", duration},
                                state),
                         more));
        return json_of(joined({"lifetime", "--precision", "0.001"}, state));
    };
    const json young = after("1h");
    CHECK(young["source"] == "simulated");
    CHECK(number(young["mttf_s"]) == near(number(json_of(of_config())["mttf_s"]), 0.05));
    CHECK(number(after("10y")["mttf_s"]) < number(young["mttf_s"]) - 5 * year_s);
    CHECK(after("2h", {"--lose", "3@1h"})["cores"] == 1);
}

TEST_CASE("lifetime refuses what it cannot answer") {
    const TemporaryFolder folder;
    const std::string own = folder.write("table.txt", "# 10 20\n0 0 5\n");
    check_refusal({"lifetime", "--table", own}, 2, "no row '1'");
    check_refusal({"lifetime", "--table", own, "--plot", own}, 2, "same file");
    check_refusal({"lifetime", "--table", folder / "absent"}, 2, "absent");
    check_refusal({"lifetime", "--state-dir", folder.path(), "--socket", folder / "none"}, 2,
                  "history");
    check_refusal(of_table({"--ambient", "65"}), 2, "--ambient does not go with --table");
    check_refusal(of_table({"--precision", "0"}), 2, "--precision");
    check_refusal(of_table({"--min-alive", "4"}), 2, "from 1 to 3");
    check_refusal(of_config({"--ambient", "65:45:5"}), 2, "FROM:TO:STEP");
    check_refusal(of_config({"--survival", "90%"}), 2, "--target");
    check_refusal(of_config({"--phases", "1y:15"}), 2, "90d:+15K:120%");
}

TEST_CASE("a log gives each core's wear, its cycles and the lines skipped") {
    const TemporaryFolder folder;
    const std::string log =
        folder.write("log.csv", "time_s,celsius\n0,85\nreboot\n31557600,75\n31557600,85\n");
    const Words words{"wear", "--trace", log, "--config", config};
    const json wear = json_of(words);
    CHECK(wear["samples"] == 3);
    CHECK(wear["skipped_lines"] == 1);
    REQUIRE(wear["cores"].size() == 2);
    CHECK(wear["cores"][1]["cpu"] == 3);
    CHECK(number(wear["cores"][1]["damage"]["em"]) == near(0.2 / 3));
    CHECK(wear["cores"][1]["cycles"] == json::parse(R"([{"range_k": 10, "count": 1}])"));
    CHECK(contains(output_of(words), "Skipped 1 line, line 3"));

    CHECK(json_of({"wear", "--trace", daily})["cores"].size() == 6);
    check_refusal({"wear", "--interval", "1s"}, 2, "--trace");
}

TEST_CASE("a log far larger than the memory allowed streams from a pipe") {
    if (!unsanitized("a sanitizer needs more memory than is allowed")) {
        return;
    }
    // The log has 130 MB.
    const std::string script = R"(ulimit -d 40000
        { echo celsius; yes "50.5$1
70.5$1" | head -n 2000000; } | "$0" wear --trace - --interval 1s --json)";
    const ProgramResult finished =
        run_program({"/bin/sh", "-c", script, HAOFCTL, std::string(60, ' ')});
    REQUIRE(finished.status == 0);
    CHECK(json::parse(finished.out)["samples"] == 2'000'000);
}

}  // namespace haof::test
