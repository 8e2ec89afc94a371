#include "policy/common/bins.hpp"

#include <algorithm>

#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

BinItem item_of(const System& system, CopyGroup group, std::span<const Copy> places) {
    const Task& task = system.tasks[group.task];
    const int runs = runs_per_group(initial_mode(task));
    BinItem item{.group = group, .least_load = std::numeric_limits<double>::infinity()};
    for (const Copy place : places) {
        item.demand.push_back({runs * run_budget(system, task, place), task.deadline, task.period});
        item.least_load = std::min(item.least_load, item.load_on(place.core));
    }
    return item;
}

}  // namespace

std::vector<BinItem> items_of(const System& system) {
    std::vector<Copy> places;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        places.push_back({core, usable_steps(system, core).highest});
    }
    std::vector<BinItem> items;
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        for (std::size_t copy = 0; copy < group_count(initial_mode(system.tasks[task])); ++copy) {
            items.push_back(item_of(system, {task, copy}, places));
        }
    }
    std::ranges::stable_sort(items, std::greater{}, &BinItem::least_load);
    return items;
}

Bins::Bins(const System& system, Spread least)
    : system_(&system), least_spread_(std::move(least)), hosts_(system.tasks.size()) {
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        bins_.push_back({.steps = usable_steps(system, core)});
        if (can_take_work(system, core)) {
            cores_.push_back(core);
        }
    }
}

std::size_t Bins::copies_on(CoreIndex core, TaskIndex task) const {
    return std::ranges::count(hosts_[task], std::optional{core});
}

double Bins::room() const {
    double room = 0;
    for (const CoreIndex core : cores_) {
        room += system_->max_utilization - load(core);
    }
    return room;
}

bool Bins::interchangeable(CoreIndex one, CoreIndex other) const {
    return item_count(one) == 0 && item_count(other) == 0 &&
           steps(one).highest == steps(other).highest &&
           system_->cores[one].cluster == system_->cores[other].cluster;
}

bool Bins::add(const BinItem& item, CoreIndex core) {
    const std::size_t groups = group_count(initial_mode(system_->tasks[item.group.task]));
    const bool crowded = copies_on(core, item.group.task) + least_spread_[item.group.task] > groups;
    Bin& bin = bins_[core];
    if (crowded || bin.load + item.load_on(core) > system_->max_utilization + 1e-9) {
        return false;
    }
    bin.demands.push_back(item.demand[core]);
    if (!fits_one_core(*system_, bin.demands)) {
        bin.demands.pop_back();
        return false;
    }
    bin.items.push_back(&item);
    bin.load += item.load_on(core);
    hosts_[item.group.task][item.group.copy] = core;
    return true;
}

void Bins::remove(const BinItem& item) {
    std::optional<CoreIndex>& host = hosts_[item.group.task][item.group.copy];
    if (!host) {
        return;
    }
    Bin& bin = bins_[*host];
    const auto position = std::ranges::find(bin.items, &item) - bin.items.begin();
    bin.items.erase(bin.items.begin() + position);
    bin.demands.erase(bin.demands.begin() + position);
    bin.load = utilization(bin.demands);
    host.reset();
}

Plan Bins::plan() const {
    Plan plan;
    for (const Task& task : system_->tasks) {
        plan.tasks.push_back({initial_mode(task)});
        plan.tasks.back().copies.resize(copy_count(initial_mode(task)));
    }
    for (const CoreIndex core : cores_) {
        for (const BinItem* item : bins_[core].items) {
            put(plan, item->group, {core, steps(core).highest});
        }
    }
    return plan;
}

}  // namespace haof::policy
