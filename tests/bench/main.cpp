// Runs the benchmarks that are named on the command line, or all of them. It exits with 1 if a
// target was missed. tools/bench builds and starts it.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "bench/benchmarks.hpp"
#include "bench/design/benchmarks.hpp"
#include "bench/lifetime/benchmarks.hpp"
#include "bench/radiation/benchmarks.hpp"

namespace {

using namespace haof::bench;

struct Benchmark {
    std::string_view name;
    std::string_view summary;
    void (*run)(Targets&);
};

constexpr std::array benchmarks{
    Benchmark{"online-step", "HAOF's online stage against the hyper-period", online_step},
    Benchmark{"speed", "what haof+ costs in time and memory", speed},
    Benchmark{"quality", "haof+ against the best plans known", quality_on_stored_cases},
    Benchmark{"fresh", "haof+ against far longer searches, on drawn cases", quality_on_fresh_cases},
    Benchmark{"online", "haof+ going on from a running plan", quality_online},
    Benchmark{"simulator", "the simulator's speed, and wear under it", simulator},
    Benchmark{"paper", "the HAOF paper's experiments, as CSV files", paper},
    Benchmark{"history", "queries of one and ten years, and a day's writes", history},
    Benchmark{"lifetime", "the lifetime estimator, and CALIPER if $CALIPER is set", lifetime},
    Benchmark{"logs", "how fast logs are read", logs},
    Benchmark{"explore", "the speed of haof-design's analysis and search", explore_speed},
    Benchmark{"redundancy", "the experiments of Huang et al. on task graphs", redundancy},
    Benchmark{"soft-errors", "the learned rate of soft errors, and the policy ce", soft_errors},
    Benchmark{"ce-paper", "Figures 2 to 4 of the CE paper", ce_paper},
};

int refuse(std::string_view name) {
    fmt::print(stderr, "There is no benchmark '{}'. Name any of these, or none for all:\n", name);
    for (const Benchmark& known : benchmarks) {
        fmt::print(stderr, "  {:<12} {}\n", known.name, known.summary);
    }
    return 2;
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string_view> names(argv + 1, argv + argc);
    for (const std::string_view name : names) {
        if (std::ranges::count(benchmarks, name, &Benchmark::name) == 0) {
            return refuse(name);
        }
    }
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    Targets targets;
    for (const auto& [name, summary, run] : benchmarks) {
        if (names.empty() || std::ranges::count(names, name) > 0) {
            fmt::print("\n== {}: {}\n", name, summary);
            run(targets);
        }
    }
    return targets.all_met() ? 0 : 1;
}
