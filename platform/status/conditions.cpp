#include "status/conditions.hpp"

#include <algorithm>
#include <array>

namespace haof::inline status {
namespace {

/// Names the kinds of the events that begin and end a condition. Both events name the same task, or
/// none.
struct Condition {
    std::string_view begins;
    std::string_view ends;
};

constexpr std::array known_conditions{
    Condition{"too_hot", "cooled"},             //
    Condition{"clock_stuck", "clock_free"},     //
    Condition{"reload_refused", "reload"},      //
    Condition{"plan_waiting", "plan_adopted"},  //
    Condition{"uncompared", "compared"},        //
    Condition{"unpublished", "published"},
};

bool is_planned(const Snapshot& snapshot, const std::string& task) {
    return snapshot.plan && std::ranges::count(snapshot.plan->tasks, task, &PlannedTask::name) > 0;
}

}  // namespace

bool begins_condition(const Event& event) {
    return std::ranges::count(known_conditions, event.kind, &Condition::begins) > 0;
}

std::vector<Event> conditions_of(const Snapshot& snapshot) {
    std::vector<Event> holding;
    for (const auto& latest : snapshot.latest_events) {
        const Event& event = latest.event;
        if (begins_condition(event) && (event.task.empty() || is_planned(snapshot, event.task))) {
            holding.push_back(event);
        }
        for (const Condition& condition : known_conditions) {
            if (event.kind == condition.ends) {
                std::erase_if(holding, [&](const Event& began) {
                    return began.kind == condition.begins && began.task == event.task;
                });
            }
        }
    }
    return holding;
}

}  // namespace haof::status
