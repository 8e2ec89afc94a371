#include "analysis/logs/table_shape.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "analysis/logs/column_name.hpp"
#include "parse/csv.hpp"
#include "parse/number.hpp"
#include "parse/timestamp.hpp"

namespace haof::inline analysis {
namespace {

using Fields = std::vector<std::string_view>;

/// No line contains this character, so splitting at it leaves each line as one cell.
constexpr char no_separator = '\n';

/// The last lines of the head are the likeliest to be data.
constexpr std::size_t probe_line_count = 30;

bool is_value(std::string_view field) {
    return parse_cell_number(field) || parse_timestamp(field);
}

std::ptrdiff_t values_in(const Fields& fields) {
    return std::ranges::count_if(fields, is_value);
}

std::ptrdiff_t filled_in(const Fields& fields) {
    return std::ssize(fields) - std::ranges::count(fields, std::string_view{});
}

/// Counts the dates that are followed by a time of day. Splitting at blanks separates the two,
/// which must not count as finding two values.
std::ptrdiff_t split_stamps_in(const Fields& fields) {
    std::ptrdiff_t count = 0;
    bool after_date = false;
    for (const std::string_view field : fields) {
        const LogTimestamp stamp = parse_timestamp(field).value_or(LogTimestamp{});
        count += after_date && stamp.has_time && !stamp.has_date ? 1 : 0;
        after_date = stamp.has_date && !stamp.has_time;
    }
    return count;
}

/// Returns the separator that yields the most values and the fewest other fields. The comma loses a
/// tie to the semicolon and the tab, as it may be a decimal mark.
char likeliest_separator(std::span<const Line> lines) {
    constexpr std::array separators{no_separator, ';', '\t', ',', '|', ' '};
    return std::ranges::max(separators, {}, [&](char separator) {
        std::ptrdiff_t score = 0;
        for (const Line& line : lines) {
            const Fields fields = csv_fields(line.text, separator);
            const std::ptrdiff_t parted = separator == ' ' ? split_stamps_in(fields) : 0;
            const std::ptrdiff_t values = values_in(fields) - parted;
            const std::ptrdiff_t filled = filled_in(fields) - parted;
            score += values == 0 ? 0 : std::max<std::ptrdiff_t>(3 * values - filled, 1);
        }
        return score;
    });
}

/// Returns the commonest number of values in a line that has any. A tie goes to the greater number.
std::ptrdiff_t usual_values(std::span<const Line> lines, char separator) {
    std::map<std::ptrdiff_t, int> lines_with;
    for (const Line& line : lines) {
        ++lines_with[values_in(csv_fields(line.text, separator))];
    }
    lines_with[0] = 0;
    const auto rank = [](const auto& entry) { return std::pair{entry.second, entry.first}; };
    return std::ranges::max_element(lines_with, {}, rank)->first;
}

/// Returns the lines that could name `width` columns, the nearest to the data first. gnuplot and
/// numpy write the header as a comment, which counts if there is no other.
std::vector<std::pair<std::size_t, Fields>> header_rows(std::span<const Line> above, char separator,
                                                        std::ptrdiff_t width) {
    std::vector<std::pair<std::size_t, Fields>> plain;
    std::vector<std::pair<std::size_t, Fields>> commented;
    for (const Line& line : above) {
        const bool is_comment_line = is_comment(line.text);
        const Fields fields = csv_fields(line.text.substr(is_comment_line ? 1 : 0), separator);
        if (values_in(fields) > 0 || filled_in(fields) == 0 || std::ssize(fields) < width) {
            continue;
        }
        const bool has_name = std::ranges::any_of(fields, [](std::string_view field) {
            return ColumnName{field}.measure() != Measure::other || ColumnName{field}.cpu();
        });
        if (!is_comment_line || (has_name && std::ssize(fields) == width)) {
            (is_comment_line ? commented : plain).emplace_back(line.number, fields);
        }
    }
    auto& rows = plain.empty() ? commented : plain;
    return {rows.rbegin(), rows.rend()};
}

void read_header(TableShape& shape, std::span<const Line> above, std::ptrdiff_t width) {
    const auto rows = header_rows(above, shape.separator, width);
    if (rows.empty()) {
        return;
    }
    const Fields& nearest = rows[0].second;
    shape.header_lines = {rows[0].first};
    shape.names.assign(nearest.begin(), nearest.end());
    const bool is_units = std::ranges::all_of(
        nearest, [](std::string_view field) { return ColumnName{field}.is_only_unit(); });
    if (is_units && rows.size() > 1 && rows[1].first + 1 == rows[0].first &&
        filled_in(rows[1].second) >= std::max(filled_in(nearest), width)) {
        shape.header_lines.push_back(rows[1].first);
        shape.names.assign(rows[1].second.begin(), rows[1].second.end());
        for (std::size_t column = 0; column < std::min(nearest.size(), shape.names.size());
             ++column) {
            shape.names[column].append(nearest[column].empty() ? "" : " ").append(nearest[column]);
        }
    }
}

std::optional<TableShape> shape_with(std::span<const Line> head, std::span<const Line> probe_lines,
                                     char separator) {
    const std::ptrdiff_t values = usual_values(probe_lines, separator);
    const auto is_data = [&](const Line& line) {
        return !is_blank_or_comment(line.text) &&
               values_in(csv_fields(line.text, separator)) >= values;
    };
    const auto first = std::ranges::find_if(head, is_data);
    if (values == 0 || first == head.end()) {
        return std::nullopt;
    }
    TableShape shape{.separator = separator, .first_row = first->number};
    read_header(shape, {head.begin(), first}, values);
    if (shape.names.empty()) {
        shape.names.resize(csv_fields(first->text, separator).size());
    }
    if (shape.names.size() > max_log_columns) {
        return shape;
    }
    for (const Line& line : std::span{first, head.end()}) {
        if (!is_blank_or_comment(line.text) && (line.has_line_feed || shape.rows.size() < 2)) {
            shape.rows.emplace_back(csv_fields(line.text, separator)).resize(shape.names.size());
        }
    }
    return shape;
}

/// Without a header, one column with decimal commas looks like two columns. The first of two would
/// be the time, and so would rise in every row.
bool is_one_column(const TableShape& shape) {
    const auto whole_part = [](const Fields& row) { return csv_number(row.front()).value_or(0); };
    return shape.separator == ',' && shape.header_lines.empty() && shape.names.size() <= 2 &&
           std::ranges::adjacent_find(shape.rows, std::greater_equal{}, whole_part) !=
               shape.rows.end();
}

}  // namespace

std::optional<TableShape> table_shape(std::span<const Line> head) {
    std::vector<Line> probe_lines;
    for (auto line = head.rbegin(); line != head.rend() && probe_lines.size() < probe_line_count;
         ++line) {
        if (!is_blank_or_comment(line->text)) {
            probe_lines.push_back(*line);
        }
    }
    std::optional<TableShape> shape =
        shape_with(head, probe_lines, likeliest_separator(probe_lines));
    if (shape && is_one_column(*shape)) {
        std::optional<TableShape> single = shape_with(head, probe_lines, no_separator);
        if (single && ColumnName{single->names.front()}.measure() == Measure::temperature &&
            parse_cell_number(single->rows.front().front())) {
            return single;
        }
    }
    return shape;
}

}  // namespace haof::analysis
