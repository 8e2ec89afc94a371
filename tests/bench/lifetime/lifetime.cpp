// Measures the speed and accuracy of the lifetime estimator on the 3x4 grid of CALIPER's paper,
// which dies with its fourth failure.

#include <fmt/core.h>

#include <cstdlib>

#include "analysis/lifetime/exact.hpp"
#include "analysis/lifetime/monte_carlo.hpp"
#include "base/format.hpp"
#include "bench/lifetime/benchmarks.hpp"
#include "bench/lifetime/wall_time.hpp"
#include "unit/analysis/lifetime/caliper_grids.hpp"

namespace haof::bench {
namespace {

constexpr double precision = 5e-4;

double number_after(const std::string& text, std::string_view label) {
    const std::size_t at = text.find(label);
    if (at == std::string::npos) {
        throw std::runtime_error{fmt::format("there is no {} in: {}", label, printable(text))};
    }
    return std::stod(text.substr(at + label.size()));
}

void kernels(const LoadSharing& system) {
    for (const TrialKernel& kernel : trial_kernels()) {
        const SamplingOptions sampling{.precision = 0, .max_trials = 1 << 18, .kernel = kernel};
        const Seconds time = cpu_times({[&] { estimate_life(system, sampling); }}, 5).front();
        fmt::print("{}: {:.1f} million trials a second on one thread\n", kernel.name,
                   static_cast<double>(sampling.max_trials) / time.count() / 1e6);
    }
}

void coverage(Targets& targets, const LoadSharing& system, Seconds exact) {
    constexpr int seeds = 1000;
    double covered = 0;
    double trials = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        const LifeEstimate life = estimate_life(system, {.precision = precision, .seed = seed});
        const double error_s = std::abs(life.life_s.mean - exact.count());
        covered += error_s <= life.life_s.half_width(0.95) ? 1 : 0;
        trials += static_cast<double>(life.trials);
    }
    fmt::print("{:.0f} trials reach +-0.05%, on average over {} seeds\n", trials / seeds, seeds);
    targets.at_least("percent of their intervals that cover the exact life", covered / 10, 93);
    targets.at_most("the same", covered / 10, 97);
}

void compare_with_caliper(Targets& targets, const std::string& table, Seconds exact) {
    const ScratchFile file{"grid-3x4.txt", table};
    std::vector<std::string> command{
        HAOFCTL,       "lifetime", "--table",     file.path(),
        "--min-alive", "9",        "--precision", std::to_string(precision),
        "--json"};
    const TimedRun ours = median_run(command, 101);
    command.insert(command.end(), {"--threads", "1"});
    const Seconds alone = median_run(command, 101).wall;
    const Seconds life{number_after(ours.out, "\"mttf_s\":")};
    fmt::print("haofctl gives {:.1f} h in {}, and on one thread in {}\n", test::hours(life),
               readable(ours.wall), readable(alone));
    targets.at_most("percent from the exact life", 100 * std::abs(life / exact - 1), 0.05);

    const char* const caliper = std::getenv("CALIPER");  // NOLINT(concurrency-mt-unsafe)
    if (caliper == nullptr) {
        fmt::print("To run CALIPER too, set CALIPER to the whole path of its program.\n");
        return;
    }
    // CALIPER's -r is the interval's whole width, in percent.
    const TimedRun theirs = median_run({caliper, "-f", file.path(), "-m", "9", "-s", "1:2:3", "-c",
                                        "95", "-r", std::to_string(200 * precision)},
                                       3);
    fmt::print("CALIPER gives {:.1f} h in {}: {:.0f} times as long as haofctl on one thread\n",
               number_after(theirs.out, "MTTF:"), readable(theirs.wall), theirs.wall / alone);
    targets.at_least("CALIPER's wall time over haofctl's", theirs.wall / ours.wall, 500);
}

}  // namespace

void lifetime(Targets& targets) {
    const std::string table = test::Grid{3, 4}.table(3);
    const LoadSharing system = test::table_of(table).system;
    const Seconds exact = exact_life(system).value().mean;
    fmt::print("The exact life is {:.3f} h\n", test::hours(exact));
    kernels(system);
    coverage(targets, system, exact);
    try {
        compare_with_caliper(targets, table, exact);
    } catch (const std::runtime_error& error) {
        fmt::print("The race did not finish: {}\n", error.what());
        targets.at_least("races finished", 0, 1);
    }
}

}  // namespace haof::bench
