#include "parse/csv.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/split.hpp"

namespace haof::inline parse {
namespace {

std::string_view unquoted(std::string_view field) {
    const bool quoted = field.size() >= 2 && field.front() == '"' && field.back() == '"';
    return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

/// Copies the fields, and turns each doubled quote into a single one.
std::vector<std::string> unescaped(const std::vector<std::string_view>& views) {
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
        if (csv_fields(line, separator).size() > 1) {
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

std::vector<std::string_view> csv_fields(std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    split_csv_line(line, separator, fields);
    return fields;
}

std::vector<CsvRow> parse_csv(std::string_view text) {
    std::vector<CsvRow> rows;
    char separator = ',';
    for_each_line(text, [&](std::size_t number, std::string_view line) {
        if (line.starts_with("sep=") || is_comment(trimmed(line))) {
            return;
        }
        separator = rows.empty() ? separator_of(trimmed(line)) : separator;
        std::vector<std::string> fields = unescaped(csv_fields(line, separator));
        if (!std::ranges::all_of(fields, &std::string::empty)) {
            rows.push_back({number, std::move(fields)});
        }
    });
    return rows;
}

}  // namespace haof::parse
