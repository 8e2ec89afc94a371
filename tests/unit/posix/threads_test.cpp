// Tests that the parallel loop behaves alike for any number of threads.

#include "posix/threads.hpp"

#include <doctest/doctest.h>

#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace haof::test {

TEST_CASE("a parallel loop runs each item once, on threads that it numbers") {
    for (const ParallelFor& loop : {ParallelFor{}, on_threads(), on_threads(1), on_threads(7)}) {
        for (const std::size_t count : {0, 1, 1000}) {
            std::vector<int> calls(count);
            std::vector<std::size_t> by_thread(loop.threads);
            loop.run(count, [&](std::size_t item, std::size_t thread) {
                ++calls.at(item);
                ++by_thread.at(thread);
            });
            CHECK(calls == std::vector<int>(count, 1));
            CHECK(std::reduce(by_thread.begin(), by_thread.end()) == count);
        }
    }
}

TEST_CASE("a parallel loop throws the error of the lowest item") {
    const auto fail_from_40 = [](std::size_t item, std::size_t /*thread*/) {
        if (item >= 40) {
            throw std::runtime_error{std::to_string(item)};
        }
    };
    for (const ParallelFor& loop : {ParallelFor{}, on_threads(2), on_threads(7)}) {
        CHECK_THROWS_WITH(loop.run(1000, fail_from_40), "40");
    }
}

}  // namespace haof::test
