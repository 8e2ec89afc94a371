#include "analysis/logs/table_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

double median_of(std::vector<double> numbers) {
    const auto middle = numbers.begin() + std::ssize(numbers) / 2;
    std::ranges::nth_element(numbers, middle);
    return *middle;
}

[[noreturn]] void refuse_unit(const TableColumn& column, std::string_view choices) {
    throw InputError{fmt::format(
        "the unit of {} is not clear from values such as {}; give it with --unit, as {}",
        in_quotes(column.title), median_of(column.numbers), choices)};
}

std::string_view likely_temperature_unit(const TableColumn& column) {
    const double usual = median_of(column.numbers);
    if (std::abs(usual) <= 110) {
        return "celsius";
    }
    if (usual >= 230 && usual <= 420) {
        return "kelvin";
    }
    if (std::abs(usual) < 5000) {
        refuse_unit(column, "celsius, fahrenheit, kelvin or millicelsius");
    }
    return "millicelsius";
}

std::optional<std::string_view> unix_time_unit(const TableColumn& column) {
    const std::optional<double> unit_s = unix_time_unit_s(median_of(column.numbers));
    if (!unit_s) {
        return std::nullopt;
    }
    return *unit_s == 1 ? "s" : *unit_s == 1e-3 ? "ms" : *unit_s == 1e-6 ? "us" : "ns";
}

std::string_view likely_time_unit(const TableColumn& column) {
    if (const std::optional<std::string_view> unit = unix_time_unit(column)) {
        return *unit;
    }
    // A spreadsheet counts days from 1900, and this range is the years from 1995 to 2065.
    const auto [first, last] = std::ranges::minmax(column.numbers);
    const bool may_be_dates = first > 35'000 && last < 60'000;
    if (may_be_dates || first > 1e9) {
        refuse_unit(column,
                    may_be_dates ? "s, or as d for a spreadsheet's dates" : "s, ms, us or ns");
    }
    return "s";
}

std::string_view likely_unit(const TableColumn& column, Measure measure) {
    const double most = std::ranges::max(column.numbers);
    switch (measure) {
        case Measure::temperature:
            return likely_temperature_unit(column);
        case Measure::time:
            return likely_time_unit(column);
        case Measure::load:
            return most <= 1 ? "share" : "percent";
        default:
            return most < 10 ? "ghz" : most < 1e4 ? "mhz" : most < 1e7 ? "khz" : "hz";
    }
}

std::optional<LogUnit> unit_from_options(const TraceOptions& options, Measure measure) {
    std::optional<LogUnit> chosen;
    for (const std::string& typed : options.units) {
        const ColumnName name{typed};
        if (name.words().empty() || !name.is_only_unit()) {
            throw InputError{fmt::format("--unit {} is unknown; {}", in_quotes(typed),
                                         suggestion(typed, log_unit_names()))};
        }
        chosen = chosen ? chosen : name.unit(measure);
    }
    return chosen;
}

}  // namespace

char decimal_mark_of(const TableShape& shape) {
    for (const std::vector<std::string_view>& row : shape.rows) {
        for (const std::string_view field : row) {
            if (const auto cell = parse_cell_number(field);
                cell && cell->mark != 0 && !cell->may_be_thousands) {
                return cell->mark;
            }
        }
    }
    return 0;
}

std::vector<TableColumn> columns_of(const TableShape& shape, char decimal_mark) {
    std::vector<TableColumn> columns;
    for (std::size_t index = 0; index < shape.names.size(); ++index) {
        std::vector<double> numbers;
        std::vector<LogTimestamp> stamps;
        std::string_view unit;
        for (const std::vector<std::string_view>& row : shape.rows) {
            if (const std::optional<LogTimestamp> stamp = parse_timestamp(row[index])) {
                stamps.push_back(*stamp);
            } else if (const std::optional<CellNumber> cell = parse_cell_number(row[index])) {
                const bool is_thousands =
                    cell->may_be_thousands && decimal_mark != 0 && cell->mark != decimal_mark;
                numbers.push_back(cell->value * (is_thousands ? 1000 : 1));
                unit = unit.empty() && ColumnName{cell->unit}.is_only_unit() ? cell->unit : unit;
            }
        }
        stamps.size() > numbers.size() ? numbers.clear() : stamps.clear();
        const std::string& name = shape.names[index];
        columns.push_back({index, name.empty() ? fmt::format("column {}", index + 1) : name,
                           std::string{unit}, ColumnName{fmt::format("{} {}", name, unit)},
                           std::move(numbers), std::move(stamps)});
    }
    return columns;
}

ColumnDecoder decoder_of(const TableColumn& column, Measure measure, const TraceOptions& options,
                         std::vector<std::string>& notes) {
    if (column.numbers.empty()) {
        throw InputError{fmt::format("{} has no number in its first rows; name another column",
                                     in_quotes(column.title))};
    }
    ColumnDecoder decoder{column.index, column.title, column.cell_unit};
    if (const std::optional<LogUnit> typed = unit_from_options(options, measure)) {
        decoder.unit = *typed;
        return decoder;
    }
    // A unit in the heading is not believed if it puts the first row 30,000 years into the log.
    const std::optional<LogUnit> named = column.name.unit(measure);
    if (named && (measure != Measure::time || named->of(column.numbers.front()) < 1e12)) {
        decoder.unit = *named;
        return decoder;
    }
    decoder.unit = log_unit_named(likely_unit(column, measure)).value();
    decoder.is_assumed = true;
    constexpr std::array<std::string_view, 5> plurals{"", "Times", "Temperatures", "Loads",
                                                      "Frequencies"};
    const std::string note =
        fmt::format("{} are taken to be in {}; --unit gives another unit.",
                    plurals[static_cast<std::size_t>(measure)], decoder.unit.name);
    const bool is_clear = measure == Measure::time && unix_time_unit(column);
    if (!is_clear && std::ranges::count(notes, note) == 0) {
        notes.push_back(note);
    }
    return decoder;
}

}  // namespace haof::analysis
