// Wraps libcpupower, which sets governors and frequencies, in this project's types. Its setters
// report success for a write that the kernel clamped or ignored, so callers read back.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace haof::inline board {

inline constexpr std::string_view userspace_governor = "userspace";

struct FrequencyPolicy {
    std::string governor;
    /// These limits are in force, whoever set them: the operator, nvpmodel or thermal throttling.
    Kilohertz lowest;
    Kilohertz highest;
};

std::optional<FrequencyPolicy> frequency_policy(Cpu cpu);
std::vector<std::string> available_governors(Cpu cpu);

/// Returns 0 or an errno.
int set_governor(Cpu cpu, std::string governor);

/// Also switches to the userspace governor. Returns 0 or an errno.
int set_frequency(Cpu cpu, Kilohertz frequency);

}  // namespace haof::board
