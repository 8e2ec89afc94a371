#include "common/running_config.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "board/linux/detect.hpp"
#include "common/config_options.hpp"
#include "files/load.hpp"

namespace haof::ctl {
namespace {

std::optional<Plan> plan_in(const System& system, const PlanRecord& record) {
    Plan plan{std::vector<Assignment>(system.tasks.size())};
    for (const PlannedTask& task : record.tasks) {
        const std::optional<TaskIndex> index = task_named(system, task.name);
        if (!index || (!task.copies.empty() && task.copies.size() != copy_count(task.mode))) {
            return std::nullopt;
        }
        plan.tasks[*index].mode = task.mode;
        for (const auto& [cpu, frequency] : task.copies) {
            const std::optional<CoreIndex> core = core_with_cpu(system, cpu);
            if (!core) {
                return std::nullopt;
            }
            plan.tasks[*index].copies.push_back(
                {*core, step_at_least(cluster_of(system, *core), frequency)});
        }
    }
    return record.tasks.size() == system.tasks.size() ? std::optional{plan} : std::nullopt;
}

void take_measurements(System& system, const Snapshot& snapshot) {
    for (const CoreWear& wear : snapshot.wear) {
        if (const std::optional<CoreIndex> core = core_with_cpu(system, wear.cpu)) {
            system.cores[*core].damage = wear.total();
            system.cores[*core].cycling_per_s =
                wear.cycling() / std::max(wear.observed, Seconds{std::chrono::days{1}}).count();
        }
    }
    for (const auto& [name, jobs, times] : snapshot.progress.tasks) {
        const std::optional<TaskIndex> task = task_named(system, name);
        if (task && times.declared > Nanos{}) {
            system.tasks[*task].typical_share =
                std::clamp(Seconds{times.measured} / Seconds{times.declared}, 0.01, 1.0);
        }
    }
}

/// The ambient temperature is not recorded, but follows from those of the cores.
void infer_ambient(RunningConfig& running, const MttfEstimate& recorded) {
    System& system = running.config.system;
    const ActiveSet active = running.active();
    for (int round = 0; round < 3; ++round) {
        const MttfEstimate modelled = evaluate(active.part_of(system), active.narrow(running.plan));
        system.ambient.value += recorded.hottest().value - modelled.hottest().value;
    }
}

}  // namespace

ActiveSet RunningConfig::active() const {
    ActiveSet active{in_service};
    for (TaskIndex task = 0; task < plan.tasks.size(); ++task) {
        if (!plan.tasks[task].copies.empty()) {
            active.tasks.push_back(task);
        }
    }
    return active;
}

RunningConfig running_config(const Arguments& arguments, const Snapshot& snapshot) {
    const std::string file =
        arguments.text(config_option.name).value_or(snapshot.session.info.config.string());
    RunningConfig running{load_config(file, detect_profile_or_tx2)};
    System& system = running.config.system;
    const std::optional<Plan> plan = snapshot.plan ? plan_in(system, *snapshot.plan) : std::nullopt;
    if (!plan || !snapshot.estimate || system.profile.name != snapshot.session.info.profile) {
        throw InputError{fmt::format("{} is not the configuration of the recorded plan", file)};
    }
    running.plan = *plan;
    running.config.policy.name = policy_named(snapshot.policy()).name;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const auto has_it = [&](const Assignment& task) {
            return std::ranges::count(task.copies, core, &Copy::core) > 0;
        };
        if (std::ranges::count(snapshot.estimate->cores, system.cores[core].cpu,
                               &CoreEstimate::cpu) > 0 ||
            std::ranges::any_of(plan->tasks, has_it)) {
            running.in_service.push_back(core);
        }
    }
    take_measurements(system, snapshot);
    if (!running.in_service.empty() && !snapshot.estimate->cores.empty()) {
        infer_ambient(running, *snapshot.estimate);
    }
    return running;
}

}  // namespace haof::ctl
