// How one run of a job is identified, and what it can end with: a digest of its result, or a fault.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/units.hpp"
#include "schedule/task_id.hpp"

namespace haof::inline schedule {

struct RunKey {
    TaskId task{};
    std::uint64_t job = 0;
    std::size_t run = 0;  ///< within the job; a spare comes after the copies

    auto operator<=>(const RunKey&) const = default;
};

/// Why a run gave no usable result.
enum class Fault : std::uint8_t {
    none,
    crashed,
    bad_exit,
    overran,  ///< spinning and hanging alike
    failed_check,
    too_large,
    broke_protocol,
    not_started,
    outvoted,
    disputed,     ///< its result differs from another, and neither has a majority
    unconfirmed,  ///< no second run agreed with it, and its task requires agreement
    unfinished,   ///< its job was ended first
};

std::string_view name_of(Fault fault);

using Digest = std::array<std::uint64_t, 2>;

struct RunResult {
    Fault fault = Fault::none;
    Digest digest{};
    Nanos cpu_time{};
};

}  // namespace haof::schedule
