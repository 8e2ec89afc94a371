// Works out from the heading of a CSV column what it measures, in which unit, and for which CPU.
// The CSV reader uses this to choose columns that the user has not named.

#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace haof::inline analysis {

/// The quantity that a column holds.
enum class Measure : std::uint8_t { other, time, temperature, load, frequency };

/// A unit that a log may use. of() converts a value to seconds, kelvin, a share or megahertz.
struct LogUnit {
    Measure measure = Measure::other;
    std::string_view name;
    double factor = 1;
    double offset = 0;

    [[nodiscard]] double of(double value) const { return value * factor + offset; }
};

/// Looks a unit up by any of its lower-case spellings, such as "degc" or "msec".
std::optional<LogUnit> log_unit_named(std::string_view word);

/// Returns the first spelling of each unit, for suggestions in error messages.
std::vector<std::string_view> log_unit_names();

/// A column's heading as lower-case words, so that "CPU Temp (°C)", "cpu_temp_c" and "cpuTempC" are
/// read alike.
class ColumnName {
public:
    explicit ColumnName(std::string_view text);

    [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
    [[nodiscard]] bool has_any(std::initializer_list<std::string_view> words) const;

    [[nodiscard]] Measure measure() const;
    [[nodiscard]] std::optional<LogUnit> unit(Measure measure) const;
    /// Returns whether the heading holds only a unit, as the cells in a row of units do.
    [[nodiscard]] bool is_only_unit() const;
    /// Returns the CPU number in the heading, such as the 3 of "core3" or "CPU 3 load".
    [[nodiscard]] std::optional<Cpu> cpu() const;

private:
    std::vector<std::string> words_;
};

}  // namespace haof::analysis
