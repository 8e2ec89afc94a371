#include "control/monitoring/monitor.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline control {
namespace {

/// It takes this many runs for a measured time to outweigh what was believed before.
constexpr double runs_to_learn = 16;

/// This floor keeps a task that only sleeps from looking immune to soft errors.
constexpr double least_typical_share = 1e-3;

CoreWear wear_so_far(const PersistedState& persisted, const Core& core) {
    const auto stored = std::ranges::find(persisted.wear, core.cpu, &CoreWear::cpu);
    CoreWear wear = stored == persisted.wear.end() ? CoreWear{.cpu = core.cpu} : *stored;
    if (core.damage > 0) {
        wear.initial_damage = core.damage;
    }
    return wear;
}

/// Returns the usage that the dispatcher counted, corrected by what the kernel allowed and saw.
Usage corrected(const Usage& usage, const CoreReading& reading) {
    const auto in_force = [&](StepIndex wanted) {
        return std::min(std::max(reading.foreign_step.value_or(wanted), reading.floor_step),
                        reading.ceiling_step);
    };
    Usage actual{std::vector<double>(usage.busy_share.size()), in_force(usage.idle_step)};
    for (StepIndex step = 0; step < usage.busy_share.size(); ++step) {
        actual.busy_share[in_force(step)] += usage.busy_share[step];
    }
    const double others = reading.busy_share.value_or(0) - usage.utilization();
    actual.busy_share[actual.idle_step] += std::max(others, 0.0);
    return actual;
}

Kilohertz mean_frequency(const Cluster& cluster, const Usage& usage) {
    double mhz = (1 - usage.utilization()) * cluster.steps[usage.idle_step].frequency.mhz();
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        mhz += usage.busy_share[step] * cluster.steps[step].frequency.mhz();
    }
    return Kilohertz::from_mhz(mhz);
}

}  // namespace

std::vector<Usage> usage_between(const Counters& before, const Counters& after) {
    const Seconds elapsed = std::max(after.at - before.at, Nanos{1});
    std::vector<Usage> usage;
    usage.reserve(after.cores.size());
    for (CoreIndex core = 0; core < after.cores.size(); ++core) {
        const std::vector<Nanos>& busy = after.cores[core].busy;
        Usage& used = usage.emplace_back(
            Usage{std::vector<double>(busy.size()), after.cores[core].idle_step});
        for (StepIndex step = 0; step < busy.size(); ++step) {
            used.busy_share[step] = (busy[step] - before.cores[core].busy[step]) / elapsed;
        }
    }
    return usage;
}

Monitor::Monitor(System configured, const PersistedState& persisted, const BoardReading& first,
                 Instant now)
    : system_(std::move(configured)),
      ambient_(system_, first),
      last_counters_(Counters::empty(system_, now)) {
    measured_estimate_.cores.resize(system_.cores.size());
    for (CoreIndex core = 0; core < system_.cores.size(); ++core) {
        WearAccumulator& accumulator = accumulators_.emplace_back(
            system_.profile.wear, wear_so_far(persisted, system_.cores[core]));
        if (const std::optional<Kelvin> measured = first.cores[core].temperature) {
            if (persisted.rebooted) {
                // Nobody sampled the board while it was off. It was at ambient then.
                accumulator.add_temperature(ambient_.ambient(core));
            }
            accumulator.add_temperature(*measured);
        }
    }
    update_system(first);
}

Sample Monitor::sample(const BoardReading& reading, const Counters& counters) {
    const Seconds elapsed = counters.at - last_counters_.at;
    std::vector<Usage> usage = usage_between(last_counters_, counters);
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        usage[core] = corrected(usage[core], reading.cores[core]);
    }
    ambient_.update(system_, reading, usage, elapsed);

    Sample sample{.cpu_watts = reading.cpu_watts};
    sample.cores.reserve(usage.size());
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        sample.cores.push_back(sample_core(core, reading.cores[core], usage[core], elapsed));
    }
    measured_estimate_.mttf =
        std::ranges::min(measured_estimate_.cores, {}, &CoreEstimate::mttf).mttf;
    learn_run_times(counters);
    update_system(reading);
    last_counters_ = counters;
    return sample;
}

void Monitor::reconfigure(System configured, const Counters& counters) {
    for (Task& task : configured.tasks) {
        const std::optional<TaskIndex> known = task_named(system_, task.name);
        if (known && system_.tasks[*known].timing == task.timing) {
            task.typical_share = system_.tasks[*known].typical_share;
        }
    }
    configured.cores = system_.cores;
    configured.ambient = system_.ambient;
    configured.rt_throttle = system_.rt_throttle;
    configured.measured_overhead = system_.measured_overhead;
    system_ = std::move(configured);
    last_counters_.tasks = counters.tasks;
}

CoreSample Monitor::sample_core(CoreIndex core, const CoreReading& reading, const Usage& usage,
                                Seconds elapsed) {
    const WearConstants& constants = system_.profile.wear;
    const Cluster& cluster = cluster_of(system_, core);
    const Kelvin temperature = ambient_.core_temperature(system_, core, reading.temperature);
    DamageRate rate = damage_rate(constants, cluster, usage, temperature);
    if (!reading.usable) {
        rate.tddb_per_s *= usage.utilization();  // No voltage while it is off.
    }
    WearAccumulator& accumulator = accumulators_[core];
    accumulator.add_time(rate, elapsed);
    if (reading.temperature) {
        accumulator.add_temperature(temperature);
    }

    const Cpu cpu = system_.cores[core].cpu;
    const double wear_per_s = rate.total_per_s() + accumulator.cycling_per_s();
    const Seconds life = remaining_life(constants, accumulator.wear().total(), wear_per_s);
    measured_estimate_.cores[core] = {cpu,  temperature, usage.utilization(), wear_per_s, forever,
                                      life, life};
    return {cpu, reading.temperature,
            reading.usable ? std::optional{mean_frequency(cluster, usage)} : std::nullopt,
            usage.utilization()};
}

void Monitor::learn_run_times(const Counters& counters) {
    for (TaskIndex task = 0; task < system_.tasks.size(); ++task) {
        const RunTimes& before = last_counters_.tasks[task].times;
        const RunTimes& after = counters.tasks[task].times;
        if (after.declared > before.declared) {
            const double seen =
                Seconds{after.measured - before.measured} / (after.declared - before.declared);
            const auto runs = static_cast<double>(after.runs - before.runs);
            double& share = system_.tasks[task].typical_share;
            share += -std::expm1(-runs / runs_to_learn) *
                     (std::clamp(seen, least_typical_share, 1.0) - share);
        }
    }
}

void Monitor::update_system(const BoardReading& reading) {
    ambient_.correct(system_);
    system_.rt_throttle = reading.rt_throttle;
    system_.measured_overhead = reading.measured_overhead;
    for (CoreIndex i = 0; i < system_.cores.size(); ++i) {
        Core& core = system_.cores[i];
        core.damage = accumulators_[i].wear().total();
        core.cycling_per_s = accumulators_[i].cycling_per_s();
        core.floor_step = reading.cores[i].floor_step;
        core.ceiling_step = reading.cores[i].ceiling_step;
    }
}

Wear Monitor::wear() const {
    Wear wear;
    for (const WearAccumulator& accumulator : accumulators_) {
        wear.cores.push_back(accumulator.wear());
    }
    return wear;
}

}  // namespace haof::control
