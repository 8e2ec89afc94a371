#include "policy/common/decisions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "policy/common/decision_text.hpp"

namespace haof::inline policy {
namespace {

struct Difference {
    DecisionKind kind = DecisionKind::reassign;
    std::string task;
    CoreIndex core = 0;
    std::string what;
};

DecisionKind direction(StepIndex before, StepIndex after) {
    return after > before ? DecisionKind::speed_up : DecisionKind::slow_down;
}

std::string_view verb_of(DecisionKind kind) {
    return kind == DecisionKind::speed_up ? "Sped up" : "Slowed";
}

/// Returns text such as "cpu 1 at 960 MHz and cpu 3 at 806.4 MHz".
std::string places_of(const System& system, const Assignment& assignment) {
    std::vector<std::string> places;
    for (std::size_t group = 0; group < group_count(assignment.mode); ++group) {
        places.push_back(place_name(system, assignment.copies[group]));
    }
    return listed(places);
}

void add_shared_frequency(const System& system, const Plan& before, const Plan& after,
                          CoreIndex core, std::vector<Difference>& found) {
    const std::vector<CopyGroup> old_groups = groups_in_domain(system, before, core);
    const std::vector<CopyGroup> new_groups = groups_in_domain(system, after, core);
    if (old_groups.empty() || new_groups.empty()) {
        return;
    }
    const Copy was = place_of(before, old_groups.front());
    const Copy is = place_of(after, new_groups.front());
    if (was.step != is.step) {
        const DecisionKind kind = direction(was.step, is.step);
        found.push_back({kind, "", core,
                         fmt::format("{} cluster '{}' from {} to {}", verb_of(kind),
                                     cluster_of(system, core).name, frequency_of(system, was),
                                     frequency_of(system, is))});
    }
}

void add_own_frequencies(const System& system, const std::string& name, const Assignment& was,
                         const Assignment& is, std::vector<Difference>& found) {
    for (std::size_t group = 0; group < group_count(is.mode); ++group) {
        const Copy from = was.copies[group];
        const Copy to = is.copies[group];
        if (from.step != to.step && !shares_frequency(system, to.core)) {
            const DecisionKind kind = direction(from.step, to.step);
            found.push_back({kind, name, to.core,
                             fmt::format("{} '{}' on cpu {} from {} to {}", verb_of(kind), name,
                                         system.cores[to.core].cpu, frequency_of(system, from),
                                         frequency_of(system, to))});
        }
    }
}

void add_task(const System& system, const std::string& name, const Assignment& was,
              const Assignment& is, std::vector<Difference>& found) {
    const CoreIndex core = was.copies.front().core;
    const bool same_mode = was.mode == is.mode;
    const bool moved =
        same_mode ? !std::ranges::equal(was.copies, is.copies, {}, &Copy::core, &Copy::core)
                  : core != is.copies.front().core;
    if (moved) {
        found.push_back({DecisionKind::reassign, name, core,
                         fmt::format("Moved '{}' from {} to {}", name, places_of(system, was),
                                     places_of(system, is))});
    }
    if (!same_mode) {
        const bool more = run_count(is.mode) > run_count(was.mode);
        found.push_back(
            {DecisionKind::replicate, name, core,
             fmt::format("{} '{}' in mode {} instead of {}, on {}", more ? "Replicated" : "Put",
                         name, name_of(is.mode), name_of(was.mode), places_of(system, is))});
    } else if (!moved) {
        add_own_frequencies(system, name, was, is, found);
    }
}

std::vector<Difference> differences(const System& system, const Plan& before, const Plan& after) {
    std::vector<Difference> found;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (shares_frequency(system, core) && frequency_domain(system, core).front() == core) {
            add_shared_frequency(system, before, after, core, found);
        }
    }
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        add_task(system, system.tasks[task].name, before.tasks[task], after.tasks[task], found);
    }
    return found;
}

std::string cause(const System& system, const MttfEstimate& estimate) {
    if (estimate.hottest() > system.max_temperature) {
        return why_too_hot(system, estimate);
    }
    return what_limits(system, std::ranges::min(estimate.cores, {}, &CoreEstimate::mttf));
}

}  // namespace

MttfChange mttf_change(const MttfEstimate& before, const MttfEstimate& after, CoreIndex core) {
    const CoreEstimate& was = before.cores[core];
    const CoreEstimate& is = after.cores[core];
    return {before.mttf,       after.mttf,         was.mttf_transient,
            is.mttf_transient, was.mttf_permanent, is.mttf_permanent};
}

std::vector<Decision> decisions_between(const System& system, const Plan& before, const Plan& after,
                                        std::string_view preface) {
    const MttfEstimate was = evaluate(system, before);
    const MttfEstimate is = evaluate(system, after);
    const std::vector<Difference> found = differences(system, before, after);
    const std::string why = fmt::format(
        "because {}{}; {}the system's MTTF goes from {} to {}", preface, cause(system, was),
        found.size() > 1 ? fmt::format("by {} changes together ", found.size()) : "",
        readable(was.mttf), readable(is.mttf));
    std::vector<Decision> decisions;
    decisions.reserve(found.size());
    for (const auto& [kind, task, core, what] : found) {
        decisions.push_back({kind, task, system.cores[core].cpu, fmt::format("{}, {}.", what, why),
                             mttf_change(was, is, core)});
    }
    return decisions;
}

}  // namespace haof::policy
