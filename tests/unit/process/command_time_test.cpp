#include "process/command_time.hpp"

#include <doctest/doctest.h>

namespace haof::test {

using namespace std::chrono_literals;

TEST_CASE("a command's own CPU clock counts where wait4 rounds its time down to nothing") {
    CHECK(command_cpu_time({.own = 3500us, .reported = 0ms, .elapsed = 9ms, .jiffy = 4ms}) ==
          3500us);
}

TEST_CASE("a command's children count exactly where wait4 does not round") {
    CHECK(command_cpu_time(
              {.own = 1ms, .reported = 4501us, .elapsed = 1s, .most_children = 1, .jiffy = 4ms}) ==
          4501us);
}

TEST_CASE(
    "where wait4 rounds, the children's time is bounded by the elapsed time and the jiffies") {
    ExitTimes times{
        .own = 1ms, .reported = 0ms, .elapsed = 4600us, .most_children = 1, .jiffy = 4ms};
    CHECK(command_cpu_time(times) == 4600us);
    times.elapsed = 1s;
    CHECK(command_cpu_time(times) == 9ms);
}

}  // namespace haof::test
