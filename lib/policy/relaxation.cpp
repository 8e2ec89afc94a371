#include "policy/relaxation.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "model/wear.hpp"
#include "policy/parts.hpp"

namespace haof {
namespace {

// A group's three limits. Wear and failures are measured in the idle hazard, so that all usages
// are near 1.
constexpr std::size_t wear_limit = 0;
constexpr std::size_t failure_limit = 1;
constexpr std::size_t time_limit = 2;

bool grows_with_hazard(std::size_t limit, std::size_t limits) {
    return limit + 1 < limits && limit % 3 != time_limit;
}

}  // namespace

/// The cheapest way to run one task at given prices.
class Relaxation::Choice {
public:
    Choice(const Relaxation& whole, TaskIndex task, std::span<const double> prices)
        : whole_(whole),
          task_(whole.system_->tasks[task]),
          runs_(whole.runs_[task]),
          prices_(prices) {
        for (const Run& run : runs_) {
            cheapest_run_ = std::min(cheapest_run_, price_of(run, 1, 1));
        }
        for (const Mode mode : all_modes) {
            if (mode == task_.forced_mode.value_or(mode) &&
                (task_.repeatable || mode == Mode::single)) {
                way_.mode = mode;
                extend(0);
            }
        }
    }

    void add_to(std::vector<double>& usage) const {
        for (const Run* run : best_.parts) {
            usage[3 * run->group + wear_limit] += executed(best_.mode) * run->wear;
            usage[3 * run->group + time_limit] += runs_per_part(best_.mode) * run->reserved;
            usage.back() += executed(best_.mode) * run->watts;
        }
        if (!best_.parts.empty()) {
            usage[3 * best_.parts.front()->group + failure_limit] += failures_of(best_);
        }
    }

private:
    struct Way {
        Mode mode = Mode::single;
        boost::container::static_vector<const Run*, max_runs> parts;
    };

    static int executed(Mode mode) { return mode == Mode::vote ? 2 : 1; }

    [[nodiscard]] double price_of(const Run& run, int executions, int reservations) const {
        return executions *
                   (prices_[3 * run.group + wear_limit] * run.wear + prices_.back() * run.watts) +
               reservations * prices_[3 * run.group + time_limit] * run.reserved;
    }

    [[nodiscard]] double failures_of(const Way& way) const {
        std::array<double, max_runs> faults{};
        std::ranges::transform(way.parts, faults.begin(), &Run::fault_probability);
        const double failure = job_failure_probability(
            way.mode, std::span{faults}.first(way.parts.size()), task_.coverage);
        return failure_rate_per_s(failure, task_.period) /
               (whole_.groups_[way.parts.front()->group].cores * whole_.system_->mttr_ratio *
                whole_.idle_hazard_per_s_);
    }

    /// Tries every completion of way_ that could still be the cheapest.
    void extend(double price) {
        const std::size_t missing = part_count(way_.mode) - way_.parts.size();
        if (missing == 0) {
            price += prices_[3 * way_.parts.front()->group + failure_limit] * failures_of(way_);
            if (price < least_) {
                least_ = price;
                best_ = way_;
            }
            return;
        }
        const double rest = static_cast<double>(missing - 1) * cheapest_run_;
        if (price + rest + cheapest_run_ >= least_ && !has_spare(way_.mode)) {
            return;
        }
        for (const Run& run : runs_) {
            const double with =
                price + price_of(run, executed(way_.mode), runs_per_part(way_.mode));
            if (with + rest < least_ && runs_per_part(way_.mode) <= run.most_on_a_core) {
                way_.parts.push_back(&run);
                extend(with);
                way_.parts.pop_back();
            }
        }
    }

    const Relaxation& whole_;
    const Task& task_;
    std::span<const Run> runs_;
    std::span<const double> prices_;
    double cheapest_run_ = std::numeric_limits<double>::infinity();
    double least_ = std::numeric_limits<double>::infinity();
    Way way_;
    Way best_;
};

Relaxation::Relaxation(const System& system, const RunTable& runs, WattRange watts)
    : system_(&system), watts_(watts) {
    double least_watts = system.profile.package.other_watts + watts.least;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        least_watts += cluster_of(system, core).idle_watts;
    }
    for (ClusterIndex cluster = 0; cluster < system.profile.clusters.size(); ++cluster) {
        if (std::ranges::count(system.cores, cluster, &Core::cluster) > 0) {
            add_group(cluster, system.profile.package.kelvin_per_watt * least_watts);
        }
    }
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        size_ += runs_.emplace_back(runs_of(task, runs)).size();
    }
}

