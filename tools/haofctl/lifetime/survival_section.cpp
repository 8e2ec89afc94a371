// The section "Life left" of `haofctl report`. It is the estimate of `haofctl lifetime`, with less
// planning and fewer trials, so that the report stays quick.
#include <fmt/core.h>

#include <algorithm>

#include "lifetime/lifetime_entry_points.hpp"
#include "lifetime/lifetime_report.hpp"
#include "posix/threads.hpp"

namespace haof::ctl {
namespace {

// These limits say how much planning a report can wait for, in tasks times plans: the first at the
// least effort, and the second at the full effort.
constexpr double tasks_planned_at_all = 1000;
constexpr double tasks_planned_in_full = 20;

/// Cuts the planning down to about a fifth of a second, and notes what that costs.
void limit_planning(LifetimeScenario& scenario, std::vector<std::string>& notes) {
    const auto tasks = static_cast<double>(scenario.system.tasks.size());
    const std::size_t cores = scenario.system.cores.size();
    double plans = 1;
    double sets = 1;
    for (scenario.min_alive = cores; scenario.min_alive > 1; --scenario.min_alive) {
        sets *= static_cast<double>(scenario.min_alive) /
                static_cast<double>(cores - scenario.min_alive + 1);
        if ((plans + sets) * tasks > tasks_planned_at_all) {
            break;
        }
        plans += sets;
    }
    const double share = tasks_planned_in_full / (tasks * std::min(plans, 1 + full_searches));
    scenario.policy.effort = std::min(scenario.policy.effort, share);
    if (scenario.min_alive > 1) {
        notes.push_back(fmt::format(
            "For speed it counts as dead with fewer than {} cores, so it may well last longer; "
            "haofctl lifetime follows every failure.",
            scenario.min_alive));
    } else if (share < 1) {
        notes.emplace_back(
            "The plans for after a failure come from a short search; haofctl lifetime makes the "
            "full one.");
    }
}

LifetimeReport quick_report(const HistoryReader& history) {
    LifetimeSubject subject = subject_of(history, {});
    if (subject.scenario) {
        limit_planning(*subject.scenario, subject.notes);
    }
    return life_report(subject, {.sampling = {.precision = 1e-3, .max_trials = 8 * min_trials},
                                 .parallel_for = on_threads()});
}

}  // namespace

void add_survival(Page& page, const HistoryReader& history) {
    page.heading("Life left");
    try {
        quick_report(history).add_to(page);
    } catch (const std::exception& error) {
        page.paragraph(fmt::format("There is no estimate: {}.", error.what()));
    }
}

}  // namespace haof::ctl
