#include "control/suspicion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "text/format.hpp"

namespace haof {
namespace {

constexpr Nanos memory = std::chrono::hours{24};
constexpr std::size_t most_strikes_kept = 512;
constexpr std::size_t strikes_to_accuse = 10;
constexpr std::size_t strikes_to_refute = 3;

/// A core needs this many strikes for each one of the same tasks elsewhere.
constexpr std::size_t odds = 10;

/// An overrun or a task that cannot start says more of the task than of the core.
bool points_at_hardware(Fault fault) {
    return fault == Fault::crashed || fault == Fault::outvoted || fault == Fault::failed_check;
}

bool sound_on_another_core(const Job& job, CoreIndex core) {
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        if (job.results[run].fault == Fault::none && job.runs[run].slot.core != core) {
            return true;
        }
    }
    return false;
}

}  // namespace

void Suspicion::job_faulted(Instant now, const Job& job) {
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        if (points_at_hardware(job.results[run].fault) && !discredited_.contains(job.task)) {
            const CoreIndex core = job.runs[run].slot.core;
            strikes_.push_back({now, core, job.task, sound_on_another_core(job, core)});
        }
    }
    while (!strikes_.empty() &&
           (strikes_.size() > most_strikes_kept || now - strikes_.front().at > memory)) {
        strikes_.pop_front();
    }
}

std::optional<Accusation> Suspicion::accusation() const {
    std::set<CoreIndex> suspects;
    for (const Strike& strike : strikes_) {
        suspects.insert(strike.core);
    }
    for (const CoreIndex core : suspects) {
        if (std::optional<Accusation> accusation = case_against(core)) {
            return accusation;
        }
    }
    return std::nullopt;
}

std::optional<Accusation> Suspicion::case_against(CoreIndex core) const {
    struct Evidence {
        std::size_t here = 0;
        std::size_t elsewhere = 0;
        std::size_t contradicted = 0;
    };
    std::map<TaskIndex, Evidence> by_task;
    for (const Strike& strike : strikes_) {
        Evidence& evidence = by_task[strike.task];
        ++(strike.core == core ? evidence.here : evidence.elsewhere);
        evidence.contradicted += strike.core == core && strike.sound_elsewhere ? 1 : 0;
    }
    Accusation accusation{core};
    Evidence total;
    std::size_t repeat_witnesses = 0;
    std::size_t worst_elsewhere = 0;
    for (const auto& [task, evidence] : by_task) {
        if (evidence.here > odds * evidence.elsewhere) {
            accusation.witnesses.insert(task);
            total.here += evidence.here;
            total.contradicted += evidence.contradicted;
            repeat_witnesses += evidence.here >= strikes_to_refute ? 1 : 0;
        } else {
            total.elsewhere += evidence.elsewhere;
            worst_elsewhere = std::max(worst_elsewhere, evidence.elsewhere);
        }
    }
    // The task that fails most elsewhere counts once: one broken program must not shield a broken
    // core, but faults everywhere mean radiation.
    total.elsewhere -= std::max<std::size_t>(worst_elsewhere, 1) - 1;
    const bool corroborated = repeat_witnesses > 1 || total.contradicted >= strikes_to_accuse;
    if (!corroborated || total.here < strikes_to_accuse * (1 + total.elsewhere)) {
        return std::nullopt;
    }
    accusation.reason = fmt::format(
        "{} runs of {} crashed or lost their vote there, and next to none on other cores",
        total.here, counted(accusation.witnesses.size(), "task"));
    return accusation;
}

bool Suspicion::refuted(const Accusation& accusation) const {
    const auto fails_elsewhere = [&](TaskIndex task) {
        const auto strikes = std::ranges::count_if(strikes_, [&](const Strike& strike) {
            return strike.task == task && strike.core != accusation.core;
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

void Suspicion::forget(CoreIndex core) {
    std::erase_if(strikes_, [core](const Strike& strike) { return strike.core == core; });
}

}  // namespace haof
