#include "analysis/lifetime/from_config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <utility>

#include "base/errors.hpp"
#include "control/planning/active_set.hpp"

namespace haof::inline analysis {
namespace {

Nanos scaled(Nanos time, double factor) {
    return std::max(std::chrono::round<Nanos>(time * factor), Nanos{1});
}

System in_phase(System system, const Phase& phase) {
    system.ambient.value += phase.ambient_offset_kelvin;
    for (Task& task : system.tasks) {
        for (Timing& timing : task.timing) {
            timing.wcet = scaled(timing.wcet, phase.load);
            for (MeasuredTime& measured : timing.measured) {
                measured.time = scaled(measured.time, phase.load);
            }
        }
    }
    return system;
}

/// Groups the cores that a policy cannot tell apart. Sets of survivors that differ only within a
/// group need one plan between them.
class EquivalentCores {
public:
    explicit EquivalentCores(const System& system) {
        const auto traits = [&](CoreIndex index) {
            const Core& core = system.cores[index];
            const bool is_home = std::ranges::count(system.tasks, core.cpu, &Task::home) > 0;
            return std::tuple{core.cluster,           core.damage,
                              core.cycling_per_s,     core.sensor_offset_kelvin,
                              core.floor_step,        core.ceiling_step,
                              is_home ? core.cpu : -1};
        };
        group_of_.resize(system.cores.size());
        for (CoreIndex core = 0; core < group_of_.size(); ++core) {
            for (CoreIndex other = 0; other < group_of_.size(); ++other) {
                group_of_[core] |= traits(core) == traits(other) ? core_bit(other) : 0;
            }
        }
    }

    /// Maps the first survivor of a group to the group's first core, the second to its second, and
    /// so on.
    [[nodiscard]] CoreIndex representative(CoreSet alive, CoreIndex core) const {
        CoreSet places = group_of_[core];
        for (int before = std::popcount(alive & places & first_cores(core)); before > 0; --before) {
            places &= places - 1;
        }
        return std::countr_zero(places);
    }

    [[nodiscard]] CoreSet representatives(CoreSet alive) const {
        CoreSet set = 0;
        for (CoreSet left = alive; left != 0; left &= left - 1) {
            set |= core_bit(representative(alive, std::countr_zero(left)));
        }
        return set;
    }

private:
    std::vector<CoreSet> group_of_;
};

/// The estimates for each set of representatives, by phase. The list is empty for a set on which
/// the system is dead.
using EstimatesBySet = std::map<CoreSet, std::vector<MttfEstimate>>;

bool fits(std::span<const System> phases, CoreSet cores) {
    return std::ranges::all_of(
        phases, [&](const System& system) { return has_feasible_plan(with_cores(system, cores)); });
}

void make_plans(EstimatesBySet& estimates, std::span<const System> phases,
                const PolicyOptions& options, const ParallelFor& parallel_for) {
    std::vector<EstimatesBySet::value_type*> wanted;
    for (EstimatesBySet::value_type& entry : estimates) {
        if (!entry.second.empty()) {
            wanted.push_back(&entry);
        }
    }
    // The set of all cores comes first, as its search is the longest.
    std::ranges::reverse(wanted);
    PolicyOptions shared = options;
    shared.effort *= std::min(1.0, full_searches / static_cast<double>(wanted.size()));
    const Policy& policy = policy_named(options.name);
    parallel_for.run(wanted.size() * phases.size(), [&](std::size_t job, std::size_t /*thread*/) {
        auto& [cores, by_phase] = *wanted[job / phases.size()];
        const System part = with_cores(phases[job % phases.size()], cores);
        const PolicyOptions& effort = job < phases.size() ? options : shared;
        by_phase[job % phases.size()] =
            evaluate(part, part.tasks.empty() ? Plan{} : policy.plan(part, effort).plan);
    });
}

Kelvin hottest_of(std::span<const MttfEstimate> estimates) {
    Kelvin hottest;
    for (const MttfEstimate& estimate : estimates) {
        hottest = std::max(hottest, estimate.hottest());
    }
    return hottest;
}

}  // namespace

System with_cores(const System& whole, CoreSet cores) {
    ActiveSet active{.tasks = IndexedVector<ActiveIndex, TaskIndex>(whole.tasks.size())};
    std::iota(active.tasks.begin(), active.tasks.end(), 0);
    for (; cores != 0; cores &= cores - 1) {
        active.cores.push_back(std::countr_zero(cores));
    }
    return active.part_of(whole);
}

PlannedLife plan_for_failures(const LifetimeScenario& scenario, const ParallelFor& parallel_for) {
    const std::size_t cores = scenario.system.cores.size();
    if (cores > max_sharing_cores) {
        throw InputError{fmt::format("there are {} worker cores; list at most {} in board.cores",
                                     cores, max_sharing_cores)};
    }
    PlannedLife life{{.slope = scenario.system.profile.wear.weibull_slope, .phases = {}}};
    const double mean_life = age_of_mean_life(life.sharing.slope);
    for (const Core& core : scenario.system.cores) {
        life.sharing.initial_age.push_back(core.damage * mean_life);
    }
    std::vector<System> phases;
    for (const Phase& phase : scenario.phases) {
        require_feasible(phases.emplace_back(in_phase(scenario.system, phase)), scenario.policy);
        life.sharing.phases.push_back(scenario.phases.size() == 1 ? forever : phase.length);
    }

    const EquivalentCores equivalent{scenario.system};
    EstimatesBySet estimates{{first_cores(cores), std::vector<MttfEstimate>(phases.size())}};
    const std::vector<CoreSet> sets = surviving_sets(first_cores(cores), [&](CoreSet alive) {
        const auto [entry, is_new] = estimates.try_emplace(equivalent.representatives(alive));
        if (is_new && std::cmp_greater_equal(std::popcount(alive), scenario.min_alive) &&
            fits(phases, entry->first)) {
            entry->second.resize(phases.size());
        }
        return !entry->second.empty();
    });
    make_plans(estimates, phases, scenario.policy, parallel_for);

    life.sharing.states = states_of_sets(cores, sets, [&](CoreSet alive) {
        const CoreSet planned = equivalent.representatives(alive);
        life.hottest = std::max(life.hottest, hottest_of(estimates[planned]));
        std::vector<double> ageing_per_s;
        for (const MttfEstimate& estimate : estimates[planned]) {
            for (CoreIndex core = 0; core < cores; ++core) {
                const CoreIndex place =
                    std::popcount(planned & first_cores(equivalent.representative(alive, core)));
                ageing_per_s.push_back((alive & core_bit(core)) == 0
                                           ? 0
                                           : estimate.cores[place].wear_per_s * mean_life);
            }
        }
        return ageing_per_s;
    });
    return life;
}

}  // namespace haof::analysis
