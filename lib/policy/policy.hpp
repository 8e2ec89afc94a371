// Defines what a planning policy is: a function from a System to a Plan and the reasons for it. The
// daemon and haofctl look a policy up here by the name in the configuration. Every policy tries to
// maximise the mean time to failure (MTTF) of the weakest core.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/evaluate.hpp"

namespace haof::inline policy {

/// Says how the starting plan is made. `balanced` evens out utilisation at the regular frequency,
/// and `ctfa` does so at full speed. `ptfa` takes the least power, and `rtfa` the fewest faults.
enum class InitialAssignment : std::uint8_t { balanced, ctfa, ptfa, rtfa };

struct PolicyOptions {
    std::string name = "haof+";
    InitialAssignment initial = InitialAssignment::balanced;
    double dominance = 1000;  ///< the factor that "much less than" means in Algorithm 1
    std::uint64_t seed = 1;
    double min_gain = 0.02;  ///< the share of MTTF that a change to a running plan must win

    // The last two options are for haof+ only.
    double effort = 1;        ///< a factor on the work of its search
    bool extra_modes = true;  ///< whether it may choose `retry`, `vote` and `triplicate`
};

/// Holds the MTTFs before and after one decision. The decisions of haof+ only work together, so
/// each carries the MTTFs before and after them all.
struct MttfChange {
    Seconds system_before{};
    Seconds system_after{};
    /// The next four are those of the core that the decision was made for.
    Seconds transient_before{};
    Seconds transient_after{};
    Seconds permanent_before{};
    Seconds permanent_after{};
};

enum class DecisionKind : std::uint8_t { reassign, replicate, speed_up, slow_down };

/// Returns "reassign", "replicate", "speed_up" or "slow_down", the kind of its event in the
/// history.
std::string_view name_of(DecisionKind kind);

struct Decision {
    DecisionKind kind = DecisionKind::reassign;
    std::string task;    ///< empty where it is about a whole core or cluster
    Cpu cpu = 0;         ///< the core that it was made for
    std::string reason;  ///< one sentence: what was done and why
    MttfChange change;
};

/// Holds a plan that breaks no rule, and the decisions that led to it.
struct Proposal {
    Plan plan;
    std::vector<Decision> decisions;
};

struct Policy {
    std::string_view name;
    std::string_view summary;
    /// Plans from scratch. Throws Infeasible. If no plan stays under max_temperature, it returns
    /// the coolest plan that it finds to meet the deadlines.
    Proposal (*plan)(const System&, const PolicyOptions&);
    /// Continues from a running plan that breaks no rule, and never returns a worse one. Over
    /// max_temperature the cooler plan is the better, whatever its MTTF. It is null for a policy
    /// without an online stage.
    Proposal (*improve)(const System&, const Plan&, const PolicyOptions&);
    /// Plans for a system that has a feasible plan, but changes the given plan only where the gain
    /// is worth it. The given plan may break rules, and may have no copy of some tasks. It is null
    /// for a policy that simply plans again.
    Plan (*replan)(const System&, const Plan&, const PolicyOptions&) = nullptr;
};

std::span<const Policy> all_policies();

/// Throws an InputError that lists the known names if there is no such policy.
const Policy& policy_named(std::string_view name);

/// Returns whether some plan meets every deadline, at a small part of the cost of making one. If it
/// returns true, no policy throws Infeasible. Its search is bounded, so it may miss a very tight
/// fit.
bool has_feasible_plan(const System& system);

/// Throws Infeasible, saying what would make the tasks fit, where no plan meets every deadline.
void require_feasible(const System& system, const PolicyOptions& options);

/// Returns whether `one` ranks above `other`: by the weakest core's MTTF, then by the next weakest.
bool outlasts(const MttfEstimate& one, const MttfEstimate& other);

}  // namespace haof::policy
