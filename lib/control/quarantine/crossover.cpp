#include "control/quarantine/crossover.hpp"

#include <algorithm>

namespace haof::inline control {
namespace {

constexpr std::uint64_t rounds_for_each_on_core = 4;
constexpr std::ptrdiff_t sound_rounds_to_acquit = 6;
constexpr Nanos shortest_round = std::chrono::milliseconds{100};

}  // namespace

// In twice the mean time between its faults, a faulty core mostly shows another.
Crossover::Crossover(const Diagnosis& diagnosis, std::uint64_t seed)
    : core_(diagnosis.core),
      affected_tasks_(diagnosis.affected_tasks),
      round_length_(std::max(2 * diagnosis.fault_interval, shortest_round)),
      random_(seed),
      on_core_(draw()) {}

bool Crossover::job_faulted(const Job& job, const JobEvidence& evidence) {
    if (!affected_tasks_.contains(job.task) || evidence.faults.empty()) {
        return false;
    }
    if (std::ranges::any_of(evidence.faults,
                            [&](const CoreFault& fault) { return fault.core != core_; })) {
        // The rounds so far may have been that task's doing, so the others start afresh.
        affected_tasks_.erase(job.task);
        rounds_on_core_.clear();
        round_start_.reset();
        return true;
    }
    for (Round& round : rounds_on_core_) {
        round.faulty |= round.start <= job.release && job.release < round.end;
    }
    return false;
}

void Crossover::advance(Instant now, bool in_force) {
    if (!round_start_) {
        if (in_force) {
            start_round(now);
        }
        return;
    }
    // Samples come a little early or late. A round that has shown a fault need lose no more jobs.
    const bool over = now - *round_start_ >= round_length_ * 9 / 10 ||
                      (on_core_ && rounds_on_core_.back().faulty);
    if (!over) {
        return;
    }
    if (on_core_) {
        rounds_on_core_.back().end = now;
    }
    round_start_.reset();
    if (const bool next = draw(); std::exchange(on_core_, next) == next) {
        start_round(now);
    }
}

Crossover::Verdict Crossover::verdict() const {
    if (affected_tasks_.empty()) {
        return Verdict::tasks_fail_elsewhere;
    }
    if (std::ranges::count(rounds_on_core_, true, &Round::faulty) >= faulty_rounds_to_convict) {
        return Verdict::core_is_faulty;
    }
    // The newest round may not have shown its fault yet.
    const auto last_faulty =
        std::ranges::find(rounds_on_core_.rbegin(), rounds_on_core_.rend(), true, &Round::faulty);
    return last_faulty - rounds_on_core_.rbegin() > sound_rounds_to_acquit
               ? Verdict::faults_have_stopped
               : Verdict::open;
}

bool Crossover::draw() {
    return random_() % rounds_for_each_on_core == 0;
}

void Crossover::start_round(Instant now) {
    round_start_ = now;
    if (on_core_) {
        rounds_on_core_.push_back({now});
    }
}

}  // namespace haof::control
