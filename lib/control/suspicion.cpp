#include "control/suspicion.hpp"

#include <algorithm>

namespace haof {
namespace {

constexpr Nanos memory = std::chrono::hours{24};
constexpr std::size_t most_strikes_kept = 512;
constexpr std::size_t strikes_to_accuse = 10;
constexpr std::size_t strikes_to_refute = 3;

/// A core needs this many faults for each fault that the same tasks have elsewhere.
constexpr std::size_t odds = 10;

/// Faults that bad input could explain are worth a test only if they last this long.
constexpr Nanos shortest_unproven_span = std::chrono::seconds{2};

}  // namespace

void Suspicion::job_faulted(Instant now, TaskIndex task, const JobEvidence& evidence) {
    if (evidence.disagreement) {
        Recurrence& seen = disagreements_[*evidence.disagreement];
        if (seen.jobs == 0 || now - seen.since > memory) {
            seen = {now};
        }
        ++seen.jobs;
    }
    // Counting bad input against every core would only shield a core that is really faulty.
    if (evidence.failed_everywhere || discredited_.contains(task)) {
        return;
    }
    std::erase_if(excused_until_, [now](const auto& excuse) { return excuse.second <= now; });
    for (const auto [core, contradicted] : evidence.faults) {
        if (contradicted || !excused_until_.contains(task)) {
            strikes_.push_back({now, core, task, contradicted});
        }
    }
    // A flood of faults pushes out those that prove nothing before those that do.
    while (strikes_.size() > most_strikes_kept) {
        const auto half = strikes_.begin() + most_strikes_kept / 2;
        const auto unproven =
            std::ranges::find(strikes_.begin(), half, false, &Strike::contradicted);
        strikes_.erase(unproven == half ? strikes_.begin() : unproven);
    }
    while (!strikes_.empty() && now - strikes_.front().at > memory) {
        strikes_.pop_front();
    }
}

std::optional<Accusation> Suspicion::accusation() const {
    std::set<CoreIndex> suspects;
    for (const Strike& strike : strikes_) {
        suspects.insert(strike.core);
    }
    for (const bool proven : {true, false}) {
        for (const CoreIndex core : suspects) {
            if (std::optional<Accusation> accusation = case_against(core, proven)) {
                return accusation;
            }
        }
    }
    return std::nullopt;
}

std::optional<Accusation> Suspicion::case_against(CoreIndex core, bool proven) const {
    struct Count {
        std::size_t here = 0;
        std::size_t elsewhere = 0;
    };
    std::map<TaskIndex, Count> by_task;
    for (const Strike& strike : strikes_) {
        if (strike.contradicted || !proven) {
            Count& count = by_task[strike.task];
            ++(strike.core == core ? count.here : count.elsewhere);
        }
    }
    Accusation accusation{.core = core, .proven = proven};
    std::size_t repeat_witnesses = 0;
    std::size_t elsewhere = 0;
    std::size_t worst_elsewhere = 0;
    for (const auto& [task, count] : by_task) {
        if (count.here > odds * count.elsewhere) {
            accusation.witnesses.insert(task);
            accusation.jobs += count.here;
            repeat_witnesses += count.here >= strikes_to_refute ? 1 : 0;
        } else {
            elsewhere += count.elsewhere;
            worst_elsewhere = std::max(worst_elsewhere, count.elsewhere);
        }
    }
    // The task that fails most elsewhere counts once: one broken program must not shield a broken
    // core, but faults everywhere mean radiation.
    elsewhere -= std::max<std::size_t>(worst_elsewhere, 1) - 1;
    if (accusation.jobs < strikes_to_accuse * (1 + elsewhere)) {
        return std::nullopt;
    }
    if (proven) {
        return accusation;
    }
    const std::optional<Nanos> interval =
        repeat_witnesses > 1 ? steady_interval(accusation) : std::nullopt;
    if (!interval) {
        return std::nullopt;
    }
    accusation.fault_interval = *interval;
    return accusation;
}

std::optional<Nanos> Suspicion::steady_interval(const Accusation& accusation) const {
    std::vector<Instant> times;
    for (const Strike& strike : strikes_) {
        if (strike.core == accusation.core && accusation.witnesses.contains(strike.task)) {
            times.push_back(strike.at);
        }
    }
    // A pause that takes most of the time separates two episodes, and only the later one counts.
    while (times.size() >= strikes_to_accuse) {
        const Nanos span = times.back() - times.front();
        const auto pause = std::ranges::adjacent_find(
            times, [span](Instant before, Instant after) { return after - before > span / 2; });
        if (pause == times.end()) {
            // The faults of very fast tasks are not kept for long enough to span that time.
            const bool lasting =
                span >= shortest_unproven_span || times.size() > most_strikes_kept / 2;
            return lasting ? std::optional{span / (std::ssize(times) - 1)} : std::nullopt;
        }
        times.erase(times.begin(), pause + 1);
    }
    return std::nullopt;
}

std::vector<Disagreement> Suspicion::take_disagreements() {
    std::vector<Disagreement> recurring;
    for (auto& [cores, seen] : disagreements_) {
        if (seen.jobs >= strikes_to_accuse) {
            recurring.push_back({cores.first, cores.second, std::exchange(seen.jobs, 0)});
        }
    }
    return recurring;
}

bool Suspicion::refuted(const Accusation& accusation) const {
    const auto fails_elsewhere = [&](TaskIndex task) {
        const auto strikes = std::ranges::count_if(strikes_, [&](const Strike& strike) {
            return strike.task == task && strike.core != accusation.core && strike.contradicted;
        });
        return static_cast<std::size_t>(strikes) >= strikes_to_refute;
    };
    const auto refuting = std::ranges::count_if(accusation.witnesses, fails_elsewhere);
    return 2 * refuting > std::ssize(accusation.witnesses);
}

void Suspicion::discredit(const Accusation& refuted) {
    discredited_.insert(refuted.witnesses.begin(), refuted.witnesses.end());
    std::erase_if(strikes_,
                  [this](const Strike& strike) { return discredited_.contains(strike.task); });
}

void Suspicion::excuse(Instant now, TaskIndex task) {
    excused_until_[task] = now + memory;
    std::erase_if(strikes_, [task](const Strike& strike) {
        return strike.task == task && !strike.contradicted;
    });
}

void Suspicion::forget(CoreIndex core) {
    std::erase_if(strikes_, [core](const Strike& strike) { return strike.core == core; });
}

}  // namespace haof
