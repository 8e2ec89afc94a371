#include "inspect/explain_remedies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "control/planning/admitted_plan.hpp"

namespace haof::ctl {
namespace {

/// Smaller gains are within the noise of a search this short.
constexpr double least_factor = 1.03;
constexpr double search_effort = 0.05;
constexpr double cooling_kelvin = 10;

struct CandidateChange {
    std::string_view kind;
    /// Makes the change and returns its description, or returns an empty string if the change does
    /// not apply.
    std::string (*apply)(RunningConfig&);
};

std::string lower_ambient(RunningConfig& running) {
    Kelvin& ambient = running.config.system.ambient;
    const Kelvin before = std::exchange(ambient, Kelvin{ambient.value - cooling_kelvin});
    return fmt::format("cool the surroundings by {:g} K, from about {}", cooling_kelvin,
                       readable(before));
}

std::string slow_heaviest(RunningConfig& running) {
    std::vector<Task>& tasks = running.config.system.tasks;
    const auto heaviest = std::ranges::max_element(tasks, {}, [](const Task& task) {
        return task.typical_share * (Seconds{task.timing.front().wcet} / task.period);
    });
    if (heaviest == tasks.end()) {
        return {};
    }
    heaviest->period *= 2;
    heaviest->deadline *= 2;
    return fmt::format("run {}, the heaviest task, half as often", in_quotes(heaviest->name));
}

std::string allow_repeats(RunningConfig& running) {
    std::size_t changed = 0;
    for (Task& task : running.config.system.tasks) {
        changed += std::exchange(task.repeatable, true) ? 0 : 1;
    }
    return changed == 0 ? ""
                        : fmt::format("set repeatable = true for {}, if a second run does no harm",
                                      counted(changed, "more task"));
}

std::string free_modes(RunningConfig& running) {
    std::size_t changed = 0;
    for (Task& task : running.config.system.tasks) {
        changed += std::exchange(task.forced_mode, std::nullopt) ? 1 : 0;
    }
    return changed == 0
               ? ""
               : fmt::format("leave the mode of {} to the planner", counted(changed, "task"));
}

std::string drop_min_frequency(RunningConfig& running) {
    return std::exchange(running.config.system.min_frequency, {}).value > 0 ? "remove min_mhz" : "";
}

std::string use_best_policy(RunningConfig& running) {
    const std::string best = PolicyOptions{}.name;
    return std::exchange(running.config.policy.name, best) == best ? "" : "use the policy " + best;
}

std::string use_all_cores(RunningConfig& running) {
    System& system = running.config.system;
    for (const Core& core : worker_cores_of(system.profile)) {
        if (!core_with_cpu(system, core.cpu)) {
            system.cores.push_back(core);
        }
    }
    const std::size_t more = system.cores.size() - running.in_service.size();
    running.in_service = every_core(system);
    return more == 0 ? "" : fmt::format("bring {} into service", counted(more, "more core"));
}

constexpr std::array candidate_changes{
    CandidateChange{"cooling", lower_ambient},      CandidateChange{"load", slow_heaviest},
    CandidateChange{"repeatable", allow_repeats},   CandidateChange{"mode", free_modes},
    CandidateChange{"min_mhz", drop_min_frequency}, CandidateChange{"policy", use_best_policy},
    CandidateChange{"cores", use_all_cores}};

Seconds mttf_of(const RunningConfig& running) {
    PolicyOptions options = running.config.policy;
    options.effort = search_effort;
    const System& system = running.config.system;
    const auto [active, proposal] =
        replan_admitted(system, running.in_service, running.plan, options);
    return evaluate(active.part_of(system), proposal.plan).mttf;
}

}  // namespace

std::vector<Remedy> find_remedies(const RunningConfig& running) {
    std::vector<Remedy> remedies;
    if (running.in_service.empty()) {
        return remedies;
    }
    const Seconds baseline = mttf_of(running);
    for (const auto& [kind, apply] : candidate_changes) {
        RunningConfig changed = running;
        if (std::string action = apply(changed); !action.empty()) {
            if (const double factor = mttf_of(changed) / baseline; factor >= least_factor) {
                remedies.push_back({kind, std::move(action), factor});
            }
        }
    }
    std::ranges::stable_sort(remedies, std::greater{}, &Remedy::factor);
    return remedies;
}

}  // namespace haof::ctl
