#include "board/linux/detect.hpp"

#include <fmt/core.h>

#include <set>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "board/linux/cpus.hpp"
#include "board/linux/sensors.hpp"
#include "files/load.hpp"
#include "model/system.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

namespace fs = std::filesystem;

/// An unknown board is assumed to have small Arm cores under a passive heat sink.
constexpr double lowest_volts = 0.8;
constexpr double highest_volts = 1.1;
constexpr double top_watts = 1;
constexpr double idle_watts = 0.05;
constexpr PackageThermal generic_package{
    .kelvin_per_watt = 5, .time_constant = Seconds{120}, .other_watts = 1};
constexpr int steps_of_a_range = 8;

std::set<std::int64_t> numbers_in(const fs::path& file) {
    std::set<std::int64_t> numbers;
    const std::string text = read_small_file(file).value_or("");
    for (const std::string_view word : words_of(text)) {
        if (const std::optional<std::int64_t> number = integer_in(word)) {
            numbers.insert(*number);
        }
    }
    return numbers;
}

/// A driver without a table takes any frequency in its range.
std::set<std::int64_t> kilohertz_of(const fs::path& cpufreq) {
    std::set<std::int64_t> table = numbers_in(cpufreq / "scaling_available_frequencies");
    const std::int64_t low = read_integer(cpufreq / "cpuinfo_min_freq").value_or(0);
    const std::int64_t high = read_integer(cpufreq / "cpuinfo_max_freq").value_or(0);
    if (table.empty()) {
        for (int step = 0; step < steps_of_a_range; ++step) {
            table.insert(low + (high - low) * step / (steps_of_a_range - 1));
        }
    }
    std::erase_if(table, [](std::int64_t kilohertz) { return kilohertz <= 0; });
    return table;
}

std::vector<OperatingPoint> assumed_steps(const std::set<std::int64_t>& table) {
    const auto low = static_cast<double>(*table.begin());
    const auto high = static_cast<double>(*table.rbegin());
    std::vector<OperatingPoint> steps;
    for (const std::int64_t kilohertz : table) {
        const auto frequency = static_cast<double>(kilohertz);
        const double position = high > low ? (frequency - low) / (high - low) : 1;
        const double volts = std::lerp(lowest_volts, highest_volts, position);
        const double dynamic_share = std::pow(volts / highest_volts, 2) * frequency / high;
        steps.push_back({{kilohertz}, volts, std::lerp(idle_watts, top_watts, dynamic_share)});
    }
    return steps;
}

std::string cpu_sensor(const std::vector<ThermalZone>& zones) {
    for (const std::string_view hint : {"cpu", "pkg", "soc"}) {
        for (const ThermalZone& zone : zones) {
            if (lower_case(zone.type).find(hint) != std::string::npos) {
                return zone.type;
            }
        }
    }
    return zones.front().type;
}

std::vector<Cluster> generic_clusters(const fs::path& root, const std::string& sensor) {
    std::vector<Cluster> clusters;
    std::set<std::int64_t> placed;
    for (const Cpu cpu : present_cpus(root)) {
        const fs::path cpufreq = cpu_folder(cpu, root) / "cpufreq";
        const std::set<std::int64_t> table = kilohertz_of(cpufreq);
        if (placed.contains(cpu) || table.empty()) {
            continue;
        }
        std::set<std::int64_t> related = numbers_in(cpufreq / "related_cpus");
        related.insert(cpu);
        placed.insert(related.begin(), related.end());
        clusters.push_back({.name = fmt::format("policy{}", *related.begin()),
                            .cpus = {related.begin(), related.end()},
                            .sensor = sensor,
                            .shared_frequency = related.size() > 1,
                            .steps = assumed_steps(table),
                            .idle_watts = idle_watts,
                            .core_kelvin_per_watt = 1});
    }
    return clusters;
}

}  // namespace

std::optional<BoardProfile> recognise_board(const fs::path& root) {
    if (is_tx2(root)) {
        return builtin_profile("jetson-tx2");
    }
    const std::vector<ThermalZone> zones = thermal_zones(root);
    if (zones.empty()) {
        return std::nullopt;
    }
    BoardProfile profile{.name = "generic",
                         .package = generic_package,
                         .clusters = generic_clusters(root, cpu_sensor(zones))};
    if (profile.clusters.empty()) {
        return std::nullopt;
    }
    const Cluster& first = profile.clusters.front();
    profile.regular_frequency = first.steps[first.steps.size() / 2].frequency;
    if (profile.clusters.size() > 1 || first.cpus.size() > 1) {
        profile.housekeeping_cpu = first.cpus.front();
    }
    return profile;
}

BoardProfile detect_profile() {
    if (std::optional<BoardProfile> profile = recognise_board()) {
        return *profile;
    }
    throw InputError{
        "this machine is no TX2 and lacks cpufreq or a thermal zone, so there is no board to "
        "detect; name a profile, such as \"jetson-tx2\""};
}

BoardProfile detect_profile_or_tx2() {
    const std::optional<BoardProfile> profile = recognise_board();
    return profile ? *profile : builtin_profile("jetson-tx2");
}

}  // namespace haof::board
