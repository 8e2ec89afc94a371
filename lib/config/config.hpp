#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/system.hpp"
#include "policy/policy.hpp"
#include "radiation/evidence.hpp"

namespace haof {

/// Planning this many already takes many seconds.
inline constexpr std::size_t max_tasks = 4096;

/// How a task is run. Paths are absolute.
struct Program {
    std::string builtin;               ///< a built-in workload, or empty
    std::vector<std::string> command;  ///< run without a shell; empty for a built-in
    bool resident = false;             ///< started once, then fed jobs through a pipe
    std::vector<std::string> check;    ///< judges each result on its standard input, or empty
    std::vector<int> ok_exit_codes{0};
    std::filesystem::path input;   ///< or empty
    std::filesystem::path output;  ///< or empty
    std::size_t max_result_bytes = std::size_t{16} << 20U;
    std::filesystem::path directory;  ///< to run in; the configuration's folder unless given
    std::string user;                 ///< "name", "uid" or "name:group"; empty for the daemon's
    std::map<std::string, std::string> environment;
    /// For a command or check whose path is relative: by its path from the configuration's folder,
    /// its path from `directory`. The second is run where the first names no file.
    std::map<std::string, std::string> fallback_paths;

    /// Gives an empty path where `path` has no fallback.
    [[nodiscard]] std::string fallback_for(const std::string& path) const {
        const auto found = fallback_paths.find(path);
        return found == fallback_paths.end() ? std::string{} : found->second;
    }
    bool operator==(const Program&) const = default;
};

/// The pace of the daemon's control loop.
struct ControlOptions {
    Nanos sample_period = std::chrono::seconds{1};
    Nanos min_epoch = std::chrono::seconds{1};  ///< an epoch is the hyper-period within these
    Nanos max_epoch = std::chrono::seconds{10};
};

/// What may move the rate of soft errors while the daemon runs.
struct RadiationOptions {
    std::filesystem::path flux_file;  ///< absolute, or empty
    Nanos flux_max_age = std::chrono::minutes{10};
    bool bayesian = false;  ///< whether faults that are seen may raise the rate
    Credence credence;
};

struct HistoryOptions {
    std::int64_t max_bytes = 256'000'000;  ///< with the write-ahead log
};

/// Where Prometheus can scrape the daemon.
struct MetricsOptions {
    std::optional<std::uint16_t> port;  ///< nothing for no endpoint
    std::string address = "127.0.0.1";

    bool operator==(const MetricsOptions&) const = default;
};

/// A configuration file, checked and joined with its board profile.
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

}  // namespace haof
