#include "history/backlog.hpp"

#include <algorithm>
#include <iterator>

namespace haof::inline history {
namespace {

/// Adds the `older` items whose key no `newer` item has.
template <class T, class Key>
void carry_over(std::vector<T>& older, std::vector<T>& newer, Key T::*key) {
    for (T& item : older) {
        if (std::ranges::find(newer, item.*key, key) == newer.end()) {
            newer.push_back(std::move(item));
        }
    }
}

/// Merges what still holds of `older` into `newer`, which is of the same kind. Returns whether
/// `older` can now be dropped.
bool supersede(Record& older, Record& newer) {
    if (auto* wear = std::get_if<Wear>(&newer.what)) {
        carry_over(std::get<Wear>(older.what).cores, wear->cores, &CoreWear::cpu);
        return true;
    }
    if (auto* progress = std::get_if<JobTotals>(&newer.what)) {
        carry_over(std::get<JobTotals>(older.what).tasks, progress->tasks, &TaskTotals::name);
        return true;
    }
    return std::holds_alternative<RecentJobs>(newer.what);
}

}  // namespace

void Backlog::add(Record record) {
    std::deque<Record>& queue = by_kind_.at(record.what.index());
    if (!queue.empty() && supersede(queue.back(), record)) {
        queue.pop_back();
    }
    if (queue.size() == capacity) {
        queue.pop_front();
        ++lost_;
    }
    queue.push_back(std::move(record));
}

void Backlog::put_back(std::vector<Record> older) {
    std::ranges::move(take(), std::back_inserter(older));
    for (Record& record : older) {
        add(std::move(record));
    }
}

std::vector<Record> Backlog::take() {
    std::vector<Record> records;
    for (std::deque<Record>& queue : by_kind_) {
        std::ranges::move(queue, std::back_inserter(records));
        queue.clear();
    }
    return records;
}

bool Backlog::half_full() const {
    return std::ranges::any_of(by_kind_,
                               [](const auto& queue) { return queue.size() >= capacity / 2; });
}

}  // namespace haof::history
