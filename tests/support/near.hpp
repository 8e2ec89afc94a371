// Compares floating-point numbers in tests by their relative difference.
#pragma once

#include <doctest/doctest.h>

namespace haof::test {

/// The tolerance is purely relative, whereas doctest's own Approx takes any two tiny numbers for
/// equal.
inline doctest::Approx near(double value, double relative = 1e-9) {
    return doctest::Approx{value}.epsilon(relative).scale(0);
}

}  // namespace haof::test
