#include "policy/common/decision_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline policy {
namespace {

std::string group_name(const System& system, const Plan& plan, CopyGroup group) {
    return fmt::format("{}'{}'", group_count(plan.tasks[group.task].mode) > 1 ? "a copy of " : "",
                       system.tasks[group.task].name);
}

std::string domain_name(const System& system, CoreIndex core) {
    return shares_frequency(system, core)
               ? fmt::format("cluster '{}'", cluster_of(system, core).name)
               : fmt::format("the tasks on cpu {}", system.cores[core].cpu);
}

/// Returns text such as "800 MHz" or "800-1150 MHz".
std::string frequencies_of(const System& system, const Plan& plan,
                           std::span<const CopyGroup> groups) {
    const auto [slowest, fastest] = std::ranges::minmax(
        groups, {}, [&](CopyGroup group) { return place_of(plan, group).step; });
    const Copy low = place_of(plan, slowest);
    const Copy high = place_of(plan, fastest);
    return low.step == high.step
               ? frequency_of(system, high)
               : fmt::format("{}-{}", cluster_of(system, low.core).steps[low.step].frequency.mhz(),
                             frequency_of(system, high));
}

std::string describe_retuning(const System& system, const Plan& before, const PlanEdit& edit) {
    const std::vector<CopyGroup> groups =
        edit.group ? std::vector{*edit.group} : groups_in_domain(system, before, edit.core);
    const std::string subject =
        edit.group ? fmt::format("{} on cpu {}", group_name(system, before, *edit.group),
                                 system.cores[edit.core].cpu)
                   : domain_name(system, edit.core);
    return fmt::format(
        "{} {} from {} to {}", edit.kind == DecisionKind::speed_up ? "Sped up" : "Slowed", subject,
        frequencies_of(system, before, groups), frequencies_of(system, edit.plan, groups));
}

/// Returns an empty string unless other work was sped up to make room for the edit's group.
std::string describe_room_made(const System& system, const Plan& before, const PlanEdit& edit) {
    const CoreIndex host = place_of(edit.plan, *edit.group).core;
    const bool raised =
        std::ranges::any_of(groups_in_domain(system, before, host), [&](CopyGroup group) {
            return group.task != edit.group->task &&
                   place_of(before, group) != place_of(edit.plan, group);
        });
    return raised ? fmt::format(", speeding up {} to make room", domain_name(system, host)) : "";
}

}  // namespace

std::string frequency_of(const System& system, Copy copy) {
    return readable(cluster_of(system, copy.core).steps[copy.step].frequency);
}

std::string place_name(const System& system, Copy copy) {
    return fmt::format("cpu {} at {}", system.cores[copy.core].cpu, frequency_of(system, copy));
}

std::string what_was_done(const System& system, const Plan& before, const PlanEdit& edit) {
    if (edit.kind == DecisionKind::speed_up || edit.kind == DecisionKind::slow_down) {
        return describe_retuning(system, before, edit);
    }
    const CopyGroup group = *edit.group;
    const std::string name = group_name(system, before, group);
    const std::string arrival =
        place_name(system, place_of(edit.plan, group)) + describe_room_made(system, before, edit);
    return edit.kind == DecisionKind::replicate
               ? fmt::format("Replicated {} of cpu {} on {}", name, system.cores[edit.core].cpu,
                             arrival)
               : fmt::format("Moved {} from {} to {}", name,
                             place_name(system, place_of(before, group)), arrival);
}

std::string both_limits(const System& system, const CoreEstimate& core) {
    return fmt::format("{} x MTTF_T = {}, MTTF_P = {}", system.mttr_ratio,
                       readable(system.mttr_ratio * core.mttf_transient),
                       readable(core.mttf_permanent));
}

std::string what_limits(const System& system, const CoreEstimate& core) {
    return fmt::format("{} cpu {} ({})",
                       core.limited_by_wear()
                           ? fmt::format("wear at {} limits", readable(core.temperature))
                           : "soft errors limit",
                       core.cpu, both_limits(system, core));
}

std::string why_too_hot(const System& system, const MttfEstimate& estimate) {
    const CoreEstimate hottest = std::ranges::max(estimate.cores, {}, &CoreEstimate::temperature);
    return fmt::format("cpu {} would reach {}, over max_celsius = {:g}", hottest.cpu,
                       readable(hottest.temperature), system.max_temperature.celsius());
}

std::string task_names(const System& system, std::span<const TaskIndex> tasks) {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> names;
    for (const TaskIndex task : tasks.first(std::min(tasks.size(), most_named))) {
        names.push_back("'" + system.tasks[task].name + "'");
    }
    if (tasks.size() > most_named) {
        names.push_back(fmt::format("{} more", tasks.size() - most_named));
    }
    return listed(names);
}

}  // namespace haof::policy
