#include "control/quarantine/quarantine.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "control/planning/active_set.hpp"

namespace haof::inline control {
namespace {

bool can_spare(const System& system, std::vector<CoreIndex> cores, CoreIndex core) {
    const ActiveSet with = admit_tasks(system, cores);
    return std::erase(cores, core) > 0 && !cores.empty() &&
           admit_tasks(system, cores).tasks == with.tasks;
}

std::string evidence_in_words(const Diagnosis& diagnosis) {
    return fmt::format("{} jobs of {} crashed, failed a check or lost a vote there{}",
                       diagnosis.jobs, counted(diagnosis.affected_tasks.size(), "task"),
                       diagnosis.proven ? ", while other cores did the same jobs soundly" : "");
}

Event disagreement_event(const System& system, const Disagreement& disagreement) {
    const Cpu one = system.cores[disagreement.one].cpu;
    return {Severity::warning, "suspect",
            fmt::format("cpu {} and cpu {} are both suspects: they gave different results in {} "
                        "jobs, and no third core could say which is faulty. A task whose result is "
                        "not repeatable also does this",
                        one, system.cores[disagreement.other].cpu, disagreement.jobs),
            one};
}

}  // namespace

Quarantine::Quarantine(const System& system, const PersistedState& persisted, Instant now,
                       std::uint64_t seed)
    : start_(now), seeds_(seed) {
    for (const Core& core : system.cores) {
        CoreStatus& standing = cores_.emplace_back(CoreStatus{.cpu = core.cpu});
        standing.convictions = static_cast<int>(std::ranges::count(persisted.retrials, core.cpu));
        const auto wear = std::ranges::find(persisted.wear, core.cpu, &CoreWear::cpu);
        if (wear == persisted.wear.end()) {
            continue;
        }
        standing.observed_at_start = wear->observed;
        standing.reason = wear->quarantine_reason;
        if (const auto conviction = conviction_in(standing.reason, wear->observed)) {
            standing.reason = reason_for(*conviction);
            standing.retrial_at = conviction->retrial_at;
            standing.convictions = conviction->number;
        }
    }
}

std::vector<Event> Quarantine::reminders() const {
    std::vector<Event> events;
    for (const CoreStatus& core : cores_) {
        if (core.reason.empty()) {
            continue;
        }
        const std::string until =
            core.retrial_at
                ? "its retrial in " +
                      readable(std::max(*core.retrial_at - core.observed_at_start, Seconds{}))
                : fmt::format("`haofctl core in {}`", core.cpu);
        events.push_back(
            {Severity::warning, "quarantine",
             fmt::format("cpu {} stays out of service until {}: {}", core.cpu, until, core.reason),
             core.cpu});
    }
    return events;
}

Event Quarantine::take_out(CoreIndex core, const std::string& reason) {
    // An operator may quote a conviction, which the next start must not mistake for one.
    set_reason(core,
               reason.empty()              ? "the operator took it out"
               : conviction_in(reason, {}) ? reason + ", says the operator"
                                           : reason,
               std::nullopt);
    const CoreStatus& standing = cores_[core];
    return {Severity::warning, "quarantine",
            fmt::format("cpu {} is taken out of service: {}", standing.cpu, standing.reason),
            standing.cpu};
}

Event Quarantine::put_back(CoreIndex core, const std::string& reason) {
    set_reason(core, "", std::nullopt);
    cores_[core].convictions = 0;
    const Cpu cpu = cores_[core].cpu;
    return {Severity::info, "reinstate", fmt::format("cpu {} is back in service: {}", cpu, reason),
            cpu};
}

void Quarantine::job_faulted(Instant now, const Job& job) {
    const JobEvidence evidence = evidence_of(job);
    if (test_ && test_->job_faulted(job, evidence)) {
        detector_.require_contradiction(now, job.task);
    }
    detector_.job_faulted(now, job.task, evidence);
}

std::vector<Event> Quarantine::review(Instant now, const System& system,
                                      const std::vector<CoreIndex>& in_service,
                                      bool plan_in_force) {
    std::vector<Event> events;
    for (const Disagreement& disagreement : detector_.take_disagreements()) {
        events.push_back(disagreement_event(system, disagreement));
    }
    // Each of these can outdate `in_service`, so a review takes only the first that applies.
    std::optional<Event> step = grant_retrial(now);
    step = step ? step : reverse_conviction();
    step = step ? step : act_on_diagnosis(now, system, in_service);
    step = step ? step : follow_test(now, system, in_service, plan_in_force);
    if (step) {
        events.push_back(std::move(*step));
    }
    return events;
}

std::optional<Event> Quarantine::end_test(std::string_view why) {
    if (!test_) {
        return std::nullopt;
    }
    const Cpu cpu = cores_[test_->core()].cpu;
    detector_.forget(test_->core());
    test_.reset();
    return Event{Severity::info, "cleared",
                 fmt::format("the test of cpu {} ends without a conviction: {}", cpu, why), cpu};
}

Seconds Quarantine::observed(CoreIndex core, Instant now) const {
    return cores_[core].observed_at_start + (now - start_);
}

void Quarantine::set_reason(CoreIndex core, std::string reason, std::optional<Seconds> retrial_at) {
    cores_[core].reason = std::move(reason);
    cores_[core].retrial_at = retrial_at;
    std::erase_if(proven_, [core](const Diagnosis& old) { return old.core == core; });
    detector_.forget(core);
    if (test_ && (test_->core() == core || !cores_[core].reason.empty())) {
        test_.reset();  // Its core is out, or the others may no longer have room for its tasks.
    }
}

std::optional<Event> Quarantine::grant_retrial(Instant now) {
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        const CoreStatus& standing = cores_[core];
        if (standing.retrial_at && observed(core, now) >= *standing.retrial_at) {
            set_reason(core, "", std::nullopt);
            return Event{
                Severity::info, "retrial",
                fmt::format("cpu {} is back in service for a retrial; another conviction "
                            "would keep it out for {}",
                            standing.cpu, readable(quarantine_time(standing.convictions + 1))),
                standing.cpu};
        }
    }
    return std::nullopt;
}

