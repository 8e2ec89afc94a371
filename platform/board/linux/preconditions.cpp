#include "board/linux/preconditions.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "board/linux/board_reader.hpp"
#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "board/linux/power_mode.hpp"
#include "board/linux/real_time.hpp"
#include "posix/sysfs_io.hpp"
#include "schedule/dispatch_table.hpp"

namespace haof::inline board {
namespace {

constexpr std::string_view emulate_hint = "choose the profile of this board, or use --emulate";

bool writable(const std::filesystem::path& file) {
    return ::access(file.c_str(), W_OK) == 0;
}

std::set<ClusterIndex> worker_clusters(const System& system) {
    std::set<ClusterIndex> clusters;
    for (const Core& core : system.cores) {
        clusters.insert(core.cluster);
    }
    return clusters;
}

Finding examine_presence(const System& system) {
    const std::vector<Cpu> present = present_cpus();
    std::vector<std::string> workers;
    std::vector<std::string> missing;
    for (const Core& core : system.cores) {
        (std::ranges::binary_search(present, core.cpu) ? workers : missing)
            .push_back(std::to_string(core.cpu));
    }
    if (!missing.empty()) {
        return {Verdict::failed, "worker cores",
                fmt::format("this machine has no cpu {}", listed(missing, "or")),
                fmt::format("correct board.cores, {}", emulate_hint)};
    }
    return {Verdict::ok, "worker cores", "cpu " + listed(workers)};
}

Finding examine_sensor(const Cluster& cluster) {
    const std::string subject = "sensor of " + cluster.name;
    if (cluster.sensor.empty()) {
        return {Verdict::warning, subject, "the profile names none, so temperatures are modelled",
                "set `sensor` to a thermal zone's type"};
    }
    if (!zone_called(cluster.sensor)) {
        std::vector<std::string> types;
        for (const ThermalZone& zone : thermal_zones()) {
            types.push_back(printable(zone.type));
        }
        return {Verdict::failed, subject,
                fmt::format("no thermal zone called {} measures anything here (found: {})",
                            cluster.sensor, types.empty() ? "none" : listed(types)),
                std::string{emulate_hint}};
    }
    ThermalSensor thermometer{cluster.sensor};
    std::vector<Event> unused;
    if (const std::optional<Kelvin> temperature = thermometer.read(unused)) {
        return {Verdict::ok, subject,
                fmt::format("{} reads {}", cluster.sensor, readable(*temperature))};
    }
    return {Verdict::warning, subject,
            fmt::format("{} {}", cluster.sensor, thermometer.last_error()),
            "look in the kernel's log; until it works the heat model stands in"};
}

Finding examine_offline(Cpu cpu, bool capped) {
    const std::string subject = fmt::format("cpu {}", cpu);
    if (writable(cpu_folder(cpu) / "online")) {
        return {Verdict::ok, subject,
                capped ? "offline; haofd can switch it on" : "offline; haofd switches it on"};
    }
    return {Verdict::failed, subject, "it is offline, and cannot be switched on",
            "run as root, with /sys writable"};
}

Finding examine_cpufreq(const Cluster& cluster, Cpu cpu) {
    const std::string subject = "cpufreq of " + cluster.name;
    const std::optional<FrequencyPolicy> policy = frequency_policy(cpu);
    if (!policy) {
        return {Verdict::failed, subject, fmt::format("cpu {} has no frequency driver", cpu),
                std::string{emulate_hint}};
    }
    if (!writable(cpu_folder(cpu) / "cpufreq/scaling_governor")) {
        return {Verdict::failed, subject, "its governor cannot be changed",
                "run as root, with /sys writable"};
    }
    // The kernel loads the governor's module when it is asked for.
    if (std::ranges::count(available_governors(cpu), userspace_governor) == 0) {
        return {Verdict::warning, subject, "the userspace governor is not on offer",
                "modprobe cpufreq_userspace; on Intel, boot with intel_pstate=passive"};
    }
    const StepRange open = open_steps(cluster, cpu);
    const std::string state = fmt::format("{} governor, {} to {}", printable(policy->governor),
                                          readable(policy->lowest), readable(policy->highest));
    if (open.lowest > 0 || open.highest < cluster.top_step()) {
        return {Verdict::warning, subject, state + ": plans keep within that",
                "for every step, run `nvpmodel -m 0` and undo jetson_clocks"};
    }
    return {Verdict::ok, subject, state};
}

std::optional<Finding> examine_table(const Cluster& cluster, Cpu cpu) {
    const std::string table =
        read_small_file(cpu_folder(cpu) / "cpufreq/scaling_available_frequencies").value_or("");
    const std::vector<std::string_view> offered = words_of(table);
    for (const OperatingPoint& step : cluster.steps) {
        if (!offered.empty() &&
            std::ranges::count(offered, std::to_string(step.frequency.value)) == 0) {
            return Finding{Verdict::warning, "steps of " + cluster.name,
                           fmt::format("the kernel does not offer {}", readable(step.frequency)),
                           "use a profile whose `mhz` are those of scaling_available_frequencies"};
        }
    }
    return std::nullopt;
}

Finding examine_priority() {
    const std::optional<RealTimeProblem> problem = real_time_problem();
    if (!problem) {
        return {Verdict::ok, "real-time priority", "SCHED_FIFO is allowed"};
    }
    if (lacks_rt_budget() && ::geteuid() == 0) {
        return {Verdict::warning, "real-time priority",
                problem->cause + ", so haofd moves to the root one", problem->remedy};
    }
    return {Verdict::failed, "real-time priority", problem->cause, problem->remedy};
}

Finding examine_throttling(const Config& config) {
    const std::optional<RtThrottle> throttle = rt_throttle();
    if (!throttle || config.lift_rt_throttling) {
        return {Verdict::ok, "real-time throttling",
                throttle ? "haofd lifts it while it runs" : "lifted"};
    }
    return {Verdict::ok, "real-time throttling",
            fmt::format("{} in every {}; plans allow for it unless board.lift_rt_throttling is set",
                        readable(throttle->runtime), readable(throttle->period))};
}

}  // namespace

std::vector<Finding> examine_sensing(const System& system) {
    std::vector<Finding> findings{examine_presence(system)};
    for (const ClusterIndex cluster : worker_clusters(system)) {
        findings.push_back(examine_sensor(system.profile.clusters[cluster]));
    }
    return findings;
}

std::optional<Finding> examine_sharing(const System& system, const std::filesystem::path& root) {
    const std::vector<CoreIndex> domains = frequency_domains(system);
    std::map<Cpu, CoreIndex> first_in_policy;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Cpu cpu = system.cores[core].cpu;
        const CoreIndex first =
            first_in_policy.try_emplace(policy_of(cpu, root), core).first->second;
        if (domains[first] != domains[core]) {
            return Finding{
                Verdict::failed, "clocks",
                fmt::format("cpu {} and cpu {} have one clock, but the profile gives each its own",
                            system.cores[first].cpu, cpu),
                "put them in one cluster, with shared_frequency = true"};
        }
    }
    return std::nullopt;
}