/// Every term is taken at the coolest that its core can be, and idling at its gentlest step.
void Relaxation::add_group(ClusterIndex index, double package_kelvin) {
    const Cluster& cluster = system_->profile.clusters[index];
    const WearConstants& wear = system_->profile.wear;
    const double floor_watts = std::min(
        cluster.idle_watts, std::ranges::min(cluster.steps, {}, &Step::busy_watts).busy_watts);
    const auto idle_of = [](const std::vector<StepStress>& stresses) {
        return std::ranges::min(stresses, {}, &StepStress::idle_per_s).idle_per_s;
    };
    Group group{.steps = {cluster.top_step(), 0}};
    group.busy_wear_per_s.assign(cluster.steps.size(), std::numeric_limits<double>::infinity());
    for (CoreIndex core = 0; core < system_->cores.size(); ++core) {
        const Core& state = system_->cores[core];
        if (state.cluster != index) {
            continue;
        }
        const double kelvin = system_->ambient.value + state.extra_kelvin + package_kelvin +
                              cluster.core_kelvin_per_watt * floor_watts;
        const std::vector<StepStress> stresses = step_stresses(wear, cluster, {kelvin});
        const double idle = idle_of(stresses);
        // A run also warms its own core, which then wears faster at all times.
        const double per_watt =
            cluster.core_kelvin_per_watt *
            std::max(idle - idle_of(step_stresses(wear, cluster, {kelvin - 1})), 0.0);
        for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
            group.busy_wear_per_s[step] =
                std::min(group.busy_wear_per_s[step],
                         stresses[step].busy_per_s - idle +
                             per_watt * (cluster.steps[step].busy_watts - floor_watts));
        }
        const double life = remaining_life(wear, state.damage, 1).count();
        const auto [lowest, highest] = allowed_steps(*system_, core);
        group.any_core = core;
        group.cores += 1;
        group.life += life;
        group.steps = {std::min(group.steps.lowest, lowest),
                       std::max(group.steps.highest, highest)};
        group.idle_wear_per_s += idle + state.cycling_per_s;
        idle_hazard_per_s_ = std::max(idle_hazard_per_s_, (idle + state.cycling_per_s) / life);
    }
    groups_.push_back(std::move(group));
}

std::vector<Relaxation::Run> Relaxation::runs_of(TaskIndex task, const RunTable& runs) const {
    std::vector<Run> usable;
    for (std::size_t index = 0; index < groups_.size(); ++index) {
        const Group& group = groups_[index];
        for (StepIndex step = group.steps.lowest; step <= group.steps.highest; ++step) {
            const RunCost& cost = runs.at(task, {group.any_core, step});
            const double reserved = cost.reserved_share / system_->max_utilization;
            const double most_on_a_core = (1 + 1e-9) / std::max(reserved, cost.density);
            if (most_on_a_core >= 1) {
                usable.push_back({.group = index,
                                  .wear = cost.busy_share * group.busy_wear_per_s[step] /
                                          (group.life * idle_hazard_per_s_),
                                  .reserved = reserved / group.cores,
                                  .watts = cost.added_watts,
                                  .fault_probability = cost.fault_probability,
                                  .most_on_a_core = static_cast<int>(
                                      std::min<double>(most_on_a_core, max_runs))});
            }
        }
    }
    return usable;
}

double Relaxation::allowance(std::size_t limit, double hazard_per_s) const {
    if (grows_with_hazard(limit, limit_count())) {
        return hazard_per_s / idle_hazard_per_s_;
    }
    return limit + 1 == limit_count() ? watts_.most : 1;
}

Relaxation::Proof Relaxation::proof(std::span<const double> prices) const {
    Proof proof{.usage = std::vector<double>(limit_count())};
    for (std::size_t index = 0; index < groups_.size(); ++index) {
        const Group& group = groups_[index];
        proof.usage[3 * index + wear_limit] =
            group.idle_wear_per_s / (group.life * idle_hazard_per_s_);
    }
    for (TaskIndex task = 0; task < runs_.size(); ++task) {
        Choice{*this, task, prices}.add_to(proof.usage);
    }
    double unpaid = 0;
    double worth_per_hazard = 0;
    for (std::size_t limit = 0; limit < prices.size(); ++limit) {
        unpaid += prices[limit] * (proof.usage[limit] - allowance(limit, 0));
        worth_per_hazard += grows_with_hazard(limit, prices.size()) ? prices[limit] : 0;
    }
    proof.least_hazard_per_s =
        worth_per_hazard > 0 ? idle_hazard_per_s_ * unpaid / worth_per_hazard : 0;
    return proof;
}

}  // namespace haof
