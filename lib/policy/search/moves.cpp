#include "policy/search/moves.hpp"

#include <algorithm>

namespace haof {

std::vector<Mode> modes_for(const Task& task, bool extra_modes) {
    if (task.forced_mode) {
        return {*task.forced_mode};
    }
    std::vector<Mode> modes{all_modes.begin(), all_modes.end()};
    std::erase_if(modes, [&](Mode mode) {
        const bool extra = mode != Mode::single && mode != Mode::duplicate;
        // Without coverage no fault would call on the spare of a retry.
        const bool useless = mode == Mode::retry && task.coverage == 0;
        return !allows_mode(task, mode) || (extra && !extra_modes) || useless;
    });
    return modes;
}

Moves::Moves(Ledger& ledger, Draws& draws, bool extra_modes) : ledger_(ledger), draws_(draws) {
    const System& system = ledger.system();
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        steps_.push_back(usable_steps(system, core));
        if (can_take_work(system, core)) {
            cores_.push_back(core);
        }
        if (ledger.shares_frequency(core) && frequency_domain(system, core).front() == core) {
            shared_domain_cores_.push_back(core);
        }
    }
    recent_.resize(system.tasks.size() * system.profile.clusters.size());
    for (const Task& task : system.tasks) {
        std::vector<Mode>& drawn = modes_.emplace_back();
        for (const Mode mode : modes_for(task, extra_modes)) {
            // Copies that always run cost more wear than a spare, so they are the rarer choice.
            drawn.insert(drawn.end(), part_count(mode) == 1 ? 3 : 1, mode);
        }
    }
}

void Moves::try_any() {
    const std::size_t percent = draws_.below(100);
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
    const Part part = any_part();
    Assignment changed = assignment_of(part.task);
    const Copy place = changed.copies[part.copy];
    const bool moves = draws_.one_in(2);
    if (moves) {
        put(changed, part.copy, on_core(place, other_core(place.core)));
    }
    ledger_.assign(part.task, !moves || draws_.one_in(2) ? varied(part, changed) : changed);
}

/// Varies two tasks on one core, so that one can give up time or reliability for the other.
void Moves::try_two_on_a_core() {
    const Part one = any_part();
    const Copy place = place_of(ledger_.plan(), one);
    if (const std::optional<Part> other = part_on(place.core, one.task)) {
        ledger_.assign(other->task, varied(*other, assignment_of(other->task)));
    }
    ledger_.assign(one.task, varied(one, assignment_of(one.task)));
}

void Moves::try_swap() {
    const Part one = any_part();
    const Copy here = place_of(ledger_.plan(), one);
    const std::optional<Part> other = part_on(other_core(here.core), one.task);
    if (!other) {
        return;
    }
    const Copy there = place_of(ledger_.plan(), *other);
    const bool with_steps = draws_.one_in(3);
    const auto send = [&](Part part, Copy from, Copy to) {
        Assignment changed = assignment_of(part.task);
        put(changed, part.copy, with_steps ? to : on_core(from, to.core));
        ledger_.assign(part.task, draws_.one_in(4) ? varied(part, changed) : changed);
    };
    send(one, here, there);
    send(*other, there, here);
}

/// Gives a worn or hot core the lighter load in one move.
void Moves::try_exchange_of_cores() {
    const CoreIndex one = draws_.among(cores_);
    const CoreIndex other = other_core(one);
    for (TaskIndex task = 0; task < modes_.size(); ++task) {
        const auto concerned = [&](Copy copy) { return copy.core == one || copy.core == other; };
        if (std::ranges::any_of(assignment_of(task).copies, concerned)) {
            Assignment changed = assignment_of(task);
            for (Copy& copy : changed.copies) {
                copy = concerned(copy) ? on_core(copy, copy.core == one ? other : one) : copy;
            }
            ledger_.assign(task, changed);
        }
    }
}

void Moves::try_retune() {
    if (!shared_domain_cores_.empty()) {
        const CoreIndex core = draws_.among(shared_domain_cores_);
        const ClusterIndex cluster = ledger_.system().cores[core].cluster;
        ledger_.retune(cluster, nudged({core, ledger_.step_of(cluster)}).step);
    }
}

Moves::Recent& Moves::recent(TaskIndex task, CoreIndex core) {
    return recent_[ledger_.system().cores[core].cluster * modes_.size() + task];
}

void Moves::remember_trial() {
    for (const auto& [task, before] : ledger_.trial()) {
        const Assignment& now = assignment_of(task);
        const Copy first = now.copies.front();
        const ModeAndStep used{now.mode, ledger_.shares_frequency(first.core) ? 0 : first.step};
        Recent& history = recent(task, first.core);
        if (const auto known = std::ranges::find(history, used); known != history.end()) {
            history.erase(known);
        } else if (history.size() == history.capacity()) {
            history.erase(history.begin());
        }
        history.push_back(used);
    }
}

Part Moves::any_part() {
    const TaskIndex task = draws_.below(modes_.size());
    const std::size_t parts = part_count(assignment_of(task).mode);
    return {task, parts > 1 ? draws_.below(parts) : 0};
}

std::optional<Part> Moves::part_on(CoreIndex core, TaskIndex other_than) {
    for (std::size_t tries = 3 * cores_.size(); tries > 0; --tries) {
        if (const Part part = any_part();
            place_of(ledger_.plan(), part).core == core && part.task != other_than) {
            return part;
        }
    }
    return std::nullopt;
}

CoreIndex Moves::other_core(CoreIndex core) {
    const CoreIndex drawn = cores_[draws_.below(cores_.size() - 1)];
    return drawn == core ? cores_.back() : drawn;
}

Copy Moves::on_core(Copy copy, CoreIndex core) const {
    return {core, std::clamp(copy.step, steps_[core].lowest, steps_[core].highest)};
}

Copy Moves::nudged(Copy copy) {
    const auto [lowest, highest] = steps_[copy.core];
    if (draws_.one_in(6)) {
        return {copy.core, lowest + draws_.below(highest - lowest + 1)};
    }
    const bool up = copy.step <= lowest || (copy.step < highest && draws_.one_in(2));
    return on_core({copy.core, up ? copy.step + 1 : copy.step - 1}, copy.core);
}

Assignment Moves::in_mode(const Assignment& assignment, Mode mode) {
    const Copy first = draws_.among(assignment.copies);
    Assignment changed{mode, {first}};
    while (changed.copies.size() < copy_count(mode)) {
        changed.copies.push_back(has_spare(mode) ? first : on_core(first, draws_.among(cores_)));
    }
    return changed;
}

/// Returns the assignment as it recently was, or at another step, in another mode, or both.
Assignment Moves::varied(Part part, Assignment assignment) {
    const Copy place = assignment.copies[part.copy];
    if (const Recent& history = recent(part.task, place.core);
        history.size() > 1 && draws_.one_in(2)) {
        const auto [mode, step] = draws_.among(history);
        return in_mode({mode, {on_core({place.core, step}, place.core)}}, mode);
    }
    const std::size_t choice = ledger_.shares_frequency(place.core) ? 0 : draws_.below(4);
    if (choice > 0) {
        put(assignment, part.copy, nudged(place));
    }
    return choice < 2 ? in_mode(assignment, draws_.among(modes_[part.task])) : assignment;
}

}  // namespace haof
