#pragma once

#include <vector>

#include "control/roster.hpp"
#include "policy/policy.hpp"

namespace haof {

/// The tasks that fit on some cores, and a plan for that part of the system.
struct Deployment {
    Roster roster;
    Proposal proposal;
};

std::vector<CoreIndex> every_core(const System& whole);

/// Those that `after` runs on a core where `before` does not.
std::size_t moved_tasks(const Plan& before, const Plan& after);

/// From nothing.
Deployment deploy(const System& whole, std::vector<CoreIndex> cores, const PolicyOptions& options);

/// Where the policy can, this changes no more than pays of `running`, a plan for the whole.
Deployment redeploy(const System& whole, std::vector<CoreIndex> cores, const Plan& running,
                    const PolicyOptions& options);

/// What to run after the loss of each of `cores`, in their order. Together they search as long as
/// one redeploy() does.
std::vector<Deployment> standbys(const System& whole, const std::vector<CoreIndex>& cores,
                                 const Plan& running, PolicyOptions options);

}  // namespace haof
