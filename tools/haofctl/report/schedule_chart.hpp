// Builds the Gantt chart of `haofctl report`, which shows which task ran on each core.
#pragma once

#include "common/running_config.hpp"
#include "html/page.hpp"

namespace haof::ctl {

/// Charts the last jobs that were recorded. Returns std::nullopt if there are none.
std::optional<ScheduleChart> recorded_schedule(const HistoryReader& reader);

/// Charts a brief simulation of the plan instead, for a history that lists no jobs.
ScheduleChart modelled_schedule(const RunningConfig& running);

}  // namespace haof::ctl
