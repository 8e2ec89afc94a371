#include "policy/common/packing.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "policy/common/bins.hpp"
#include "policy/policy.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

std::optional<CoreIndex> home_of(const System& system, const BinItem& item) {
    const std::optional<Cpu> home = system.tasks[item.group.task].home;
    return home && item.group.copy == 0 ? core_with_cpu(system, *home) : std::nullopt;
}

template <typename Key>
std::vector<CoreIndex> cores_by(const Bins& bins, Key key) {
    std::vector<std::pair<decltype(key(0)), CoreIndex>> keyed;
    for (const CoreIndex core : bins.cores()) {
        keyed.emplace_back(key(core), core);
    }
    std::ranges::sort(keyed);
    std::vector<CoreIndex> cores(keyed.size());
    std::ranges::transform(keyed, cores.begin(), [](const auto& entry) { return entry.second; });
    return cores;
}

/// Takes each item that can go there to its home, unless another copy of its task is there.
void move_to_home_cores(const System& system, const std::vector<BinItem>& items, Bins& bins) {
    for (const BinItem& item : items) {
        const std::optional<CoreIndex> home = home_of(system, item);
        const std::optional<CoreIndex> host = bins.core_of(item.group);
        if (!home || bins.copies_on(*home, item.group.task) > 0 || !can_take_work(system, *home)) {
            continue;
        }
        bins.remove(item);
        if (!bins.add(item, *home) && host) {
            bins.add(item, *host);
        }
    }
}

/// Places the items that have no core yet, and gives the tasks for which there was no room.
std::vector<TaskIndex> fill_greedily(const System& system, const std::vector<BinItem>& items,
                                     Preference preference, Bins& bins) {
    std::vector<double> spent(system.cores.size());
    const auto cost_on = [&](const BinItem& item, CoreIndex core) {
        const Task& task = system.tasks[item.group.task];
        const StepIndex step = preference.step(system, task, core, bins.steps(core));
        return preference.cost(system, task, {core, step}) +
               (preference.evens_out ? spent[core] : 0);
    };
    for (const BinItem& item : items) {
        if (const std::optional<CoreIndex> core = bins.core_of(item.group)) {
            spent[*core] = cost_on(item, *core);
        }
    }
    std::vector<TaskIndex> left_over;
    for (const BinItem& item : items) {
        if (bins.core_of(item.group)) {
            continue;
        }
        const std::vector<CoreIndex> cores = cores_by(bins, [&](CoreIndex core) {
            return std::tuple{bins.copies_on(core, item.group.task), cost_on(item, core),
                              bins.load(core)};
        });
        const auto chosen =
            std::ranges::find_if(cores, [&](CoreIndex core) { return bins.add(item, core); });
        if (chosen != cores.end()) {
            spent[*chosen] = cost_on(item, *chosen);
        } else if (left_over.empty() || left_over.back() != item.group.task) {
            left_over.push_back(item.group.task);
        }
    }
    return left_over;
}

/// Backtracks from best-fit decreasing, which puts each item on the fullest core of the kind
/// that runs it fastest.
class BacktrackingSearch {
public:
    BacktrackingSearch(const std::vector<BinItem>& items, Bins& bins)
        : items_(items), bins_(bins) {}

    /// `needed` is the least utilisation that the items from `next` on can take.
    bool place_from(std::size_t next, double needed) {
        if (next == items_.size()) {
            return true;
        }
        if (needed > bins_.room() + 1e-9) {
            return false;
        }
        const BinItem& item = items_[next];
        std::optional<CoreIndex> last;
        for (const CoreIndex core : tightest_first(item)) {
            if (effort_left_ < 0) {
                return false;
            }
            const bool tried_equivalent = last && bins_.interchangeable(*last, core);
            last = core;
            if (tried_equivalent || !bins_.add(item, core)) {
                continue;
            }
            if (place_from(next + 1, needed - item.least_load)) {
                return true;
            }
            bins_.remove(item);
            effort_left_ -=
                static_cast<std::ptrdiff_t>(bins_.cores().size() + bins_.item_count(core));
        }
        return false;
    }

private:
    [[nodiscard]] std::vector<CoreIndex> tightest_first(const BinItem& item) const {
        return cores_by(bins_, [&](CoreIndex core) {
            return std::tuple{bins_.copies_on(core, item.group.task), item.load_on(core),
                              -bins_.load(core)};
        });
    }

    const std::vector<BinItem>& items_;
    Bins& bins_;
    /// This budget counts the cores and demands visited in vain, so that it bounds the time taken.
    std::ptrdiff_t effort_left_ = 300'000;
};