std::vector<Finding> examine_control(const System& system) {
    std::vector<Finding> findings;
    const std::vector<Cpu> present = present_cpus();
    std::set<ClusterIndex> seen;
    for (const Core& core : system.cores) {
        const Cluster& cluster = system.profile.clusters[core.cluster];
        if (!std::ranges::binary_search(present, core.cpu)) {
            continue;
        }
        if (!is_online(core.cpu)) {
            findings.push_back(
                examine_offline(core.cpu, PowerMode{system.profile}.cap().has_value()));
            continue;
        }
        if (!can_pin_to(core.cpu)) {
            findings.push_back({Verdict::warning, fmt::format("cpu {}", core.cpu),
                                "it is outside this process's cpuset, so it gets no tasks",
                                "widen the cpuset, or take it out of board.cores"});
        }
        if (seen.insert(core.cluster).second) {
            findings.push_back(examine_cpufreq(cluster, core.cpu));
            if (const std::optional<Finding> mismatch = examine_table(cluster, core.cpu)) {
                findings.push_back(*mismatch);
            }
        }
    }
    if (const std::optional<Finding> mismatch = examine_sharing(system)) {
        findings.push_back(*mismatch);
    }
    return findings;
}

std::vector<Finding> examine_real_time(const Config& config) {
    return {examine_priority(), examine_throttling(config)};
}

void check_throttling(const Config& config) {
    System throttled = config.system;
    throttled.rt_throttle = rt_throttle();
    if (!config.lift_rt_throttling && throttled.rt_throttle && !has_feasible_plan(throttled)) {
        throw Infeasible{
            fmt::format("the tasks would miss deadlines when the kernel stops real-time work for "
                        "{} in every {}; "
                        "set board.lift_rt_throttling = true",
                        readable(throttled.rt_throttle->period - throttled.rt_throttle->runtime),
                        readable(throttled.rt_throttle->period))};
    }
}

void require(const std::vector<Finding>& findings) {
    const auto failed = std::ranges::find(findings, Verdict::failed, &Finding::verdict);
    if (failed != findings.end()) {
        throw std::runtime_error{
            fmt::format("{}: {}; {}", failed->subject, failed->found, failed->remedy)};
    }
}

}  // namespace haof::board
