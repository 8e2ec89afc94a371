#include "policy/policy.hpp"

#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline policy {

// To add a policy, define its functions in a new file, declare them here, and give it a row in the
// table below. The struct Policy gives their contracts.
using PlanFunction = Proposal(const System&, const PolicyOptions&);
using ImproveFunction = Proposal(const System&, const Plan&, const PolicyOptions&);
PlanFunction plan_haof_plus, plan_haof, plan_ofa, plan_ra, plan_fsa, plan_fra;
PlanFunction plan_ce, plan_gvs, plan_rvs, plan_mvs;
ImproveFunction improve_haof_plus, improve_haof;
Plan replan_haof_plus(const System& system, const Plan& running, const PolicyOptions& options);

namespace {

constexpr std::array policies{
    Policy{"haof+", "a search over placement, frequency and mode, continued at every epoch",
           plan_haof_plus, improve_haof_plus, replan_haof_plus},
    Policy{"haof", "the offline stage, then the online stage at every epoch", plan_haof,
           improve_haof},
    Policy{"ofa", "the offline stage alone", plan_ofa, nullptr},
    Policy{"ra", "each task replicated or sped up at random", plan_ra, nullptr},
    Policy{"fsa", "every task at full speed", plan_fsa, nullptr},
    Policy{"fra", "every task replicated", plan_fra, nullptr},
    Policy{"ce", "a cross-entropy search for each clock's voltage", plan_ce, nullptr},
    Policy{"gvs", "the lowest voltages that meet the deadlines", plan_gvs, nullptr},
    Policy{"rvs", "voltages drawn from those that meet the deadlines", plan_rvs, nullptr},
    Policy{"mvs", "the highest voltages", plan_mvs, nullptr},
};

}  // namespace

std::string_view name_of(DecisionKind kind) {
    constexpr std::array<std::string_view, 4> names{"reassign", "replicate", "speed_up",
                                                    "slow_down"};
    return names[static_cast<std::size_t>(kind)];
}

std::span<const Policy> all_policies() {
    return policies;
}

const Policy& policy_named(std::string_view name) {
    std::vector<std::string> known;
    for (const Policy& policy : policies) {
        if (policy.name == name) {
            return policy;
        }
        known.emplace_back(policy.name);
    }
    throw InputError(
        fmt::format("unknown policy '{}': use {}", printable(name), listed(known, "or")));
}

void require_feasible(const System& system, const PolicyOptions& options) {
    const Policy& policy = policy_named(options.name);
    if (!has_feasible_plan(system)) {
        policy.plan(system, options);
    }
}

}  // namespace haof::policy
