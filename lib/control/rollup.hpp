// Rolls samples and epochs up into the summaries by minute, hour and day that the history keeps.
#pragma once

#include <cstdint>
#include <optional>

#include "control/records.hpp"

namespace haof::inline control {

/// A sum, and how many terms it has.
struct Sum {
    std::int64_t terms = 0;
    std::int64_t total = 0;

    [[nodiscard]] std::optional<double> mean() const {
        return terms == 0 ? std::nullopt
                          : std::optional{static_cast<double>(total) / static_cast<double>(terms)};
    }
};

/// A core's sample in the history's units, which are small integers.
struct StoredSample {
    std::optional<std::int64_t> millicelsius;
    std::optional<std::int64_t> khz;
    std::optional<std::int64_t> load_ppm;
    std::optional<std::int64_t> cpu_milliwatts;

    StoredSample(const CoreSample& core, std::optional<double> cpu_watts);
};

/// One core's samples and epochs over some time. Totals add up exactly, so that a day made of
/// hours is the day made of its samples.
struct CoreTotals {
    Cpu cpu = 0;
    Sum millicelsius;
    std::optional<std::int64_t> least_millicelsius;
    std::optional<std::int64_t> most_millicelsius;
    Sum khz;
    Sum load_ppm;
    Sum cpu_milliwatts;
    std::optional<Seconds> least_mttf_transient;
    std::optional<Seconds> least_mttf_permanent;
    std::optional<Seconds> least_mttf;

    void add(const StoredSample& sample);
    void add(const CoreEstimate& estimate);
    void add(const CoreTotals& more);
};

/// The totals of all cores over `span`.
struct Summary {
    Nanos span{};
    std::vector<CoreTotals> cores;  ///< by CPU

    /// Returns the core's totals, which are added if the core is new.
    CoreTotals& of(Cpu cpu);
    void add(const Summary& more);
};

}  // namespace haof::control
