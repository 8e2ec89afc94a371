#include "bench/measure.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>

namespace haof::bench {
namespace {

class Collector : public benchmark::BenchmarkReporter {
public:
    explicit Collector(std::size_t jobs) : least_(jobs, forever) {}

    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            const Seconds each{run.cpu_accumulated_time / static_cast<double>(run.iterations)};
            least_[run.family_index] = std::min(least_[run.family_index], each);
        }
    }

    [[nodiscard]] const std::vector<Seconds>& least() const { return least_; }

private:
    std::vector<Seconds> least_;
};

}  // namespace

std::vector<Seconds> cpu_times(const std::vector<std::function<void()>>& jobs, int rounds) {
    for (const std::function<void()>& job : jobs) {
        benchmark::RegisterBenchmark("job", [&job](benchmark::State& state) {
            while (state.KeepRunning()) {
                job();
            }
        })->MinTime(0.02);
    }
    Collector collector{jobs.size()};
    for (int round = 0; round < rounds; ++round) {
        benchmark::RunSpecifiedBenchmarks(&collector);
    }
    benchmark::ClearRegisteredBenchmarks();
    return collector.least();
}

void Targets::at_most(std::string_view what, double measured, double limit) {
    report(what, measured, "at most", limit, measured <= limit);
}

void Targets::at_least(std::string_view what, double measured, double limit) {
    report(what, measured, "at least", limit, measured >= limit);
}

void Targets::report(std::string_view what, double measured, std::string_view bound, double limit,
                     bool met) {
    fmt::print("{:<7} {}: {:.5g} ({} {:g})\n", met ? "met" : "MISSED", what, measured, bound,
               limit);
    all_met_ &= met;
}

}  // namespace haof::bench