std::optional<Event> Quarantine::reverse_conviction() {
    const auto wrong =
        std::ranges::find_if(proven_, [&](const Diagnosis& old) { return detector_.refuted(old); });
    if (wrong == proven_.end()) {
        return std::nullopt;
    }
    detector_.ignore_tasks_of(*wrong);
    return put_back(wrong->core, "the same tasks go on failing on other cores");
}

std::optional<Event> Quarantine::act_on_diagnosis(Instant now, const System& system,
                                                  const std::vector<CoreIndex>& in_service) {
    const std::optional<Diagnosis> diagnosis = detector_.diagnosis();
    if (!diagnosis || (test_ && !diagnosis->proven)) {
        return std::nullopt;
    }
    const CoreIndex core = diagnosis->core;
    const Cpu cpu = cores_[core].cpu;
    const std::string evidence = evidence_in_words(*diagnosis);
    detector_.forget(core);
    if (!reason(core).empty() || !can_spare(system, in_service, core)) {
        return Event{
            diagnosis->proven ? Severity::error : Severity::warning, "suspect",
            fmt::format("cpu {} {}, but its tasks fit nowhere else: {}", cpu,
                        diagnosis->proven ? "seems faulty" : "or its tasks' input may be faulty",
                        evidence),
            cpu};
    }
    if (diagnosis->proven) {
        Event event = convict_core(now, core, evidence);
        proven_.push_back(*diagnosis);
        return event;
    }
    test_.emplace(*diagnosis, seeds_());
    return Event{Severity::warning, "suspect",
                 fmt::format("cpu {} is a suspect: {}. Bad input can do that too, so a crossover "
                             "test moves its tasks away and back",
                             cpu, evidence),
                 cpu};
}

std::optional<Event> Quarantine::follow_test(Instant now, const System& system,
                                             const std::vector<CoreIndex>& in_service,
                                             bool plan_in_force) {
    if (!test_) {
        return std::nullopt;
    }
    const CoreIndex core = test_->core();
    if (!can_spare(system, in_service, core)) {
        return end_test("the cores that can take its tasks have changed");
    }
    switch (test_->verdict()) {
        case Crossover::Verdict::core_is_faulty:
            return convict_core(now, core,
                                fmt::format("in a crossover test its tasks failed in {} rounds "
                                            "there, and in none on other cores",
                                            Crossover::faulty_rounds_to_convict));
        case Crossover::Verdict::tasks_fail_elsewhere:
            return end_test("its tasks fail on other cores too, so check them and their input");
        case Crossover::Verdict::faults_have_stopped:
            return end_test("the faults have stopped");
        case Crossover::Verdict::open:
            break;
    }
    test_->advance(now, plan_in_force);
    return std::nullopt;
}

Event Quarantine::convict_core(Instant now, CoreIndex core, std::string evidence) {
    CoreStatus& standing = cores_[core];
    const Conviction conviction =
        convict(std::move(evidence), ++standing.convictions, observed(core, now));
    set_reason(core, reason_for(conviction), conviction.retrial_at);
    return {Severity::warning, "quarantine",
            fmt::format("cpu {} is taken out of service until a retrial in {}: {}", standing.cpu,
                        readable(quarantine_time(conviction.number)), conviction.evidence),
            standing.cpu};
}

}  // namespace haof::control
