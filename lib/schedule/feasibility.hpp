#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/system.hpp"
#include "schedule/edf.hpp"

namespace haof {

/// What one run may take of its core: its worst case and its overhead. The overhead is the larger
/// of job_overhead and the measured one at the copy's frequency.
Nanos run_budget(const System& system, const Task& task, Copy copy);

/// What the plan reserves on the core, spare runs included.
std::vector<Demand> reservations(const System& system, const Plan& plan, CoreIndex core);

/// Whether the demands can keep a core so busy that the kernel's throttle stops them.
bool can_be_throttled(std::span<const Demand> demands, const RtThrottle& throttle);

/// Whether the demands stay within max_utilization and EDF meets all their deadlines, through
/// any pause that real-time throttling can impose.
bool fits_one_core(const System& system, std::span<const Demand> demands);

bool core_feasible(const System& system, const Plan& plan, CoreIndex core);

/// The first rule that the plan breaks, in words: modes, allowed steps, shared frequencies and
/// deadlines. Temperature is judged apart, as it yields to deadlines.
std::optional<std::string> broken_rule(const System& system, const Plan& plan);

/// The pause that throttling can force on a core with these demands. It acts like a task that
/// tolerates no delay.
std::optional<Demand> throttling_pause(std::span<const Demand> demands, const RtThrottle& throttle);

}  // namespace haof
