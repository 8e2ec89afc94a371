#include "policy/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/format.hpp"

namespace haof {
namespace {

std::string part_name(const System& system, const Plan& plan, Part part) {
    return fmt::format("{}'{}'", part_count(plan.tasks[part.task].mode) > 1 ? "a copy of " : "",
                       system.tasks[part.task].name);
}

std::string domain_name(const System& system, CoreIndex core) {
    return shares_frequency(system, core)
               ? fmt::format("cluster '{}'", cluster_of(system, core).name)
               : fmt::format("the tasks on cpu {}", system.cores[core].cpu);
}

/// Returns text such as "800 MHz" or "800-1150 MHz".
std::string frequencies_of(const System& system, const Plan& plan, std::span<const Part> parts) {
    const auto [slowest, fastest] =
        std::ranges::minmax(parts, {}, [&](Part part) { return place_of(plan, part).step; });
    const Copy low = place_of(plan, slowest);
    const Copy high = place_of(plan, fastest);
    return low.step == high.step
               ? frequency_of(system, high)
               : fmt::format("{}-{}", cluster_of(system, low.core).steps[low.step].frequency.mhz(),
                             frequency_of(system, high));
}

std::string describe_retuning(const System& system, const Plan& before, const Change& change) {
    const std::vector<Part> parts =
        change.part ? std::vector{*change.part} : parts_in_domain(system, before, change.core);
    const std::string subject =
        change.part ? fmt::format("{} on cpu {}", part_name(system, before, *change.part),
                                  system.cores[change.core].cpu)
                    : domain_name(system, change.core);
    return fmt::format(
        "{} {} from {} to {}", change.kind == DecisionKind::speed_up ? "Sped up" : "Slowed",
        subject, frequencies_of(system, before, parts), frequencies_of(system, change.plan, parts));
}

/// Returns an empty string unless other work was sped up to make room for the edit's group.
std::string describe_room_made(const System& system, const Plan& before, const Change& change) {
    const CoreIndex host = place_of(change.plan, *change.part).core;
    const bool raised = std::ranges::any_of(parts_in_domain(system, before, host), [&](Part part) {
        return part.task != change.part->task &&
               place_of(before, part) != place_of(change.plan, part);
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

std::string what_was_done(const System& system, const Plan& before, const Change& change) {
    if (change.kind == DecisionKind::speed_up || change.kind == DecisionKind::slow_down) {
        return describe_retuning(system, before, change);
    }
    const Part part = *change.part;
    const std::string name = part_name(system, before, part);
    const std::string arrival = place_name(system, place_of(change.plan, part)) +
                                describe_room_made(system, before, change);
    return change.kind == DecisionKind::replicate
               ? fmt::format("Replicated {} of cpu {} on {}", name, system.cores[change.core].cpu,
                             arrival)
               : fmt::format("Moved {} from {} to {}", name,
                             place_name(system, place_of(before, part)), arrival);
}

std::string both_limits(const System& system, const CoreOutlook& core) {
    return fmt::format("{} x MTTF_T = {}, MTTF_P = {}", system.mttr_ratio,
                       readable(system.mttr_ratio * core.mttf_transient),
                       readable(core.mttf_permanent));
}

std::string what_limits(const System& system, const CoreOutlook& core) {
    return fmt::format("{} cpu {} ({})",
                       core.limited_by_wear()
                           ? fmt::format("wear at {} limits", readable(core.temperature))
                           : "soft errors limit",
                       core.cpu, both_limits(system, core));
}

std::string why_too_hot(const System& system, const Outlook& outlook) {
    const CoreOutlook hottest = std::ranges::max(outlook.cores, {}, &CoreOutlook::temperature);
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

}  // namespace haof
