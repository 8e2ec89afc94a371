#include "schedule/feasibility.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline schedule {
namespace {

using Breach = std::optional<std::string>;

bool within_max_utilization(const System& system, std::span<const Demand> demands) {
    return utilization(demands) <= system.max_utilization + 1e-12;
}

Breach broken_mode(const Task& task, const Assignment& assignment) {
    const std::string_view mode = name_of(assignment.mode);
    if (assignment.copies.size() != copy_count(assignment.mode)) {
        return fmt::format("task '{}' has {} copies, but mode {} needs {}", task.name,
                           assignment.copies.size(), mode, copy_count(assignment.mode));
    }
    if (!task.repeatable && assignment.mode != RedundancyMode::single) {
        return fmt::format("task '{}' is not repeatable, so it cannot have mode {}", task.name,
                           mode);
    }
    if (task.forced_mode.value_or(assignment.mode) != assignment.mode) {
        return fmt::format("task '{}' has mode {}, but its configuration forces {}", task.name,
                           mode, name_of(*task.forced_mode));
    }
    if (task.require_agreement && !compares_results(assignment.mode)) {
        return fmt::format("task '{}' has require_agreement, but mode {} compares no results",
                           task.name, mode);
    }
    if (has_spare(assignment.mode) && assignment.copies.front() != assignment.copies.back()) {
        return fmt::format("task '{}' has mode {}, whose copies need one core and one frequency",
                           task.name, mode);
    }
    return std::nullopt;
}

/// `cluster_step` gathers the step of each cluster whose cores share one.
Breach broken_step(const System& system, const Task& task, Copy copy,
                   std::vector<std::optional<StepIndex>>& cluster_step) {
    const Cluster& cluster = cluster_of(system, copy.core);
    const auto speed = [&](StepIndex step) { return readable(cluster.steps[step].frequency); };
    const auto [lowest, highest] = allowed_steps(system, copy.core);
    if (copy.step < lowest || copy.step > highest) {
        return fmt::format("task '{}' runs at {}, but cpu {} is limited to between {} and {}",
                           task.name, speed(copy.step), system.cores[copy.core].cpu, speed(lowest),
                           speed(highest));
    }
    if (shares_frequency(system, copy.core)) {
        std::optional<StepIndex>& shared = cluster_step[system.cores[copy.core].cluster];
        if (shared.value_or(copy.step) != copy.step) {
            return fmt::format("task '{}' runs at {}, but cluster '{}' has one frequency, {}",
                               task.name, speed(copy.step), cluster.name, speed(*shared));
        }
        shared = copy.step;
    }
    return std::nullopt;
}

Breach broken_deadlines(const System& system, const Plan& plan, CoreIndex core) {
    const std::vector<Demand> demands = reservations(system, plan, core);
    if (fits_one_core(system, demands)) {
        return std::nullopt;
    }
    std::vector<std::string> names;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        if (std::ranges::count(plan.tasks[i].copies, core, &Copy::core) > 0) {
            names.push_back("'" + system.tasks[i].name + "'");
        }
    }
    const Cpu cpu = system.cores[core].cpu;
    if (!within_max_utilization(system, demands)) {
        return fmt::format("{} would reserve {:.1f}% of cpu {}, over max_utilization = {}",
                           listed(names), 100 * utilization(demands), cpu, system.max_utilization);
    }
    return fmt::format("{} can miss a deadline on cpu {}{}", listed(names), cpu,
                       edf_schedulable(demands) ? " under the kernel's real-time throttling" : "");
}

}  // namespace

Nanos run_budget(const System& system, const Task& task, Copy copy) {
    const double speed = relative_speed(cluster_of(system, copy.core), copy.step);
    const auto measured = std::chrono::round<Nanos>(system.measured_overhead / speed);
    return std::chrono::round<Nanos>(worst_run_time(system, task, copy)) +
           std::max(system.job_overhead, measured);
}

std::vector<Demand> reservations(const System& system, const Plan& plan, CoreIndex core) {
    std::vector<Demand> demands;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Task& task = system.tasks[i];
        int runs = has_spare(plan.tasks[i].mode) ? 2 : 1;
        for (const Copy copy : plan.tasks[i].copies) {
            if (copy.core == core) {
                demands.push_back(
                    {runs * run_budget(system, task, copy), task.deadline, task.period});
            }
            runs = 1;
        }
    }
    return demands;
}

bool can_be_throttled(std::span<const Demand> demands, const RtThrottle& throttle) {
    // No window holds more work than its share of the load and one more job of each task.
    Seconds most_work = utilization(demands) * Seconds{throttle.period};
    for (const Demand& demand : demands) {
        most_work += demand.work;
    }
    return most_work > throttle.runtime;
}

std::optional<Demand> throttling_pause(std::span<const Demand> demands,
                                       const RtThrottle& throttle) {
    const Nanos pause = throttle.period - throttle.runtime;
    return can_be_throttled(demands, throttle)
               ? std::optional{Demand{pause, pause, throttle.period}}
               : std::nullopt;
}

bool fits_one_core(const System& system, std::span<const Demand> demands) {
    if (!within_max_utilization(system, demands)) {
        return false;
    }
    const std::optional<Demand> pause =
        system.rt_throttle ? throttling_pause(demands, *system.rt_throttle) : std::nullopt;
    if (!pause) {
        return edf_schedulable(demands);
    }
    std::vector<Demand> with_pause{demands.begin(), demands.end()};
    with_pause.push_back(*pause);
    return edf_schedulable(with_pause);
}

bool core_feasible(const System& system, const Plan& plan, CoreIndex core) {
    return fits_one_core(system, reservations(system, plan, core));
}

std::optional<std::string> broken_rule(const System& system, const Plan& plan) {
    std::vector<std::optional<StepIndex>> cluster_step(system.profile.clusters.size());
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        if (Breach breach = broken_mode(system.tasks[i], plan.tasks[i])) {
            return breach;
        }
        for (const Copy copy : plan.tasks[i].copies) {
            if (Breach breach = broken_step(system, system.tasks[i], copy, cluster_step)) {
                return breach;
            }
        }
    }
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (Breach breach = broken_deadlines(system, plan, core)) {
            return breach;
        }
    }
    return std::nullopt;
}

}  // namespace haof::schedule
