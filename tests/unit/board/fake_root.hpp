// Provides a temporary folder that stands for "/" in tests, with plain files for those of /sys and
// /proc.
#pragma once

#include <fmt/core.h>

#include "board/linux/cpus.hpp"
#include "support/program.hpp"

namespace haof::test {

struct FakeRoot : TemporaryFolder {
    void zone(int number, std::string_view type, std::string_view temp) const {
        const std::string folder = fmt::format("sys/class/thermal/thermal_zone{}/", number);
        write(folder + "type", fmt::format("{}\n", type));
        write(folder + "temp", fmt::format("{}\n", temp));
    }

    void cpufreq(Cpu cpu, std::string_view file, std::string_view text) const {
        write(cpu_folder(cpu, "") / "cpufreq" / file, fmt::format("{}\n", text));
    }

    void rt_throttling(int runtime_us) const {
        write("proc/sys/kernel/sched_rt_runtime_us", fmt::format("{}\n", runtime_us));
        write("proc/sys/kernel/sched_rt_period_us", "1000000\n");
    }
};

}  // namespace haof::test
