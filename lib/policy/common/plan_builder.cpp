#include "policy/common/plan_builder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "policy/common/decision_text.hpp"
#include "policy/common/decisions.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {

PlanBuilder::PlanBuilder(const System& system, Plan plan, Scorer score)
    : system_(&system), score_(score), now_{std::move(plan)} {
    now_.estimate = score_(system, now_.plan);
}

bool PlanBuilder::try_apply(std::optional<PlanEdit> edit, const Reason& why,
                            const Better& only_if) {
    if (!edit) {
        return false;
    }
    MttfEstimate after = score_(system(), edit->plan);
    const bool too_hot = after.hottest() > std::max(system().max_temperature, estimate().hottest());
    if (too_hot || (only_if && !only_if(after, estimate())) || !meets_deadlines(edit->plan)) {
        return false;
    }
    decisions_.push_back(decision(*edit, after, why));
    now_ = {std::move(edit->plan), std::move(after), decisions_.size()};
    return true;
}

void PlanBuilder::rewind(Checkpoint checkpoint) {
    decisions_.resize(checkpoint.decisions);
    now_ = std::move(checkpoint);
}

bool PlanBuilder::meets_deadlines(const Plan& changed) const {
    std::vector<bool> checked(system().cores.size());
    for (TaskIndex task = 0; task < changed.tasks.size(); ++task) {
        if (changed.tasks[task] == plan().tasks[task]) {
            continue;
        }
        for (const Copy copy : changed.tasks[task].copies) {
            if (!checked[copy.core] && !core_feasible(system(), changed, copy.core)) {
                return false;
            }
            checked[copy.core] = true;
        }
    }
    return true;
}

Decision PlanBuilder::decision(const PlanEdit& edit, const MttfEstimate& after,
                               const Reason& why) const {
    const CoreEstimate& was = core(edit.core);
    const CoreEstimate& is = after.cores[edit.core];
    return {.kind = edit.kind,
            .task = edit.group ? system().tasks[edit.group->task].name : "",
            .cpu = was.cpu,
            .reason = fmt::format("{}, because {}; the MTTF of cpu {} goes from {} to {}.",
                                  what_was_done(system(), plan(), edit), why(), was.cpu,
                                  readable(was.mttf), readable(is.mttf)),
            .change = mttf_change(estimate(), after, edit.core)};
}

bool BestSeen::update() {
    if (!better_(builder_.estimate(), best_.estimate)) {
        return false;
    }
    best_ = builder_.checkpoint();
    return true;
}

}  // namespace haof::policy
