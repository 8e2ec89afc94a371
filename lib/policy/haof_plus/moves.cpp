#include "policy/haof_plus/moves.hpp"

#include <algorithm>

namespace haof::inline policy {

std::vector<RedundancyMode> modes_for(const Task& task, bool extra_modes) {
    if (task.forced_mode) {
        return {*task.forced_mode};
    }
    std::vector<RedundancyMode> modes{all_modes.begin(), all_modes.end()};
    std::erase_if(modes, [&](RedundancyMode mode) {
        const bool extra = mode != RedundancyMode::single && mode != RedundancyMode::duplicate;
        // Without coverage no fault would call on the spare of a retry.
        const bool useless = mode == RedundancyMode::retry && task.coverage == 0;
        return !allows_mode(task, mode) || (extra && !extra_modes) || useless;
    });
    return modes;
}

Moves::Moves(IncrementalEvaluator& evaluator, Rng& rng, bool extra_modes)
    : evaluator_(evaluator), rng_(rng) {
    const System& system = evaluator.system();
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        steps_.push_back(usable_steps(system, core));
        if (can_take_work(system, core)) {
            cores_.push_back(core);
        }
        if (evaluator.shares_frequency(core) && frequency_domain(system, core).front() == core) {
            shared_domain_cores_.push_back(core);
        }
    }
    recent_.resize(system.tasks.size() * system.profile.clusters.size());
    for (const Task& task : system.tasks) {
        std::vector<RedundancyMode>& drawn = modes_.emplace_back();
        for (const RedundancyMode mode : modes_for(task, extra_modes)) {
            // Copies that always run cost more wear than a spare, so they are the rarer choice.
            drawn.insert(drawn.end(), group_count(mode) == 1 ? 3 : 1, mode);
        }
    }
}

void Moves::try_any() {
    const std::size_t percent = rng_.below(100);
    if (percent < 35) {
        try_one_task();
    } else if (percent < 55) {
        try_two_on_a_core();
    } else if (percent < 99) {
        try_swap();
    } else {
        try_exchange_of_cores();
    }
}

void Moves::try_one_task() {
    const CopyGroup group = any_group();
    Assignment changed = assignment_of(group.task);
    const Copy place = changed.copies[group.copy];
    const bool moves = rng_.one_in(2);
    if (moves) {
        put(changed, group.copy, on_core(place, other_core(place.core)));
    }
    evaluator_.assign(group.task, !moves || rng_.one_in(2) ? varied(group, changed) : changed);
}

/// Varies two tasks on one core, so that one can give up time or reliability for the other.
void Moves::try_two_on_a_core() {
    const CopyGroup one = any_group();
    const Copy place = place_of(evaluator_.plan(), one);
    if (const std::optional<CopyGroup> other = group_on(place.core, one.task)) {
        evaluator_.assign(other->task, varied(*other, assignment_of(other->task)));
    }
    evaluator_.assign(one.task, varied(one, assignment_of(one.task)));
}

void Moves::try_swap() {
    const CopyGroup one = any_group();
    const Copy here = place_of(evaluator_.plan(), one);
    const std::optional<CopyGroup> other = group_on(other_core(here.core), one.task);
    if (!other) {
        return;
    }
    const Copy there = place_of(evaluator_.plan(), *other);
    const bool with_steps = rng_.one_in(3);
    const auto send = [&](CopyGroup group, Copy from, Copy to) {
        Assignment changed = assignment_of(group.task);
        put(changed, group.copy, with_steps ? to : on_core(from, to.core));
        evaluator_.assign(group.task, rng_.one_in(4) ? varied(group, changed) : changed);
    };
    send(one, here, there);
    send(*other, there, here);
}

