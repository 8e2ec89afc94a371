// Declares the functions of every policy, for the table in policy.cpp. The struct Policy gives
// their contracts. Other code finds a policy with policy_named().
#pragma once

#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_haof_plus(const System& system, const PolicyOptions& options);
Proposal improve_haof_plus(const System& system, const Plan& plan, const PolicyOptions& options);
Plan replan_haof_plus(const System& system, const Plan& running, const PolicyOptions& options);
Proposal plan_haof(const System& system, const PolicyOptions& options);
Proposal improve_haof(const System& system, const Plan& plan, const PolicyOptions& options);
Proposal plan_ofa(const System& system, const PolicyOptions& options);
Proposal plan_ra(const System& system, const PolicyOptions& options);
Proposal plan_fsa(const System& system, const PolicyOptions& options);
Proposal plan_fra(const System& system, const PolicyOptions& options);
Proposal plan_ce(const System& system, const PolicyOptions& options);
Proposal plan_gvs(const System& system, const PolicyOptions& options);
Proposal plan_rvs(const System& system, const PolicyOptions& options);
Proposal plan_mvs(const System& system, const PolicyOptions& options);

}  // namespace haof::inline policy
