// Tests the random generator of lib/math, on whose sequence plans and workloads depend.

#include "math/rng.hpp"

#include <doctest/doctest.h>

#include <random>

static_assert(std::uniform_random_bit_generator<haof::Rng>);

TEST_CASE("Rng gives the sequence of SplitMix64") {
    haof::Rng rng{0};
    CHECK(rng() == 0xe220a8397b1dcdaf);
    CHECK(rng() == 0x6e789e6aa1b965f4);
    CHECK(rng() == 0x06c45d188009454f);
}
