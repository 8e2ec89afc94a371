#include "campaign.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <random>

#include "posix/failure.hpp"
#include "posix/scheduling.hpp"

namespace haof::ctl {
namespace {

constexpr int undisturbed_rounds = 5;
constexpr int most_misses = 200;

/// A run has hung when it takes this much longer than the slowest undisturbed one.
constexpr int hang_factor = 4;
constexpr Nanos hang_slack = std::chrono::milliseconds{20};

}  // namespace

Campaign::Campaign(Rehearsal& rehearsal, Nanos patience)
    : rehearsal_(rehearsal), budget_(patience) {
    Nanos slowest{};
    for (int round = 0; round < undisturbed_rounds; ++round) {
        rehearsal_.restart();
        for (std::uint64_t job = 0; job < (rehearsal_.resident() ? 2U : 1U); ++job) {
            const auto [report, elapsed] = rehearsal_.run_soundly(order_for(job));
            if (std::exchange(right_[job], report.result.digest).value_or(report.result.digest) !=
                report.result.digest) {
                throw std::runtime_error{fmt::format(
                    "task '{}' gives different results for the same job, so a wrong one cannot be "
                    "told; keep times and random numbers out of its standard output",
                    rehearsal_.name())};
            }
            slowest = std::max(slowest, elapsed);
            shortest_ = std::min(shortest_, report.result.cpu_time);
            longest_ = std::max(longest_, report.result.cpu_time);
        }
    }
    budget_ = hang_factor * slowest + hang_slack;
}

// A moment that comes after the run's end is drawn again, which leaves all within it equally
// likely.
Outcomes Campaign::inject(UpsetTarget target, std::uint64_t seed) {
    std::mt19937_64 random{seed};
    int refusal = 0;
    for (int attempt = 0; attempt < most_misses; ++attempt) {
        rehearsal_.restart();
        WorkerOrder order = order_for(0);
        order.upset = Upset::drawn(random, longest_, target);
        const WorkerReport report = rehearsal_.run(order).report;
        if (report.upset.flipped) {
            return follow_up(report);
        }
        refusal = report.upset.error != 0 ? report.upset.error : refusal;
    }
    throw std::runtime_error{fmt::format(
        "no bit of task '{}' could be flipped in {} runs: {}", rehearsal_.name(), most_misses,
        refusal == 0 ? "it ends too soon to be stopped; run as root, or give it more work"
                     : fmt::format("ptrace says \"{}\"; run as root, and under no debugger",
                                   error_text(refusal)))};
}

// The task runs at normal priority, wherever the kernel has found room for this process.
WorkerOrder Campaign::order_for(std::uint64_t job) const {
    return {
        .job = job, .host_cpu = ::sched_getcpu(), .priority = normal_priority, .budget = budget_};
}

Outcomes Campaign::judge(const WorkerReport& report) const {
    if (report.result.fault != Fault::none) {
        return {.loud = 1};
    }
    return report.result.digest == right_[report.job] ? Outcomes{.masked = 1}
                                                      : Outcomes{.silent = 1};
}

// A resident process keeps a flipped bit, and may have finished with it for this run only.
Outcomes Campaign::follow_up(const WorkerReport& report) {
    const Outcomes first = judge(report);
    if (first.masked == 0 || !rehearsal_.resident()) {
        return first;
    }
    Outcomes next = judge(rehearsal_.run(order_for(1)).report);
    next.delayed = next.spoilt();
    return next;
}

}  // namespace haof::ctl