/// Returns infinity if some item fits no core even alone.
double least_total_load(const System& system, const std::vector<BinItem>& items) {
    double total = 0;
    for (const BinItem& item : items) {
        const auto fits_alone = [&](const Demand& demand) {
            return fits_one_core(system, {&demand, 1});
        };
        if (std::ranges::none_of(item.demand, fits_alone)) {
            return std::numeric_limits<double>::infinity();
        }
        total += item.least_load;
    }
    return total;
}

std::optional<Plan> pack_with(const System& system, const std::vector<BinItem>& items,
                              Preference preference, const Spread& least) {
    const Bins empty{system, least};
    const double needed = least_total_load(system, items);
    if (needed > empty.room() + 1e-9) {
        return std::nullopt;
    }
    Bins at_home = empty;
    move_to_home_cores(system, items, at_home);
    for (const auto& [start, way] : {std::pair{&std::as_const(at_home), preference},
                                     {&at_home, least_utilised()},
                                     {&empty, least_utilised()}}) {
        if (Bins bins = *start; fill_greedily(system, items, way, bins).empty()) {
            move_to_home_cores(system, items, bins);
            return bins.plan();
        }
    }
    if (Bins bins = empty; BacktrackingSearch{items, bins}.place_from(0, needed)) {
        move_to_home_cores(system, items, bins);
        return bins.plan();
    }
    return std::nullopt;
}

/// Gives each copy a core of its own, as far as there are cores on which the copy fits at least
/// alone.
Spread widest_spread(const System& system, const std::vector<BinItem>& items) {
    Spread widest(system.tasks.size(), 1);
    for (const BinItem& item : items) {
        if (item.group.copy != 1) {
            continue;  // Each task with several groups is looked at once.
        }
        std::size_t hosts = 0;
        for (CoreIndex core = 0; core < system.cores.size(); ++core) {
            const bool fits =
                can_take_work(system, core) && fits_one_core(system, {&item.demand[core], 1});
            hosts += fits ? 1 : 0;
        }
        const std::size_t groups = group_count(initial_mode(system.tasks[item.group.task]));
        widest[item.group.task] = std::clamp<std::size_t>(hosts, 1, groups);
    }
    return widest;
}

/// Packs with the widest spread for every task, or failing that with any spread.
std::optional<Plan> pack_with_any_spread(const System& system, const std::vector<BinItem>& items,
                                         Preference preference) {
    const Spread widest = widest_spread(system, items);
    const Spread any(system.tasks.size(), 1);
    std::optional<Plan> plan = pack_with(system, items, preference, widest);
    return plan || widest == any ? plan : pack_with(system, items, preference, any);
}

/// Packs again for each task whose copies share a core, and never narrows another's spread.
Plan widened(const System& system, const std::vector<BinItem>& items, Preference preference,
             Plan plan) {
    // A try that fails takes a whole search, so their number is bounded.
    int failures_left = 8;
    const Spread widest = widest_spread(system, items);
    for (TaskIndex task = 0; task < widest.size(); ++task) {
        while (failures_left > 0 && distinct_cores(plan.tasks[task]) < widest[task]) {
            Spread wanted = spread_of(plan);
            ++wanted[task];
            std::optional<Plan> wider = pack_with(system, items, preference, wanted);
            if (!wider) {
                --failures_left;
                break;
            }
            plan = std::move(*wider);
        }
    }
    return plan;
}

StepIndex regular_step(const System& system, const Task& /*task*/, CoreIndex core,
                       StepRange usable) {
    return std::clamp(step_at_least(cluster_of(system, core), system.profile.regular_frequency),
                      usable.lowest, usable.highest);
}

double reserved_load(const System& system, const Task& task, Copy copy) {
    return runs_per_group(initial_mode(task)) * Seconds{run_budget(system, task, copy)} /
           task.period;
}

}  // namespace

Preference least_utilised() {
    return {regular_step, reserved_load};
}

std::optional<Plan> pack(const System& system, Preference preference) {
    const std::vector<BinItem> items = items_of(system);
    std::optional<Plan> plan = pack_with_any_spread(system, items, preference);
    return plan ? widened(system, items, preference, std::move(*plan)) : plan;
}

std::vector<TaskIndex> tasks_left_over(const System& system) {
    const std::vector<BinItem> items = items_of(system);
    Bins bins{system};
    std::vector<TaskIndex> tasks = fill_greedily(system, items, least_utilised(), bins);
    std::ranges::sort(tasks);
    return tasks;
}

bool has_feasible_plan(const System& system) {
    return pack_with_any_spread(system, items_of(system), least_utilised()).has_value();
}

}  // namespace haof::policy
