// Tests `haofctl calibrate` on a simulated history, on a real TX2's log and on HotSpot's traces.
#include "process/haofctl/haofctl.hpp"
#include "support/near.hpp"
#include "support/skip.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

json constant(const json& result, std::string_view key) {
    for (const json& each : result["constants"]) {
        if (each["key"] == key) {
            return each;
        }
    }
    throw std::runtime_error{"no such constant"};
}

}  // namespace

TEST_CASE("a history gives back the profile that made it, as a file that plans") {
    const TemporaryFolder folder;
    std::string truth = contents_of(HAOF_SOURCE_DIR "/platform/files/builtin/a8-2.toml");
    const std::string key = "package_kelvin_per_watt = ";
    truth.replace(truth.find(key), key.size() + 1, key + "9");
    folder.write("truth.toml", truth);
    const std::string tasks =
        "[[task]]\nname = 'a'\nbuiltin = 'crc'\nperiod = '200s'\nwcet = '70s'\n"
        "[[task]]\nname = 'b'\nbuiltin = 'crc'\nperiod = '30s'\nwcet = '6s'\n";
    const auto config = folder.write("haof.toml", "[board]\nprofile = 'truth.toml'\n" + tasks);
    // At full speed the load swings the temperature enough to fit, whatever a planner would do.
    output_of({"simulate", "--config", config, "--policy", "fsa", "--duration", "15min",
               "--state-dir", folder / "state"});

    const Words calibrate{"calibrate", "--state-dir", folder / "state",      "--profile",
                          "a8-2",      "--output",    folder / "fitted.toml"};
    const json result = json_of(calibrate);
    CHECK(result["source"] == "simulated");
    CHECK(constant(result, "package_kelvin_per_watt")["after"].get<double>() == near(9, 0.02));
    CHECK(result["temperature"]["left_out_rms_k"] < 0.1);
    CHECK(result["temperature"]["before_rms_k"] > 0.3);

    const auto fitted = folder.write("new.toml", "[board]\nprofile = 'fitted.toml'\n" + tasks);
    const auto celsius = [](const std::string& file) {
        return json_of({"plan", "--config", file, "--policy", "ra"})["cores"][0]["celsius"]
            .get<double>();
    };
    CHECK(celsius(fitted) == near(celsius(config), 0.01));
    check_refusal(calibrate, 2, "File exists");
    CHECK(constant(json_of({"calibrate", "--state-dir", folder / "state"}),
                   "package_kelvin_per_watt")["before"] == 9);
}

TEST_CASE("a real TX2's log is predicted within half a kelvin") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    const json result = json_of(
        {"calibrate", "--tegrastats", *data / "tegrastats/tx2-l4t32-denver-step-432lines.log"});
    CHECK(result["samples"] == 432);
    CHECK(result["temperature"]["left_out_rms_k"] < 0.5);
    CHECK(constant(result, "package_kelvin_per_watt")["fitted"] == true);
    CHECK(result["power"]["left_out_rms_watts"] < result["power"]["before_rms_watts"]);
}

TEST_CASE("HotSpot's traces are predicted within one kelvin") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    for (const char* name :
         {"1x2_step", "1x2_onoff", "2x2_step", "2x2_onoff", "2x4_step", "2x4_onoff"}) {
        CAPTURE(name);
        const std::string stem = *data / "hotspot" / name;
        const json result = json_of({"calibrate", "--ptrace", stem + ".ptrace", "--ttrace",
                                     stem + "_embedded.ttrace", "--interval", "20ms"});
        CHECK(result["temperature"]["left_out_rms_k"] < 1);
        CHECK(result["power"].is_null());
    }
}

TEST_CASE("calibrate refuses what it cannot fit") {
    const TemporaryFolder folder;
    const std::string prose = folder.write("prose", "nothing\n");
    const std::string brief = folder.write("brief", "CPU [1%@345] BCPU@40C\n");
    const std::string watts = folder.write("p", "a b\n1 1\n1 1\n1 1\n");
    const std::string kelvin = folder.write("t", "a b\n300 300\n");
    check_refusal({"calibrate", "--tegrastats", prose}, 2, "no line has");
    check_refusal({"calibrate", "--tegrastats", brief}, 2, "record for longer");
    check_refusal({"calibrate", "--tegrastats", brief, "--interval", "0s"}, 2, "--interval");
    check_refusal({"calibrate", "--tegrastats", brief, "--ambient", "warm"}, 2, "--ambient");
    check_refusal({"calibrate", "--tegrastats", brief, "--run", "1"}, 2, "--run does not go");
    check_refusal({"calibrate", "--ptrace", watts, "--ttrace", kelvin}, 2, "sampling_intvl");
    check_refusal({"calibrate", "--ptrace", watts, "--ttrace", kelvin, "--interval", "1s"}, 2,
                  "has 3 rows");
    check_refusal({"calibrate", "--state-dir", folder.path()}, 2, "history");
}

}  // namespace haof::test
