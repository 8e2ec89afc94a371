#pragma once

#include <optional>
#include <vector>

#include "model/system.hpp"
#include "schedule/edf.hpp"

namespace haof {

/// A copy, with the times that the dispatcher holds it to.
struct Slot {
    CoreIndex core = 0;
    StepIndex step = 0;
    Nanos declared{};  ///< the task's worst case there
    Nanos budget{};    ///< that and the job overhead

    bool operator==(const Slot&) const = default;
};

struct Placement {
    Mode mode = Mode::single;
    boost::container::static_vector<Slot, max_runs> slots;  ///< none while the task is shed
    bool absent = false;  ///< a reload has removed the task, or has yet to bring it in
    bool require_agreement = false;
    std::optional<Nanos> process_age_limit;  ///< as process_age_limit() gives it

    bool operator==(const Placement&) const = default;
};

/// Whether the two make the same runs on the same cores. EDF then keeps a job under the one ahead
/// of its successor under the other, so that no process is asked for two runs at once.
bool same_cores(const Placement& a, const Placement& b);

struct CoreSetting {
    StepIndex idle_step = 0;
    std::optional<Demand> pause;  ///< where real-time throttling can stop the core
};

/// A plan worked out for the dispatcher, which so needs no part of the model.
struct Timetable {
    std::uint64_t serial = 0;
    std::vector<Placement> tasks;
    std::vector<CoreSetting> cores;
    /// The limits that it was planned under, which also hold for a mix of two timetables.
    double max_utilization = 1;
    std::optional<RtThrottle> rt_throttle;
};

Timetable make_timetable(const System& system, const Plan& plan);

/// One in which every task is absent.
Timetable empty_timetable(const System& system);

/// By CoreIndex, the first worker core that has the same clock in hardware.
std::vector<CoreIndex> frequency_domains(const System& system);

/// How many of the task's jobs can be unfinished at once: one, unless its deadline exceeds its
/// period.
std::size_t jobs_in_flight(const Task& task);

}  // namespace haof
