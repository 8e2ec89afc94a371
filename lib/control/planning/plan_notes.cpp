#include "control/planning/plan_notes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline control {
namespace {

std::optional<Event> process_age_note(const Task& task, const Assignment& assignment) {
    const std::optional<Nanos> limit = process_age_limit(task, assignment.mode);
    if (!limit || assignment.copies.empty()) {
        return std::nullopt;
    }
    return Event{.kind = "process_age",
                 .message = fmt::format(
                     "'{}' is resident and mode {} compares no results, so its process is replaced "
                     "every {} to clear any silent fault from its memory",
                     task.name, name_of(assignment.mode), readable(*limit)),
                 .task = task.name};
}

}  // namespace

std::optional<Event> shared_core_note(const System& system, const Task& task,
                                      const Assignment& assignment, PlanOrigin origin) {
    const auto copies_beside = [&](Copy copy) {
        return std::ranges::count(assignment.copies, copy.core, &Copy::core);
    };
    const auto crowded = std::ranges::max_element(assignment.copies, {}, copies_beside);
    if (!task.forced_mode || crowded == assignment.copies.end() || copies_beside(*crowded) < 2) {
        return std::nullopt;
    }
    const Cpu cpu = system.cores[crowded->core].cpu;
    const std::string_view risk =
        "a lasting fault of that core can make them agree on a wrong result";
    if (has_spare(assignment.mode)) {
        return Event{Severity::info, "shared_core",
                     fmt::format("mode vote keeps all runs of '{}' on cpu {}, and {}; triplicate "
                                 "takes distinct cores",
                                 task.name, cpu, risk),
                     cpu, task.name};
    }
    return Event{
        Severity::warning, "shared_core",
        fmt::format("'{}' has {} of its {} copies on cpu {}{}; {}", task.name,
                    copies_beside(*crowded), assignment.copies.size(), cpu,
                    origin == PlanOrigin::policy ? ", as they do not fit on distinct cores" : "",
                    risk),
        cpu, task.name};
}

std::vector<Event> plan_notes(const System& system, const Plan& plan, PlanOrigin origin) {
    std::vector<Event> notes;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        for (const std::optional<Event>& note :
             {shared_core_note(system, system.tasks[i], plan.tasks[i], origin),
              process_age_note(system.tasks[i], plan.tasks[i])}) {
            if (note) {
                notes.push_back(*note);
            }
        }
    }
    return notes;
}

}  // namespace haof::control
