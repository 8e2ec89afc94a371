// Reads from sysfs what libcpupower does not tell of the kernel's cpufreq policies. A cpufreq
// policy is a set of CPUs under one governor, and has nothing to do with a planning policy. `root`
// stands for "/" in tests.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::inline board {

/// Returns the first CPU that has the same policy. NVIDIA's TX2 driver has one policy for each
/// cluster, and that of mainline 6.1 one for each CPU.
Cpu policy_of(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns the first of `cpus` in each policy.
std::vector<Cpu> one_of_each_policy(std::span<const Cpu> cpus,
                                    const std::filesystem::path& root = "/");

/// Returns the kernel's record of the frequency, which unlike a measurement is an exact step.
std::optional<Kilohertz> current_frequency(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns what was asked of the userspace governor, as far as that can be told. The kernel shows
/// only where the clock is, and one that is as fast as its limit allows may be held there by
/// throttling, so that counts as a request for the top frequency.
Kilohertz requested_frequency(Cpu cpu, const std::filesystem::path& root = "/");

/// Returns the governor's settings, by file. The kernel forgets them when another governor takes
/// over.
std::map<std::filesystem::path, std::string> governor_tunables(
    Cpu cpu, std::string_view governor, const std::filesystem::path& root = "/");

/// Returns 0 or an errno. A file that is gone went with its cluster, and needs no value.
int restore_tunable(const std::filesystem::path& file, std::string_view value);

}  // namespace haof::board
