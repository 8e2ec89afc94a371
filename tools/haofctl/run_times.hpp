#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"

namespace haof::ctl {

/// Of one task at one place. These are wall times, as the daemon charges a run for sleeping too.
struct Measurement {
    std::optional<Copy> where;  ///< nothing for a CPU of this machine at an unknown frequency
    Cpu cpu = 0;
    Nanos mean{};
    Nanos longest{};
};

struct Survey {
    std::optional<std::string> clock_obstacle;      ///< why frequencies could not be set
    std::optional<std::string> priority_obstacle;   ///< why the runs had only normal priority
    std::vector<std::vector<Measurement>> by_task;  ///< cluster by cluster, slowest step first
    std::vector<std::string> missed_steps;          ///< "a57 at 2035.2 MHz"
};

/// Times every task at every step that the board will hold. Where there is no such board, or
/// `as_is`, it changes no setting and times them once.
Survey survey_run_times(const Config& config, std::int64_t runs, bool as_is);

}  // namespace haof::ctl
