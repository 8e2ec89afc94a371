#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "model/units.hpp"

namespace haof {

/// `root` stands for "/" in tests.
std::filesystem::path cpu_folder(Cpu cpu, const std::filesystem::path& root = "/");

/// Offline ones included.
std::vector<Cpu> present_cpus(const std::filesystem::path& root = "/");

/// From its `online` file alone: an offline core's cpufreq files go on showing old values.
bool is_online(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns 0 or an errno.
int set_online(Cpu cpu, bool online);

/// Whether this process may pin a thread there. The inherited affinity does not tell: isolcpus
/// leaves out cores that can be pinned to.
bool can_pin_to(Cpu cpu);

/// Each CPU's busy share between two looks at /proc/stat.
class LoadMeter {
public:
    /// Leaves out a CPU that was offline, or for which too few ticks have passed to tell.
    std::map<Cpu, double> measure(std::string_view proc_stat);

private:
    struct Ticks {
        std::int64_t busy = 0;
        std::int64_t all = 0;
    };
    std::map<Cpu, Ticks> last_;
};

}  // namespace haof
