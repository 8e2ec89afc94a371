// Finds the hyper-period of an application's task graphs: the time after which all their releases
// repeat. The readers also call this to refuse a file that would unroll to too many jobs.

#pragma once

#include "design/graphs/application.hpp"

namespace haof::design {

/// One hyper-period may hold at most this many jobs and instances of arcs.
inline constexpr std::size_t max_jobs = 5000;
inline constexpr std::size_t max_transfers = 50'000;

struct HyperPeriod {
    Nanos length{};
    std::vector<std::int64_t> instances;  ///< the number of releases, by graph
    std::size_t jobs = 0;

    [[nodiscard]] Nanos release(std::size_t graph, std::int64_t instance) const {
        const std::int64_t count = instances[graph];
        return length / count * instance + length % count * instance / count;
    }
};

/// Returns the least common multiple of the periods. A period that is a rounded fraction of the
/// file's stated hyper-period counts as that exact fraction. Throws InputError past the limits.
HyperPeriod hyper_period_of(const Application& application);

}  // namespace haof::design
