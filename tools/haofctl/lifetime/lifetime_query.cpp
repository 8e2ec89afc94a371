#include "lifetime/lifetime_query.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/lifetime/hottest_ambient.hpp"
#include "base/errors.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "parse/duration.hpp"
#include "parse/number.hpp"
#include "posix/threads.hpp"

namespace haof::ctl {
namespace {

constexpr std::size_t most_sweep_points = 200;

std::vector<std::string_view> items_of(std::string_view list, std::string_view separators = ", ") {
    std::vector<std::string_view> items = words_of(list, separators);
    if (items.empty()) {
        throw InputError{"the list is empty; fill it in or leave it out"};
    }
    return items;
}

/// Parses a number, with or without the unit after it. Returns NaN for anything else.
double number_before(std::string_view text, std::string_view unit) {
    text.remove_suffix(text.ends_with(unit) ? unit.size() : 0);
    return csv_number(text.substr(0, text.find_last_not_of(' ') + 1)).value_or(NAN);
}

/// Parses a share such as "0.9" or "90%".
double share_in(std::string_view text, Bounds<double> bounds) {
    const double share = number_before(text, "%") / (text.ends_with('%') ? 100 : 1);
    if (!(share >= bounds.low * (1 - 1e-12) && share <= bounds.high * (1 + 1e-12))) {
        throw InputError{fmt::format("{} is not from {:g} to {:g}, or from {:g}% to {:g}%",
                                     in_quotes(text), bounds.low, bounds.high, 100 * bounds.low,
                                     100 * bounds.high)};
    }
    return share;
}

std::optional<double> read_share(const Arguments& arguments, std::string_view option,
                                 Bounds<double> bounds) {
    return arguments.parsed(option, [&](std::string_view text) { return share_in(text, bounds); });
}

double load_in(std::string_view text) {
    return share_in(text, {0.001, 10});
}

double celsius_in(std::string_view text) {
    const double celsius = number_before(text, "C");
    const Kelvin ambient = Kelvin::from_celsius(celsius);
    if (!(ambient >= coldest_ambient && ambient <= hottest_ambient)) {
        throw InputError{fmt::format("{} is not from {:g} to {:g}; give degrees Celsius",
                                     in_quotes(text), coldest_ambient.celsius(),
                                     hottest_ambient.celsius())};
    }
    return celsius;
}

Seconds span_in(std::string_view text) {
    const Seconds span = parse_seconds(text);
    if (span <= Seconds{}) {
        throw InputError{fmt::format("{} is no time at all; give more", in_quotes(text))};
    }
    return span;
}

/// Parses a list of values and of ranges FROM:TO:STEP, and returns all values in ascending order.
std::set<double> values_in(std::string_view list, double (*parse)(std::string_view)) {
    std::set<double> values;
    for (const std::string_view item : items_of(list, ",")) {
        const std::vector<std::string_view> range = items_of(item, ": ");
        const double from = parse(range.front());
        if (range.size() == 1) {
            values.insert(from);
            continue;
        }
        const double step = range.size() == 3 ? parse(range[2]) : 0;
        const double steps = step > 0 ? std::floor((parse(range[1]) - from) / step + 1e-9) : -1;
        if (steps < 0 || steps >= most_sweep_points) {
            throw InputError{
                fmt::format("{} is not a range; write FROM:TO:STEP, rising in at most {} steps",
                            in_quotes(item), most_sweep_points)};
        }
        for (int i = 0; i <= steps; ++i) {
            values.insert(std::round((from + i * step) * 1e9) / 1e9);
        }
    }
    return values;
}

std::vector<WhatIf> read_what_ifs(const Arguments& arguments) {
    const auto read = [&](std::string_view option, double (*parse)(std::string_view)) {
        const auto values =
            arguments.parsed(option, [&](std::string_view list) { return values_in(list, parse); });
        return values ? std::vector<std::optional<double>>(values->begin(), values->end())
                      : std::vector<std::optional<double>>(1);
    };
    const auto ambients = read("--ambient", celsius_in);
    const auto loads = read("--load", load_in);
    if (ambients.size() > 1 && loads.size() > 1) {
        throw InputError{
            "--ambient and --load both have several values; give one of them just one"};
    }
    std::vector<WhatIf> what_ifs;
    for (const std::optional<double> celsius : ambients) {
        for (const std::optional<double> load : loads) {
            what_ifs.push_back(
                {celsius ? std::optional{Kelvin::from_celsius(*celsius)} : std::nullopt, load});
        }
    }
    return what_ifs;
}

std::vector<double> failed_shares_in(std::string_view list) {
    std::set<double> shares;
    for (const std::string_view item : items_of(list)) {
        const double percent = number_before(item, "%");
        if (!(percent >= 0.01 && percent <= 99.99)) {
            throw InputError{
                fmt::format("{} is not from 0.01 to 99.99; give percentages", in_quotes(item))};
        }
        shares.insert(percent / 100);
    }
    return {shares.begin(), shares.end()};
}

SamplingOptions read_sampling(const Arguments& arguments) {
    SamplingOptions sampling;
    sampling.precision =
        read_share(arguments, "--precision", {1e-6, 0.5}).value_or(sampling.precision);
    sampling.confidence =
        read_share(arguments, "--confidence", {0.5, 0.9999}).value_or(sampling.confidence);
    sampling.max_trials =
        arguments.integer("--max-trials", {min_trials, trial_limit}).value_or(sampling.max_trials);
    sampling.seed = arguments.integer("--seed", {0, std::numeric_limits<std::int64_t>::max()})
                        .value_or(sampling.seed);
    sampling.mission = arguments.parsed("--mission", span_in);
    return sampling;
}

Phase phase_in(std::string_view text) {
    const std::vector<std::string_view> parts = items_of(text, ":");
    Phase phase{span_in(parts.front())};
    for (const std::string_view part : std::span{parts}.subspan(1)) {
        if (part.ends_with('%')) {
            phase.load = load_in(part);
        } else if (part.ends_with('K') && std::abs(number_before(part, "K")) <= 100) {
            phase.ambient_offset_kelvin = number_before(part, "K");
        } else {
            throw InputError{
                fmt::format("{} is neither a change of ambient within 100 K nor a load; write a "
                            "phase as in 90d:+15K:120%",
                            in_quotes(part))};
        }
    }
    return phase;
}

template <class Item>
std::vector<Item> read_list(const Arguments& arguments, std::string_view option,
                            Item (*parse)(std::string_view)) {
    const auto parse_all = [&](std::string_view list) {
        std::vector<Item> items;
        std::ranges::transform(items_of(list, ","), std::back_inserter(items), parse);
        return items;
    };
    return arguments.parsed(option, parse_all).value_or(std::vector<Item>{});
}

}  // namespace

LifetimeQuery read_lifetime_query(const Arguments& arguments) {
    LifetimeQuery query{
        .sampling = read_sampling(arguments),
        .parallel_for = on_threads(arguments.integer("--threads", {1, 1024}).value_or(0)),
        .compare = arguments.has("--compare"),
        .what_ifs = read_what_ifs(arguments)};
    if (auto shares = arguments.parsed("--percentiles", failed_shares_in)) {
        query.failed_shares = std::move(*shares);
    }
    const std::optional<double> survival = read_share(arguments, "--survival", {0.01, 0.9999});
    if (const std::optional<Seconds> life = arguments.parsed("--target", span_in)) {
        query.target = {*life, survival};
    } else if (survival) {
        throw InputError{"--survival says how many boards must reach --target; give that too"};
    }
    return query;
}

std::vector<Seconds> read_spans(const Arguments& arguments, std::string_view option) {
    return read_list(arguments, option, span_in);
}

std::vector<Phase> read_phases(const Arguments& arguments) {
    const std::vector<Phase> phases = read_list(arguments, "--phases", phase_in);
    return phases.empty() ? std::vector<Phase>(1) : phases;
}

}  // namespace haof::ctl
