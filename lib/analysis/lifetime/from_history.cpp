#include "analysis/lifetime/from_history.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "analysis/lifetime/from_config.hpp"
#include "base/errors.hpp"
#include "control/monitoring/wear_accumulator.hpp"
#include "policy/common/initial_plan.hpp"

namespace haof::inline analysis {
namespace {

double cycling_per_s(const CoreWear& core) {
    return WearAccumulator{{}, core}.cycling_per_s();
}

double steady_wear_per_s(const CoreWear& core) {
    return (core.damage.total() - core.damage.cycling) / core.observed.count();
}

/// Rebuilds the recorded plan. Returns std::nullopt if it no longer matches the configuration.
std::optional<Plan> plan_of(const System& system, const PlanRecord& record) {
    Plan plan;
    for (const Task& task : system.tasks) {
        const auto planned = std::ranges::find(record.tasks, task.name, &PlannedTask::name);
        if (planned == record.tasks.end()) {
            return std::nullopt;
        }
        Assignment& assignment = plan.tasks.emplace_back(Assignment{planned->mode});
        for (const PlannedCopy& copy : planned->copies) {
            const std::optional<CoreIndex> core = core_with_cpu(system, copy.cpu);
            if (!core || assignment.copies.size() == max_runs) {
                return std::nullopt;
            }
            assignment.copies.push_back(
                {*core, step_at_least(cluster_of(system, *core), copy.frequency)});
        }
    }
    return plan;
}

void take_measured_times(System& system, const JobTotals& progress) {
    for (Task& task : system.tasks) {
        const auto seen = std::ranges::find(progress.tasks, task.name, &TaskTotals::name);
        if (seen != progress.tasks.end() && seen->times.declared > Nanos{}) {
            task.typical_share =
                std::clamp(Seconds{seen->times.measured} / seen->times.declared, 1e-3, 1.0);
        }
    }
}

Kelvin ambient_that_wears(System system, const Plan& plan, double total_per_s) {
    Kelvin cold = Kelvin::from_celsius(-100);
    Kelvin hot = Kelvin::from_celsius(150);
    while (hot.value - cold.value > 1e-3) {
        system.ambient = {(cold.value + hot.value) / 2};
        double planned_per_s = 0;
        for (const CoreEstimate& core : evaluate(system, plan).cores) {
            planned_per_s += core.wear_per_s;
        }
        (planned_per_s < total_per_s ? cold : hot) = system.ambient;
    }
    return system.ambient;
}

Kelvin ambient_of(const MttfEstimate& epoch, const System& system, const Plan& plan) {
    double excess_kelvin = 0;
    for (const CoreEstimate& core : evaluate(system, plan).cores) {
        excess_kelvin +=
            std::ranges::find(epoch.cores, core.cpu, &CoreEstimate::cpu)->temperature.value -
            core.temperature.value;
    }
    return {system.ambient.value + excess_kelvin / static_cast<double>(system.cores.size())};
}

}  // namespace

std::vector<CoreWear> BoardRecord::cores_in_service() const {
    std::vector<CoreWear> cores;
    std::ranges::copy_if(wear, std::back_inserter(cores), [&](const CoreWear& core) {
        return core.observed > Seconds{} && steady_wear_per_s(core) > 0 &&
               core.quarantine_reason.empty() &&
               (!last_epoch ||
                std::ranges::count(last_epoch->cores, core.cpu, &CoreEstimate::cpu) > 0);
    });
    return cores;
}

WearingCore as_recorded(const CoreWear& core) {
    return {core.total(), steady_wear_per_s(core) + cycling_per_s(core)};
}

LoadSharing without_replanning(std::span<const WearingCore> cores, double slope,
                               std::size_t min_alive) {
    if (cores.size() > max_sharing_cores) {
        throw InputError{"there are more than 64 cores; list fewer in board.cores"};
    }
    const double mean_life = age_of_mean_life(slope);
    LoadSharing sharing{slope};
    for (const WearingCore& core : cores) {
        sharing.initial_age.push_back(core.damage * mean_life);
    }
    const std::vector<CoreSet> sets = surviving_sets(first_cores(cores.size()), [&](CoreSet alive) {
        return std::cmp_greater_equal(std::popcount(alive), min_alive);
    });
    sharing.states = states_of_sets(cores.size(), sets, [&](CoreSet alive) {
        std::vector<double> ageing_per_s(cores.size());
        for (CoreIndex core = 0; core < cores.size(); ++core) {
            ageing_per_s[core] =
                (alive & core_bit(core)) == 0 ? 0 : cores[core].wear_per_s * mean_life;
        }
        return ageing_per_s;
    });
    return sharing;
}

RecordedSystem recorded_system(const System& configured, const BoardRecord& record) {
    const std::vector<CoreWear> serving = record.cores_in_service();
    CoreSet in_service = 0;
    for (const CoreWear& core : serving) {
        const CoreIndex index = core_with_cpu(configured, core.cpu).value_or(max_sharing_cores);
        in_service |= index < max_sharing_cores ? core_bit(index) : 0;
    }
    if (in_service == 0) {
        throw InputError{
            "the history has none of the configuration's cores in service; give the board's own "
            "with --config"};
    }
    RecordedSystem recorded{with_cores(configured, in_service)};
    System& system = recorded.system;
    double total_per_s = 0;
    for (Core& core : system.cores) {
        const CoreWear& wear = *std::ranges::find(serving, core.cpu, &CoreWear::cpu);
        core.damage = wear.total();
        core.cycling_per_s = cycling_per_s(wear);
        total_per_s += recorded.cores.emplace_back(as_recorded(wear)).wear_per_s;
    }
    take_measured_times(system, record.progress);

    std::optional<Plan> plan = record.last_plan ? plan_of(system, *record.last_plan) : std::nullopt;
    if (!plan) {
        plan = initial_plan(system, InitialAssignment::balanced);
    }
    if (record.last_epoch) {
        recorded.last_ambient = ambient_of(*record.last_epoch, system, *plan);
    }
    system.ambient = ambient_that_wears(system, *plan, total_per_s);
    return recorded;
}

void start_as_recorded(LoadSharing& sharing, std::span<const WearingCore> cores) {
    sharing.states.front().ageing_per_s =
        without_replanning(cores, sharing.slope, cores.size()).states.front().ageing_per_s;
}

}  // namespace haof::analysis
