// Measures what the online stage costs as the hyper-period grows, as Table 4 of the HAOF paper
// does.

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "bench/benchmarks.hpp"
#include "bench/synthetic.hpp"
#include "policy/haof/online_stage.hpp"
#include "support/job_by_job_mttf.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

MttfEstimate evaluate_job_by_job(const System& system, const Plan& plan) {
    std::vector<Seconds> transient;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        transient.push_back(
            test::job_by_job_mttf(test::jobs_of_hyper_period(system, plan, core)).mttf);
    }
    return evaluate_given(system, plan, transient);
}

/// Runs Table 2's tasks every 500 ms, except that the longest on each core runs every second. A
/// `stretch` of those two periods lengthens the hyper-period and leaves the load all but the same.
System ten_tasks(Nanos stretch) {
    Rng rng{1};
    System system = table2_on_tx2(rng, {1, 3}, {});
    system.mttr_ratio = 10;
    system.clock = MttfClock::busy;  // The job-by-job form has no other clock.
    for (Task& task : system.tasks) {
        const bool slower = task.name == "susan" || task.name == "bitcount";
        task.deadline = task.period = slower ? 1s + stretch : Nanos{500ms};
    }
    return system;
}

struct OnlineStep {
    System system;
    Plan start;

    [[nodiscard]] Proposal take(PlanBuilder::Scorer score) const {
        PlanBuilder builder{system, start, score};
        online_stage(builder);
        return std::move(builder).proposal();
    }
};

}  // namespace

void online_step(Targets& targets) {
    std::vector<OnlineStep> steps;
    for (const Nanos stretch : {0us, 50'000us, 5000us, 500us, 50us}) {
        const System system = ten_tasks(stretch);
        steps.push_back({system, policy_named("ofa").plan(system, {}).plan});
    }
    std::vector<std::function<void()>> jobs;
    for (const OnlineStep& step : steps) {
        jobs.emplace_back([&step] { std::ignore = step.take(evaluate); });
        jobs.emplace_back([&step] { std::ignore = step.take(evaluate_job_by_job); });
    }
    const std::vector<Seconds> times = cpu_times(jobs, 9);

    constexpr std::string_view row = "{:>14} {:>10} {:>12} {:>15}\n";
    fmt::print(row, "hyper-period", "decisions", "closed form", "literal Eq. 16");
    int disagreements = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const Proposal proposal = steps[i].take(evaluate);
        disagreements += proposal.plan == steps[i].take(evaluate_job_by_job).plan ? 0 : 1;
        const Seconds length = hyper_period(steps[i].system.tasks).value();
        fmt::print(row, fmt::format("{:g} s", length.count()), proposal.decisions.size(),
                   readable(times[2 * i]), readable(times[2 * i + 1]));
    }
    const Seconds longest = times[times.size() - 2];
    const auto [less, more] = std::minmax(times.front(), longest);
    targets.at_most("plans on which the two forms differ", disagreements, 0);
    targets.at_most("dearer over cheaper of 1 s and 10,000 s", more / less, 1.2);
    targets.at_least("literal over closed form at 10,000 s", times.back() / longest, 1000);
}

}  // namespace haof::bench
