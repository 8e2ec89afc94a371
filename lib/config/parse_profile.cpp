#include "config/parse_profile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/suggest.hpp"
#include "config/wear_numbers.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {
namespace {

constexpr Bounds<double> mhz_bounds{1, 100'000};
constexpr Bounds<double> volts_bounds{0.1, 5};
constexpr Bounds<double> watts_bounds{0, 1000};
constexpr Bounds<double> kelvin_per_watt_bounds{0, 1000};

/// The planner keeps tables that grow with the square of the number of steps.
constexpr std::size_t max_steps = 1024;

WearConstants parse_wear(const TomlValue& table) {
    std::vector<std::string_view> keys{"reference_celsius", "reference_mttf",
                                       "sm_stress_free_kelvin", "cycling_reference_peak_celsius"};
    std::ranges::transform(wear_numbers, std::back_inserter(keys), &WearNumber::key);
    table.allow_only(keys);

    WearConstants wear;
    table.read("reference_celsius", wear.reference_temperature);
    table.read("reference_mttf", wear.reference_mttf);
    table.read("cycling_reference_peak_celsius", wear.cycling_reference_peak);
    // Stress migration is scaled by the distance between the two temperatures.
    table.read("sm_stress_free_kelvin", wear.sm_stress_free_temperature.value,
               {std::ceil(wear.reference_temperature.value + 1), 2000});
    for (const WearNumber& number : wear_numbers) {
        table.read(number.key, wear.*number.member, number.bounds);
    }
    return wear;
}

PackageThermal parse_package(const TomlValue& table) {
    table.allow_only({"package_kelvin_per_watt", "package_time_constant", "other_watts",
                      "package_fast_share", "package_fast_time_constant"});
    PackageThermal package;
    package.kelvin_per_watt =
        table.require("package_kelvin_per_watt").number(kelvin_per_watt_bounds);
    table.read("package_time_constant", package.time_constant);
    table.read("other_watts", package.other_watts, watts_bounds);
    table.read("package_fast_share", package.fast_share, {0, 1});
    table.read("package_fast_time_constant", package.fast_time_constant);
    return package;
}

/// Reads one number for each of the cluster's `steps`. No number may be less than the one before.
std::vector<double> rising_numbers(const TomlValue& list, std::size_t steps,
                                   Bounds<double> bounds) {
    if (list.items().size() != steps) {
        list.refuse(fmt::format("it has {} values, but mhz has {}", list.items().size(), steps),
                    "give one for each step");
    }
    std::vector<double> numbers;
    for (const TomlValue& item : list.items()) {
        const double number = item.number(bounds);
        if (!numbers.empty() && number < numbers.back()) {
            item.refuse(fmt::format("{} comes after {}", number, numbers.back()),
                        "list the steps from the slowest to the fastest");
        }
        numbers.push_back(number);
    }
    return numbers;
}

std::vector<OperatingPoint> parse_steps(const TomlValue& table) {
    const TomlValue& frequencies = table.require("mhz");
    const std::size_t count = frequencies.items().size();
    if (count > max_steps) {
        frequencies.refuse(fmt::format("this is over the limit of {} steps", max_steps),
                           "leave out some of those that lie close together");
    }
    const auto mhz = rising_numbers(frequencies, count, mhz_bounds);
    const auto volts = rising_numbers(table.require("volts"), count, volts_bounds);
    const auto watts = rising_numbers(table.require("busy_watts"), count, watts_bounds);
    // This keeps the longest run at the lowest step far inside the range of Nanos.
    if (mhz.back() > 100 * mhz.front()) {
        frequencies.refuse("the top step is over 100 times the lowest", "give all steps in MHz");
    }
    std::vector<OperatingPoint> steps;
    for (std::size_t i = 0; i < count; ++i) {
        steps.push_back({Kilohertz::from_mhz(mhz[i]), volts[i], watts[i]});
        if (i > 0 && steps[i].frequency == steps[i - 1].frequency) {
            frequencies.refuse(fmt::format("{} is there twice", mhz[i]), "list each step once");
        }
    }
    return steps;
}

/// Adds the cluster's CPUs to `taken`, and refuses any that an earlier cluster has.
Cluster parse_cluster(const TomlValue& table, std::set<Cpu>& taken) {
    table.allow_only({"name", "cpus", "sensor", "shared_frequency", "mhz", "volts", "busy_watts",
                      "idle_watts", "core_kelvin_per_watt", "core_time_constant"});
    Cluster cluster{.name = table.require("name").text()};
    for (const TomlValue& item : table.require("cpus").items()) {
        const auto cpu = static_cast<Cpu>(item.integer(cpu_bounds));
        if (!taken.insert(cpu).second) {
            item.refuse(fmt::format("cpu {} is listed twice", cpu), "put it in one cluster, once");
        }
        cluster.cpus.push_back(cpu);
    }
    table.read("sensor", cluster.sensor);
    table.read("shared_frequency", cluster.shared_frequency);
    cluster.steps = parse_steps(table);
    cluster.idle_watts = table.require("idle_watts").number(watts_bounds);
    cluster.core_kelvin_per_watt =
        table.require("core_kelvin_per_watt").number(kelvin_per_watt_bounds);
    table.read("core_time_constant", cluster.core_time_constant);
    return cluster;
}

std::vector<Cluster> parse_clusters(const TomlValue& list) {
    std::vector<Cluster> clusters;
    std::set<Cpu> taken;
    for (const TomlValue& table : list.tables()) {
        Cluster cluster = parse_cluster(table, taken);
        if (std::ranges::count(clusters, cluster.name, &Cluster::name) > 0) {
            table.require("name").refuse("another cluster is called " + in_quotes(cluster.name),
                                         "give each its own name");
        }
        clusters.push_back(std::move(cluster));
    }
    if (clusters.empty()) {
        list.refuse("there is no cluster", "add a [[cluster]]");
    }
    return clusters;
}

}  // namespace

BoardProfile parse_profile(std::string_view text, std::string_view file) {
    const TomlValue document = parse_toml(text, file);
    document.allow_only(
        {"name", "housekeeping_cpu", "regular_mhz", "power_rail", "wear", "thermal", "cluster"});
    BoardProfile profile{.name = document.require("name").text()};
    if (const TomlValue* cpu = document.find("housekeeping_cpu")) {
        profile.housekeeping_cpu = static_cast<Cpu>(cpu->integer(cpu_bounds));
    }
    profile.regular_frequency =
        Kilohertz::from_mhz(document.require("regular_mhz").number(mhz_bounds));
    document.read("power_rail", profile.power_rail);
    profile.wear = parse_wear(document.section("wear"));
    profile.package = parse_package(document.section("thermal"));
    profile.clusters = parse_clusters(document.require("cluster"));
    return profile;
}

}  // namespace haof::config
