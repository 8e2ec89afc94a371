// Defines a System: the board profile, the present state of the worker cores, the tasks and the
// limits. It is a plain value, from which a policy makes a Plan and against which the model scores
// one.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"
#include "model/board_profile.hpp"
#include "model/flux.hpp"
#include "model/plan.hpp"
#include "model/redundancy_mode.hpp"

namespace haof::inline model {

struct MeasuredTime {
    Kilohertz frequency;
    Nanos time{};

    bool operator==(const MeasuredTime&) const = default;
};

/// Holds a task's worst-case run time on one cluster.
struct Timing {
    Nanos wcet{};                        ///< the worst-case execution time at the top step
    std::vector<MeasuredTime> measured;  ///< times that replace wcet / f at their frequencies

    bool operator==(const Timing&) const = default;
};

/// Describes a periodic task to the planner. Its `vulnerability` is the share of raw faults that
/// spoil a run, and its `coverage` the share of faulty runs that are detected. Only a `repeatable`
/// task may run more than once for a job.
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
    /// This limits how long one process of a resident task may serve jobs whose results are not
    /// compared.
    std::optional<Nanos> max_process_age;
    std::optional<RedundancyMode> forced_mode;
    std::optional<Cpu> home;
    int importance = 0;  ///< under overload the lowest is shed first

    /// A run was measured to take this share of its worst case. Heat, wear and soft errors follow
    /// it, but feasibility never does.
    double typical_share = 1;

    bool operator==(const Task&) const = default;
};

/// Describes a worker core as it is now.
struct Core {
    Cpu cpu = 0;
    ClusterIndex cluster = 0;
    double damage = 0;         ///< the wear so far, in mean lives
    double cycling_per_s = 0;  ///< the damage per second by thermal cycling, from history

    /// The core's sensor reads this much above the model, because of the GPU, the sun or a blocked
    /// fan, for example.
    double sensor_offset_kelvin = 0;

    /// The kernel enforces these two limits at present.
    StepIndex floor_step = 0;
    StepIndex ceiling_step = std::numeric_limits<StepIndex>::max();
};

struct LearnedModel;

/// Says how often raw faults strike a core. Under the exponential law, the rate at the lowest step
/// is 10^sensitivity times that at the top step.
struct SoftErrors {
    double rate_per_s = 1e-6;  ///< the rate at the top step, under the flux of sea level
    double sensitivity = 3;

    /// If this is set, it replaces `sensitivity` in saying how the rate varies, and rate_per_s is
    /// the rate at 25 C.
    std::shared_ptr<const LearnedModel> learned;
    double learned_reference_cm2 = 1;  ///< that model's cross-section where rate_per_s holds

    double flux = sea_level_flux;
    Kelvin temperature = Kelvin::from_celsius(25);  ///< the chip's, for the learned model
    double correction = 1;  ///< a factor on the rate, from the faults that were seen

    /// Returns rate_per_s under the present flux and correction.
    [[nodiscard]] double present_rate_per_s() const {
        return rate_per_s * (flux / sea_level_flux) * correction;
    }
};

/// Says what MTTF_T counts: all time or, as in the paper, only the time spent executing.
enum class MttfClock : std::uint8_t { calendar, busy };

/// The kernel stops real-time work on a core once it has run for `runtime` of a `period`.
struct RtThrottle {
    Nanos runtime{};
    Nanos period{};

    bool operator==(const RtThrottle&) const = default;
};

/// Holds everything that a plan is made from and scored against.
struct System {
    BoardProfile profile;
    std::vector<Core> cores;
    std::vector<Task> tasks;
    SoftErrors soft_errors;
    Kelvin ambient = Kelvin::from_celsius(25);
    /// Repairing a worn-out board takes this many times as long as recovering from a failed job.
    double mttr_ratio = 100;
    MttfClock clock = MttfClock::calendar;

    double max_utilization = 0.95;
    Nanos job_overhead = std::chrono::microseconds{500};
    /// Starting and ending a run was measured to cost this much at the top step. It is zero except
    /// on a real board.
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

/// Returns a new core for each CPU of the profile but the housekeeping one, in the profile's order.
std::vector<Core> worker_cores_of(const BoardProfile& profile);

/// Returns whether the core has one frequency with other worker cores, rather than one per job.
bool shares_frequency(const System& system, CoreIndex core);

struct StepRange {
    StepIndex lowest = 0;
    StepIndex highest = 0;
};

/// Returns the steps that a copy may use. The kernel's ceiling wins over the operator's minimum.
StepRange allowed_steps(const System& system, CoreIndex core);

/// Returns the slowest step at or above `frequency`, or the top step if there is none.
StepIndex step_at_least(const Cluster& cluster, Kilohertz frequency);

/// Returns the fastest step at or below `frequency`, or the lowest step if there is none.
StepIndex step_at_most(const Cluster& cluster, Kilohertz frequency);

/// Returns the step whose frequency is closest to `mhz`. Logs truncate to whole megahertz, and
/// after a hot-plug the kernel reports a measured frequency, so neither need match a step exactly.
StepIndex nearest_step(const Cluster& cluster, double mhz);

/// Returns the step's frequency as a share of the cluster's top frequency, which is the paper's f.
double relative_speed(const Cluster& cluster, StepIndex step);

Seconds worst_run_time(const System& system, const Task& task, Copy copy);
Seconds typical_run_time(const System& system, const Task& task, Copy copy);

/// Returns how long one process of a resident task may serve under `mode` before it is replaced, or
/// std::nullopt for no limit. A silent fault stays in the process's memory and can spoil every
/// later job, so the limit applies unless the mode compares results or the task has no silent
/// faults.
std::optional<Nanos> process_age_limit(const Task& task, RedundancyMode mode);

/// Returns the least common multiple of the periods, or std::nullopt if that is longer than
/// `limit`.
std::optional<Nanos> hyper_period(const std::vector<Task>& tasks, Nanos limit = Nanos::max());

}  // namespace haof::model
