#include "policy/common/infeasible.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/vectors.hpp"
#include "policy/common/bins.hpp"
#include "policy/common/decision_text.hpp"
#include "policy/common/packing.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

/// Says why the item fits no core even alone. Returns std::nullopt if it fits one.
std::optional<std::string> why_it_fits_no_core(const System& system, const BinItem& item) {
    const auto quickest = std::ranges::min_element(item.demand, {}, &Demand::work);
    const Demand& demand = *quickest;
    if (fits_one_core(system, {&demand, 1})) {
        return std::nullopt;
    }
    const CoreIndex core = quickest - item.demand.begin();
    const Task& task = system.tasks[item.group.task];
    const RedundancyMode mode = initial_mode(task);
    const std::string obstacle =
        demand.work > task.deadline ? fmt::format("its deadline is {}", readable(task.deadline))
        : item.least_load > system.max_utilization
            ? fmt::format("that is {:.1f}% of its period of {}, over max_utilization = {}",
                          100 * item.least_load, readable(task.period), system.max_utilization)
            : fmt::format("the kernel's real-time throttling can hold it past its deadline of {}",
                          readable(task.deadline));
    return fmt::format(
        "task '{}' needs {} ({}wcet and job_overhead) on its best core, cpu {} at {}, but {}",
        task.name, readable(demand.work),
        has_spare(mode) ? fmt::format("for mode {}, {} times ", name_of(mode), run_count(mode))
                        : "",
        system.cores[core].cpu,
        readable(cluster_of(system, core).steps[usable_steps(system, core).highest].frequency),
        obstacle);
}

std::string why_no_room(const System& system, const std::vector<BinItem>& items,
                        std::span<const TaskIndex> left_over) {
    double needed = 0;
    for (const BinItem& item : items) {
        needed += item.least_load;
    }
    std::vector<TaskIndex> placed = indices_below(system.tasks.size());
    std::erase_if(placed, [&](TaskIndex task) { return std::ranges::count(left_over, task) > 0; });
    const double offered = Bins{system}.room();
    return fmt::format(
        "there is no room for {}{}: at full speed all {} need {:.1f}% of a core, "
        "{} the {:.1f}% that the worker cores offer{}",
        task_names(system, left_over),
        placed.empty() ? "" : " beside " + task_names(system, placed), system.tasks.size(),
        100 * needed, needed > offered ? "more than" : "which is within", 100 * offered,
        needed > offered ? "" : ", but no placement was found that meets every deadline");
}

bool fits_without(System system, std::span<const TaskIndex> ascending) {
    std::for_each(ascending.rbegin(), ascending.rend(), [&](TaskIndex task) {
        system.tasks.erase(system.tasks.begin() + static_cast<std::ptrdiff_t>(task));
    });
    return has_feasible_plan(system);
}

struct Diagnosis {
    std::string cause;
    std::vector<TaskIndex> offenders;  ///< in ascending order
    bool rest_is_feasible = false;
};

Diagnosis diagnose(const System& system) {
    const std::vector<BinItem> items = items_of(system);
    Diagnosis diagnosis;
    for (const BinItem& item : items) {
        if (const auto cause =
                item.group.copy == 0 ? why_it_fits_no_core(system, item) : std::nullopt) {
            diagnosis.cause = diagnosis.offenders.empty() ? *cause : diagnosis.cause;
            diagnosis.offenders.push_back(item.group.task);
        }
    }
    if (diagnosis.offenders.empty()) {
        const std::vector<TaskIndex> left_over = tasks_left_over(system);
        return {why_no_room(system, items, left_over), left_over};
    }
    if (diagnosis.offenders.size() > 1) {
        diagnosis.cause +=
            fmt::format(", and no core can run {} either",
                        task_names(system, std::span{diagnosis.offenders}.subspan(1)));
    }
    std::ranges::sort(diagnosis.offenders);
    diagnosis.rest_is_feasible = fits_without(system, diagnosis.offenders);
    return diagnosis;
}

}  // namespace

std::string why_infeasible(const System& system) {
    const std::vector<TaskIndex> all = indices_below(system.tasks.size());
    if (system.cores.empty()) {
        return fmt::format(
            "no feasible plan: there is no worker core for {}; bring one online or name one in "
            "`cores` under [board]",
            task_names(system, all));
    }
    const Diagnosis diagnosis = diagnose(system);
    std::vector<std::string> ways =
        remedies(system, diagnosis.rest_is_feasible ? diagnosis.offenders : all);
    const std::vector<TaskIndex> surplus =
        diagnosis.rest_is_feasible ? diagnosis.offenders : tasks_left_over(system);
    if (surplus.size() < all.size() && fits_without(system, surplus)) {
        ways.push_back("leave out " + task_names(system, surplus));
    }
    std::string message = "no feasible plan: " + diagnosis.cause;
    for (const std::string& way : ways) {
        message += (&way == &ways.front() ? ". To make it fit, " : "; or ") + way;
    }
    return message;
}

}  // namespace haof::policy
