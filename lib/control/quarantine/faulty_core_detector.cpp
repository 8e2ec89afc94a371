#include "control/quarantine/faulty_core_detector.hpp"

#include <algorithm>

namespace haof::inline control {
namespace {

constexpr Nanos memory = std::chrono::hours{24};
constexpr std::size_t most_records_kept = 512;
constexpr std::size_t faults_to_diagnose = 10;
constexpr std::size_t strikes_to_refute = 3;

/// A core needs this many faults for each fault that the same tasks have elsewhere.
constexpr std::size_t odds = 10;

/// Faults that bad input could explain are worth a test only if they last this long.
constexpr Nanos shortest_unproven_span = std::chrono::seconds{2};

}  // namespace

void FaultyCoreDetector::job_faulted(Instant now, TaskId task, const JobEvidence& evidence) {
    if (evidence.disagreement) {
        Recurrence& seen = disagreements_[*evidence.disagreement];
        if (seen.jobs == 0 || now - seen.since > memory) {
            seen = {now};
        }
        ++seen.jobs;
    }
    // Counting bad input against every core would only shield a core that is really faulty.
    if (evidence.failed_everywhere || ignored_.contains(task)) {
        return;
    }
    std::erase_if(needs_contradiction_until_, [now](const auto& require_contradiction) {
        return require_contradiction.second <= now;
    });
    for (const auto [core, contradicted] : evidence.faults) {
        if (contradicted || !needs_contradiction_until_.contains(task)) {
            records_.push_back({now, core, task, contradicted});
        }
    }
    // A flood of faults pushes out those that prove nothing before those that do.
    while (records_.size() > most_records_kept) {
        const auto half = records_.begin() + most_records_kept / 2;
        const auto unproven =
            std::ranges::find(records_.begin(), half, false, &FaultRecord::contradicted);
        records_.erase(unproven == half ? records_.begin() : unproven);
    }
    while (!records_.empty() && now - records_.front().at > memory) {
        records_.pop_front();
    }
}

std::optional<Diagnosis> FaultyCoreDetector::diagnosis() const {
    std::set<CoreIndex> suspects;
    for (const FaultRecord& record : records_) {
        suspects.insert(record.core);
    }
    for (const bool proven : {true, false}) {
        for (const CoreIndex core : suspects) {
            if (std::optional<Diagnosis> diagnosis = diagnose(core, proven)) {
                return diagnosis;
            }
        }
    }
    return std::nullopt;
}

std::optional<Diagnosis> FaultyCoreDetector::diagnose(CoreIndex core, bool proven) const {
    struct Count {
        std::size_t here = 0;
        std::size_t elsewhere = 0;
    };
    std::map<TaskId, Count> by_task;
    for (const FaultRecord& record : records_) {
        if (record.contradicted || !proven) {
            Count& count = by_task[record.task];
            ++(record.core == core ? count.here : count.elsewhere);
        }
    }
    Diagnosis diagnosis{.core = core, .proven = proven};
    std::size_t repeat_witnesses = 0;
    std::size_t elsewhere = 0;
    std::size_t worst_elsewhere = 0;
    for (const auto& [task, count] : by_task) {
        if (count.here > odds * count.elsewhere) {
            diagnosis.affected_tasks.insert(task);
            diagnosis.jobs += count.here;
            repeat_witnesses += count.here >= strikes_to_refute ? 1 : 0;
        } else {
            elsewhere += count.elsewhere;
            worst_elsewhere = std::max(worst_elsewhere, count.elsewhere);
        }
    }
    // The task that fails most elsewhere counts once: one broken program must not shield a broken
    // core, but faults everywhere mean radiation.
    elsewhere -= std::max<std::size_t>(worst_elsewhere, 1) - 1;
    if (diagnosis.jobs < faults_to_diagnose * (1 + elsewhere)) {
        return std::nullopt;
    }
    if (proven) {
        return diagnosis;
    }
    const std::optional<Nanos> interval =
        repeat_witnesses > 1 ? steady_interval(diagnosis) : std::nullopt;
    if (!interval) {
        return std::nullopt;
    }
    diagnosis.fault_interval = *interval;
    return diagnosis;
}

std::optional<Nanos> FaultyCoreDetector::steady_interval(const Diagnosis& diagnosis) const {
    std::vector<Instant> times;
    for (const FaultRecord& record : records_) {
        if (record.core == diagnosis.core && diagnosis.affected_tasks.contains(record.task)) {
            times.push_back(record.at);
        }
    }
    // A pause that takes most of the time separates two episodes, and only the later one counts.
    while (times.size() >= faults_to_diagnose) {
        const Nanos span = times.back() - times.front();
        const auto pause = std::ranges::adjacent_find(
            times, [span](Instant before, Instant after) { return after - before > span / 2; });
        if (pause == times.end()) {
            // The faults of very fast tasks are not kept for long enough to span that time.
            const bool lasting =
                span >= shortest_unproven_span || times.size() > most_records_kept / 2;
            return lasting ? std::optional{span / (std::ssize(times) - 1)} : std::nullopt;
        }
        times.erase(times.begin(), pause + 1);
    }
    return std::nullopt;
}

std::vector<Disagreement> FaultyCoreDetector::take_disagreements() {
    std::vector<Disagreement> recurring;
    for (auto& [cores, seen] : disagreements_) {
        if (seen.jobs >= faults_to_diagnose) {
            recurring.push_back({cores.first, cores.second, std::exchange(seen.jobs, 0)});
        }
    }
    return recurring;
}

bool FaultyCoreDetector::refuted(const Diagnosis& diagnosis) const {
    const auto fails_elsewhere = [&](TaskId task) {
        const auto records = std::ranges::count_if(records_, [&](const FaultRecord& record) {
            return record.task == task && record.core != diagnosis.core && record.contradicted;
        });
        return static_cast<std::size_t>(records) >= strikes_to_refute;
    };
    const auto refuting = std::ranges::count_if(diagnosis.affected_tasks, fails_elsewhere);
    return 2 * refuting > std::ssize(diagnosis.affected_tasks);
}

void FaultyCoreDetector::ignore_tasks_of(const Diagnosis& refuted) {
    ignored_.insert(refuted.affected_tasks.begin(), refuted.affected_tasks.end());
    std::erase_if(records_,
                  [this](const FaultRecord& record) { return ignored_.contains(record.task); });
}

void FaultyCoreDetector::require_contradiction(Instant now, TaskId task) {
    needs_contradiction_until_[task] = now + memory;
    std::erase_if(records_, [task](const FaultRecord& record) {
        return record.task == task && !record.contradicted;
    });
}

void FaultyCoreDetector::forget(CoreIndex core) {
    std::erase_if(records_, [core](const FaultRecord& record) { return record.core == core; });
}

}  // namespace haof::control
