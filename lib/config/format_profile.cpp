#include "config/format_profile.hpp"

#include <fmt/format.h>

#include "config/wear_numbers.hpp"

namespace haof::inline config {
namespace {

std::string line(std::string_view key, double number) {
    return fmt::format("{} = {:.12g}\n", key, number);
}

std::string line(std::string_view key, const std::vector<double>& numbers) {
    return fmt::format("{} = [{:.12g}]\n", key, fmt::join(numbers, ", "));
}

std::string line(std::string_view key, Seconds time) {
    return time >= year ? fmt::format("{} = \"{:.12g}y\"\n", key, time / year)
                        : fmt::format("{} = \"{:.12g}s\"\n", key, time.count());
}

/// Returns no line at all for empty text.
std::string line(std::string_view key, const std::string& text) {
    std::string escaped;
    for (const char letter : text) {
        const auto code = static_cast<unsigned char>(letter);
        const bool plain = code >= ' ' && code != 0x7f && letter != '"' && letter != '\\';
        escaped += plain ? std::string{letter} : fmt::format("\\u{:04x}", code);
    }
    return text.empty() ? "" : fmt::format("{} = \"{}\"\n", key, escaped);
}

std::string wear_table(const WearConstants& wear) {
    const WearConstants usual;
    std::string text = "\n[wear]\n" +
                       line("reference_celsius", wear.reference_temperature.celsius()) +
                       line("reference_mttf", wear.reference_mttf);
    if (wear.sm_stress_free_temperature != usual.sm_stress_free_temperature) {
        text += line("sm_stress_free_kelvin", wear.sm_stress_free_temperature.value);
    }
    if (wear.cycling_reference_peak != usual.cycling_reference_peak) {
        text += line("cycling_reference_peak_celsius", wear.cycling_reference_peak.celsius());
    }
    for (const WearNumber& number : wear_numbers) {
        if (wear.*number.member != usual.*number.member) {
            text += line(number.key, wear.*number.member);
        }
    }
    return text;
}

std::string thermal_table(const PackageThermal& package) {
    return "\n[thermal]\n" + line("package_kelvin_per_watt", package.kelvin_per_watt) +
           line("package_time_constant", package.time_constant) +
           line("package_fast_share", package.fast_share) +
           line("package_fast_time_constant", package.fast_time_constant) +
           line("other_watts", package.other_watts);
}

std::string cluster_table(const Cluster& cluster) {
    std::vector<double> mhz;
    std::vector<double> volts;
    std::vector<double> watts;
    for (const OperatingPoint& step : cluster.steps) {
        mhz.push_back(step.frequency.mhz());
        volts.push_back(step.volts);
        watts.push_back(step.busy_watts);
    }
    return "\n[[cluster]]\n" + line("name", cluster.name) +
           fmt::format("cpus = [{}]\n", fmt::join(cluster.cpus, ", ")) +
           line("sensor", cluster.sensor) +
           fmt::format("shared_frequency = {}\n", cluster.shared_frequency) + line("mhz", mhz) +
           line("volts", volts) + line("busy_watts", watts) +
           line("idle_watts", cluster.idle_watts) +
           line("core_kelvin_per_watt", cluster.core_kelvin_per_watt) +
           line("core_time_constant", cluster.core_time_constant);
}

}  // namespace

std::string format_profile(const BoardProfile& profile) {
    std::string text = line("name", profile.name);
    if (profile.housekeeping_cpu) {
        text += line("housekeeping_cpu", *profile.housekeeping_cpu);
    }
    text += line("regular_mhz", profile.regular_frequency.mhz()) +
            line("power_rail", profile.power_rail) + wear_table(profile.wear) +
            thermal_table(profile.package);
    for (const Cluster& cluster : profile.clusters) {
        text += cluster_table(cluster);
    }
    return text;
}

}  // namespace haof::config
