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

auto scaled(auto values, double factor) {
    for (double& value : values) {
        value *= factor;
    }
    return values;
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
            cheapest_run_ = std::min(cheapest_run_, price_of(run, Mode::single));
            safest_run_ = std::min(safest_run_, run.fault_probability);
        }
        // The modes with one part are quick to try, and leave the others little hope.
        for (const Mode mode : {Mode::single, Mode::retry, Mode::vote}) {
            if (allows_mode(task_, mode)) {
                try_in_one_place(mode);
            }
        }
        for (const Mode mode : {Mode::duplicate, Mode::triplicate}) {
            if (allows_mode(task_, mode)) {
                Way way{mode};
                extend(way, 0);
            }
        }
    }

    void add_to(Proof& proof) const {
        for (const Run* run : best_.parts) {
            proof.usage[3 * run->group + wear_limit] += executed(best_.mode) * run->wear;
            proof.usage[3 * run->group + time_limit] += runs_per_part(best_.mode) * run->reserved;
            proof.usage.back() += executed(best_.mode) * run->watts;
        }
        if (!best_.parts.empty()) {
            proof.usage[3 * best_.parts.front()->group + failure_limit] += best_.failures;
        }
        proof.work += runs_.size() + work_;
    }

private:
    struct Way {
        Mode mode = Mode::single;
        boost::container::static_vector<const Run*, max_runs> parts;
        double failures = 0;
    };

    static int executed(Mode mode) { return mode == Mode::vote ? 2 : 1; }

    /// Of one part, but for its failures.
    [[nodiscard]] double price_of(const Run& run, Mode mode) const {
        return executed(mode) *
                   (prices_[3 * run.group + wear_limit] * run.wear + prices_.back() * run.watts) +
               runs_per_part(mode) * prices_[3 * run.group + time_limit] * run.reserved;
    }

    void try_in_one_place(Mode mode) {
        const Run* cheapest = nullptr;
        const auto index = static_cast<std::size_t>(mode);
        for (const Run& run : runs_) {
            const double price =
                price_of(run, mode) + prices_[3 * run.group + failure_limit] * run.failures[index];
            if (price < least_ && runs_per_part(mode) <= run.most_on_a_core) {
                least_ = price;
                cheapest = &run;
            }
        }
        if (cheapest != nullptr) {
            best_ = {mode, {cheapest}, cheapest->failures[index]};
        }
    }

    /// With the safest run for each part that is missing.
    [[nodiscard]] double least_failures(const Way& way) const {
        std::array<double, max_runs> faults{};
        faults.fill(safest_run_);
        std::ranges::transform(way.parts, faults.begin(), &Run::fault_probability);
        return failure_rate_per_s(job_failure_probability(way.mode, faults, task_), task_.period) *
               whole_.groups_[way.parts.front()->group].share_per_failure_per_s;
    }

    /// Tries every completion of `way`, whose parts cost `price`, that could still be the cheapest.
    void extend(Way& way, double price) {
        const std::size_t missing = part_count(way.mode) - way.parts.size();
        const double rest = static_cast<double>(missing - 1) * cheapest_run_;
        if (price + rest + cheapest_run_ >= least_) {
            return;
        }
        // Only the first copy is special, so the others are taken in one order.
        for (const Run& run :
             runs_.subspan(way.parts.size() > 1 ? way.parts.back() - runs_.data() : 0)) {
            ++work_;
            const double with = price + price_of(run, way.mode);
            if (with + rest >= least_) {
                continue;
            }
            way.parts.push_back(&run);
            way.failures = least_failures(way);
            const double at_least =
                with + rest + prices_[3 * way.parts.front()->group + failure_limit] * way.failures;
            if (at_least < least_ && missing > 1) {
                extend(way, with);
            } else if (at_least < least_) {
                least_ = at_least;
                best_ = way;
            }
            way.parts.pop_back();
        }
    }

    const Relaxation& whole_;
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
    double least_watts = system.profile.package.other_watts + watts.least;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        least_watts += cluster_of(system, core).idle_watts;
    }
    for (ClusterIndex cluster = 0; cluster < system.profile.clusters.size(); ++cluster) {
        if (std::ranges::count(system.cores, cluster, &Core::cluster) > 0) {
            add_group(cluster, system.profile.package.kelvin_per_watt * least_watts);
        }
    }
    for (Group& group : groups_) {
        group.share_per_failure_per_s = 1 / (group.cores * system.mttr_ratio * idle_hazard_per_s_);
    }
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        runs_.push_back(runs_of(task, runs));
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
                usable.push_back(
                    {.group = index,
                     .wear = cost.busy_share * group.busy_wear_per_s[step] /
                             (group.life * idle_hazard_per_s_),
                     .reserved = reserved / group.cores,
                     .watts = cost.added_watts,
                     .fault_probability = cost.fault_probability,
                     .failures = scaled(cost.failures_per_s, group.share_per_failure_per_s),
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
    for (std::size_t index = 0; index < groups_.size(); ++index) {
        const Group& group = groups_[index];
        proof.usage[3 * index + wear_limit] =
            group.idle_wear_per_s / (group.life * idle_hazard_per_s_);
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

}  // namespace haof
