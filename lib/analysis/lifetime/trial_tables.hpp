// Flattens a LoadSharing model into the arrays that the vectorised Monte Carlo kernels read.

#pragma once

#include <cstdint>
#include <vector>

#include "analysis/lifetime/load_sharing.hpp"

namespace haof::inline analysis {

/// The tables are in single precision, which doubles the lanes of a vector, and in a unit of time
/// that keeps their numbers within that range.
struct TrialTables {
    explicit TrialTables(const LoadSharing& system);

    Seconds unit{};
    std::size_t cores = 0;
    float slope = 2;
    std::vector<float> initial_age;
    std::vector<float> initial_hazard;  ///< initial_age^slope

    std::vector<float> phases;  ///< the durations, or empty if the workload never changes
    float cycle = 0;            ///< the sum of the phases

    /// A row is a state's index times `cores`. The last row is that of the dead system, and leads
    /// to itself.
    std::int32_t dead_row = 0;
    std::vector<std::int32_t> next_row;  ///< at row + core
    std::vector<float> ageing;           ///< at phase * next_row.size() + row + core
};

}  // namespace haof::analysis
