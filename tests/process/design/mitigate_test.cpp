// Tests `haof-design mitigate` by running the real program.

#include <map>

#include "haof_design.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

TEST_CASE("mitigate gives each method's closed form") {
    const json none = result_of("mitigate --method none --time 2s --rate 1e-12 --deadline 1s");
    CHECK(number(none, "error_probability") == near(2e-12));
    CHECK(none["deadline_probability"] == 0);

    const json tmr = result_of("mitigate --method tmr --time 2s --rate 1e-12 --vote 1ms --watts 2");
    CHECK(number(tmr, "error_probability") == near(3 * 2e-12 * 2e-12));
    CHECK(number(tmr, "mean_time_s") == near(2.001));
    CHECK(number(tmr, "energy_j") == near(6 * 2.001));
    CHECK(tmr["area"] == 3);

    // Four intervals of 280 ms, less the last save, leave time to repeat one.
    const json saved = result_of(
        "mitigate --method checkpoint --time 1s --rate 0.4 --intervals 4 --validate 10ms "
        "--save 20ms --deadline 1380ms");
    const double passes = std::exp(-0.1);
    CHECK(saved["error_probability"] == 0);
    CHECK(number(saved, "mean_time_s") == near(0.28 * 4 / passes - 0.02));
    CHECK(number(saved, "deadline_probability") ==
          near(std::pow(passes, 4) * (1 + 4 * (1 - passes))));
    CHECK(number(saved["distribution"][1], "cumulative") ==
          near(number(saved, "deadline_probability")));
}

TEST_CASE("mitigate recommends intervals that are less often late than one more or fewer") {
    const std::string work =
        "mitigate --time 100ms --rate 0.5 --validate 1ms --save 1ms --deadline 150ms";
    const json all = result_of(work);
    REQUIRE(all["methods"].size() == 3);
    const int best = all["best_intervals"];
    CHECK(all["methods"][2]["intervals"] == best);
    for (const int other : {best - 1, best + 1}) {
        CHECK(number(result_of(work + " --method checkpoint --intervals " + std::to_string(other)),
                     "miss_probability") > number(all["methods"][2], "miss_probability"));
    }
    CHECK(contains(printed_by(work), "is " + std::to_string(best) + " intervals"));
}

TEST_CASE("a description's application is the sequence of its tasks") {
    const json whole = result_of("mitigate examples/design/layers.toml");
    CHECK(number(whole["layers"][1], "passed_share") == near(0.4 * 0.5 * 0.2));
    double right = 1;
    double time = 0;
    for (const json& part : whole["parts"]) {
        if (part["kind"] == "task") {
            right *= 1 - number(part, "error_probability");
            time += number(part, "mean_time_s");
        }
    }
    CHECK(number(whole, "error_probability") == near(1 - right));
    CHECK(number(whole, "mean_time_s") == near(time));
    CHECK(result_of("mitigate examples/design/layers.toml --deadline 100ms")["miss_probability"] ==
          1);
}

TEST_CASE("mitigate sets the methods beside the mode that haofd plans for a task") {
    const TemporaryFolder folder;
    const json rows = result_of("mitigate --intervals 1 --config", folder.write("a.toml", R"(
board = {profile = "a8-2"}
soft_errors = {rate = 0.1, sensitivity = 0}
[[task]]
name = "camera"
builtin = "crc"
period = "1s"
wcet = "100ms"
coverage = 0.8
mode = "retry")"))["rows"];
    REQUIRE(rows.size() == 4);
    const double time = number(rows[0], "mean_time_s");
    const double faulty = -std::expm1(-0.1 * time);
    CHECK(number(rows[0], "error_probability") == near(faulty));
    CHECK(number(rows[1], "error_probability") == near(faulty * faulty * (3 - 2 * faulty)));
    CHECK(number(rows[2], "error_probability") == near(0.2 * faulty / (1 - 0.8 * faulty)));
    CHECK(rows[3]["method"] == "haofd retry");
    CHECK(number(rows[3], "error_probability") == near(0.2 * faulty + 0.8 * faulty * faulty));
    CHECK(number(rows[3], "mean_time_s") == near(time * (1 + 0.8 * faulty)));
}

TEST_CASE("mitigate refuses what is missing, senseless or given twice") {
    for (const auto& [options, cause] : std::map<std::string, std::string_view>{
             {"--time 1s", "needs --time and --rate"},
             {"--time 0s --rate 1", "--time"},
             {"--time 1s --rate nan", "--rate"},
             {"--time 1s --rate 1 --intervals 0", "--intervals"},
             {"--time 1s --rate 1 --method dmr", "tmr"},
             {"examples/design/layers.toml --rate 1", "--rate comes from the description"},
             {"examples/table2.toml", "give it with --config"}}) {
        check_fails(haof_design("mitigate " + options), 2, cause);
    }
}

}  // namespace
}  // namespace haof::test
