#pragma once

#include "policy/policy.hpp"

namespace haof {

MttfChange mttf_change(const Outlook& before, const Outlook& after, CoreIndex core);

/// What differs between two plans, for a policy that finds its changes all at once: each shared
/// frequency, then each task's cores, mode and frequencies.
std::vector<Decision> decisions_between(const System& system, const Plan& before,
                                        const Plan& after);

}  // namespace haof
