// Provides a small seeded random generator whose numbers are the same on every machine, so that a
// seed always gives the same plan or the same trained model.
#pragma once

#include <cstddef>
#include <cstdint>

namespace haof::inline math {

/// Implements SplitMix64. The standard's distributions differ between libraries, and would cost as
/// much as the annealing move that they pick.
class Rng {
public:
    explicit Rng(std::uint64_t seed) : state_(seed) {}

    /// Returns a number from 0 to count - 1.
    std::size_t below(std::size_t count) { return ((next() >> 32U) * count) >> 32U; }
    bool one_in(std::size_t count) { return below(count) == 0; }

    /// Returns a number above 0, up to and including 1.
    double uniform() { return static_cast<double>((next() >> 11U) + 1) * 0x1p-53; }

    template <typename Range>
    const auto& pick(const Range& range) {
        return range[below(range.size())];
    }

private:
    std::uint64_t next() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31U);
    }

    std::uint64_t state_;
};

}  // namespace haof::inline math
