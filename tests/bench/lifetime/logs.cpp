// Times `haofctl wear --trace`, from its start to its exit, on synthetic logs of a TX2's six CPUs.

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "bench/lifetime/benchmarks.hpp"
#include "bench/lifetime/wall_time.hpp"

namespace haof::bench {
namespace {

constexpr std::size_t log_bytes = 50'000'000;

/// One synthetic sample. The temperature wanders, so that there are cycles to count.
struct SyntheticSample {
    int second = 0;
    double celsius = 55;
    std::size_t load = 0;
};

std::string tegrastats_row(const SyntheticSample& now) {
    return fmt::format(
        "RAM 3000/7859MB (lfb 5x4MB) SWAP 0/3929MB (cached 0MB) CPU [{0}%@1420,{0}%@2034,7%@2035,"
        "{0}%@1419,25%@1419,8%@1420] EMC_FREQ 1%@1866 GR3D_FREQ 0%@114 APE 150 MTS fg 1% bg 1% "
        "PLL@{1:.1f}C MCPU@{1:.1f}C PMIC@50C Tboard@38C GPU@39.5C BCPU@{1:.1f}C thermal@41.3C "
        "Tdiode@39.25C VDD_SYS_GPU 180/180 VDD_SYS_SOC 700/700 VDD_4V0_WIFI 0/0 VDD_IN 5000/5000 "
        "VDD_SYS_CPU 1900/1900 VDD_SYS_DDR 1200/1200\n",
        now.load, now.celsius);
}

std::string seconds_row(const SyntheticSample& now) {
    return fmt::format("{},{:.1f}\n", now.second, now.celsius);
}

std::string stamped_row(const SyntheticSample& now) {
    return fmt::format("2024-03-{:02}T{:02}:{:02}:{:02}Z,{:.1f},{},1420\n", 1 + now.second / 86400,
                       now.second / 3600 % 24, now.second / 60 % 60, now.second % 60, now.celsius,
                       now.load);
}

std::string hotspot_row(const SyntheticSample& now) {
    return fmt::format("{0:.2f}\t{1:.2f}\t{0:.2f}\t{1:.2f}\t{0:.2f}\t{1:.2f}\n", now.celsius + 273,
                       now.celsius + 275);
}

void read(Targets& targets, std::string_view what, std::string text,
          std::string (*row)(const SyntheticSample&),
          const std::vector<std::string>& options = {}) {
    std::mt19937 engine{1};
    for (SyntheticSample now; text.size() < log_bytes; ++now.second) {
        now.celsius =
            std::clamp(now.celsius + std::uniform_real_distribution{-0.5, 0.5}(engine), 30.0, 90.0);
        now.load = engine() % 101;
        text += row(now);
    }
    const ScratchFile file{"made-up.log", text};
    std::vector<std::string> command{HAOFCTL, "wear", "--trace", file.path(), "--json"};
    command.insert(command.end(), options.begin(), options.end());
    const Seconds wall = median_run(command, 5).wall;
    targets.at_least(fmt::format("MB a second of {}", what),
                     static_cast<double>(text.size()) / 1e6 / wall.count(), 100);
}

}  // namespace

void logs(Targets& targets) {
    read(targets, "tegrastats", "", tegrastats_row);
    read(targets, "CSV with seconds", "time_s,celsius\n", seconds_row);
    read(targets, "CSV with timestamps", "time,celsius,load_pct,mhz\n", stamped_row);
    read(targets, "HotSpot", "core0\tcore1\tcore2\tcore3\tcore4\tcore5\n", hotspot_row,
         {"--interval", "20ms"});
}

}  // namespace haof::bench
