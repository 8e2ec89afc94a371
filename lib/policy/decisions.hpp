// Explains a new plan as a list of decisions by comparing it with the old one. This serves policies
// that search, which do not reach their plan by single edits.
#pragma once

#include "policy/policy.hpp"

namespace haof {

MttfChange mttf_change(const Outlook& before, const Outlook& after, CoreIndex core);

/// Describes what differs between two plans: each shared frequency, then each task's cores, mode
/// and frequencies.
std::vector<Decision> decisions_between(const System& system, const Plan& before,
                                        const Plan& after);

}  // namespace haof
