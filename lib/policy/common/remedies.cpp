// Finds changes to the configuration that would make an infeasible system fit, by trying each one.
// infeasible.hpp declares remedies().

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/format.hpp"
#include "policy/common/decision_text.hpp"
#include "policy/common/infeasible.hpp"

namespace haof::inline policy {
namespace {

using Remedy = std::optional<std::string>;
using Tasks = std::span<const TaskIndex>;

template <typename Edit>
bool fits_after(System system, Edit edit) {
    edit(system);
    return has_feasible_plan(system);
}

/// Bisects for the value nearest to `present`, on the way to `utmost`, with which the edited system
/// fits. Returns std::nullopt if it does not fit even at `utmost`.
template <typename Edit>
std::optional<int> least_change(const System& system, int present, int utmost, Edit edit) {
    const auto fits = [&](int value) {
        return fits_after(system, [&](System& edited) { edit(edited, value); });
    };
    if (!fits(utmost)) {
        return std::nullopt;
    }
    while (std::abs(utmost - present) > 1) {
        const int middle = (present + utmost) / 2;
        (fits(middle) ? utmost : present) = middle;
    }
    return utmost;
}

/// Returns the duration with that rank among those of three significant digits from 1 us up. Only
/// these are tried, so that the message prints exactly what was tested.
Nanos rounded_duration(int rank) {
    return Nanos{std::llround((100 + rank % 900) * std::pow(10.0, 1 + rank / 900))};
}

constexpr int longest_rounded_duration = 13 * 900;  // 116 days

std::string as_toml(Nanos time) {
    return fmt::format("\"{}ms\"", static_cast<double>(time.count()) / 1e6);
}

Nanos percent_of(Nanos time, int percent) {
    constexpr Seconds longest = 100 * year;
    return std::chrono::ceil<Nanos>(std::min(Seconds{time} * percent / 100, longest));
}

std::string name_tasks(const System& system, Tasks tasks) {
    return tasks.size() > 1 && tasks.size() == system.tasks.size() ? "every task"
                                                                   : task_names(system, tasks);
}

Remedy lift_throttle(const System& system, Tasks /*tasks*/) {
    const bool helps = system.rt_throttle &&
                       fits_after(system, [](System& edited) { edited.rt_throttle.reset(); });
    return helps ? Remedy{"set `lift_rt_throttling = true` under [board]"} : std::nullopt;
}

Remedy lift_ceilings(const System& system, Tasks /*tasks*/) {
    std::vector<std::string> caps;
    System uncapped = system;
    for (Core& core : uncapped.cores) {
        const Cluster& cluster = system.profile.clusters[core.cluster];
        if (core.ceiling_step < cluster.top_step()) {
            caps.push_back(fmt::format("cpu {} to {}", core.cpu,
                                       readable(cluster.steps[core.ceiling_step].frequency)));
            core.ceiling_step = cluster.top_step();
        }
    }
    const bool helps = !caps.empty() && has_feasible_plan(uncapped);
    return helps ? Remedy{"lift the kernel's limit of " + listed(caps)} : std::nullopt;
}

Remedy add_cores(const System& system, Tasks /*tasks*/) {
    System larger = system;
    std::vector<std::string> added;
    for (const Core& core : worker_cores_of(system.profile)) {
        if (!core_with_cpu(system, core.cpu)) {
            larger.cores.push_back(core);
            added.push_back(std::to_string(core.cpu));
            if (has_feasible_plan(larger)) {
                return fmt::format("add cpu {} to `cores` under [board]", listed(added));
            }
        }
    }
    return std::nullopt;
}

Remedy raise_max_utilization(const System& system, Tasks /*tasks*/) {
    const auto percent =
        least_change(system, static_cast<int>(100 * system.max_utilization), 100,
                     [](System& edited, int value) { edited.max_utilization = value / 100.0; });
    return percent ? Remedy{fmt::format("set `max_utilization = {:.2f}` under [policy]",
                                        *percent / 100.0)}
                   : std::nullopt;
}

Remedy drop_forced_modes(const System& system, Tasks tasks) {
    System relaxed = system;
    std::vector<TaskIndex> dropped;
    for (const TaskIndex task : tasks) {
        relaxed.tasks[task].forced_mode.reset();
        if (initial_mode(relaxed.tasks[task]) != initial_mode(system.tasks[task])) {
            dropped.push_back(task);
        }
    }
    const bool helps = !dropped.empty() && has_feasible_plan(relaxed);
    return helps ? Remedy{"remove the forced `mode` of " + task_names(system, dropped)}
                 : std::nullopt;
}

Remedy drop_agreement(const System& system, Tasks tasks) {
    System relaxed = system;
    std::vector<TaskIndex> dropped;
    for (const TaskIndex task : tasks) {
        if (Task& rules = relaxed.tasks[task]; rules.require_agreement && !rules.forced_mode) {
            rules.require_agreement = false;
            dropped.push_back(task);
        }
    }
    const bool helps = !dropped.empty() && has_feasible_plan(relaxed);
    return helps ? Remedy{"remove `require_agreement`, which takes two runs of each job, from " +
                          task_names(system, dropped)}
                 : std::nullopt;
}

Remedy give_one_more_time(const System& system, TaskIndex task) {
    const auto edit = [&](System& edited, int rank) {
        Task& longer = edited.tasks[task];
        longer.deadline = std::max(longer.deadline, rounded_duration(rank));
        longer.period = std::max(longer.period, rounded_duration(rank));
    };
    const std::optional<int> rank = least_change(system, -1, longest_rounded_duration, edit);
    if (!rank) {
        return std::nullopt;
    }
    const Task& present = system.tasks[task];
    const Nanos time = rounded_duration(*rank);
    return fmt::format("give '{}' a {} of {}", present.name,
                       time <= present.period     ? "deadline"
                       : time <= present.deadline ? "period"
                                                  : "period and deadline",
                       as_toml(time));
}

Remedy give_more_time(const System& system, Tasks tasks) {
    if (tasks.size() == 1) {
        return give_one_more_time(system, tasks.front());
    }
    const auto percent = least_change(system, 100, 100'000, [&](System& edited, int value) {
        for (const TaskIndex task : tasks) {
            edited.tasks[task].period = percent_of(system.tasks[task].period, value);
            edited.tasks[task].deadline = percent_of(system.tasks[task].deadline, value);
        }
    });
    return percent ? Remedy{fmt::format("lengthen the period and deadline of {} by {}%",
                                        name_tasks(system, tasks), *percent - 100)}
                   : std::nullopt;
}

void shorten(Task& task, int percent) {
    for (Timing& timing : task.timing) {
        timing.wcet = percent_of(timing.wcet, percent);
        for (MeasuredTime& measured : timing.measured) {
            measured.time = percent_of(measured.time, percent);
        }
    }
}

Remedy cut_wcet(const System& system, Tasks tasks) {
    const auto percent = least_change(system, 100, 1, [&](System& edited, int value) {
        for (const TaskIndex task : tasks) {
            shorten(edited.tasks[task], value);
        }
    });
    return percent ? Remedy{fmt::format("cut the wcet of {} to {}%", name_tasks(system, tasks),
                                        *percent)}
                   : std::nullopt;
}

}  // namespace

std::vector<std::string> remedies(const System& system, std::span<const TaskIndex> concerned) {
    std::vector<std::string> found;
    for (const auto attempt : {lift_throttle, lift_ceilings, add_cores, raise_max_utilization,
                               drop_forced_modes, drop_agreement, give_more_time, cut_wcet}) {
        if (Remedy remedy = attempt(system, concerned)) {
            found.push_back(std::move(*remedy));
        }
    }
    return found;
}

}  // namespace haof::policy
