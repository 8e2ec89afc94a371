// The flags of `haofctl wear --trace` that override what the log readers would guess.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::inline analysis {

enum class DateOrder : std::uint8_t { day_first, month_first };

/// A column is given by its heading, or by its number counted from 1. Whatever is left empty is
/// guessed.
struct TraceOptions {
    /// The time between samples, which replaces their timestamps.
    std::optional<Seconds> interval;
    /// After a longer gap between samples the board counts as having been off.
    std::optional<Seconds> max_gap;
    std::string time_column;
    /// Each list names one column for all cores, or one for each. A load or a frequency may also be
    /// "none".
    std::vector<std::string> temperature_columns;
    std::vector<std::string> load_columns;
    std::vector<std::string> frequency_columns;
    std::vector<std::string> units;  ///< of any quantities, such as "kelvin" and "ms"
    char decimal_mark = 0;
    std::optional<DateOrder> date_order;
};

}  // namespace haof::analysis
