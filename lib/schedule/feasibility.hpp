// The rules that a plan must keep: the reservations that it makes on each core, and whether those
// meet their deadlines, also under the kernel's real-time throttling.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/system.hpp"
#include "schedule/edf.hpp"

namespace haof::inline schedule {

/// Returns the time that one run may take of its core: its worst case and its overhead. The
/// overhead is the larger of job_overhead and the measured one at the copy's frequency.
Nanos run_budget(const System& system, const Task& task, Copy copy);

/// Returns what the plan reserves on the core, spare runs included.
std::vector<Demand> reservations(const System& system, const Plan& plan, CoreIndex core);

/// Returns whether the demands can keep a core so busy that the kernel's throttle stops them.
bool can_be_throttled(std::span<const Demand> demands, const RtThrottle& throttle);

/// Returns whether the demands stay within max_utilization and EDF meets all their deadlines,
/// through any pause that real-time throttling can impose.
bool fits_one_core(const System& system, std::span<const Demand> demands);

bool core_feasible(const System& system, const Plan& plan, CoreIndex core);

/// Describes the first rule that the plan breaks, or returns std::nullopt if it keeps those on
/// modes, allowed steps, shared frequencies and deadlines. Temperature is not among them, because
/// it yields to deadlines.
std::optional<std::string> broken_rule(const System& system, const Plan& plan);

/// Returns the pause that throttling can force on a core with these demands, if there can be one.
/// The pause acts like a task that tolerates no delay.
std::optional<Demand> throttling_pause(std::span<const Demand> demands, const RtThrottle& throttle);

}  // namespace haof::schedule
