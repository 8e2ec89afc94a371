#include "analysis/calibration/thermal_trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/suggest.hpp"

namespace haof::inline analysis {
namespace {

double sum(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Returns one sensor for each cluster that names one, and one for each other core.
std::vector<ThermalTrace::Sensor> sensors_of(const BoardProfile& profile,
                                             const Activity& activity) {
    std::vector<ThermalTrace::Sensor> sensors;
    for (std::size_t core = 0; core < activity.cores.size(); ++core) {
        const ClusterIndex cluster = activity.cores[core].cluster;
        const auto shared = std::ranges::find(sensors, cluster, &ThermalTrace::Sensor::cluster);
        if (shared == sensors.end() || profile.clusters[cluster].sensor.empty()) {
            sensors.push_back({cluster, {core}});
        } else {
            shared->cores.push_back(core);
        }
    }
    return sensors;
}

std::vector<double> watts_by_core(const BoardProfile& profile, const Activity& activity) {
    std::vector<double> watts;
    for (const CoreActivity& core : activity.cores) {
        watts.push_back(working_watts(profile, core) +
                        (core.online ? profile.clusters[core.cluster].idle_watts : 0));
    }
    const double modelled = sum(watts);
    for (double& share : watts) {
        share *= modelled > 0 ? activity.cpu_watts.value_or(modelled) / modelled : 0;
    }
    return watts;
}

/// Returns the mean power of all but the worker cores, if the module's power was measured.
std::optional<double> other_watts(const BoardProfile& profile, std::span<const Activity> log) {
    double total = 0;
    double count = 0;
    for (const Activity& activity : log) {
        if (activity.module_watts) {
            const std::vector<double> watts = watts_by_core(profile, activity);
            total += *activity.module_watts;
            for (std::size_t core = 0; core < watts.size(); ++core) {
                total -= activity.cores[core].cpu == profile.housekeeping_cpu ? 0 : watts[core];
            }
            ++count;
        }
    }
    return count > 0 ? std::optional{std::max(total / count, 0.0)} : std::nullopt;
}

std::size_t column_of(const HotSpotTrace& trace, const std::string& block) {
    const auto found = std::ranges::find(trace.blocks, block);
    if (found == trace.blocks.end()) {
        const std::vector<std::string_view> known{trace.blocks.begin(), trace.blocks.end()};
        throw InputError{fmt::format("{}: it has no block {}; {}", trace.file, in_quotes(block),
                                     suggestion(block, known))};
    }
    return found - trace.blocks.begin();
}

std::vector<ThermalTrace::Sensor> sensor_per_cpu(const BoardProfile& profile, std::size_t blocks) {
    std::map<Cpu, ClusterIndex> clusters;
    for (ClusterIndex cluster = 0; cluster < profile.clusters.size(); ++cluster) {
        for (const Cpu cpu : profile.clusters[cluster].cpus) {
            clusters[cpu] = cluster;
        }
    }
    if (clusters.size() != blocks) {
        throw InputError{
            fmt::format("{} blocks are taken for cores, but the profile {} has {} CPUs; "
                        "name one block for each with --blocks",
                        blocks, in_quotes(profile.name), clusters.size())};
    }
    std::vector<ThermalTrace::Sensor> sensors;
    sensors.reserve(blocks);
    for (const auto& [cpu, cluster] : clusters) {
        sensors.push_back({cluster, {sensors.size()}});
    }
    return sensors;
}

/// HotSpot drops a last row of watts that has no newline, so `watts` may be one row longer.
void require_same_length(const HotSpotTrace& watts, const HotSpotTrace& kelvin) {
    if (watts.rows.size() != kelvin.rows.size() && watts.rows.size() != kelvin.rows.size() + 1) {
        throw InputError{fmt::format("{} has {} rows, but {} has {}; give the two files of one run",
                                     watts.file, watts.rows.size(), kelvin.file,
                                     kelvin.rows.size())};
    }
}

}  // namespace

bool ThermalTrace::Interval::has_reading() const {
    return std::ranges::any_of(temperatures,
                               [](const auto& reading) { return reading.has_value(); });
}

Seconds ThermalTrace::length() const {
    return std::accumulate(intervals.begin(), intervals.end(), Seconds{},
                           [](Seconds total, const Interval& next) { return total + next.length; });
}

ThermalTrace thermal_trace(const BoardProfile& profile, std::span<const Activity> log) {
    ThermalTrace result{.other_watts = other_watts(profile, log)};
    if (!log.empty()) {
        result.sensors = sensors_of(profile, log.front());
    }
    for (const Activity& activity : log) {
        ThermalTrace::Interval interval{activity.length, 0, watts_by_core(profile, activity)};
        interval.package_watts = activity.module_watts.value_or(
            sum(interval.core_watts) + result.other_watts.value_or(profile.package.other_watts));
        for (const ThermalTrace::Sensor& sensor : result.sensors) {
            std::optional<Kelvin>& hottest = interval.temperatures.emplace_back();
            for (const std::size_t core : sensor.cores) {
                hottest = std::max(hottest, activity.cores[core].temperature);
            }
        }
        result.intervals.push_back(std::move(interval));
    }
    return result;
}

std::vector<std::string> core_blocks(const HotSpotTrace& trace) {
    std::vector<std::string> cores;
    std::ranges::copy_if(trace.blocks, std::back_inserter(cores), [](const std::string& name) {
        return lower_case(name).starts_with("core") || lower_case(name).starts_with("cpu");
    });
    return cores.empty() ? trace.blocks : cores;
}

ThermalTrace thermal_trace(const BoardProfile& profile, const HotSpotTrace& watts,
                           const HotSpotTrace& kelvin, std::span<const std::string> cores,
                           Seconds interval) {
    require_same_length(watts, kelvin);
    ThermalTrace result{.sensors = sensor_per_cpu(profile, cores.size()), .may_start_cold = true};
    for (std::size_t row = 0; row < kelvin.rows.size(); ++row) {
        result.intervals.push_back({interval, sum(watts.rows[row])});
    }
    for (const std::string& core : cores) {
        const std::size_t power = column_of(watts, core);
        const std::size_t heat = column_of(kelvin, core);
        for (std::size_t row = 0; row < kelvin.rows.size(); ++row) {
            result.intervals[row].core_watts.push_back(watts.rows[row][power]);
            result.intervals[row].temperatures.emplace_back(Kelvin{kelvin.rows[row][heat]});
        }
    }
    double other = 0;
    for (const ThermalTrace::Interval& each : result.intervals) {
        other += each.package_watts - sum(each.core_watts);
    }
    result.other_watts = std::max(other / static_cast<double>(kelvin.rows.size()), 0.0);
    return result;
}

}  // namespace haof::analysis
