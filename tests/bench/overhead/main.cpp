// Runs the benchmarks of the daemon's overhead. They start the real haofd, and need two CPUs and
// real-time priority.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "bench/overhead/overhead.hpp"
#include "posix/scheduling.hpp"

int main(int argc, char** argv) try {
    using namespace haof::bench;
    using Part = std::pair<std::string_view, void (*)(Targets&)>;
    constexpr std::array parts{Part{"latency", start_latency}, Part{"footprint", footprint},
                               Part{"scaling", cost_per_job}};
    if (argc > 2 || (argc == 2 && std::ranges::count(parts, argv[1], &Part::first) == 0)) {
        throw std::runtime_error{"name latency, footprint or scaling, or nothing for all"};
    }
    if (haof::real_time_error() != 0 || haof::allowed_cpus().size() < 2) {
        throw std::runtime_error{"this needs two CPUs and real-time priority; try it as root"};
    }
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    Targets targets;
    for (const auto& [name, run] : parts) {
        if (argc == 1 || name == argv[1]) {
            fmt::print("\n== overhead: {}\n", name);
            run(targets);
        }
    }
    return targets.all_met() ? 0 : 1;
} catch (const std::exception& error) {
    fmt::print(stderr, "haof-overhead: {}\n", error.what());
    return 2;
}
