#include "policy/bound/relaxation.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "model/wear.hpp"
#include "policy/common/copy_groups.hpp"

namespace haof::inline policy {
namespace {

// These index a cluster's three limits. Wear and failures are measured in units of the idle hazard,
// so that all usages are near 1.
constexpr std::size_t wear_limit = 0;
constexpr std::size_t failure_limit = 1;
constexpr std::size_t time_limit = 2;

bool grows_with_hazard(std::size_t limit, std::size_t limits) {
    return limit + 1 < limits && limit % 3 != time_limit;
}

auto scaled(auto values, double factor) {
    for (double& value : values) {
        value *= factor;
    }
    return values;
}

}  // namespace

/// Finds the cheapest way to run one task at given prices.
class Relaxation::Choice {
public:
    Choice(const Relaxation& relaxation, TaskIndex task, std::span<const double> prices)
        : relaxation_(relaxation),
          task_(relaxation.system_->tasks[task]),
          runs_(relaxation.runs_[task]),
          prices_(prices) {
        for (const Run& run : runs_) {
            cheapest_run_ = std::min(cheapest_run_, price_of(run, RedundancyMode::single));
            safest_run_ = std::min(safest_run_, run.fault_probability);
        }
        // The modes with one copy group are quick to try, and their price prunes the search of the
        // others.
        for (const RedundancyMode mode :
             {RedundancyMode::single, RedundancyMode::retry, RedundancyMode::vote}) {
            if (allows_mode(task_, mode)) {
                try_in_one_place(mode);
            }
        }
        for (const RedundancyMode mode : {RedundancyMode::duplicate, RedundancyMode::triplicate}) {
            if (allows_mode(task_, mode)) {
                Way way{mode};
                extend(way, 0);
            }
        }
    }

    void add_to(Proof& proof) const {
        for (const Run* run : best_.runs) {
            proof.usage[3 * run->core_set + wear_limit] += copies_per_group(best_.mode) * run->wear;
            proof.usage[3 * run->core_set + time_limit] +=
                runs_per_group(best_.mode) * run->reserved;
            proof.usage.back() += copies_per_group(best_.mode) * run->watts;
        }
        if (!best_.runs.empty()) {
            proof.usage[3 * best_.runs.front()->core_set + failure_limit] += best_.failures;
        }
        proof.work += runs_.size() + work_;
    }

private:
    struct Way {
        RedundancyMode mode = RedundancyMode::single;
        boost::container::static_vector<const Run*, max_runs> runs;
        double failures = 0;
    };

    /// Returns the price of one copy group, without that of its failures.
    [[nodiscard]] double price_of(const Run& run, RedundancyMode mode) const {
        return copies_per_group(mode) * (prices_[3 * run.core_set + wear_limit] * run.wear +
                                         prices_.back() * run.watts) +
               runs_per_group(mode) * prices_[3 * run.core_set + time_limit] * run.reserved;
    }

    void try_in_one_place(RedundancyMode mode) {
        const Run* cheapest = nullptr;
        const auto index = static_cast<std::size_t>(mode);
        for (const Run& run : runs_) {
            const double price = price_of(run, mode) +
                                 prices_[3 * run.core_set + failure_limit] * run.failures[index];
            if (price < least_ && runs_per_group(mode) <= run.most_on_a_core) {
                least_ = price;
                cheapest = &run;
            }
        }
        if (cheapest != nullptr) {
            best_ = {mode, {cheapest}, cheapest->failures[index]};
        }
    }

    /// Returns the failures of `way` if each missing copy group had the safest run.
    [[nodiscard]] double least_failures(const Way& way) const {
        std::array<double, max_runs> faults{};
        faults.fill(safest_run_);
        std::ranges::transform(way.runs, faults.begin(), &Run::fault_probability);
        return failure_rate_per_s(job_failure_probability(way.mode, faults, task_), task_.period) *
               relaxation_.core_sets_[way.runs.front()->core_set].share_per_failure_per_s;
    }

    /// Tries every completion of `way`, whose runs so far cost `price`, that could still be the
    /// cheapest.
    void extend(Way& way, double price) {
        const std::size_t missing = group_count(way.mode) - way.runs.size();
        const double rest = static_cast<double>(missing - 1) * cheapest_run_;
        if (price + rest + cheapest_run_ >= least_) {
            return;
        }
        // Only the first copy is special, so the others are taken in one order.
        for (const Run& run :
             runs_.subspan(way.runs.size() > 1 ? way.runs.back() - runs_.data() : 0)) {
            ++work_;
            const double with = price + price_of(run, way.mode);
            if (with + rest >= least_) {
                continue;
            }
            way.runs.push_back(&run);
            way.failures = least_failures(way);
            const double at_least =
                with + rest +
                prices_[3 * way.runs.front()->core_set + failure_limit] * way.failures;
            if (at_least < least_ && missing > 1) {
                extend(way, with);
            } else if (at_least < least_) {
                least_ = at_least;
                best_ = way;
            }
            way.runs.pop_back();
        }
    }

