// Provides a small seeded random generator whose numbers are the same on every machine, so that a
// seed always gives the same plan or the same trained model.
#pragma once

#include <cstddef>
#include <cstdint>

namespace haof::inline math {

/// Implements SplitMix64, as a UniformRandomBitGenerator. The standard's distributions accept it,
/// but they differ between libraries and would cost as much as the annealing move that they pick,
/// so it has a few of its own.
class Rng {
public:
    using result_type = std::uint64_t;

    explicit Rng(std::uint64_t seed) : state_(seed) {}

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }

    /// Returns 64 random bits.
    result_type operator()() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31U);
    }

    /// Returns a number from 0 to count - 1.
    std::size_t below(std::size_t count) { return (((*this)() >> 32U) * count) >> 32U; }
    bool one_in(std::size_t count) { return below(count) == 0; }

    /// Returns a number above 0, up to and including 1.
    double uniform() { return static_cast<double>(((*this)() >> 11U) + 1) * 0x1p-53; }

    template <typename Range>
    const auto& pick(const Range& range) {
        return range[below(range.size())];
    }

private:
    std::uint64_t state_;
};

}  // namespace haof::math
