// Explains a new plan as a list of decisions by comparing it with the old one. This serves policies
// that search, which do not reach their plan by single edits.
#pragma once

#include "policy/policy.hpp"

namespace haof::inline policy {

MttfChange mttf_change(const MttfEstimate& before, const MttfEstimate& after, CoreIndex core);

/// Describes what differs between two plans: each shared frequency, then each task's cores, mode
/// and frequencies.
std::vector<Decision> decisions_between(const System& system, const Plan& before,
                                        const Plan& after);

}  // namespace haof::inline policy
