// Explains a new plan as a list of decisions by comparing it with the old one. This serves policies
// that search, which do not reach their plan by single edits.
#pragma once

#include "policy/policy.hpp"

namespace haof::inline policy {

MttfChange mttf_change(const MttfEstimate& before, const MttfEstimate& after, CoreIndex core);

/// Describes what differs between two plans: each shared frequency, then each task's cores, mode
/// and frequencies. The reason is what limits `before`, and `preface` comes ahead of it to say
/// which plan that is, if it is not the running one.
std::vector<Decision> decisions_between(const System& system, const Plan& before, const Plan& after,
                                        std::string_view preface = "");

}  // namespace haof::policy
