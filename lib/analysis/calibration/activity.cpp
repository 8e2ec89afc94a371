#include "analysis/calibration/activity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/logs/tegrastats.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"

namespace haof::inline analysis {
namespace {

ClusterIndex cluster_with(const BoardProfile& profile, Cpu cpu) {
    for (ClusterIndex cluster = 0; cluster < profile.clusters.size(); ++cluster) {
        if (std::ranges::count(profile.clusters[cluster].cpus, cpu) > 0) {
            return cluster;
        }
    }
    throw InputError{
        fmt::format("the recording has cpu {}, but the profile {} does not; name the "
                    "board's own with --profile",
                    cpu, in_quotes(profile.name))};
}

double busy_watts(const Cluster& cluster, Kilohertz frequency) {
    const auto above =
        std::ranges::lower_bound(cluster.steps, frequency, {}, &OperatingPoint::frequency);
    if (above == cluster.steps.begin() || above == cluster.steps.end()) {
        return (above == cluster.steps.begin() ? *above : cluster.steps.back()).busy_watts;
    }
    const OperatingPoint& below = *std::prev(above);
    return std::lerp(below.busy_watts, above->busy_watts,
                     (frequency.mhz() - below.frequency.mhz()) /
                         (above->frequency.mhz() - below.frequency.mhz()));
}

/// Recovers the frequency of the busy time from a sample's mean frequency. A core with a frequency
/// domain of its own idles at the lowest step.
Kilohertz frequency_while_busy(const Cluster& cluster, const CoreSample& core) {
    const double lowest = cluster.steps.front().frequency.mhz();
    const double mean = core.frequency.value_or(Kilohertz{}).mhz();
    return Kilohertz::from_mhz(core.load > 0 ? lowest + (mean - lowest) / core.load : lowest);
}

Activity activity_of(const BoardProfile& profile, const TegrastatsLine& line, Seconds length) {
    Activity activity{length, {}, line.cpu_watts, line.module_watts};
    for (const TegrastatsCore& core : line.cores) {
        const auto cpu = static_cast<Cpu>(activity.cores.size());
        const ClusterIndex cluster = cluster_with(profile, cpu);
        activity.cores.push_back({cpu, cluster, core.frequency.has_value(), core.load,
                                  core.frequency.value_or(Kilohertz{}),
                                  line.temperature(profile.clusters[cluster].sensor)});
    }
    return activity;
}

}  // namespace

double working_watts(const BoardProfile& profile, const CoreActivity& core) {
    const Cluster& cluster = profile.clusters[core.cluster];
    return core.load * std::max(busy_watts(cluster, core.busy_frequency) - cluster.idle_watts, 0.0);
}

Activity activity_of(const BoardProfile& profile, const Sample& sample, Seconds length) {
    Activity activity{.length = length, .cpu_watts = sample.cpu_watts};
    for (const CoreSample& core : sample.cores) {
        activity.cores.push_back({core.cpu, cluster_with(profile, core.cpu),
                                  core.frequency.has_value(), core.load,
                                  core.frequency.value_or(Kilohertz{}), core.temperature});
    }
    for (std::size_t i = 0; i < activity.cores.size(); ++i) {
        CoreActivity& core = activity.cores[i];
        const Cluster& cluster = profile.clusters[core.cluster];
        if (!cluster.shared_frequency ||
            std::ranges::count(activity.cores, core.cluster, &CoreActivity::cluster) == 1) {
            core.busy_frequency = frequency_while_busy(cluster, sample.cores[i]);
        }
    }
    return activity;
}

std::vector<Activity> tegrastats_activity(const BoardProfile& profile, std::string_view text,
                                          std::string_view file, Seconds interval) {
    std::vector<Activity> log;
    TegrastatsReader reader;
    for_each_line(text, [&](std::size_t number, std::string_view line) {
        const TegrastatsReader::Result result = reader.read({number, line});
        if (result == TegrastatsReader::Result::other_cpu_count) {
            throw InputError{fmt::format(
                "{}:{}: it lists {} CPUs, and the first sample {}; give the log of one board",
                printable(file), number, reader.parsed().cores.size(), reader.cpus())};
        }
        if (result == TegrastatsReader::Result::sample) {
            log.push_back(activity_of(profile, reader.parsed(), interval));
        }
    });
    if (log.empty()) {
        throw InputError{fmt::format(
            "{}: no line has 'CPU [load%@MHz,...]'; give a log of tegrastats", printable(file))};
    }
    return log;
}

}  // namespace haof::analysis
