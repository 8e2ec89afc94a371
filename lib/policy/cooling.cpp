#include "policy/cooling.hpp"

#include <algorithm>
#include <numeric>

#include "policy/ranking.hpp"
#include "policy/wording.hpp"

namespace haof {
namespace {

bool apply_if_cooler(Draft& draft, std::optional<Change> change) {
    const auto why = [&] { return why_too_hot(draft.system(), draft.outlook()); };
    return is_too_hot(draft) && draft.take(std::move(change), why, is_cooler);
}

std::vector<CoreIndex> hottest_first(const Draft& draft) {
    std::vector<CoreIndex> cores(draft.system().cores.size());
    std::iota(cores.begin(), cores.end(), 0);
    std::ranges::stable_sort(cores, std::greater{},
                             [&](CoreIndex core) { return draft.core(core).temperature; });
    return cores;
}

/// Tries faster steps as well as slower ones, since below some step a run takes more energy.
bool retune(Draft& draft, CoreIndex core) {
    const System& system = draft.system();
    bool cooled = false;
    for (const Knob& knob : knobs_of(system, draft.plan(), core)) {
        while (apply_if_cooler(draft, one_step_down(system, draft.plan(), knob)) ||
               apply_if_cooler(draft, one_step_up(system, draft.plan(), knob))) {
            cooled = true;
        }
    }
    return cooled;
}

/// Offers the group to the coolest core of each cluster that has room for it.
bool move_to_cooler_core(Draft& draft, Part part) {
    const System& system = draft.system();
    std::vector<CoreIndex> cores = hottest_first(draft);
    std::ranges::reverse(cores);
    std::vector<bool> offered(system.profile.clusters.size());
    for (const CoreIndex core : cores) {
        const ClusterIndex cluster = system.cores[core].cluster;
        if (offered[cluster]) {
            continue;
        }
        std::optional<Change> change = moved(system, draft.plan(), part, core, IfFull::speed_up);
        offered[cluster] = change.has_value();
        if (apply_if_cooler(draft, std::move(change))) {
            return true;
        }
    }
    return false;
}

bool unload(Draft& draft, CoreIndex core) {
    bool cooled = false;
    for (const Part part : parts_on(draft.plan(), core)) {
        cooled |= is_too_hot(draft) && move_to_cooler_core(draft, part);
    }
    return cooled;
}

}  // namespace

void cool(Draft& draft) {
    for (bool cooled = true; cooled && is_too_hot(draft);) {
        cooled = false;
        // Every core counts, as they all heat the one package.
        for (const auto remedy : {retune, unload}) {
            for (const CoreIndex core : hottest_first(draft)) {
                cooled |= remedy(draft, core);
            }
        }
    }
}

}  // namespace haof
