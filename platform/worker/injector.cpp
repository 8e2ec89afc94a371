#include "worker/injector.hpp"

#include <algorithm>

#include "injection/bit_flip.hpp"
#include "process/process_tree.hpp"

namespace haof::inline worker {
namespace {

/// With a shorter pause the run would hardly get its CPU back between two polls.
constexpr Nanos shortest_pause = std::chrono::microseconds{20};
/// The pause grows up to this for a run that sleeps or waits for its CPU just before its upset is
/// due.
constexpr Nanos longest_pause = std::chrono::microseconds{640};

}  // namespace

void Injector::arm(const std::optional<Upset>& upset, const Child& child) {
    upset_ = upset;
    if (upset) {
        leader_ = child.pid();
        due_ = cpu_time(process_tree_of(leader_)) + upset->after;
        left_ = {};
    }
}

std::optional<Nanos> Injector::poll(Child& child) {
    if (!upset_ || child.pid() != leader_ || child.ended()) {
        return std::nullopt;
    }
    if (const Nanos left = due_ - cpu_time(process_tree_of(leader_)); left > Nanos::zero()) {
        const bool stalled = std::exchange(left_, left) == left;
        pause_ = stalled ? std::min(2 * pause_, longest_pause) : shortest_pause;
        return std::max(left, pause_);
    }
    if (const std::optional<FlipAttempt> attempt = flip_bit(leader_, *upset_)) {
        report_ = attempt->report;
        if (attempt->leader_status) {
            child.reaped(*attempt->leader_status, {});
        }
    }
    upset_.reset();
    return Nanos::zero();
}

UpsetReport Injector::disarm() {
    upset_.reset();
    return std::exchange(report_, {});
}

}  // namespace haof::worker
