// Defines the types for time, temperature and frequency, and the index types, that every layer
// uses.
#pragma once

#include <chrono>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace haof::inline base {

/// The reliability model uses this type, since its spans run from microseconds to billions of
/// years.
using Seconds = std::chrono::duration<double>;

/// The schedule uses this type, since its arithmetic must be exact.
using Nanos = std::chrono::nanoseconds;

/// An Instant is a point on the monotonic clock, real or virtual.
using Instant = std::chrono::time_point<std::chrono::steady_clock, Nanos>;

inline constexpr Seconds year{365.25 * 86400};
inline constexpr Seconds forever{std::numeric_limits<double>::infinity()};

struct Kelvin {
    double value = 0;

    static constexpr Kelvin from_celsius(double celsius) { return {celsius + 273.15}; }
    [[nodiscard]] constexpr double celsius() const { return value - 273.15; }
    auto operator<=>(const Kelvin&) const = default;
};

struct Kilohertz {
    std::int64_t value = 0;

    static Kilohertz from_mhz(double mhz) { return {std::llround(mhz * 1000)}; }
    [[nodiscard]] constexpr double mhz() const { return static_cast<double>(value) / 1000; }
    auto operator<=>(const Kilohertz&) const = default;
};

/// A Cpu is Linux's number for a CPU. The numbers have gaps, so it never indexes a list of cores.
using Cpu = int;

using ClusterIndex = std::size_t;  ///< an index into BoardProfile::clusters
using StepIndex = std::size_t;     ///< an index into Cluster::steps
using CoreIndex = std::size_t;     ///< an index into System::cores
using TaskIndex = std::size_t;     ///< an index into System::tasks and Plan::tasks

}  // namespace haof::base
