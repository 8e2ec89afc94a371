#include "policy/draft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/decisions.hpp"
#include "policy/wording.hpp"
#include "schedule/feasibility.hpp"
#include "text/format.hpp"

namespace haof {

Draft::Draft(const System& system, Plan plan, Scorer score)
    : system_(&system), score_(score), now_{std::move(plan)} {
    now_.outlook = score_(system, now_.plan);
}

bool Draft::take(std::optional<Change> edit, const Why& why, const Better& only_if) {
    if (!edit) {
        return false;
    }
    Outlook after = score_(system(), edit->plan);
    const bool too_hot = after.hottest() > std::max(system().max_temperature, outlook().hottest());
    if (too_hot || (only_if && !only_if(after, outlook())) || !meets_deadlines(edit->plan)) {
        return false;
    }
    decisions_.push_back(decision(*edit, after, why));
    now_ = {std::move(edit->plan), std::move(after), decisions_.size()};
    return true;
}

void Draft::rewind(Mark mark) {
    decisions_.resize(mark.decisions);
    now_ = std::move(mark);
}

bool Draft::meets_deadlines(const Plan& changed) const {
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

Decision Draft::decision(const Change& edit, const Outlook& after, const Why& why) const {
    const CoreOutlook& was = core(edit.core);
    const CoreOutlook& is = after.cores[edit.core];
    return {.kind = edit.kind,
            .task = edit.part ? system().tasks[edit.part->task].name : "",
            .cpu = was.cpu,
            .reason = fmt::format("{}, because {}; the MTTF of cpu {} goes from {} to {}.",
                                  what_was_done(system(), plan(), edit), why(), was.cpu,
                                  readable(was.mttf), readable(is.mttf)),
            .change = mttf_change(outlook(), after, edit.core)};
}

bool BestSeen::look() {
    if (!better_(draft_.outlook(), best_.outlook)) {
        return false;
    }
    best_ = draft_.mark();
    return true;
}

}  // namespace haof
