// Admission control: which cores are in service, which tasks fit on them, and the translation
// between that part of the system and the whole.
#pragma once

#include <optional>
#include <vector>

#include "schedule/dispatch_table.hpp"

namespace haof::inline control {

/// The cores in service and the tasks that are not shed. Policies see only this part of the
/// system, so none of them needs to know of lost cores or overload.
struct ActiveSet {
    std::vector<CoreIndex> cores;  ///< ascending
    std::vector<TaskIndex> tasks;  ///< ascending

    bool operator==(const ActiveSet&) const = default;

    [[nodiscard]] System part_of(const System& whole) const;

    /// `plan` is for the part, the result for the whole: shed tasks have no copies in it.
    [[nodiscard]] Plan widen(const Plan& plan, const System& whole) const;

    /// The reverse of widen(), for a plan that uses only this roster's cores.
    [[nodiscard]] Plan narrow(const Plan& plan) const;

    [[nodiscard]] DispatchTable table(const Plan& plan, const System& whole) const;
};

/// As many tasks as fit on `cores`: the more important first, and among equals the lighter.
ActiveSet admit_tasks(const System& whole, std::vector<CoreIndex> cores);

}  // namespace haof::inline control
