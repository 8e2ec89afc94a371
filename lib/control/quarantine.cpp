#include "control/quarantine.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "control/roster.hpp"

namespace haof {
namespace {

bool can_spare(const System& system, std::vector<CoreIndex> cores, CoreIndex core) {
    const Roster with = admit_tasks(system, cores);
    std::erase(cores, core);
    return !cores.empty() && admit_tasks(system, cores).tasks == with.tasks;
}

}  // namespace

Quarantine::Quarantine(const System& system, std::span<const CoreWear> stored) {
    for (const Core& core : system.cores) {
        const auto wear = std::ranges::find(stored, core.cpu, &CoreWear::cpu);
        cpus_.push_back(core.cpu);
        reasons_.push_back(wear == stored.end() ? "" : wear->quarantine_reason);
    }
}

std::vector<Event> Quarantine::reminders() const {
    std::vector<Event> events;
    for (CoreIndex core = 0; core < cpus_.size(); ++core) {
        if (!reasons_[core].empty()) {
            events.push_back(
                {Severity::warning, "quarantine",
                 fmt::format("cpu {0} stays out of service until `haofctl core in {0}`: {1}",
                             cpus_[core], reasons_[core]),
                 cpus_[core]});
        }
    }
    return events;
}

Event Quarantine::take_out(CoreIndex core, const std::string& reason) {
    reasons_[core] = reason.empty() ? "the operator took it out" : reason;
    std::erase_if(upheld_, [core](const Accusation& old) { return old.core == core; });
    suspicion_.forget(core);
    return {Severity::warning, "quarantine",
            fmt::format("cpu {} is taken out of service: {}", cpus_[core], reasons_[core]),
            cpus_[core]};
}

Event Quarantine::put_back(CoreIndex core, const std::string& reason) {
    reasons_[core].clear();
    std::erase_if(upheld_, [core](const Accusation& old) { return old.core == core; });
    suspicion_.forget(core);
    return {Severity::info, "reinstate",
            fmt::format("cpu {} is back in service: {}", cpus_[core], reason), cpus_[core]};
}

std::vector<Event> Quarantine::review(const System& system, std::vector<CoreIndex> in_service) {
    const auto refuted = [&](const Accusation& old) { return suspicion_.refuted(old); };
    if (const auto wrong = std::ranges::find_if(upheld_, refuted); wrong != upheld_.end()) {
        suspicion_.discredit(*wrong);
        return {put_back(wrong->core, "the same tasks go on failing on other cores")};
    }
    const std::optional<Accusation> accusation = suspicion_.accusation();
    if (!accusation) {
        return {};
    }
    const CoreIndex core = accusation->core;
    if (!reasons_[core].empty() || !can_spare(system, std::move(in_service), core)) {
        suspicion_.forget(core);
        return {{Severity::error, "suspect",
                 fmt::format("cpu {} seems faulty, but its tasks fit nowhere else: {}", cpus_[core],
                             accusation->reason),
                 cpus_[core]}};
    }
    Event event = take_out(core, accusation->reason);
    upheld_.push_back(*accusation);
    return {std::move(event)};
}

}  // namespace haof
