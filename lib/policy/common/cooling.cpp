#include "policy/common/cooling.hpp"

#include <algorithm>

#include "policy/common/decision_text.hpp"
#include "policy/common/ranking.hpp"

namespace haof::inline policy {
namespace {

bool apply_if_cooler(PlanBuilder& builder, std::optional<PlanEdit> edit) {
    const auto why = [&] { return why_too_hot(builder.system(), builder.estimate()); };
    return is_too_hot(builder) && builder.try_apply(std::move(edit), why, is_cooler);
}

/// Tries faster steps as well as slower ones, since below some step a run takes more energy.
bool retune(PlanBuilder& builder, CoreIndex core) {
    const System& system = builder.system();
    bool cooled = false;
    for (const FrequencyTarget& target : frequency_targets_of(system, builder.plan(), core)) {
        while (apply_if_cooler(builder, one_step_down(system, builder.plan(), target)) ||
               apply_if_cooler(builder, one_step_up(system, builder.plan(), target))) {
            cooled = true;
        }
    }
    return cooled;
}

/// Offers the group to the coolest core of each cluster that has room for it.
bool move_to_cooler_core(PlanBuilder& builder, CopyGroup group) {
    const System& system = builder.system();
    std::vector<CoreIndex> cores = hottest_first(builder.estimate());
    std::ranges::reverse(cores);
    std::vector<bool> offered(system.profile.clusters.size());
    for (const CoreIndex core : cores) {
        const ClusterIndex cluster = system.cores[core].cluster;
        if (offered[cluster]) {
            continue;
        }
        std::optional<PlanEdit> edit = moved(system, builder.plan(), group, core, IfFull::speed_up);
        offered[cluster] = edit.has_value();
        if (apply_if_cooler(builder, std::move(edit))) {
            return true;
        }
    }
    return false;
}

bool unload(PlanBuilder& builder, CoreIndex core) {
    bool cooled = false;
    for (const CopyGroup group : groups_on(builder.plan(), core)) {
        cooled |= is_too_hot(builder) && move_to_cooler_core(builder, group);
    }
    return cooled;
}

}  // namespace

void cool(PlanBuilder& builder) {
    for (bool cooled = true; cooled && is_too_hot(builder);) {
        cooled = false;
        // Every core counts, as they all heat the one package.
        for (const auto remedy : {retune, unload}) {
            for (const CoreIndex core : hottest_first(builder.estimate())) {
                cooled |= remedy(builder, core);
            }
        }
    }
}

}  // namespace haof::policy
