// Lets a test do less work in a cross build, which runs under an emulator that is some tens of
// times slower.
#pragma once

namespace haof::test {

#ifdef HAOF_UNDER_EMULATOR
inline constexpr bool under_emulator = true;
#else
inline constexpr bool under_emulator = false;
#endif

/// Returns how many of a property test's cases to run.
constexpr int scaled(int cases) {
    return under_emulator ? cases / 10 : cases;
}

}  // namespace haof::test
