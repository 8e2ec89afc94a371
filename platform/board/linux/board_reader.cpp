#include "board/linux/board_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "base/format.hpp"
#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "board/linux/real_time.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

Event online_event(Cpu cpu, bool online) {
    if (online) {
        return {Severity::info, "core_online", fmt::format("cpu {} is online", cpu), cpu};
    }
    return {Severity::warning, "core_offline", fmt::format("cpu {} is offline", cpu), cpu};
}

Event limits_event(const Cluster& cluster, Cpu cpu, const CoreReading& reading) {
    const bool free = reading.floor_step == 0 && reading.ceiling_step == cluster.top_step();
    return {free ? Severity::info : Severity::warning, "limits",
            fmt::format(
                "cluster {} may {}run from {} to {}{}", cluster.name, free ? "" : "only ",
                readable(cluster.steps[reading.floor_step].frequency),
                readable(cluster.steps[reading.ceiling_step].frequency),
                free ? "" : " (nvpmodel, jetson_clocks and thermal throttling set such limits)"),
            cpu};
}

Event throttling_event(const std::optional<RtThrottle>& throttle) {
    return {Severity::info, "rt_throttling",
            throttle ? fmt::format("real-time work is now limited to {} in every {}",
                                   readable(throttle->runtime), readable(throttle->period))
                     : "real-time throttling is lifted"};
}

}  // namespace

StepRange open_steps(const Cluster& cluster, Cpu cpu) {
    const std::optional<FrequencyPolicy> policy = frequency_policy(cpu);
    if (!policy) {
        return {0, cluster.top_step()};
    }
    const StepIndex highest = step_at_most(cluster, policy->highest);
    return {std::min(step_at_least(cluster, policy->lowest), highest), highest};
}

std::optional<StepIndex> present_step(const Cluster& cluster, Cpu cpu) {
    const std::optional<Kilohertz> frequency = current_frequency(cpu);
    return frequency ? std::optional{nearest_step(cluster, frequency->mhz())} : std::nullopt;
}

BoardReader::BoardReader(System system)
    : system_(std::move(system)), last_throttle_(rt_throttle()) {
    for (CoreIndex core = 0; core < system_.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system_, core);
        if (!cluster.sensor.empty()) {
            sensors_.try_emplace(system_.cores[core].cluster, cluster.sensor);
        }
        last_.push_back({.ceiling_step = cluster.top_step()});
    }
    if (!system_.profile.power_rail.empty()) {
        power_rail_ = find_power_rail(system_.profile.power_rail);
    }
}

BoardReading BoardReader::read() {
    BoardReading reading{.cpu_watts = power_rail_ ? power_rail_->watts() : std::nullopt,
                         .rt_throttle = rt_throttle()};
    std::map<ClusterIndex, std::optional<Kelvin>> temperatures;
    for (auto& [cluster, sensor] : sensors_) {
        temperatures[cluster] = sensor.read(reading.events);
    }
    const std::map<Cpu, double> loads = load_.measure(read_small_file("/proc/stat").value_or(""));
    for (CoreIndex i = 0; i < system_.cores.size(); ++i) {
        const Core& core = system_.cores[i];
        // An offline core's files are stale, so it keeps the limits that it last had.
        CoreReading& now = reading.cores.emplace_back(
            CoreReading{is_online(core.cpu), last_[i].floor_step, last_[i].ceiling_step,
                        temperatures[core.cluster]});
        if (now.usable) {
            const StepRange open = open_steps(cluster_of(system_, i), core.cpu);
            now.floor_step = open.lowest;
            now.ceiling_step = open.highest;
        }
        if (const auto load = loads.find(core.cpu); load != loads.end()) {
            now.busy_share = load->second;
        }
    }
    add_change_events(reading);
    last_ = reading.cores;
    last_throttle_ = reading.rt_throttle;
    return reading;
}

void BoardReader::add_change_events(BoardReading& reading) const {
    if (reading.rt_throttle != last_throttle_) {
        reading.events.push_back(throttling_event(reading.rt_throttle));
    }
    std::set<ClusterIndex> reported;
    for (CoreIndex i = 0; i < last_.size(); ++i) {
        const Core& core = system_.cores[i];
        const CoreReading& now = reading.cores[i];
        if (now.usable != last_[i].usable) {
            reading.events.push_back(online_event(core.cpu, now.usable));
        }
        const bool moved =
            now.floor_step != last_[i].floor_step || now.ceiling_step != last_[i].ceiling_step;
        if (moved && reported.insert(core.cluster).second) {
            reading.events.push_back(limits_event(cluster_of(system_, i), core.cpu, now));
        }
    }
}

}  // namespace haof::board
