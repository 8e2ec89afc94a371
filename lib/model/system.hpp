#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/mode.hpp"
#include "model/plan.hpp"
#include "model/profile.hpp"
#include "model/units.hpp"
#include "radiation/flux.hpp"

namespace haof {

struct MeasuredTime {
    Kilohertz frequency;
    Nanos time{};

    bool operator==(const MeasuredTime&) const = default;
};

/// A task's worst-case run time on one cluster.
struct Timing {
    Nanos wcet{};                        ///< at the top step
    std::vector<MeasuredTime> measured;  ///< replaces wcet / f at these frequencies

    bool operator==(const Timing&) const = default;
};

struct Task {
    std::string name;
    Nanos period{};
    Nanos deadline{};
    std::vector<Timing> timing;  ///< by ClusterIndex
    double vulnerability = 1;
    double coverage = 0;
    bool repeatable = false;
    bool require_agreement = false;  ///< a result that no second run confirmed is withheld
    bool release_at_start = true;    ///< if false, the task keeps its phase across restarts
    /// For a resident task: how long one process may serve jobs whose results are not compared.
    std::optional<Nanos> max_process_age;
    std::optional<Mode> forced_mode;
    std::optional<Cpu> home;
    int importance = 0;  ///< under overload the lowest is shed first

    /// The share of its worst case that a run was measured to take. Heat, wear and exposure to
    /// soft errors follow it; feasibility never does.
    double typical_share = 1;

    bool operator==(const Task&) const = default;
};

/// A worker core as it is now.
struct Core {
    Cpu cpu = 0;
    ClusterIndex cluster = 0;
    double damage = 0;         ///< in mean lives
    double cycling_per_s = 0;  ///< damage by thermal cycling, from history

    /// What its sensor reads above the model: the GPU, the sun, a blocked fan.
    double extra_kelvin = 0;

    /// The limits that the kernel enforces at present.
    StepIndex floor_step = 0;
    StepIndex ceiling_step = std::numeric_limits<StepIndex>::max();
};

struct LearnedModel;

struct SoftErrors {
    double rate_per_s = 1e-6;  ///< at the top step, under the flux of sea level
    double sensitivity = 3;

    /// If set, it and not `sensitivity` says how the rate varies, and rate_per_s is at 25 C.
    std::shared_ptr<const LearnedModel> learned;
    double learned_reference_cm2 = 1;  ///< what it gives where rate_per_s holds

    double flux = sea_level_flux;
    Kelvin temperature = Kelvin::from_celsius(25);  ///< of the chip, for the learned model
    double correction = 1;                          ///< by the faults that were really seen

    /// rate_per_s under the present flux and correction.
    [[nodiscard]] double present_rate_per_s() const {
        return rate_per_s * (flux / sea_level_flux) * correction;
    }
};

/// What MTTF_T counts: all time, or as in the paper only time spent executing.
enum class MttfClock : std::uint8_t { calendar, busy };

/// The kernel stops real-time work on a core once it has run for `runtime` of a `period`.
struct RtThrottle {
    Nanos runtime{};
    Nanos period{};

    bool operator==(const RtThrottle&) const = default;
};

/// Everything that a plan is made from and scored against.
struct System {
    Profile profile;
    std::vector<Core> cores;
    std::vector<Task> tasks;
    SoftErrors soft_errors;
    Kelvin ambient = Kelvin::from_celsius(25);
    double mttr_ratio = 100;
    MttfClock clock = MttfClock::calendar;

    double max_utilization = 0.95;
    Nanos job_overhead = std::chrono::microseconds{500};
    /// What starting and ending a run was measured to cost at the top step. It is zero off a board.
    Nanos measured_overhead{};
    Kelvin max_temperature = Kelvin::from_celsius(85);
    Kilohertz min_frequency;
    std::optional<RtThrottle> rt_throttle;
};

inline const Cluster& cluster_of(const System& system, CoreIndex core) {
    return system.profile.clusters[system.cores[core].cluster];
}

std::optional<CoreIndex> core_with_cpu(const System& system, Cpu cpu);
std::optional<TaskIndex> task_named(const System& system, std::string_view name);

/// Whether the core has one frequency with other worker cores, rather than one per job.
bool shares_frequency(const System& system, CoreIndex core);

struct StepRange {
    StepIndex lowest = 0;
    StepIndex highest = 0;
};

/// The steps that a copy may use. The kernel's ceiling wins over the operator's minimum.
StepRange allowed_steps(const System& system, CoreIndex core);

/// The slowest step at or above `frequency`, or the top one.
StepIndex step_at_least(const Cluster& cluster, Kilohertz frequency);

/// The fastest step at or below `frequency`, or the lowest one.
StepIndex step_at_most(const Cluster& cluster, Kilohertz frequency);

/// The step's frequency as a share of the cluster's top frequency: the paper's f.
double relative_speed(const Cluster& cluster, StepIndex step);

Seconds worst_run_time(const System& system, const Task& task, Copy copy);
Seconds typical_run_time(const System& system, const Task& task, Copy copy);

/// How long one process of a resident task may serve under `mode` before it is replaced. A silent
/// fault stays in the process's memory and can spoil every later job, so the limit applies unless
/// the mode compares results or the task has no silent faults.
std::optional<Nanos> process_age_limit(const Task& task, Mode mode);

/// The least common multiple of the periods, or nothing where that is longer than `limit`.
std::optional<Nanos> hyper_period(const std::vector<Task>& tasks, Nanos limit = Nanos::max());

}  // namespace haof
