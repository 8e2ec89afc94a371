// Tests `haof-design inspect` and `explore` by running the real program.

#include <map>
#include <set>

#include "haof_design.hpp"
#include "support/skip.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

constexpr const char* camera = "examples/design/camera.toml";
constexpr const char* decoder = "examples/design/decoder.tgff";

/// Returns the arguments for a short search with these options.
std::string explore(std::string_view options) {
    return "explore --generations 20 --population 40 " + std::string{options};
}

std::string decoder_with(std::string_view from, std::string_view to) {
    std::string text = contents_of(std::filesystem::path{HAOF_SOURCE_DIR} / decoder);
    REQUIRE(contains(text, from));
    return text.replace(text.find(from), from.size(), to);
}

/// Returns the processors that each job runs on.
std::map<std::string, std::set<std::string>> places_in(const json& schedule) {
    std::map<std::string, std::set<std::string>> places;
    for (const json& slot : schedule["slots"]) {
        if (slot["purpose"] == "run") {
            places[slot["job"]].insert(slot["processor"].get<std::string>());
        }
    }
    return places;
}

TEST_CASE("inspect counts tasks and arcs, and gives a period as it is written") {
    const json found = result_of("inspect --time-unit 1ms", decoder);
    REQUIRE(found["graphs"].size() == 2);
    const json& first = found["graphs"][0];
    CHECK(first["tasks"] == 5);
    CHECK(first["arcs"] == 6);
    CHECK(number(first, "period") == near(0.04));
    CHECK(number(first, "period_s") == near(40e-6));
    CHECK(number(first, "critical_path_s") == near(11e-6));
    CHECK(found["jobs"] == 9);
    CHECK(contains(printed_by("inspect --csv", decoder), "\n1,2,1,0.02,0.02,2,"));
}

TEST_CASE("a board's worker cores are the processors, and a lower clock is slower and less safe") {
    const TemporaryFolder folder;
    const auto at = [&](const std::string& mhz) {
        return result_of(
            "inspect",
            folder.write("a.toml", "board = {profile = 'jetson-tx2', cores = [3, 4]" + mhz + "}\n" +
                                       "[[graph]]\nname = 'g'\nperiod = '1s'\n"
                                       "task = [{name = 'a', wcet = '10ms'}]"));
    };
    const auto used = [](const json& found) {
        return *std::ranges::max_element(found["processors"], {},
                                         [](const json& kind) { return number(kind, "count"); });
    };
    const json fastest = at("");
    const json slowest = at(", mhz = 1");
    CHECK(used(fastest)["count"] == 2);
    CHECK(number(used(fastest), "faults_per_s") == near(1e-6));
    CHECK(number(used(slowest), "faults_per_s") == near(1e-3));
    CHECK(number(fastest["graphs"][0], "work_s") == near(0.01));
    CHECK(number(slowest["graphs"][0], "work_s") == near(0.01 * 2035.2 / 345.6, 1e-6));
}

TEST_CASE("explore trades time for reliability, with the same front on any number of threads") {
    const json found = result_of(explore("--threads 3"), decoder);
    const json& front = found["front"];
    REQUIRE(front.size() > 5);
    // Each job once on its fastest processor is 21 ms of work.
    CHECK(number(front[0], "processor_time_s") == near(0.021));
    CHECK(number(front[0], "duf_fit") == near(1e-6 * 0.021 / 0.04 * 3600e9));
    for (std::size_t i = 1; i < front.size(); ++i) {
        CHECK(number(front[i], "processor_time_s") > number(front[i - 1], "processor_time_s"));
        CHECK(number(front[i], "duf_fit") < number(front[i - 1], "duf_fit"));
    }
    CHECK(result_of(explore("--threads 1"), decoder) == found);
}

TEST_CASE("each emergency schedule runs every job without its processor, and apart where asked") {
    const json front = result_of(explore("--survive virtual --designs 4"), camera)["front"];
    REQUIRE(front.size() == 4);
    for (const json& design : front) {
        REQUIRE(design["emergencies"].size() == 4);
        for (const json& emergency : design["emergencies"]) {
            const auto places = places_in(emergency);
            CHECK(places.size() == 12);
            for (const auto& entry : places) {
                CHECK(!entry.second.contains(emergency["lost"]));
            }
            for (const std::string& place : places.at("control/steer#0")) {
                CHECK(!places.at("control/monitor#1").contains(place));
            }
        }
    }
}