/// Gives a worn or hot core the lighter load in one move.
void Moves::try_exchange_of_cores() {
    const CoreIndex one = rng_.pick(cores_);
    const CoreIndex other = other_core(one);
    for (TaskIndex task = 0; task < modes_.size(); ++task) {
        const auto concerned = [&](Copy copy) { return copy.core == one || copy.core == other; };
        if (std::ranges::any_of(assignment_of(task).copies, concerned)) {
            Assignment changed = assignment_of(task);
            for (Copy& copy : changed.copies) {
                copy = concerned(copy) ? on_core(copy, copy.core == one ? other : one) : copy;
            }
            evaluator_.assign(task, changed);
        }
    }
}

void Moves::try_retune() {
    if (!shared_domain_cores_.empty()) {
        const CoreIndex core = rng_.pick(shared_domain_cores_);
        const ClusterIndex cluster = evaluator_.system().cores[core].cluster;
        evaluator_.retune(cluster, nudged({core, evaluator_.step_of(cluster)}).step);
    }
}

Moves::Recent& Moves::recent(TaskIndex task, CoreIndex core) {
    return recent_[evaluator_.system().cores[core].cluster * modes_.size() + task];
}

void Moves::remember_trial() {
    for (const auto& [task, before] : evaluator_.trial()) {
        const Assignment& now = assignment_of(task);
        const Copy first = now.copies.front();
        const ModeAndStep used{now.mode, evaluator_.shares_frequency(first.core) ? 0 : first.step};
        Recent& history = recent(task, first.core);
        if (const auto known = std::ranges::find(history, used); known != history.end()) {
            history.erase(known);
        } else if (history.size() == history.capacity()) {
            history.erase(history.begin());
        }
        history.push_back(used);
    }
}

CopyGroup Moves::any_group() {
    const TaskIndex task = rng_.below(modes_.size());
    const std::size_t groups = group_count(assignment_of(task).mode);
    return {task, groups > 1 ? rng_.below(groups) : 0};
}

std::optional<CopyGroup> Moves::group_on(CoreIndex core, TaskIndex other_than) {
    for (std::size_t tries = 3 * cores_.size(); tries > 0; --tries) {
        if (const CopyGroup group = any_group();
            place_of(evaluator_.plan(), group).core == core && group.task != other_than) {
            return group;
        }
    }
    return std::nullopt;
}

CoreIndex Moves::other_core(CoreIndex core) {
    const CoreIndex drawn = cores_[rng_.below(cores_.size() - 1)];
    return drawn == core ? cores_.back() : drawn;
}

Copy Moves::on_core(Copy copy, CoreIndex core) const {
    return {core, std::clamp(copy.step, steps_[core].lowest, steps_[core].highest)};
}

Copy Moves::nudged(Copy copy) {
    const auto [lowest, highest] = steps_[copy.core];
    if (rng_.one_in(6)) {
        return {copy.core, lowest + rng_.below(highest - lowest + 1)};
    }
    const bool up = copy.step <= lowest || (copy.step < highest && rng_.one_in(2));
    return on_core({copy.core, up ? copy.step + 1 : copy.step - 1}, copy.core);
}

Assignment Moves::in_mode(const Assignment& assignment, RedundancyMode mode) {
    const Copy first = rng_.pick(assignment.copies);
    Assignment changed{mode, {first}};
    while (changed.copies.size() < copy_count(mode)) {
        changed.copies.push_back(has_spare(mode) ? first : on_core(first, rng_.pick(cores_)));
    }
    return changed;
}

/// Returns the assignment as it recently was, or at another step, in another mode, or both.
Assignment Moves::varied(CopyGroup group, Assignment assignment) {
    const Copy place = assignment.copies[group.copy];
    if (const Recent& history = recent(group.task, place.core);
        history.size() > 1 && rng_.one_in(2)) {
        const auto [mode, step] = rng_.pick(history);
        return in_mode({mode, {on_core({place.core, step}, place.core)}}, mode);
    }
    const std::size_t choice = evaluator_.shares_frequency(place.core) ? 0 : rng_.below(4);
    if (choice > 0) {
        put(assignment, group.copy, nudged(place));
    }
    return choice < 2 ? in_mode(assignment, rng_.pick(modes_[group.task])) : assignment;
}

}  // namespace haof::policy
