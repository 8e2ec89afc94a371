#include "parse/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace haof::inline parse {
namespace {

bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

std::string_view trimmed(std::string_view text) {
    const char* first = text.data();
    const char* end = first + text.size();
    while (first != end && is_blank(*first)) {
        ++first;
    }
    while (first != end && is_blank(end[-1])) {
        --end;
    }
    return {first, end};
}

std::string_view unquoted(std::string_view field) {
    const bool quoted = field.size() >= 2 && field.front() == '"' && field.back() == '"';
    return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

std::vector<std::string> split_fields(std::string_view line, char separator) {
    std::vector<std::string_view> views;
    split_csv_line(line, separator, views);
    std::vector<std::string> fields(views.begin(), views.end());
    for (std::string& field : fields) {
        for (std::size_t at = 0; (at = field.find("\"\"", at)) != std::string::npos; ++at) {
            field.erase(at, 1);
        }
    }
    return fields;
}

// Commas are tried last, since they may be decimal marks.
char separator_of(std::string_view line) {
    for (const char separator : {';', '\t'}) {
        if (split_fields(line, separator).size() > 1) {
            return separator;
        }
    }
    return ',';
}

/// Recognises a spreadsheet's error: "#DIV/0!" or "#NAME?" in any language, and the few that end in
/// no punctuation mark.
bool is_error_name(std::string_view word) {
    constexpr std::array<std::string_view, 5> unmarked{"#N/A", "#NV", "#N/D", "#N/B", "#NB"};
    const bool marked = word.size() > 3 && (word.ends_with('!') || word.ends_with('?'));
    return std::ranges::count(unmarked, word) > 0 ||
           (marked && std::ranges::none_of(word, [](char c) { return c >= 'a' && c <= 'z'; }));
}

}  // namespace

bool is_comment(std::string_view line) {
    if (!line.starts_with('#')) {
        return false;
    }
    const std::string_view word = line.substr(0, line.find_first_of(" \t,;|\""));
    const std::string_view rest = line.substr(word.size());
    const std::size_t next = rest.find_first_not_of(" \t,;|\"");
    const bool number_follows =
        next != std::string_view::npos &&
        std::string_view{"+-.0123456789"}.find(rest[next]) != std::string_view::npos;
    if (word.size() > 3 && word.find_first_not_of('#') == std::string_view::npos) {
        // A spreadsheet shows "####" where a column is too narrow for its value.
        return !number_follows || rest.starts_with(' ');
    }
    const bool is_prose = rest.starts_with(' ') && next != std::string_view::npos &&
                          !number_follows && rest[next] != '#';
    return !is_error_name(word) || is_prose;
}

void split_csv_line(std::string_view line, char separator, std::vector<std::string_view>& fields) {
    fields.clear();
    const char also = separator == ' ' ? '\t' : separator;
    const char* const end = line.data() + line.size();
    for (const char* at = line.data();; ++at) {
        const char* const start = at;
        for (bool quoted = false; at != end && (quoted || (*at != separator && *at != also));
             ++at) {
            quoted = quoted != (*at == '"');
        }
        if (separator != ' ' || at != start) {
            fields.push_back(unquoted(trimmed({start, at})));
        }
        if (at == end) {
            return;
        }
    }
}

std::vector<CsvRow> parse_csv(std::string_view text) {
    std::vector<CsvRow> rows;
    char separator = ',';
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (line.starts_with("sep=") || is_comment(trimmed(line))) {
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

std::optional<double> csv_number(std::string_view field) {
    if (field.find(',') != std::string_view::npos) {
        std::string with_point{field};
        std::ranges::replace(with_point, ',', '.');
        return csv_number(with_point);
    }
    const char* const begin = field.data() + (field.starts_with('+') ? 1 : 0);
    const char* const end = field.data() + field.size();
    double number = 0;
    const auto [stop, error] = std::from_chars(begin, end, number);
    if (error != std::errc{} || stop != end || !std::isfinite(number)) {
        return std::nullopt;
    }
    return number;
}

}  // namespace haof::inline parse
