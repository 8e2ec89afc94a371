// `haofctl sql` runs one SELECT statement of the user's on the history, and prints its rows.
#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"

namespace haof::ctl {
namespace {

/// Turns column names into keys for JSON and CSV: no two are alike, and none has the dot that would
/// nest it.
std::vector<std::string> distinct_keys(const std::vector<std::string>& names) {
    std::vector<std::string> keys;
    for (std::string name : names) {
        std::ranges::replace(name, '.', '_');
        std::string key = name;
        for (int suffix = 2; key.empty() || std::ranges::find(keys, key) != keys.end(); ++suffix) {
            key = fmt::format("{}_{}", name, suffix);
        }
        keys.push_back(key);
    }
    return keys;
}

Json cell_of(const SqlValue& value, Format format) {
    if (const auto* number = std::get_if<double>(&value)) {
        return format == Format::table ? Json(fmt::format("{:.10g}", *number)) : Json(*number);
    }
    if (const auto* whole = std::get_if<std::int64_t>(&value)) {
        return format == Format::table ? Json(std::to_string(*whole)) : Json(*whole);
    }
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? Json(*text) : Json();
}

Statement prepare_query(HistoryReader& reader, const std::string& sql) {
    try {
        return reader.query(sql);
    } catch (const InputError& error) {
        throw InputError{fmt::format(
            "{}; this lists the views: SELECT name FROM sqlite_master WHERE type = 'view'",
            error.what())};
    }
}

int run_sql(const Arguments& arguments) {
    const Format format = arguments.format();
    HistoryView history = open_history(arguments);
    Statement query = prepare_query(history.reader, *arguments.text("query"));
    const std::vector<std::string> keys = distinct_keys(query.column_names());
    std::vector<Column> columns;
    std::ranges::transform(keys, std::back_inserter(columns), [](const std::string& key) {
        return Column{key, key};
    });
    bool more = query.next();
    // The columns are the user's, so CSV gets no column for the source.
    RowPrinter rows = format == Format::csv ? RowPrinter{format, {}, "rows", columns}
                                            : history.printer(format, "rows", columns);
    for (; more; more = query.next()) {
        Row row(keys.size());
        std::ranges::generate(row, [&] { return cell_of(query.value(), format); });
        rows.add(row);
    }
    rows.finish();
    return 0;
}

}  // namespace

Command sql_command() {
    return {"sql",
            "Ask the history anything, with one SELECT",
            "haofctl sql \"SELECT cpu, max(max_celsius) FROM daily GROUP BY cpu\"",
            {{"query", "SELECT", "Over the views that docs/history.md describes", true},
             json_option,
             csv_option},
            run_sql};
}

}  // namespace haof::ctl
