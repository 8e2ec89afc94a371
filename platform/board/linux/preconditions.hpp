// Checks that this machine and this process have what the daemon needs. haofd refuses to start on a
// failed finding, and `haofctl doctor` prints them all.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"

namespace haof::inline board {

enum class Verdict : std::uint8_t { ok, warning, failed };

struct Finding {
    Verdict verdict = Verdict::ok;
    std::string subject;
    std::string found;
    std::string remedy;  ///< empty where all is well
};

/// Checks that the worker cores and their thermal zones exist, which is all that observing needs.
std::vector<Finding> examine_sensing(const System& system);

/// Checks that this process could switch the cores on and set their frequencies.
std::vector<Finding> examine_control(const System& system);

/// Checks that cores with separate frequencies in the profile do not share a cpufreq policy in the
/// kernel. It is a part of examine_control(), and returns std::nullopt if all is well.
std::optional<Finding> examine_sharing(const System& system,
                                       const std::filesystem::path& root = "/");

/// Checks that this process could run tasks in real time.
std::vector<Finding> examine_real_time(const Config& config);

/// Throws Infeasible where the tasks fit only if real-time throttling is lifted, and it is not.
void check_throttling(const Config& config);

/// Throws std::runtime_error for the first finding that failed.
void require(const std::vector<Finding>& findings);

}  // namespace haof::board
