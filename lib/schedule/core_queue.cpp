#include "schedule/core_queue.hpp"

#include <algorithm>
#include <tuple>

namespace haof::inline schedule {
namespace {

bool runs_later(const StartedRun& a, const StartedRun& b) {
    return std::tie(a.deadline, a.id) > std::tie(b.deadline, b.id);
}

}  // namespace

CoreQueue::CoreQueue(std::size_t capacity) {
    waiting_.reserve(capacity);
    started_.reserve(highest_level);
}

void CoreQueue::add(Instant deadline, RunKey id, int level, Run& run) {
    waiting_.emplace_back() = {deadline, id, level, &run};
    if (waiting_.size() > 1) {
        std::ranges::push_heap(waiting_, runs_later);
    }
}

void CoreQueue::remove(RunKey id) {
    if (!started_.empty() && started_.back().id == id) {
        started_.pop_back();
        return;
    }
    const auto is_it = [id](const StartedRun& run) { return run.id == id; };
    if (std::erase_if(started_, is_it) == 0 && std::erase_if(waiting_, is_it) > 0) {
        std::ranges::make_heap(waiting_, runs_later);
    }
}

bool CoreQueue::promote_first() {
    StartedRun next = waiting_.front();
    if (const StartedRun* present = top()) {
        if (next.deadline >= present->deadline || present->level == highest_level) {
            return false;
        }
        next.level = std::max(next.level, present->level + 1);
    }
    std::ranges::pop_heap(waiting_, runs_later);
    waiting_.pop_back();
    started_.push_back(next);
    return true;
}

}  // namespace haof::schedule
