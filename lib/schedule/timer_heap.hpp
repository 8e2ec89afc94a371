// A priority queue of timers, which the dispatcher uses for its releases and its deadlines.
#pragma once

#include <algorithm>
#include <vector>

#include "base/units.hpp"
#include "schedule/task_id.hpp"

namespace haof::inline schedule {

struct Timer {
    Instant at;
    TaskId task{};
    std::uint64_t job = 0;
};

/// Orders timers by time, and those of one instant by task. Unlike std::priority_queue it can
/// replace its first timer in one pass, which is all that a periodic release needs.
class TimerHeap {
public:
    void reserve(std::size_t timers) { heap_.reserve(timers); }
    void clear() { heap_.clear(); }

    [[nodiscard]] bool empty() const { return heap_.empty(); }
    [[nodiscard]] const Timer& first() const { return heap_.front(); }
    /// Returns Instant::max() when the heap is empty.
    [[nodiscard]] Instant earliest() const { return empty() ? Instant::max() : first().at; }

    void push(Timer timer) {
        std::size_t hole = heap_.size();
        heap_.emplace_back();
        for (; hole > 0 && before(timer, heap_[parent_of(hole)]); hole = parent_of(hole)) {
            heap_[hole] = heap_[parent_of(hole)];
        }
        heap_[hole] = timer;
    }

    void pop() {
        const Timer last = heap_.back();
        heap_.pop_back();
        if (!empty()) {
            replace_first(last);
        }
    }

    void replace_first(Timer timer) {
        std::size_t hole = 0;
        for (std::size_t child = 1; child < heap_.size(); child = 2 * hole + 1) {
            child += child + 1 < heap_.size() && before(heap_[child + 1], heap_[child]) ? 1 : 0;
            if (!before(heap_[child], timer)) {
                break;
            }
            heap_[hole] = heap_[child];
            hole = child;
        }
        heap_[hole] = timer;
    }

    /// Visits the timers up to `last` in no particular order, and returns the time of the next one.
    template <class Visit>
    Instant visit_until(Instant last, const Visit& visit, std::size_t root = 0) const {
        if (root >= heap_.size() || heap_[root].at > last) {
            return root < heap_.size() ? heap_[root].at : Instant::max();
        }
        visit(heap_[root]);
        return std::min(visit_until(last, visit, 2 * root + 1),
                        visit_until(last, visit, 2 * root + 2));
    }

private:
    static std::size_t parent_of(std::size_t child) { return (child - 1) / 2; }

    // One task never has two timers for the same instant.
    static bool before(const Timer& a, const Timer& b) {
        return a.at != b.at ? a.at < b.at : a.task < b.task;
    }

    std::vector<Timer> heap_;
};

}  // namespace haof::schedule
