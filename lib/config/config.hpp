// Defines a Config, the checked contents of a configuration file. parse_config() makes one, and the
// daemon and haofctl work from it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/bayes_update.hpp"
#include "model/system.hpp"
#include "policy/policy.hpp"

namespace haof::inline config {

/// Planning this many tasks already takes many seconds.
inline constexpr std::size_t max_tasks = 4096;

/// Says how a task is run. Its paths are absolute.
struct Program {
    std::string builtin;               ///< a built-in workload, or empty
    std::vector<std::string> command;  ///< the words to run, without a shell; empty for a built-in
    bool resident = false;             ///< whether it starts once and gets jobs through a pipe
    std::vector<std::string> check;    ///< a command that judges each result on stdin, or empty
    std::vector<int> ok_exit_codes{0};
    std::filesystem::path input;   ///< the file that each job reads, or empty
    std::filesystem::path output;  ///< the file that gets each result, or empty
    std::size_t max_result_bytes = std::size_t{16} << 20U;
    std::filesystem::path directory;  ///< the working directory; by default the configuration's
    std::string user;                 ///< "name", "uid" or "name:group"; empty for the daemon's
    std::map<std::string, std::string> environment;
    /// For a command or check whose path is relative, this maps its path from the configuration's
    /// folder to its path from `directory`. The second is run if the first names no file.
    std::map<std::string, std::string> fallback_paths;

    /// Returns an empty string if `path` has no fallback.
    [[nodiscard]] std::string fallback_for(const std::string& path) const {
        const auto found = fallback_paths.find(path);
        return found == fallback_paths.end() ? std::string{} : found->second;
    }
    bool operator==(const Program&) const = default;
};

/// Says how often the daemon's control loop samples the board and reconsiders the plan.
struct ControlOptions {
    Nanos sample_period = std::chrono::seconds{1};
    Nanos min_epoch = std::chrono::seconds{1};  ///< an epoch is the hyper-period within these
    Nanos max_epoch = std::chrono::seconds{10};
};

/// Says what may change the rate of soft errors while the daemon runs.
struct RadiationOptions {
    std::filesystem::path flux_file;  ///< an absolute path, or empty
    Nanos flux_max_age = std::chrono::minutes{10};
    bool bayesian = false;  ///< whether faults that are seen may raise the rate
    FaultRatePrior prior;
};

struct HistoryOptions {
    std::int64_t max_bytes = 256'000'000;  ///< the limit on its size, write-ahead log included
};

/// Says where Prometheus can scrape the daemon.
struct MetricsOptions {
    std::optional<std::uint16_t> port;  ///< std::nullopt for no endpoint
    std::string address = "127.0.0.1";

    bool operator==(const MetricsOptions&) const = default;
};

/// Holds a configuration file, checked and joined with its board profile.
struct Config {
    System system;
    std::vector<Program> programs;  ///< by TaskIndex
    PolicyOptions policy;
    ControlOptions control;
    RadiationOptions radiation;
    Seconds repair_time = std::chrono::hours{24};  ///< the paper's MTTR_P
    bool cores_named = false;                      ///< whether [board] has a `cores` key
    bool power_off_unused = false;
    bool lift_rt_throttling = false;
    HistoryOptions history;
    MetricsOptions metrics;
};

}  // namespace haof::config
