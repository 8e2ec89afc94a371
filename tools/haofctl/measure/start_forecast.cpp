#include "measure/start_forecast.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/vectors.hpp"
#include "board/linux/board_reader.hpp"
#include "board/linux/capacity.hpp"
#include "board/linux/power_mode.hpp"
#include "board/linux/settings_journal.hpp"
#include "executor/run_overhead.hpp"
#include "posix/scheduling.hpp"
#include "process/worker_cgroup.hpp"

namespace haof::ctl {
namespace {

constexpr const char* overhead_subject = "job overhead";

/// On a machine that has none of the worker cores, its own first CPU stands in.
Nanos overhead_on_each_cluster(const System& system) {
    std::map<ClusterIndex, Cpu> chosen;
    for (const Core& core : system.cores) {
        if (is_online(core.cpu) && can_pin_to(core.cpu)) {
            chosen.try_emplace(core.cluster, core.cpu);
        }
    }
    if (chosen.empty()) {
        chosen.emplace(system.cores.at(0).cluster, allowed_cpus().at(0));
    }
    Nanos overhead{};
    for (const auto& [cluster, cpu] : chosen) {
        overhead = std::max(overhead, measure_run_overhead(system.profile.clusters[cluster], cpu));
    }
    return overhead;
}

Finding overhead_finding(const System& system, const BoardReading& reading) {
    double slowest = 1;
    for (const Core& core : system.cores) {
        slowest = std::min(slowest, relative_speed(system.profile.clusters[core.cluster], 0));
    }
    const Nanos measured = reading.measured_overhead;
    const std::string found = fmt::format("measured {} a run at the top step, so {} at the lowest",
                                          readable(measured), readable(measured / slowest));
    if (const Nanos room = affordable_overhead(system, reading); room < measured) {
        return {Verdict::warning, overhead_subject,
                fmt::format("{}; the tasks have room for only {}, and may miss deadlines", found,
                            readable(room)),
                "lengthen the shortest periods and deadlines, or give the tasks more cores"};
    }
    return {Verdict::ok, overhead_subject,
            fmt::format("{}; plans reserve that, and at least job_overhead ({})", found,
                        readable(system.job_overhead))};
}

std::string cpus_named(const System& system, const std::vector<CoreIndex>& cores) {
    const auto numbers = mapped<std::string>(
        cores, [&](CoreIndex core) { return std::to_string(system.cores[core].cpu); });
    return "cpu " + listed(numbers);
}

Finding power_mode_finding(const Config& config, Kilohertz cap, const std::vector<CoreIndex>& on,
                           const std::vector<CoreIndex>& left_off) {
    std::string found = fmt::format("it caps the clocks at {}", readable(cap));
    if (!on.empty()) {
        found += fmt::format("; haofd switches on {}, {}, to run no faster than the others",
                             cpus_named(config.system, on),
                             config.cores_named ? "named in board.cores" : "which the tasks need");
    }
    if (!left_off.empty()) {
        found +=
            fmt::format("; haofd leaves {} off while the tasks fit without {}",
                        cpus_named(config.system, left_off), left_off.size() == 1 ? "it" : "them");
    }
    return {Verdict::ok, "power mode", found};
}

/// Marks the cores that haofd would switch on as usable, and adds what there is to say of them.
void forecast_cores(const Config& config, BoardReading& reading, std::vector<Finding>& findings) {
    const System& system = config.system;
    const std::set<Cpu> switched_on = SettingsJournal::switched_on();
    const PowerMode mode{system.profile, switched_on};
    mode.limit(system, reading);
    std::vector<CoreIndex> off;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (!reading.cores[core].usable || switched_on.contains(system.cores[core].cpu)) {
            reading.cores[core].usable = false;
            off.push_back(core);
        }
    }
    const std::optional<Kilohertz> cap = mode.cap();
    const std::vector<CoreIndex> on = cores_to_switch_on(config, reading, off, cap.has_value());
    for (const CoreIndex core : on) {
        reading.cores[core].usable = true;
        std::erase(off, core);
    }
    if (!cap) {
        return;
    }
    findings.push_back(power_mode_finding(config, *cap, on, off));
    BoardReading without_overhead = reading;
    without_overhead.measured_overhead = {};
    if (!tasks_fit(system, without_overhead)) {
        findings.back().verdict = Verdict::warning;
        findings.back().found += "; not all tasks fit under the cap, so some will be shed";
        findings.back().remedy = "choose a faster mode with nvpmodel, or lighten the tasks";
    }
}

}  // namespace

std::vector<Finding> forecast_start(const Config& config) {
    std::vector<Finding> findings;
    BoardReading reading = BoardReader{config.system}.read();
    if (config.lift_rt_throttling) {
        reading.rt_throttle.reset();
    }
    try {
        reading.measured_overhead = overhead_on_each_cluster(config.system);
    } catch (const std::runtime_error& error) {
        findings.push_back({Verdict::warning, overhead_subject,
                            fmt::format("it cannot be measured: {}", error.what()),
                            "set policy.job_overhead high enough for the lowest step"});
    }
    const bool measured = findings.empty();
    forecast_cores(config, reading, findings);
    if (measured) {
        findings.push_back(overhead_finding(config.system, reading));
    }
    if (workers_must_scan_proc()) {
        findings.push_back(
            {Verdict::warning, "worker cgroups",
             "this kernel does not list a process's children and no cgroup can be made, so "
             "workers must read all of /proc, and short tasks may miss deadlines",
             "run as root, with /sys/fs/cgroup writable"});
    }
    return findings;
}

}  // namespace haof::ctl
