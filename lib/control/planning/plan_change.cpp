#include "control/planning/plan_change.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline control {
namespace {

Kilohertz frequency_of(const System& system, Copy copy) {
    return cluster_of(system, copy.core).steps[copy.step].frequency;
}

std::string in_words(const System& system, const Assignment& assignment) {
    std::vector<std::string> places;
    for (const Copy copy : assignment.copies) {
        places.push_back(fmt::format("cpu {} at {}", system.cores[copy.core].cpu,
                                     readable(frequency_of(system, copy))));
    }
    return fmt::format("{} on {}", name_of(assignment.mode), listed(places));
}

std::string_view kind_of_change(const Assignment& before, const Assignment& after) {
    if (before.mode != after.mode) {
        return name_of(DecisionKind::replicate);
    }
    if (!std::ranges::equal(before.copies, after.copies, {}, &Copy::core, &Copy::core)) {
        return name_of(DecisionKind::reassign);
    }
    const bool faster = std::ranges::lexicographical_compare(before.copies, after.copies, {},
                                                             &Copy::step, &Copy::step);
    return name_of(faster ? DecisionKind::speed_up : DecisionKind::slow_down);
}

CoreEstimate estimate_of(const MttfEstimate& estimate, Cpu cpu) {
    const auto core = std::ranges::find(estimate.cores, cpu, &CoreEstimate::cpu);
    return core == estimate.cores.end() ? CoreEstimate{} : *core;
}

MttfChange change_at(Cpu cpu, const MttfEstimate& before, const MttfEstimate& after) {
    const CoreEstimate was = estimate_of(before, cpu);
    const CoreEstimate is = estimate_of(after, cpu);
    return {before.mttf,       after.mttf,         was.mttf_transient,
            is.mttf_transient, was.mttf_permanent, is.mttf_permanent};
}

Event difference(const System& system, const Task& task, const Assignment& before,
                 const Assignment& after) {
    if (after.copies.empty()) {
        return {Severity::error, "shed", fmt::format("'{}' no longer fits and is shed", task.name)};
    }
    if (before.copies.empty()) {
        return {Severity::info, "readmit",
                fmt::format("'{}' runs again, {}", task.name, in_words(system, after))};
    }
    return {Severity::info, std::string{kind_of_change(before, after)},
            fmt::format("'{}' goes from {} to {}", task.name, in_words(system, before),
                        in_words(system, after))};
}

}  // namespace

Event event_of(const Decision& decision) {
    return {Severity::info,  std::string{name_of(decision.kind)},
            decision.reason, decision.cpu,
            decision.task,   decision.change};
}

std::vector<Event> differences(const System& system, const ScoredPlan& before,
                               const ScoredPlan& after, const std::string& reason) {
    std::vector<Event> events;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Assignment& was = before.plan.tasks[i];
        const Assignment& is = after.plan.tasks[i];
        if (was == is) {
            continue;
        }
        Event& event = events.emplace_back(difference(system, system.tasks[i], was, is));
        const Cpu cpu = system.cores[(was.copies.empty() ? is : was).copies.front().core].cpu;
        event.message += ": " + reason;
        event.task = system.tasks[i].name;
        event.cpu = cpu;
        event.change = change_at(cpu, before.estimate, after.estimate);
    }
    return events;
}

std::vector<PlannedTask> planned_tasks(const System& system, const Plan& plan) {
    std::vector<PlannedTask> tasks;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        PlannedTask& task =
            tasks.emplace_back(PlannedTask{system.tasks[i].name, plan.tasks[i].mode});
        for (const Copy copy : plan.tasks[i].copies) {
            task.copies.push_back({system.cores[copy.core].cpu, frequency_of(system, copy)});
        }
    }
    return tasks;
}

}  // namespace haof::control
