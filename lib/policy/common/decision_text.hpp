// Writes the phrases from which policies build the reason for each decision. Users read these in
// `haofctl explain` and in the history's events.
#pragma once

#include <span>
#include <string>

#include "policy/common/plan_edits.hpp"

namespace haof::inline policy {

/// Returns text such as "1113.6 MHz".
std::string frequency_of(const System& system, Copy copy);

/// Returns text such as "cpu 3 at 1113.6 MHz".
std::string place_name(const System& system, Copy copy);

/// Returns text such as "Moved 'crc' from cpu 3 at 1113.6 MHz to cpu 1 at 960 MHz".
std::string what_was_done(const System& system, const Plan& before, const PlanEdit& edit);

/// Returns text such as "100 x MTTF_T = 54 d, MTTF_P = 310 y".
std::string both_limits(const System& system, const CoreEstimate& core);

/// Returns text such as "wear at 66.9 C limits cpu 1 (100 x MTTF_T = 54 y, MTTF_P = 31 y)".
std::string what_limits(const System& system, const CoreEstimate& core);

/// Returns text such as "cpu 1 would reach 87.2 C, over max_celsius = 85".
std::string why_too_hot(const System& system, const MttfEstimate& estimate);

/// Returns text such as "'crc', 'sha' and 'jpeg'". A long list ends in "and 12 more".
std::string task_names(const System& system, std::span<const TaskIndex> tasks);

}  // namespace haof::policy
