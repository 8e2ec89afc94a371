// The inner loop of the Monte Carlo lifetime estimate, with a version for each vector instruction
// set. A trial simulates one life of the system, failure by failure. estimate_life() runs blocks of
// trials, possibly on several threads.

#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/lifetime/trial_tables.hpp"

namespace haof::inline analysis {

/// The widest vector has this many lanes. Each lane is a replicate of its own, so no result depends
/// on the processor's width.
inline constexpr std::size_t trial_lanes = 16;

/// Some points of the lattice, each under `trial_lanes` random shifts.
struct TrialBlock {
    const std::uint32_t* shifts = nullptr;  ///< at core * trial_lanes + lane
    std::uint32_t first_point = 0;
    std::uint32_t points = 0;
    float* lives = nullptr;  ///< filled in at point * trial_lanes + lane, in the tables' unit
};

/// CALIPER's Algorithms 1 and 2 for one instruction set.
struct TrialKernel {
    std::string_view name;
    void (*run)(const TrialTables&, const TrialBlock&) = nullptr;
};

/// Returns the kernels that this processor can run, the fastest first.
std::vector<TrialKernel> trial_kernels();

}  // namespace haof::analysis
