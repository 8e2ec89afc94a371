#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/evaluate.hpp"

namespace haof {

/// How the paper's policies get the plan that they start from.
enum class InitialAssignment : std::uint8_t { balanced, ctfa, ptfa, rtfa };

struct PolicyOptions {
    std::string name = "haof+";
    InitialAssignment initial = InitialAssignment::balanced;
    double dominance = 1000;  ///< the factor that "much less than" means in Algorithm 1
    std::uint64_t seed = 1;
    double min_gain = 0.02;  ///< the share of MTTF that a change to a running plan must win

    // For haof+ only.
    double effort = 1;        ///< scales the work of its search
    bool extra_modes = true;  ///< whether it may choose `retry`, `vote` and `triplicate`
};

/// The MTTFs around one decision. Those of haof+ only work together, so each carries the MTTFs
/// around them all.
struct MttfChange {
    Seconds system_before{};
    Seconds system_after{};
    /// Of the core that the decision was made for.
    Seconds transient_before{};
    Seconds transient_after{};
    Seconds permanent_before{};
    Seconds permanent_after{};
};

enum class DecisionKind : std::uint8_t { reassign, replicate, speed_up, slow_down };

/// "reassign", "replicate", "speed_up" or "slow_down": the kind of its event in the history.
std::string_view name_of(DecisionKind kind);

struct Decision {
    DecisionKind kind = DecisionKind::reassign;
    std::string task;    ///< empty where it is about a whole core or cluster
    Cpu cpu = 0;         ///< the core that it was made for
    std::string reason;  ///< one sentence: what was done and why
    MttfChange change;
};

/// A plan that breaks no rule, and the steps that led to it.
struct Proposal {
    Plan plan;
    std::vector<Decision> decisions;
};

struct Policy {
    std::string_view name;
    std::string_view summary;
    /// Plans from nothing. Throws Infeasible. Where nothing stays under max_temperature, it
    /// gives the coolest plan that it finds to meet the deadlines.
    Proposal (*plan)(const System&, const PolicyOptions&);
    /// Continues from a running plan that breaks no rule, and never gives a worse one. Over
    /// max_temperature the cooler plan is the better, whatever its MTTF. Null for a policy
    /// without an online stage.
    Proposal (*improve)(const System&, const Plan&, const PolicyOptions&);
    /// As `plan`, for a system that has a feasible plan, but changes no more of the given one
    /// than pays. That may break rules, and lack any copy of some tasks. Null for a policy that
    /// simply plans again.
    Plan (*replan)(const System&, const Plan&, const PolicyOptions&) = nullptr;
};

std::span<const Policy> all_policies();

/// Throws InputError, listing the known names.
const Policy& policy_named(std::string_view name);

/// Whether some plan meets every deadline, at a small part of the cost of making one. Where it
/// says yes, no policy throws Infeasible. Its search is bounded, so it may miss a very tight fit.
bool has_feasible_plan(const System& system);

/// Throws Infeasible, saying what would make the tasks fit, where no plan meets every deadline.
void require_feasible(const System& system, const PolicyOptions& options);

/// The order in which policies rank plans: by the weakest core's MTTF, then by the next weakest.
bool outlasts(const Outlook& one, const Outlook& other);

}  // namespace haof
