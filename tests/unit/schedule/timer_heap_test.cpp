#include "schedule/timer_heap.hpp"

#include <doctest/doctest.h>

#include <random>
#include <set>

using namespace haof;

TEST_CASE("timers fire by time and then by task, whatever is pushed, popped and replaced") {
    for (const unsigned seed : {1U, 2U, 3U}) {
        std::mt19937 random{seed};
        TimerHeap heap;
        std::multiset<std::pair<Instant, TaskId>> sorted;
        for (int step = 0; step < 5000; ++step) {
            const Timer timer{Instant{Nanos{random() % 40}}, TaskId{random() % 8}};
            const auto action = sorted.empty() ? 0 : random() % 3;
            if (action == 0) {
                heap.push(timer);
                sorted.emplace(timer.at, timer.task);
            } else if (action == 1) {
                heap.replace_first(timer);
                sorted.erase(sorted.begin());
                sorted.emplace(timer.at, timer.task);
            } else {
                heap.pop();
                sorted.erase(sorted.begin());
            }
            if (sorted.empty()) {
                REQUIRE(heap.earliest() == Instant::max());
            } else {
                REQUIRE(heap.earliest() == sorted.begin()->first);
                REQUIRE(heap.first().task == sorted.begin()->second);
            }
        }
    }
}