    const Relaxation& relaxation_;
    const Task& task_;
    std::span<const Run> runs_;
    std::span<const double> prices_;
    double cheapest_run_ = std::numeric_limits<double>::infinity();
    double safest_run_ = 1;
    double least_ = std::numeric_limits<double>::infinity();
    Way best_;
    std::size_t work_ = 0;
};

Relaxation::Relaxation(const System& system, const RunTable& runs, WattRange watts)
    : system_(&system), watts_(watts) {
    const HeatSource package = package_heat(system, idle_package_heat(system).watts + watts.least);
    for (ClusterIndex cluster = 0; cluster < system.profile.clusters.size(); ++cluster) {
        if (std::ranges::count(system.cores, cluster, &Core::cluster) > 0) {
            add_core_set(cluster, package);
        }
    }
    for (CoreSet& core_set : core_sets_) {
        core_set.share_per_failure_per_s =
            1 / (core_set.cores * system.mttr_ratio * idle_hazard_per_s_);
    }
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        runs_.push_back(runs_of(task, runs));
    }
}

/// Every term is taken at the coolest that its core can be, and idling at the step that wears
/// least.
void Relaxation::add_core_set(ClusterIndex index, HeatSource package) {
    const Cluster& cluster = system_->profile.clusters[index];
    const WearConstants& wear = system_->profile.wear;
    const double floor_watts =
        std::min(cluster.idle_watts,
                 std::ranges::min(cluster.steps, {}, &OperatingPoint::busy_watts).busy_watts);
    const auto idle_of = [](const std::vector<StepStress>& stresses) {
        return std::ranges::min(stresses, {}, &StepStress::idle_per_s).idle_per_s;
    };
    CoreSet core_set{.steps = {cluster.top_step(), 0}};
    core_set.busy_wear_per_s.assign(cluster.steps.size(), std::numeric_limits<double>::infinity());
    for (CoreIndex core = 0; core < system_->cores.size(); ++core) {
        const Core& state = system_->cores[core];
        if (state.cluster != index) {
            continue;
        }
        const Kelvin coolest =
            steady_temperature({system_->ambient.value + state.sensor_offset_kelvin},
                               {floor_watts, cluster.core_kelvin_per_watt}, package);
        const std::vector<StepStress> stresses = step_stresses(wear, cluster, coolest);
        const double idle = idle_of(stresses);
        // A run also warms its own core, which then wears faster at all times.
        const double per_watt =
            cluster.core_kelvin_per_watt *
            std::max(idle - idle_of(step_stresses(wear, cluster, {coolest.value - 1})), 0.0);
        for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
            core_set.busy_wear_per_s[step] =
                std::min(core_set.busy_wear_per_s[step],
                         stresses[step].busy_per_s - idle +
                             per_watt * (cluster.steps[step].busy_watts - floor_watts));
        }
        const double life = remaining_life(wear, state.damage, 1).count();
        const auto [lowest, highest] = allowed_steps(*system_, core);
        core_set.any_core = core;
        core_set.cores += 1;
        core_set.life += life;
        core_set.steps = {std::min(core_set.steps.lowest, lowest),
                          std::max(core_set.steps.highest, highest)};
        core_set.idle_wear_per_s += idle + state.cycling_per_s;
        idle_hazard_per_s_ = std::max(idle_hazard_per_s_, (idle + state.cycling_per_s) / life);
    }
    core_sets_.push_back(std::move(core_set));
}

std::vector<Relaxation::Run> Relaxation::runs_of(TaskIndex task, const RunTable& runs) const {
    std::vector<Run> usable;
    for (std::size_t index = 0; index < core_sets_.size(); ++index) {
        const CoreSet& core_set = core_sets_[index];
        for (StepIndex step = core_set.steps.lowest; step <= core_set.steps.highest; ++step) {
            const RunCost& cost = runs.at(task, {core_set.any_core, step});
            const double reserved = cost.reserved_share / system_->max_utilization;
            const double most_on_a_core = (1 + 1e-9) / std::max(reserved, cost.density);
            if (most_on_a_core >= 1) {
                usable.push_back(
                    {.core_set = index,
                     .wear = cost.busy_share * core_set.busy_wear_per_s[step] /
                             (core_set.life * idle_hazard_per_s_),
                     .reserved = reserved / core_set.cores,
                     .watts = cost.added_watts,
                     .fault_probability = cost.fault_probability,
                     .failures = scaled(cost.failures_per_s, core_set.share_per_failure_per_s),
                     .most_on_a_core =
                         static_cast<int>(std::min<double>(most_on_a_core, max_runs))});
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
    for (std::size_t index = 0; index < core_sets_.size(); ++index) {
        const CoreSet& core_set = core_sets_[index];
        proof.usage[3 * index + wear_limit] =
            core_set.idle_wear_per_s / (core_set.life * idle_hazard_per_s_);
    }
    for (TaskIndex task = 0; task < runs_.size(); ++task) {
        Choice{*this, task, prices}.add_to(proof);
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

}  // namespace haof::policy
