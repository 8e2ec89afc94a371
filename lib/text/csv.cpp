#include "text/csv.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace haof {
namespace {

std::string trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    return first == std::string_view::npos
               ? ""
               : std::string{text.substr(first, text.find_last_not_of(" \t") - first + 1)};
}

std::vector<std::string> split_fields(std::string_view line, char separator) {
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (quoted && line.substr(i).starts_with("\"\"")) {
            fields.back() += line[i++];
        } else if (line[i] == '"') {
            quoted = !quoted;
        } else if (line[i] == separator && !quoted) {
            fields.emplace_back();
        } else {
            fields.back() += line[i];
        }
    }
    std::ranges::transform(fields, fields.begin(), trimmed);
    return fields;
}

// Commas come last, as they may be decimal ones.
char separator_of(std::string_view line) {
    for (const char separator : {';', '\t'}) {
        if (split_fields(line, separator).size() > 1) {
            return separator;
        }
    }
    return ',';
}

}  // namespace

std::vector<CsvRow> parse_csv(std::string_view text) {
    std::vector<CsvRow> rows;
    char separator = ',';
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (line.starts_with("sep=") || trimmed(line).starts_with('#')) {
            continue;
        }
        separator = rows.empty() ? separator_of(trimmed(line)) : separator;
        std::vector<std::string> fields = split_fields(line, separator);
        if (!std::ranges::all_of(fields, &std::string::empty)) {
            rows.push_back({number, std::move(fields)});
        }
    }
    return rows;
}

const CsvRow* ambiguous_thousands(std::span<const CsvRow> rows, std::size_t column) {
    const CsvRow* first = nullptr;
    for (const CsvRow& row : rows) {
        const std::string field = column < row.fields.size() ? row.fields[column] : "";
        const std::size_t mark = field.find_first_of(".,");
        if (mark == std::string::npos) {
            continue;
        }
        if (mark == 0 || mark > 3 || field.front() == '0' || field.size() != mark + 4) {
            return nullptr;
        }
        first = first == nullptr ? &row : first;
    }
    return first;
}

std::optional<double> csv_number(std::string field) {
    std::ranges::replace(field, ',', '.');
    const char* const begin = field.data() + (field.starts_with('+') ? 1 : 0);
    const char* const end = field.data() + field.size();
    double number = 0;
    const auto [stop, error] = std::from_chars(begin, end, number);
    if (error != std::errc{} || stop != end || !std::isfinite(number)) {
        return std::nullopt;
    }
    return number;
}

}  // namespace haof
