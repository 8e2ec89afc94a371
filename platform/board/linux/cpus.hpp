// Lists the machine's CPUs, switches them on and off (hot-plug), and measures their load. A `root`
// parameter stands for "/", so that tests can supply their own files.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "base/units.hpp"

namespace haof::inline board {

/// Returns the CPU's folder in sysfs.
std::filesystem::path cpu_folder(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns all CPUs in ascending order, offline ones included.
std::vector<Cpu> present_cpus(const std::filesystem::path& root = "/");

/// Reads only the `online` file, since an offline core's cpufreq files go on showing old values.
bool is_online(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns 0 or an errno.
int set_online(Cpu cpu, bool online);

/// Returns whether this process may pin a thread there. The inherited affinity does not tell:
/// isolcpus leaves out cores that can be pinned to.
bool can_pin_to(Cpu cpu);

/// Measures each CPU's busy share between two readings of /proc/stat.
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

}  // namespace haof::board
