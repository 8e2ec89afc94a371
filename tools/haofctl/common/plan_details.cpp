#include "common/plan_details.hpp"

#include <fmt/core.h>

#include "base/format.hpp"
#include "common/listings.hpp"
#include "control/planning/plan_change.hpp"
#include "policy/common/spread.hpp"

namespace haof::ctl {

Json detailed_plan_json(const System& system, const Plan& plan) {
    Json tasks = plan_json(planned_tasks(system, plan));
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Assignment& assignment = plan.tasks[i];
        const std::optional<Seconds> age_limit =
            process_age_limit(system.tasks[i], assignment.mode);
        auto& fields = std::get<Json::Object>(std::get<Json::List>(tasks.value)[i].value);
        fields.emplace_back("distinct_cores", distinct_cores(assignment));
        fields.emplace_back("max_process_age_s",
                            assignment.copies.empty() ? Json() : Json(age_limit));
    }
    return tasks;
}

Json notes_json(std::span<const Event> notes) {
    Json::List list;
    for (const Event& note : notes) {
        list.emplace_back(Json::Object{{"kind", note.kind},
                                       {"task", note.task},
                                       {"cpu", note.cpu},
                                       {"message", note.message}});
    }
    return list;
}

void print_notes(std::span<const Event> notes) {
    if (!notes.empty()) {
        fmt::print("\nWhat the MTTF does not show\n");
    }
    for (const Event& note : notes) {
        fmt::print("  - {}.\n", printable(note.message));
    }
}

}  // namespace haof::ctl
