#include "simulation/ambient_profile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "text/csv.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;

constexpr double coldest_celsius = -100;
constexpr double hottest_celsius = 150;

constexpr std::array<std::pair<std::string_view, Seconds>, 8> time_headings{{{"time_s", 1s},
                                                                             {"time", 1s},
                                                                             {"seconds", 1s},
                                                                             {"time_min", 1min},
                                                                             {"time_h", 1h},
                                                                             {"hour", 1h},
                                                                             {"hours", 1h},
                                                                             {"time_d", 24h}}};
constexpr std::array<std::string_view, 6> celsius_headings{
    "celsius", "ambient_celsius", "ambient", "temperature", "temp", "temp_c"};

struct Layout {
    std::size_t time = 0;
    std::size_t celsius = 1;
    Seconds unit = 1s;
};

[[noreturn]] void refuse(std::string_view file, const CsvRow& row, std::string_view cause) {
    throw InputError{fmt::format("{}:{}: {}", printable(file), row.line, cause)};
}

Layout layout_of(const CsvRow& header, std::string_view file) {
    std::optional<std::size_t> time;
    std::optional<std::size_t> celsius;
    Seconds unit{};
    for (std::size_t column = header.fields.size(); column-- > 0;) {
        std::string heading = header.fields[column];
        std::ranges::transform(heading, heading.begin(),
                               [](unsigned char letter) { return std::tolower(letter); });
        for (const auto& [name, its_unit] : time_headings) {
            if (heading == name) {
                time = column;
                unit = its_unit;
            }
        }
        if (std::ranges::count(celsius_headings, heading) > 0) {
            celsius = column;
        }
    }
    if (!time || !celsius) {
        refuse(file, header,
               fmt::format("there is no {} column; start with the line time_s,celsius",
                           time ? "temperature" : "time"));
    }
    return {*time, *celsius, unit};
}

double number_in(const CsvRow& row, std::size_t column, std::string_view file) {
    const std::string field = column < row.fields.size() ? row.fields[column] : "";
    const std::optional<double> number = csv_number(field);
    if (!number) {
        refuse(file, row,
               fmt::format("column {} needs a number, and has '{}'", column + 1, printable(field)));
    }
    return *number;
}

}  // namespace

AmbientProfile::AmbientProfile(std::vector<AmbientSample> samples) : samples_(std::move(samples)) {
    if (samples_.size() > 1) {
        const Seconds last = samples_.back().time;
        length_ = last - samples_.front().time + (last - samples_[samples_.size() - 2].time);
    }
}

Kelvin AmbientProfile::at(Seconds elapsed) const {
    if (samples_.size() == 1) {
        return samples_.front().temperature;
    }
    const Seconds time =
        samples_.front().time + Seconds{std::fmod(elapsed.count(), length_.count())};
    return std::prev(std::ranges::upper_bound(samples_, time, {}, &AmbientSample::time))
        ->temperature;
}

AmbientProfile parse_ambient_profile(std::string_view text, std::string_view file) {
    const std::vector<CsvRow> rows = parse_csv(text);
    const bool has_header = !rows.empty() && !csv_number(rows.front().fields.front());
    const Layout layout = has_header ? layout_of(rows.front(), file) : Layout{};
    const std::span<const CsvRow> data = std::span{rows}.subspan(has_header ? 1 : 0);
    if (const CsvRow* row = ambiguous_thousands(data, layout.time)) {
        refuse(file, *row,
               fmt::format("the time '{}' may be thousands or decimals; write it without a "
                           "thousands separator, or with a fourth decimal",
                           printable(row->fields[layout.time])));
    }
    std::vector<AmbientSample> samples;
    for (const CsvRow& row : data) {
        const Seconds time = layout.unit * number_in(row, layout.time, file);
        const double celsius = number_in(row, layout.celsius, file);
        if (!samples.empty() && time <= samples.back().time) {
            refuse(file, row, "its time is not after the one before; sort the rows by time");
        }
        if (celsius < coldest_celsius || celsius > hottest_celsius) {
            refuse(file, row,
                   fmt::format("{:g} is not between {:g} and {:g}; give degrees Celsius", celsius,
                               coldest_celsius, hottest_celsius));
        }
        samples.push_back({time, Kelvin::from_celsius(celsius)});
    }
    if (samples.empty()) {
        throw InputError{
            fmt::format("{}: there is no sample; give rows of time_s,celsius", printable(file))};
    }
    return AmbientProfile{std::move(samples)};
}

}  // namespace haof
