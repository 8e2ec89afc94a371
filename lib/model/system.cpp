#include "model/system.hpp"

#include <algorithm>
#include <numeric>

#include "base/index_of.hpp"

namespace haof::inline model {

std::vector<Core> worker_cores_of(const BoardProfile& profile) {
    std::vector<Core> cores;
    for (ClusterIndex cluster = 0; cluster < profile.clusters.size(); ++cluster) {
        for (const Cpu cpu : profile.clusters[cluster].cpus) {
            if (cpu != profile.housekeeping_cpu) {
                cores.push_back({.cpu = cpu, .cluster = cluster});
            }
        }
    }
    return cores;
}

std::optional<CoreIndex> core_with_cpu(const System& system, Cpu cpu) {
    return index_of(system.cores, cpu, &Core::cpu);
}

std::optional<TaskIndex> task_named(const System& system, std::string_view name) {
    return index_of(system.tasks, name, &Task::name);
}

bool shares_frequency(const System& system, CoreIndex core) {
    return cluster_of(system, core).shared_frequency &&
           std::ranges::count(system.cores, system.cores[core].cluster, &Core::cluster) > 1;
}

StepRange allowed_steps(const System& system, CoreIndex core) {
    const Cluster& cluster = cluster_of(system, core);
    const StepIndex highest = std::min(system.cores[core].ceiling_step, cluster.top_step());
    const StepIndex lowest =
        std::max(system.cores[core].floor_step, step_at_least(cluster, system.min_frequency));
    return {std::min(lowest, highest), highest};
}

StepIndex step_at_least(const Cluster& cluster, Kilohertz frequency) {
    const auto step =
        std::ranges::lower_bound(cluster.steps, frequency, {}, &OperatingPoint::frequency);
    return std::min<StepIndex>(step - cluster.steps.begin(), cluster.top_step());
}

StepIndex step_at_most(const Cluster& cluster, Kilohertz frequency) {
    const auto above =
        std::ranges::upper_bound(cluster.steps, frequency, {}, &OperatingPoint::frequency);
    return std::max<StepIndex>(above - cluster.steps.begin(), 1) - 1;
}

StepIndex nearest_step(const Cluster& cluster, double mhz) {
    const double khz = mhz * 1000;
    StepIndex step = 0;
    while (step < cluster.top_step() &&
           2 * khz > static_cast<double>(cluster.steps[step].frequency.value +
                                         cluster.steps[step + 1].frequency.value)) {
        ++step;
    }
    return step;
}

double relative_speed(const Cluster& cluster, StepIndex step) {
    return cluster.steps[step].frequency.mhz() / cluster.steps.back().frequency.mhz();
}

Seconds worst_run_time(const System& system, const Task& task, Copy copy) {
    const Cluster& cluster = cluster_of(system, copy.core);
    const Timing& timing = task.timing[system.cores[copy.core].cluster];
    for (const MeasuredTime& measured : timing.measured) {
        if (measured.frequency == cluster.steps[copy.step].frequency) {
            return measured.time;
        }
    }
    return Seconds{timing.wcet} / relative_speed(cluster, copy.step);
}

Seconds typical_run_time(const System& system, const Task& task, Copy copy) {
    return worst_run_time(system, task, copy) * task.typical_share;
}

std::optional<Nanos> process_age_limit(const Task& task, RedundancyMode mode) {
    return compares_results(mode) || task.coverage == 1 ? std::nullopt : task.max_process_age;
}

std::optional<Nanos> hyper_period(const std::vector<Task>& tasks, Nanos limit) {
    Nanos::rep multiple = 1;
    for (const Task& task : tasks) {
        const Nanos::rep factor = task.period.count() / std::gcd(multiple, task.period.count());
        if (multiple > limit.count() / factor) {
            return std::nullopt;
        }
        multiple *= factor;
    }
    return Nanos{multiple};
}

}  // namespace haof::model
