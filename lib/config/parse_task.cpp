#include "config/parse_task.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "config/parse_cores.hpp"

namespace haof::inline config {
namespace {

constexpr Bounds<Nanos> time_bounds{Nanos{1}, std::chrono::days{30}};
constexpr int max_periods_in_deadline = 100;

ClusterIndex cluster_of_key(const TomlValue& entry, const BoardProfile& profile) {
    return entry.key_choice("cluster", mapped<std::string_view>(profile.clusters, &Cluster::name));
}

std::vector<Timing> parse_wcet(const TomlValue& wcet, const System& system) {
    const std::vector<Cluster>& clusters = system.profile.clusters;
    if (!wcet.is_table()) {
        return {clusters.size(), Timing{wcet.duration(time_bounds)}};
    }
    std::vector<Timing> timing(clusters.size());
    for (const TomlValue& entry : wcet.entries()) {
        timing[cluster_of_key(entry, system.profile)].wcet = entry.duration(time_bounds);
    }
    for (const Core& core : system.cores) {
        if (timing[core.cluster].wcet == Nanos::zero()) {
            wcet.refuse(fmt::format("there is no time for cluster {}, where cpu {} is a worker",
                                    in_quotes(clusters[core.cluster].name), core.cpu),
                        "add one, or leave that cluster out of board.cores");
        }
    }
    return timing;
}

Kilohertz frequency_of_key(const TomlValue& entry, const Cluster& cluster) {
    if (entry.is_table()) {
        entry.refuse("TOML splits a bare key at its point", "put the frequency in quotes");
    }
    const char* const end = entry.key.data() + entry.key.size();
    double mhz = 0;
    const bool numeric = std::from_chars(entry.key.data(), end, mhz).ptr == end;
    std::vector<std::string> steps;
    for (const OperatingPoint& step : cluster.steps) {
        if (numeric && std::abs(step.frequency.mhz() - mhz) < 0.0005) {
            return step.frequency;
        }
        steps.push_back(fmt::format("{}", step.frequency.mhz()));
    }
    entry.refuse(fmt::format("cluster {} has no step of {} MHz", in_quotes(cluster.name),
                             in_quotes(entry.key)),
                 "choose " + listed(steps, "or"));
}

std::vector<MeasuredTime> parse_measured(const TomlValue& table, const Cluster& cluster) {
    std::vector<MeasuredTime> measured;
    for (const TomlValue& entry : table.entries()) {
        const Kilohertz frequency = frequency_of_key(entry, cluster);
        if (std::ranges::count(measured, frequency, &MeasuredTime::frequency) > 0) {
            entry.refuse(readable(frequency) + " is there twice", "give it once");
        }
        measured.push_back({frequency, entry.duration(time_bounds)});
    }
    std::ranges::sort(measured, {}, &MeasuredTime::frequency);
    return measured;
}

std::vector<Timing> parse_timing(const TomlValue& table, const System& system) {
    std::vector<Timing> timing = parse_wcet(table.require("wcet"), system);
    if (const TomlValue* times = table.find("times")) {
        for (const TomlValue& entry : times->entries()) {
            const ClusterIndex cluster = cluster_of_key(entry, system.profile);
            timing[cluster].measured = parse_measured(entry, system.profile.clusters[cluster]);
        }
    }
    return timing;
}

RedundancyMode parse_mode(const TomlValue& setting, bool repeatable) {
    const auto names =
        mapped<std::string_view>(all_modes, [](RedundancyMode mode) { return name_of(mode); });
    const RedundancyMode mode = all_modes[setting.choice("mode", names)];
    if (mode != RedundancyMode::single && !repeatable) {
        setting.refuse(
            fmt::format("{} can run a job again, but the task is not repeatable", name_of(mode)),
            "set repeatable = true if running it twice does no harm");
    }
    return mode;
}

bool parse_require_agreement(const TomlValue& table, const Task& task) {
    const TomlValue* setting = table.find("require_agreement");
    if (setting == nullptr || !setting->flag()) {
        return false;
    }
    if (!task.repeatable) {
        setting->refuse("agreement takes two runs of each job, but the task is not repeatable",
                        "set repeatable = true if running it twice does no harm");
    }
    if (task.forced_mode && !compares_results(*task.forced_mode)) {
        setting->refuse(fmt::format("mode {} compares no results", name_of(*task.forced_mode)),
                        "choose duplicate, vote or triplicate, or leave the mode to the planner");
    }
    return true;
}

}  // namespace

Task parse_task(const TomlValue& table, const System& system) {
    Task task{.name = table.require("name").text(),
              .period = table.require("period").duration(time_bounds)};
    task.deadline = task.period;
    table.read("deadline", task.deadline, {time_bounds.low, max_periods_in_deadline * task.period});
    task.timing = parse_timing(table, system);
    table.read("vulnerability", task.vulnerability, share_bounds);
    table.read("coverage", task.coverage, share_bounds);
    task.repeatable = table.find("builtin") != nullptr;
    table.read("repeatable", task.repeatable);
    if (const TomlValue* mode = table.find("mode")) {
        task.forced_mode = parse_mode(*mode, task.repeatable);
    }
    task.require_agreement = parse_require_agreement(table, task);
    task.release_at_start = task.repeatable || task.period < std::chrono::minutes{1};
    table.read("release_at_start", task.release_at_start);
    if (const TomlValue* home = table.find("home")) {
        const auto cpu = static_cast<Cpu>(home->integer(cpu_bounds));
        task.home = system.cores[worker_core_named(*home, system, cpu)].cpu;
    }
    if (const TomlValue* importance = table.find("importance")) {
        task.importance = static_cast<int>(importance->integer({-1'000'000, 1'000'000}));
    }
    return task;
}

// The objective weighs a soft error as an outage of repair_time / mttr_ratio. The default makes
// that true of a fault that stays in a process's memory.
std::optional<Nanos> parse_max_process_age(const TomlValue& table, const Program& program,
                                           const Config& config) {
    const TomlValue* setting = table.find("max_process_age");
    if (!program.resident) {
        if (setting != nullptr) {
            setting->refuse("each run of this task has a new process anyway",
                            "remove this key, or set resident = true");
        }
        return std::nullopt;
    }
    if (setting == nullptr) {
        return std::chrono::round<Nanos>(
            std::clamp<Seconds>(config.repair_time / config.system.mttr_ratio,
                                std::chrono::minutes{1}, time_bounds.high));
    }
    const auto* word = std::get_if<std::string>(&setting->value);
    if (word != nullptr && *word == "never") {
        return std::nullopt;
    }
    return setting->duration(time_bounds);
}

}  // namespace haof::config
