// Measures the learned model's accuracy and speed, and compares the policy ce with exhaustive
// search.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "base/format.hpp"
#include "bench/cases.hpp"
#include "bench/radiation/benchmarks.hpp"
#include "bench/results.hpp"
#include "design/learning/training.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"
#include "model/fault_rate.hpp"
#include "support/best_voltages.hpp"

namespace haof::bench {
namespace {

std::vector<RateSample> samples_in(const std::string& file) {
    return parse_samples(read_text_file(HAOF_SOURCE_DIR "/" + file), file);
}

void measure_accuracy(Targets& targets, const LearnedModel& model, const SampleSplit& split) {
    std::vector<RateSample> fresh = samples_in("tests/data/radiation/fresh.csv");
    fresh.erase(fresh.begin(), fresh.begin() + 4);  // Every sweep starts with the same corners.
    targets.at_most("largest error on the test part, %",
                    100 * errors_in_service(model, split.test).largest, 1);
    targets.at_most("largest error on fresh samples, %",
                    100 * errors_in_service(model, fresh).largest, 1);
}

void measure_prediction(Targets& targets, const LearnedModel& model, const SampleSplit& split) {
    std::size_t next = 0;
    const auto predict = [&] {
        const OperatingConditions& at = split.test[next++ % split.test.size()].at;
        benchmark::DoNotOptimize(model.rate_per_s({at.volts, at.celsius, at.flux}));
    };
    targets.at_most("a prediction, ns", cpu_times({predict}, 10).front().count() * 1e9, 1000);
}

void measure_ce(Targets& targets, const LearnedModel& model) {
    constexpr std::uint64_t seeds = 10;
    double worst = 1;
    std::size_t plans = 0;
    std::size_t broken = 0;
    std::vector<Case> cases = stored_cases();
    for (const bool learned : {false, true}) {
        for (Case& each : cases) {
            if (learned) {
                use_learned_model(each.system, model);
            }
            const Seconds best = test::BestVoltages{each.system, {}}.mttf();
            for (std::uint64_t seed = 1; seed <= seeds; ++seed, ++plans) {
                const Plan plan = plan_under(each.system, {.name = "ce", .seed = seed});
                broken += broken_rule(each.system, plan) ? 1 : 0;
                worst = std::min(worst, evaluate(each.system, plan).mttf / best);
            }
        }
    }
    fmt::print("{} plans of ce: {} cases under both laws, with {} seeds\n", plans, cases.size(),
               seeds);
    targets.at_least("its worst share of the exhaustive optimum, %", 100 * worst, 99.5);
    targets.at_most("its plans that break a deadline or a rule", static_cast<double>(broken), 0);

    const System& large = std::ranges::find(cases, "a8-8-load35", &Case::name)->system;
    const std::vector<Seconds> times =
        cpu_times({[&] { plan_under(large, {.name = "ce"}); },
                   [&] {
                       benchmark::DoNotOptimize(test::BestVoltages{large, {}}.mttf());
                   }},
                  1);
    fmt::print("On 8 clocks ce takes {}, and exhaustive search {}\n", readable(times[0]),
               readable(times[1]));
}

}  // namespace

SampleSplit builtin_samples() {
    return split_samples(samples_in("examples/generic-65nm.csv"), 0.2, 1);
}

void soft_errors(Targets& targets) {
    const LearnedModel model = load_model(std::string{builtin_model_name});
    const SampleSplit split = builtin_samples();
    measure_accuracy(targets, model, split);
    measure_prediction(targets, model, split);
    measure_ce(targets, model);
}

}  // namespace haof::bench
