// A plan in the form that the dispatcher follows: for each task the cores, frequency steps and
// budgets of its runs. It holds no times of day, since EDF decides the order as jobs arrive.
#pragma once

#include <optional>
#include <vector>

#include "model/system.hpp"
#include "schedule/edf.hpp"
#include "schedule/task_id.hpp"

namespace haof::inline schedule {

/// Where one copy of a task runs, and the times that the dispatcher holds it to.
struct RunSlot {
    CoreIndex core = 0;
    StepIndex step = 0;
    Nanos declared{};  ///< the task's worst case there
    Nanos budget{};    ///< the worst case and the run's overhead

    bool operator==(const RunSlot&) const = default;
};

struct Placement {
    RedundancyMode mode = RedundancyMode::single;
    boost::container::static_vector<RunSlot, max_runs> slots;  ///< empty while the task is shed
    bool absent = false;  ///< a reload has removed the task, or has yet to bring it in
    bool require_agreement = false;
    std::optional<Nanos> process_age_limit;  ///< as process_age_limit() gives it

    bool operator==(const Placement&) const = default;
};

/// Returns whether two placements make the same runs on the same cores. EDF then keeps a job under
/// the first ahead of the next job under the second, so that no process is asked for two runs at
/// once.
bool same_cores(const Placement& a, const Placement& b);

struct CoreSetting {
    StepIndex idle_step = 0;
    std::optional<Demand> pause;  ///< where real-time throttling can stop the core
};

/// The table holds all that the dispatcher needs, so that it evaluates no part of the model.
struct DispatchTable {
    std::uint64_t serial = 0;
    ByTaskId<Placement> tasks;
    std::vector<CoreSetting> cores;
    /// The limits that the table was planned under, which also hold for a mix of two tables.
    double max_utilization = 1;
    std::optional<RtThrottle> rt_throttle;
};

/// Returns the table for a plan. Each task's id is its position in the system.
DispatchTable make_dispatch_table(const System& system, const Plan& plan);

/// Returns a table in which every task is absent.
DispatchTable empty_dispatch_table(const System& system);

/// Returns each core's frequency domain, named by the first worker core that shares its clock in
/// hardware.
std::vector<CoreIndex> frequency_domains(const System& system);

/// Returns how many of the task's jobs can be unfinished at once. That is one, unless its deadline
/// exceeds its period.
std::size_t jobs_in_flight(const Task& task);

}  // namespace haof::schedule
