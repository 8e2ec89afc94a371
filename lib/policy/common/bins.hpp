// Treats the worker cores as bins that copies of tasks are packed into. A bin takes an item only if
// the core then still meets every deadline. packing.cpp searches with these, and infeasible.cpp
// explains failures with them.
#pragma once

#include <optional>
#include <vector>

#include "policy/common/copy_groups.hpp"
#include "policy/common/spread.hpp"
#include "schedule/edf.hpp"

namespace haof::inline policy {

/// Describes a copy group that needs a core.
struct BinItem {
    CopyGroup group;
    std::vector<Demand> demand;  ///< by CoreIndex, at the core's highest usable step
    double least_load = 0;       ///< its utilisation on the core that suits it best

    /// Returns the item's utilisation on that core.
    [[nodiscard]] double load_on(CoreIndex core) const { return utilization({&demand[core], 1}); }
};

/// Returns an item for every copy group of every task in its initial mode, largest first.
std::vector<BinItem> items_of(const System& system);

/// Tracks the worker cores while they are filled at their highest usable steps. It keeps pointers
/// to the system and to the items, which must outlive it.
class Bins {
public:
    /// The copies of a task may share a core.
    explicit Bins(const System& system) : Bins(system, Spread(system.tasks.size(), 1)) {}
    /// The copies of each task must end up on at least as many cores as `least` gives it.
    Bins(const System& system, Spread least);

    /// Returns the cores that can take work.
    [[nodiscard]] const std::vector<CoreIndex>& cores() const { return cores_; }
    [[nodiscard]] StepRange steps(CoreIndex core) const { return bins_[core].steps; }
    [[nodiscard]] double load(CoreIndex core) const { return bins_[core].load; }
    [[nodiscard]] std::size_t item_count(CoreIndex core) const { return bins_[core].items.size(); }
    [[nodiscard]] std::size_t copies_on(CoreIndex core, TaskIndex task) const;

    /// Returns the utilisation that is still free, summed over all cores.
    [[nodiscard]] double room() const;

    /// Returns whether an item that fits one of the cores must fit the other in just the same way.
    [[nodiscard]] bool interchangeable(CoreIndex one, CoreIndex other) const;

    /// Adds the item if the core then still meets every deadline, and returns whether it did.
    bool add(const BinItem& item, CoreIndex core);
    void remove(const BinItem& item);

    [[nodiscard]] std::optional<CoreIndex> core_of(CopyGroup group) const {
        return hosts_[group.task][group.copy];
    }

    /// Returns the placement as a plan. Every item must have been added.
    [[nodiscard]] Plan plan() const;

private:
    struct Bin {
        StepRange steps;
        std::vector<const BinItem*> items;
        std::vector<Demand> demands;  ///< the demands of `items`, in the same order
        double load = 0;
    };

    const System* system_;
    Spread least_spread_;
    std::vector<CoreIndex> cores_;
    std::vector<Bin> bins_;
    std::vector<std::array<std::optional<CoreIndex>, max_runs>> hosts_;  ///< by task and copy
};

}  // namespace haof::policy