TEST_CASE("under voting, a single run's faults are split by its detector's coverage") {
    const json cheapest =
        result_of(explore("--scheme voting --detectors 0.75:0"), decoder)["front"][0];
    CHECK(number(cheapest, "duf_fit") == near(3 * number(cheapest, "sdc_fit"), 1e-6));
}

TEST_CASE("a sweep names the first platform that meets the target, or the best that does not") {
    const json found = result_of(explore("--sweep --target 1e-12"), decoder);
    REQUIRE(found["sweep"].size() > 2);
    for (const json& trial : found["sweep"]) {
        CHECK(trial["meets_target"] == (trial["platform"] == found["platform"]));
    }
    CHECK(number(found["front"][found["chosen"].get<int>() - 1], "failure_per_hour") <= 1e-12);
    check_fails(haof_design(explore("--sweep --target 1e-99 --max-processors 2"), decoder), 3,
                "no platform of up to 2 processors meets the target: the best");
}

TEST_CASE("the page charts each design, and names stay text in it and on the terminal") {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.write(
        "a.tgff", decoder_with("TASK unpack", "TASK </script><b>\x1b[2J TYPE 4\nTASK unpack"));
    const std::string table =
        printed_by(explore("--designs 3 --show 1 --html ") + (folder / "a.html").string(), file);
    CHECK(contains(table, "</script><b>"));
    CHECK(!contains(table, "\x1b"));
    const std::string page = contents_of(folder / "a.html");
    CHECK(contains(page, "Design 3: "));
    CHECK(!contains(page, "Design 4: "));
    CHECK(!contains(page, "</script><b>"));

    const std::string before = contents_of(file);
    check_fails(haof_design(explore("--html ") + file.string(), file), 2, "would replace the task");
    CHECK(contents_of(file) == before);
}

TEST_CASE("a bad file ends with 2, and one that cannot be scheduled with 3, naming the line") {
    const TemporaryFolder folder;
    const auto with = [&](std::string_view from, std::string_view to) {
        return haof_design(explore(""), folder.write("a.tgff", decoder_with(from, to)));
    };
    check_fails(with("motion TO blend", "motion TO parse"), 2,
                "a.tgff:27: this arc closes a cycle");
    check_fails(with("blend\tTYPE 3", "blend TYPE 9"), 2,
                "a.tgff:20: task 'blend' has the unknown");
    check_fails(with("1     0.004", "0 0"), 2, "a.tgff:16: no processor can run task 'parse'");
    check_fails(with("PERIOD 0.02", "PERIOD 0.020001"), 2, "a.tgff:33: with the period of graph");
    check_fails(with("blend AT 0.04", "blend AT 0.01"), 3,
                "a.tgff:29: task '0/blend' is due after");
}

TEST_CASE("explore refuses options that cannot be met") {
    for (const auto& [options, cause] : std::map<std::string_view, std::string_view>{
             {"--scheme tt-sf", "tt-sp"},
             {"--processors proc7", "--processors: unknown processor 'proc7'"},
             {"--processors proc1=2", ":16: no processor of proc1=2 can run task 'parse'"},
             {"--separate luma,lume", "--separate: unknown task 'lume'"},
             {"--detectors 0.9:1", "add --scheme voting"},
             {"--scheme voting --detectors 90:1", "--detectors: coverage"},
             {"--sweep", "add --target"},
             {"--link 4", "has no link '4'"}}) {
        check_fails(haof_design(explore(options), decoder), 2, cause);
    }
    check_fails(haof_design(explore("--survive virtual"), decoder), 3,
                "only one processor can run");
    check_fails(haof_design(explore("--target 1e-99"), decoder), 3, "no design meets the target");
}

TEST_CASE("other tools' TGFF and E3S files load, and explore under every scheme") {
    const std::optional<std::filesystem::path> data = reference_data();
    if (!data) {
        return;
    }
    for (const auto& [name, tasks] : std::map<std::string, int>{{"002_040.tgff", 40},
                                                                {"auto-indust-cords.tgff", 24},
                                                                {"consumer-cords.tgff", 12},
                                                                {"opendse_example.tgff", 4}}) {
        const json found = result_of("inspect", *data / "tgff" / name);
        int count = 0;
        for (const json& graph : found["graphs"]) {
            count += graph["tasks"].get<int>();
        }
        CHECK(count == tasks);
        for (const std::string scheme : {"tt-sp", "tt-fs", "no-sharing", "voting"}) {
            CHECK(
                result_of(explore("--designs 2 --scheme " + scheme), *data / "tgff" / name)["front"]
                    .size() == 2);
        }
    }
}

}  // namespace
}  // namespace haof::test
