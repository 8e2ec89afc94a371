#include "html/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "embedded/chart_library.hpp"
#include "embedded/page_script.hpp"
#include "embedded/page_style.hpp"

namespace haof::inline html {
namespace {

// Under this content security policy, markup that slipped through the escaping could still load
// nothing and send nothing.
constexpr std::string_view page_template = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<main>
<h1>{0}</h1>
<noscript><p>The charts need JavaScript.</p></noscript>
{2}</main>
<script>{3}</script>
<script>{4}</script>
</body>
</html>
)";

std::string escaped(std::string_view text) {
    std::string html;
    for (const char letter : printable(text)) {
        const bool special = std::string_view{"<>&\"'"}.find(letter) != std::string_view::npos;
        html += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
    }
    return html;
}

/// Within a script element no entity is decoded, and "</script" would end it.
std::string script_text(const Json& data) {
    std::string text;
    for (const char letter : to_text(data)) {
        letter == '<' ? text.append("\\u003c") : text.append(1, letter);
    }
    return text;
}

Json texts(const std::vector<std::string>& items) {
    Json::List list;
    for (const std::string& item : items) {
        list.emplace_back(printable(item));
    }
    return list;
}

Json axis_json(const Axis& axis) {
    constexpr std::array scales{"linear", "logarithmic", "utc"};
    return Json::Object{{"title", printable(axis.title)},
                        {"scale", scales[static_cast<std::size_t>(axis.scale)]},
                        {"low", axis.low},
                        {"high", axis.high}};
}

Json series_json(const Series& series) {
    constexpr std::array styles{"line", "dashed", "steps", "dots", "bars"};
    Json::List xs;
    Json::List ys;
    for (const auto& [x, y] : series.points) {
        xs.emplace_back(x);
        ys.emplace_back(y);
    }
    return Json::Object{{"name", printable(series.name)},
                        {"style", styles[static_cast<std::size_t>(series.style)]},
                        {"colour", series.colour},
                        {"xs", std::move(xs)},
                        {"ys", std::move(ys)}};
}

std::string table_row(std::span<const Column> columns, const Row* row) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const auto& [key, heading, unit] = columns[i];
        if (!heading.empty()) {
            html += fmt::format("<{0}{1}>{2}</{0}>", row != nullptr ? "td" : "th",
                                unit == Unit::text ? "" : " class=\"figure\"",
                                escaped(row != nullptr ? format_cell((*row)[i], unit) : heading));
        }
    }
    return html + "</tr>\n";
}

}  // namespace

Page::Page(std::string_view title) : title_(escaped(title)) {}

void Page::heading(std::string_view text) {
    body_ += fmt::format("<h2>{}</h2>\n", escaped(text));
}

void Page::paragraph(std::string_view text) {
    body_ += fmt::format("<p>{}</p>\n", escaped(text));
}

void Page::facts(const std::vector<std::pair<std::string, std::string>>& facts) {
    body_ += "<dl>";
    for (const auto& [name, value] : facts) {
        body_ += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escaped(name), escaped(value));
    }
    body_ += "</dl>\n";
}

void Page::table(const Listing& listing) {
    body_ += "<div class=\"table\"><table>\n" + table_row(listing.columns, nullptr);
    for (const Row& row : listing.rows) {
        body_ += table_row(listing.columns, &row);
    }
    body_ += "</table></div>\n";
}

void Page::chart(const Chart& chart) {
    Json::List series;
    std::ranges::transform(chart.series, std::back_inserter(series), series_json);
    figure("plot", chart.title, chart.caption,
           Json::Object{{"x", axis_json(chart.x)},
                        {"y", axis_json(chart.y)},
                        {"categories", texts(chart.categories)},
                        {"series", std::move(series)}});
}

void Page::chart(const ScheduleChart& chart) {
    Json::List slots;
    for (const auto& [lane, from, to, group, label] : chart.slots) {
        slots.emplace_back(Json::List{lane, from, to, printable(group), printable(label)});
    }
    figure("schedule", chart.title, chart.caption,
           Json::Object{{"x", axis_json(chart.time)},
                        {"lanes", texts(chart.lanes)},
                        {"slots", std::move(slots)}});
}

void Page::figure(std::string_view kind, std::string_view title, std::string_view caption,
                  const Json& data) {
    body_ += fmt::format(
        "<figure class=\"{0}\"><h3>{1}</h3><div><canvas role=\"img\" aria-label=\"{1}\"></canvas>"
        "</div><script type=\"application/json\">{2}</script><figcaption>{3}</figcaption>"
        "</figure>\n",
        kind, escaped(title), script_text(data), escaped(caption));
}

std::string Page::html() const {
    return fmt::format(page_template, title_, embedded::page_style, body_, embedded::chart_library,
                       embedded::page_script);
}

}  // namespace haof::html
