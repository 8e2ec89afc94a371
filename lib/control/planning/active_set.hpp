// Admission control: which cores are in service, which tasks fit on them, and the translation
// between that part of the system and the whole.
#pragma once

#include <optional>
#include <vector>

#include "model/system.hpp"
#include "schedule/task_id.hpp"

namespace haof::inline control {

/// A task's position among the active ones, and so in ActiveSet::part_of() and a plan for that
/// part.
enum class ActiveIndex : std::size_t {};

/// The cores in service and the tasks that are not shed. Policies see only this part of the
/// system, so none of them needs to know of lost cores or overload.
struct ActiveSet {
    std::vector<CoreIndex> cores;                 ///< ascending
    IndexedVector<ActiveIndex, TaskIndex> tasks;  ///< ascending positions in the whole system

    bool operator==(const ActiveSet&) const = default;

    [[nodiscard]] System part_of(const System& whole) const;

    /// Translates a plan for the active part into one for the whole system, in which shed tasks
    /// have no copies.
    [[nodiscard]] Plan widen(const Plan& plan, const System& whole) const;

    /// Reverses widen(), for a plan that uses only the active cores.
    [[nodiscard]] Plan narrow(const Plan& plan) const;
};

/// Admits as many tasks as fit on `cores`: the more important first, and among equals the lighter.
ActiveSet admit_tasks(const System& whole, std::vector<CoreIndex> cores);

}  // namespace haof::control
