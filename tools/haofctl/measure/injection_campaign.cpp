#include "measure/injection_campaign.hpp"

#include <fmt/core.h>
#include <sched.h>

#include "math/rng.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"

namespace haof::ctl {
namespace {

constexpr int reference_rounds = 5;
constexpr int max_attempts = 200;

/// A run has hung when it takes this much longer than the slowest reference run.
constexpr int hang_factor = 4;
constexpr Nanos hang_slack = std::chrono::milliseconds{20};

}  // namespace

InjectionCampaign::InjectionCampaign(StandaloneRunner& runner, Nanos timeout)
    : runner_(runner), budget_(timeout) {
    Nanos slowest{};
    for (int round = 0; round < reference_rounds; ++round) {
        runner_.restart();
        for (std::uint64_t job = 0; job < (runner_.resident() ? 2U : 1U); ++job) {
            const auto [report, elapsed] = runner_.run_or_throw(command_for(job));
            if (std::exchange(reference_digests_[job], report.result.digest)
                    .value_or(report.result.digest) != report.result.digest) {
                throw std::runtime_error{fmt::format(
                    "task '{}' gives different results for the same job, so a wrong one cannot be "
                    "told; keep times and random numbers out of its standard output",
                    runner_.name())};
            }
            slowest = std::max(slowest, elapsed);
            shortest_ = std::min(shortest_, report.result.cpu_time);
            longest_ = std::max(longest_, report.result.cpu_time);
        }
    }
    budget_ = hang_factor * slowest + hang_slack;
}

// A moment that comes after the run's end is drawn again, which leaves all moments within the run
// equally likely.
InjectionOutcomes InjectionCampaign::inject(UpsetTarget target, std::uint64_t seed) {
    Rng random{seed};
    int ptrace_error = 0;
    for (int attempt = 0; attempt < max_attempts; ++attempt) {
        runner_.restart();
        WorkerCommand command = command_for(0);
        command.upset = Upset::drawn(random, longest_, target);
        const WorkerReport report = runner_.run(command).report;
        if (report.upset.flipped) {
            return classify_with_next_run(report);
        }
        ptrace_error = report.upset.error != 0 ? report.upset.error : ptrace_error;
    }
    throw std::runtime_error{fmt::format(
        "no bit of task '{}' could be flipped in {} runs: {}", runner_.name(), max_attempts,
        ptrace_error == 0 ? "it ends too soon to be stopped; run as root, or give it more work"
                          : fmt::format("ptrace says \"{}\"; run as root, and under no debugger",
                                        error_text(ptrace_error)))};
}

// The task runs at normal priority, wherever the kernel has found room for this process.
WorkerCommand InjectionCampaign::command_for(std::uint64_t job) const {
    return {
        .job = job, .host_cpu = ::sched_getcpu(), .priority = normal_priority, .budget = budget_};
}

InjectionOutcomes InjectionCampaign::classify(const WorkerReport& report) const {
    if (report.result.fault != Fault::none) {
        return {.detected = 1};
    }
    return report.result.digest == reference_digests_[report.job] ? InjectionOutcomes{.masked = 1}
                                                                  : InjectionOutcomes{.silent = 1};
}

// A resident process keeps a flipped bit, and may have finished with it for this run only.
InjectionOutcomes InjectionCampaign::classify_with_next_run(const WorkerReport& report) {
    const InjectionOutcomes first = classify(report);
    if (first.masked == 0 || !runner_.resident()) {
        return first;
    }
    InjectionOutcomes next = classify(runner_.run(command_for(1)).report);
    next.delayed = next.unmasked();
    return next;
}

}  // namespace haof::ctl
