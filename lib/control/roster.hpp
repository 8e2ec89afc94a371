// Admission control: which cores are in service, which tasks fit on them, and the translation
// between that part of the system and the whole.
#pragma once

#include <optional>
#include <vector>

#include "schedule/timetable.hpp"

namespace haof {

/// The cores in service and the tasks that are not shed. Policies see only this part of the
/// system, so none of them needs to know of lost cores or overload.
struct Roster {
    std::vector<CoreIndex> cores;  ///< ascending
    std::vector<TaskIndex> tasks;  ///< ascending

    bool operator==(const Roster&) const = default;

    [[nodiscard]] System part_of(const System& whole) const;

    /// `plan` is for the part, the result for the whole: shed tasks have no copies in it.
    [[nodiscard]] Plan widen(const Plan& plan, const System& whole) const;

    /// The reverse of widen(), for a plan that uses only this roster's cores.
    [[nodiscard]] Plan narrow(const Plan& plan) const;

    [[nodiscard]] Timetable timetable(const Plan& plan, const System& whole) const;
};

/// As many tasks as fit on `cores`: the more important first, and among equals the lighter.
Roster admit_tasks(const System& whole, std::vector<CoreIndex> cores);

}  // namespace haof
