#include "design/mitigation/methods.hpp"

#include <algorithm>

#include "design/mitigation/markov_chain.hpp"
#include "model/soft_errors.hpp"

namespace haof::design {
namespace {

double hazard_of(double error_probability) {
    return -std::log1p(-std::min(error_probability, 1.0));
}

MarkovChain single_step(Seconds time, double wrong) {
    return {{{.right = 1 - wrong, .wrong = wrong}}, time};
}

/// The probabilities with which one attempt at an interval between checkpoints ends, and its time.
struct AttemptOutcome {
    double right = 0;
    double caught = 0;
    double escaped = 0;
    Seconds time{};

    AttemptOutcome(const WorkMetrics& body, const Protection& protection, std::size_t intervals) {
        const auto count = static_cast<double>(intervals);
        const double faulty = -std::expm1(-body.hazard / count);
        right = std::exp(-body.hazard / count);
        caught = faulty * protection.coverage;
        escaped = faulty * (1 - protection.coverage);
        time = body.mean_time / count + protection.validate + protection.save;
    }

    [[nodiscard]] double passes() const { return right + escaped; }
};

/// Builds the chain of CLRFrame's Fig. 7, with a second state for each interval: the one after an
/// error has escaped into a checkpoint, where it stays. There is nothing to save after the last
/// interval.
MarkovChain checkpoint_chain(const WorkMetrics& body, const Protection& protection,
                             std::size_t intervals) {
    const AttemptOutcome one{body, protection, intervals};
    MarkovChain chain{.residence = one.time, .saved_at_end = protection.save};
    for (std::size_t next = 1; next < intervals; ++next) {
        chain.states.push_back({one.caught, {{2 * next, one.right}, {2 * next + 1, one.escaped}}});
        chain.states.push_back({one.caught, {{2 * next + 1, one.passes()}}});
    }
    chain.states.push_back({.stay = one.caught, .right = one.right, .wrong = one.escaped});
    chain.states.push_back({.stay = one.caught, .wrong = one.passes()});
    return chain;
}

WorkMetrics with_checkpoints(WorkMetrics body, const Protection& protection, Seconds deadline) {
    const std::size_t intervals =
        protection.intervals ? *protection.intervals : best_intervals(body, protection, deadline);
    Absorption end = absorb(checkpoint_chain(body, protection, intervals));
    body.joules = body.joules == 0 ? 0 : body.mean_watts() * end.mean_time.count();
    body.hazard = hazard_of(end.wrong);
    body.mean_time = end.mean_time;
    body.time = std::move(end.time);
    return body;
}

Seconds mean_of(const TimeDistribution& distribution) {
    Seconds mean{};
    for (const auto& [time, probability] : distribution.points) {
        mean += probability * time;
    }
    return mean;
}

/// CLRFrame's Eq. 3 is the daemon's `triplicate` mode with every fault silent.
WorkMetrics with_tmr(const WorkMetrics& body, Seconds vote) {
    const double faulty = body.error_probability();
    const std::array runs{faulty, faulty, faulty};
    const TimeDistribution slowest = slowest_of_three(body.time);
    const Absorption end =
        absorb(single_step(vote, job_failure_probability(RedundancyMode::triplicate, runs, 0)));
    const Seconds mean_time = std::max(body.mean_time, mean_of(slowest)) + end.mean_time;
    return {hazard_of(end.wrong),
            mean_time,
            in_sequence(slowest, end.time),
            3 * body.processor_area,
            3 * body.own_area,
            mean_time == forever ? 3 * body.joules : 3 * body.mean_watts() * mean_time.count()};
}

/// Returns the logarithm of the binomial probability that `passed` of the `tries` pass.
double log_chance(double tries, double passed, const AttemptOutcome& one) {
    return std::lgamma(tries + 1) - std::lgamma(passed + 1) - std::lgamma(tries - passed + 1) +
           passed * std::log(one.passes()) + (tries - passed) * std::log(one.caught);
}

/// Returns the probability that fewer than all intervals pass in the attempts that fit in
/// `allowed`. It serves only to rank the numbers of intervals, which would take long through their
/// chains.
double miss_probability(const AttemptOutcome& one, std::size_t intervals, Seconds allowed) {
    const double tries = std::min(1e12, std::floor(allowed / one.time * (1 + 1e-13)));
    const auto needed = static_cast<double>(intervals);
    if (tries < needed || one.passes() == 0 || one.caught == 0) {
        return tries < needed || one.passes() == 0 ? 1 : 0;
    }
    // The smaller tail is summed, from its largest term outwards.
    const bool likely_met = needed - 1 < tries * one.passes();
    const double odds = one.passes() / one.caught;
    double passed = likely_met ? needed - 1 : needed;
    double term =
        passed == tries ? std::pow(one.passes(), tries) : std::exp(log_chance(tries, passed, one));
    double tail = 0;
    for (; term > tail * 1e-16; passed += likely_met ? -1 : 1) {
        tail += term;
        term *= likely_met ? passed / (tries - passed + 1) / odds
                           : (tries - passed) / (passed + 1) * odds;
    }
    return likely_met ? tail : 1 - tail;
}

}  // namespace

WorkMetrics unprotected_work(Seconds time, double faults_per_s, double area, double watts) {
    const double hazard = faults_per_s * time.count();
    Absorption end = absorb(single_step(time, -std::expm1(-hazard)));
    return {hazard, end.mean_time, std::move(end.time), area, 0, watts * end.mean_time.count()};
}

WorkMetrics protect(const WorkMetrics& body, const Protection& protection, Seconds deadline) {
    if (protection.method == Method::checkpoint) {
        return with_checkpoints(body, protection, deadline);
    }
    return protection.method == Method::tmr ? with_tmr(body, protection.vote) : body;
}

std::size_t best_intervals(const WorkMetrics& body, const Protection& protection,
                           Seconds deadline) {
    // Below this miss probability, more checkpoints would cost time for a gain that nobody could
    // observe.
    constexpr double as_good_as_never = 1e-30;
    // Where no repeat fits, all numbers miss equally often but for their rounding errors.
    constexpr double as_good = 1 + 1e-8;
    std::vector<double> misses;
    for (std::size_t intervals = 1; intervals <= max_intervals; ++intervals) {
        const AttemptOutcome one{body, protection, intervals};
        misses.push_back(
            deadline == forever ? 0 : miss_probability(one, intervals, deadline + protection.save));
    }
    const double acceptable = std::max(as_good * std::ranges::min(misses), as_good_as_never);
    std::pair<Seconds, std::size_t> best{forever, max_intervals};
    for (std::size_t intervals = 1; intervals <= max_intervals; ++intervals) {
        const AttemptOutcome one{body, protection, intervals};
        const auto count = static_cast<double>(intervals);
        // The body's own time is left out, since its rounding error would swamp small differences.
        const Seconds extra = count * (protection.validate + protection.save) +
                              count * one.time * one.caught / one.passes();
        if (misses[intervals - 1] <= acceptable) {
            best = std::min(best, {extra, intervals});
        }
    }
    return best.second;
}

WorkMetrics in_sequence(const WorkMetrics& first, const WorkMetrics& second) {
    return {
        first.hazard + second.hazard,         first.mean_time + second.mean_time,
        in_sequence(first.time, second.time), std::max(first.processor_area, second.processor_area),
        first.own_area + second.own_area,     first.joules + second.joules};
}

WorkMetrics repeated(const WorkMetrics& once, std::uint64_t count) {
    const auto times = static_cast<double>(count);
    return {times * once.hazard, times * once.mean_time, repeated(once.time, count),
            once.processor_area, once.own_area,          times * once.joules};
}

double masking_factor(const WorkMetrics& before, const WorkMetrics& after) {
    return before.hazard == 0 ? 1 : before.error_probability() / after.error_probability();
}

}  // namespace haof::design
