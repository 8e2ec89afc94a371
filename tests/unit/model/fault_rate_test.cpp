// Tests what sets the rate of soft errors: flux and altitude, the keys of [soft_errors], the flux
// file and the Bayesian correction.

#include "model/fault_rate.hpp"

#include <doctest/doctest.h>
#include <sys/stat.h>

#include "base/errors.hpp"
#include "files/flux_file.hpp"
#include "files/load.hpp"
#include "model/soft_errors.hpp"
#include "simulation/time_series.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

using doctest::Contains;

/// The `keys` start on line 4.
Config with_soft_errors(const std::string& keys, const TemporaryFolder& folder = {}) {
    return load_config(
        folder.write("c.toml", "[board]\nprofile = 'jetson-tx2'\n[soft_errors]\n" + keys), {});
}

}  // namespace

TEST_CASE("the flux at an altitude follows the mass of air overhead") {
    CHECK(flux_at_altitude(0) == near(13.0 / 3600));
    // The standard atmosphere has 226.32 hPa there, or 230.8 g/cm2, and 54.75 hPa at 20 km.
    CHECK(flux_at_altitude(11'000) / sea_level_flux == near(std::exp(802.4 / 131.3), 1e-3));
    CHECK(flux_at_altitude(20'000) / sea_level_flux == near(std::exp(977.4 / 131.3), 1e-3));
}

TEST_CASE("a flux is a number or an altitude, and nothing doubtful") {
    CHECK(parse_flux("3.6") == 3.6);
    CHECK(parse_flux(" 3,6\n") == 3.6);
    CHECK(parse_flux("13 /cm2/h") == near(sea_level_flux));
    CHECK(parse_flux("11 KM") == flux_at_altitude(11'000));
    CHECK(parse_flux("10000ft") == near(flux_at_altitude(3048)));
    for (const char* bad : {"", "-1", "nan", "inf", "1e13", "400km", "11,000m", "3 4", "5 miles"}) {
        CAPTURE(bad);
        CHECK_THROWS_AS(parse_flux(bad), InputError);
    }
}

TEST_CASE("a doubtful comma is refused with both of its readings") {
    CHECK_THROWS_WITH_AS(parse_flux("3,600"), doctest::Contains("write 3600 or 3.600"), InputError);
}

TEST_CASE("under either law the rate is in proportion to the flux") {
    const auto top_rate = [](const std::string& keys) {
        return top_fault_rate_per_s(with_soft_errors(keys).system);
    };
    CHECK(top_rate("") == 1e-6);
    CHECK(top_rate("rate = 1e-9\nflux = 3.6") == near(1e-9 * 3.6 / sea_level_flux));
    CHECK(top_rate("cross_section_cm2 = 2e-9\nflux = 50") == near(1e-7));
    CHECK(top_rate("cross_section_cm2 = 1\naltitude_m = 3000") == near(flux_at_altitude(3000)));
    CHECK(top_rate("model = 'learned'\nflux = 1000") == near(1.02e-6, 0.02));
}

TEST_CASE("the learned model gives the device's cross-section at its top voltage, and more below") {
    System system = with_soft_errors("model = 'learned'\ncross_section_cm2 = 1e-8").system;
    system.soft_errors.temperature = Kelvin::from_celsius(25);
    const Cluster& cluster = cluster_of(system, 0);
    const auto rate = [&](StepIndex step) {
        return fault_rate_per_s(system.soft_errors, cluster, step);
    };
    CHECK(rate(cluster.top_step()) == near(1e-8 * sea_level_flux));
    for (StepIndex step = 0; step < cluster.top_step(); ++step) {
        CHECK(rate(step) > rate(step + 1));
    }
    CHECK_FALSE(beyond_training(system));
    system.soft_errors.temperature = Kelvin::from_celsius(130);
    CHECK(rate(cluster.top_step()) > 1e-8 * sea_level_flux);
    CHECK(beyond_training(system));
}

TEST_CASE("keys of soft_errors that contradict each other or do nothing are refused") {
    const TemporaryFolder folder;
    folder.write("cut.toml", format_model(load_model("learned"), "").substr(0, 500));
    const auto refused = [&](const std::string& keys, const char* cause) {
        CHECK_THROWS_WITH_AS(with_soft_errors(keys, folder), Contains{cause}, InputError);
    };
    refused("model = 'lerned'", "did you mean 'learned'");
    refused("model = 'cut.toml'", "damaged");
    refused("model = 'gone.toml'", "c.toml:4: soft_errors.model: ");
    refused("model = 'learned'\nsensitivity = 2", "c.toml:5: soft_errors.sensitivity");
    refused("rate = 1\ncross_section_cm2 = 1", "rate already says this");
    refused("flux = 1\naltitude_m = 1", "flux already says this");
    refused("altitude_m = 400000", "soft_errors.altitude_m");
    refused("flux_max_age = '1s'", "no effect without flux_file");
    refused("flux_file = ''", "soft_errors.flux_file");
    refused("memory = '0s'", "soft_errors.memory");
}

TEST_CASE("a flux file gives a value only while it is valid and fresh") {
    const TemporaryFolder folder;
    FluxFile file{{.flux_file = folder / "flux", .flux_max_age = 1h}};
    const auto fails = [&](Nanos at, std::string_view cause) {
        const FluxReading reading = file.read(Instant{at});
        INFO(reading.error);
        CHECK(contains(reading.error, cause));
        CHECK_FALSE(reading.flux);
    };
    fails(0s, "No such file");
    folder.write("flux",
                 "\xef\xbb\xbf"
                 "2.5\r\n");
    CHECK(file.read(Instant{}).flux == 2.5);
    CHECK(file.read(Instant{30min}).error == "");
    fails(61min, "stale");
    folder.write("flux", "");
    fails(62min, "empty");
    folder.write("flux", "high");
    fails(63min, "neither a flux nor an altitude");

    std::filesystem::remove(folder / "flux");
    REQUIRE(::mkfifo((folder / "flux").c_str(), 0600) == 0);
    fails(64min, "not a regular file");
}

TEST_CASE("a flux file that is stale at the start still gives the last value known") {
    const TemporaryFolder folder;
    const std::filesystem::path path = folder.write("flux", "7");
    last_write_time(path, last_write_time(path) - 1h);
    FluxFile file{{.flux_file = path}};
    const FluxReading reading = file.read(Instant{});
    CHECK(reading.flux == 7);
    CHECK(contains(reading.error, "stale"));
    folder.write("flux", "8");
    CHECK(file.read(Instant{1s}).flux == 8);
}

TEST_CASE("a flux profile holds fluxes or altitudes, and repeats") {
    const TimeSeries flight = parse_flux_series("time_h,altitude_ft\n0,0\n1,35000\n", "f.csv");
    CHECK(flight.at(59min) == near(sea_level_flux));
    CHECK(flight.at(61min) == near(flux_at_altitude(10'668)));
    CHECK(flight.at(121min) == near(sea_level_flux));
    CHECK(flight.next_after(2h) == 3h);
    CHECK_THROWS_WITH_AS(parse_flux_series("0,1\n5,-1", "f.csv"), Contains{"f.csv:2: the flux"},
                         InputError);
    CHECK_THROWS_WITH_AS(parse_flux_series("time_s;altitude_m\n0;11,000", "f.csv"),
                         Contains{"thousands or decimals"}, InputError);
}

TEST_CASE("faults that are seen raise the rate towards the truth, and never lower it") {
    const FaultRatePrior prior;
    const auto factor = [&](double seen, double predicted) {
        FaultEvidence evidence;
        evidence.add(1s, seen, predicted, prior);
        return evidence.factor(prior);
    };
    CHECK(factor(0, 1000) == 1);
    CHECK(factor(10'000, 10) == near(1000, 0.001));
    // The peak of the posterior, where 3 - 0.01 f = ln(f) / ln(10)^2.
    CHECK(factor(3, 0.01) == near(200.06, 1e-3));

    FaultEvidence evidence;
    evidence.add(1s, 100, 1, prior);
    evidence.add(10 * prior.memory, 0, 1, prior);
    CHECK(evidence.factor(prior) == 1);
}

}  // namespace haof::test
