#include "policy/haof_plus/incremental_evaluator.hpp"

#include <algorithm>

#include "model/heat.hpp"
#include "policy/common/copy_groups.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

/// Curves this near their centre are good to a few parts in a million.
constexpr double curve_range_kelvin = 0.3;

/// An overloaded core has at least this violation, so that a search does not settle just over the
/// limit.
constexpr double least_violation = 0.005;

}  // namespace

IncrementalEvaluator::IncrementalEvaluator(const System& system, Plan plan)
    : system_(&system), runs_(system), clusters_(system.profile.clusters.size()) {
    const HeatState idle{system,
                         planned_usage(system, {std::vector<Assignment>(system.tasks.size())})};
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const bool shared = haof::shares_frequency(system, core);
        cores_.push_back({.cluster = system.cores[core].cluster,
                          .shared = shared,
                          .idle_temperature = idle.temperature(system, core),
                          .kelvin_per_watt = cluster_of(system, core).core_kelvin_per_watt});
        if (shared) {
            clusters_[system.cores[core].cluster].step = usable_steps(system, core).highest;
        }
    }
    reset(std::move(plan));
}

void IncrementalEvaluator::reset(Plan plan) {
    plan_ = std::move(plan);
    const HeatState heat{system(), planned_usage(system(), plan_)};
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        CoreState& state = cores_[core];
        state.sums = {};
        clusters_[state.cluster].copies = 0;
        const Kelvin temperature = heat.temperature(system(), core);
        if (std::abs(temperature.value - state.curves.centre.value) > curve_range_kelvin) {
            state.curves = wear_curves(system(), core, temperature);
        }
    }
    totals_ = {};
    failures_per_s_.clear();
    for (TaskIndex task = 0; task < plan_.tasks.size(); ++task) {
        for (const Copy copy : plan_.tasks[task].copies) {
            if (cores_[copy.core].shared) {
                clusters_[cores_[copy.core].cluster].step = copy.step;
            }
        }
        failures_per_s_.push_back(runs_.failure_rate_per_s(task, plan_.tasks[task]));
        add_to_sums(task, 1);
    }
    finds_missed_deadline();
    keep();
}

void IncrementalEvaluator::assign(TaskIndex task, Assignment assignment) {
    for (Copy& copy : assignment.copies) {
        if (const CoreState& host = cores_[copy.core]; host.shared) {
            copy.step = clusters_[host.cluster].step;
        }
    }
    ++work_;
    if (assignment == plan_.tasks[task]) {
        return;
    }
    old_tasks_.emplace_back(task, plan_.tasks[task]);
    old_failures_per_s_.push_back(failures_per_s_[task]);
    add_to_sums(task, -1);
    failures_per_s_[task] = runs_.failure_rate_per_s(task, assignment);
    plan_.tasks[task] = assignment;
    add_to_sums(task, 1);
}

void IncrementalEvaluator::retune(ClusterIndex cluster, StepIndex step) {
    clusters_[cluster].step = step;
    for (TaskIndex task = 0; task < plan_.tasks.size(); ++task) {
        assign(task, plan_.tasks[task]);
    }
}

IncrementalEvaluator::Sums& IncrementalEvaluator::sums_to_change(CoreIndex core) {
    Sums& sums = cores_[core].sums;
    if (!sums.on_trial) {
        old_sums_.emplace_back(core, sums);
        sums.on_trial = true;
    }
    return sums;
}

void IncrementalEvaluator::add_to_sums(TaskIndex task, int sign) {
    const Assignment& assignment = plan_.tasks[task];
    const double executed = sign * copies_per_group(assignment.mode);
    const double reserved = sign * runs_per_group(assignment.mode);
    for (std::size_t group = 0; group < group_count(assignment.mode); ++group) {
        const Copy copy = assignment.copies[group];
        const RunCost& run = runs_.at(task, copy);
        const CoreState& host = cores_[copy.core];
        Sums& sums = sums_to_change(copy.core);
        sums.wear.add(host.curves.busy[copy.step], executed * run.busy_share);
        sums.added_watts += executed * run.added_watts;
        sums.reserved_share += reserved * run.reserved_share;
        sums.density += reserved * run.density;
        sums.budget_s += reserved * run.budget_s;
        if (group == 0) {
            sums.failure_rate = sums.failure_rate +
                                FailureRate{sign * failures_per_s_[task], sign * run.busy_share};
            sums.first_copies += sign;
        }
        const double overload = sums.reserved_share - system().max_utilization;
        set_violation(sums, overload > 1e-12 ? least_violation + overload : 0);
        totals_.added_watts += executed * run.added_watts;
        clusters_[host.cluster].copies += sign;
    }
}

void IncrementalEvaluator::set_violation(Sums& sums, double violation) {
    totals_.violation += violation - sums.violation;
    totals_.violating_cores += (violation > 0 ? 1 : 0) - (sums.violation > 0 ? 1 : 0);
    sums.violation = violation;
}

bool IncrementalEvaluator::surely_fits(const Sums& sums) const {
    constexpr double nearly_all = 1 - 1e-9;
    const std::optional<RtThrottle>& throttle = system().rt_throttle;
    return sums.density < nearly_all &&
           (!throttle || sums.reserved_share * Seconds{throttle->period} + Seconds{sums.budget_s} <
                             nearly_all * Seconds{throttle->runtime});
}

bool IncrementalEvaluator::passes_exact_test(CoreIndex core) {
    demands_.clear();
    for (TaskIndex task = 0; task < plan_.tasks.size(); ++task) {
        const Assignment& assignment = plan_.tasks[task];
        for (std::size_t group = 0; group < group_count(assignment.mode); ++group) {
            if (const Copy copy = assignment.copies[group]; copy.core == core) {
                demands_.push_back({runs_per_group(assignment.mode) * runs_.at(task, copy).budget,
                                    system().tasks[task].deadline, system().tasks[task].period});
            }
        }
    }
    work_ += plan_.tasks.size() / 8 + 2 * demands_.size();
    return fits_one_core(system(), demands_);
}

bool IncrementalEvaluator::finds_missed_deadline() {
    bool found = false;
    for (const auto& [core, before] : old_sums_) {
        Sums& sums = cores_[core].sums;
        if (sums.violation == 0 && !surely_fits(sums) && !passes_exact_test(core)) {
            // The test gives no distance, so the density shows the way back.
            set_violation(sums, 0.1 * sums.density);
            found = true;
        }
    }
    return found;
}

void IncrementalEvaluator::keep() {
    for (const auto& [core, before] : old_sums_) {
        cores_[core].sums.on_trial = false;
    }
    old_tasks_.clear();
    old_failures_per_s_.clear();
    old_sums_.clear();
    old_clusters_ = clusters_;
    old_totals_ = totals_;
}

void IncrementalEvaluator::undo() {
    for (; !old_tasks_.empty(); old_tasks_.pop_back(), old_failures_per_s_.pop_back()) {
        const auto& [task, before] = old_tasks_.back();
        plan_.tasks[task] = before;
        failures_per_s_[task] = old_failures_per_s_.back();
    }
    for (const auto& [core, before] : old_sums_) {
        cores_[core].sums = before;
    }
    old_sums_.clear();
    std::ranges::copy(old_clusters_, clusters_.begin());
    totals_ = old_totals_;
}

}  // namespace haof::policy
