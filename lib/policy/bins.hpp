#pragma once

#include <optional>
#include <vector>

#include "policy/parts.hpp"
#include "policy/spread.hpp"
#include "schedule/edf.hpp"

namespace haof {

/// A part that needs a core.
struct Item {
    Part part;
    std::vector<Demand> demand;  ///< by CoreIndex, at the core's highest usable step
    double least_load = 0;       ///< its utilisation on the core that suits it best

    [[nodiscard]] double load_on(CoreIndex core) const { return utilization({&demand[core], 1}); }
};

/// Every part of every task in its initial mode, largest first.
std::vector<Item> items_of(const System& system);

/// The worker cores, being filled at their highest usable steps.
class Bins {
public:
    /// The copies of a task may share a core.
    explicit Bins(const System& system) : Bins(system, Spread(system.tasks.size(), 1)) {}
    /// The copies of each task must end up on at least that many cores.
    Bins(const System& system, Spread least);

    /// The cores that can take work.
    [[nodiscard]] const std::vector<CoreIndex>& cores() const { return cores_; }
    [[nodiscard]] StepRange steps(CoreIndex core) const { return bins_[core].steps; }
    [[nodiscard]] double load(CoreIndex core) const { return bins_[core].load; }
    [[nodiscard]] std::size_t item_count(CoreIndex core) const { return bins_[core].items.size(); }
    [[nodiscard]] std::size_t copies_on(CoreIndex core, TaskIndex task) const;

    /// The utilisation that is still free, over all cores.
    [[nodiscard]] double room() const;

    /// Whether an item that fits one of the cores must fit the other in just the same way.
    [[nodiscard]] bool interchangeable(CoreIndex one, CoreIndex other) const;

    /// Adds the item if the core then still meets every deadline.
    bool add(const Item& item, CoreIndex core);
    void remove(const Item& item);

    [[nodiscard]] std::optional<CoreIndex> core_of(Part part) const {
        return hosts_[part.task][part.copy];
    }

    /// Once every item is in.
    [[nodiscard]] Plan plan() const;

private:
    struct Bin {
        StepRange steps;
        std::vector<const Item*> items;
        std::vector<Demand> demands;  ///< of `items`
        double load = 0;
    };

    const System* system_;
    Spread least_spread_;
    std::vector<CoreIndex> cores_;
    std::vector<Bin> bins_;
    std::vector<std::array<std::optional<CoreIndex>, max_runs>> hosts_;  ///< by task and copy
};

}  // namespace haof
