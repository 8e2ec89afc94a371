// Generates and reads CALIPER tables for the lifetime tests and benchmarks.

#pragma once

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <string>

#include "analysis/lifetime/caliper_table.hpp"
#include "support/byte_source.hpp"

namespace haof::test {

/// The grids of CALIPER's paper: a load of a half for each core is spread over those alive, a core
/// is heated by its own and its neighbours' share, and electromigration wears it.
struct Grid {
    int rows = 0;
    int columns = 0;

    /// Returns the table with every order of up to `failures` failures, and scales of six digits.
    [[nodiscard]] std::string table(int failures, const std::string& key = "",
                                    CoreSet failed = 0) const {
        std::string text = key.empty() ? "#" : key;
        for (int core = 0; core < rows * columns; ++core) {
            text += fmt::format(" {:.6g}", scale_hours(core / columns, core % columns, failed));
        }
        text += '\n';
        for (int core = 0; core < rows * columns && failures > 0; ++core) {
            if ((failed & core_bit(core)) == 0) {
                text +=
                    table(failures - 1, fmt::format("{}{}{}", key, key.empty() ? "" : ",", core),
                          failed | core_bit(core));
            }
        }
        return text;
    }

    [[nodiscard]] double load(int row, int column, CoreSet failed) const {
        const bool works = row >= 0 && row < rows && column >= 0 && column < columns &&
                           (failed & core_bit(row * columns + column)) == 0;
        return works ? 0.5 * rows * columns / (rows * columns - std::popcount(failed)) : 0;
    }

    [[nodiscard]] double scale_hours(int row, int column, CoreSet failed) const {
        const double own = load(row, column, failed);
        const double around = load(row - 1, column, failed) + load(row + 1, column, failed) +
                              load(row, column - 1, failed) + load(row, column + 1, failed);
        const double kelvin = 295 + 40 * own + 5 * around;
        return own == 0 ? 0
                        : 30000 * std::pow(1.5e6, -1.1) * std::exp(0.48 / 8.6173324e-5 / kelvin) /
                              0.88623;
    }
};

inline CaliperTable table_of(std::string_view text, const CaliperOptions& options = {}) {
    LineReader lines{source_of(text), "table"};
    return read_caliper_table(lines, options);
}

inline double hours(Seconds time) {
    return time / std::chrono::hours{1};
}

}  // namespace haof::test
