// `haofctl wear --trace` computes each core's damage from another tool's temperature log, such as
// that of tegrastats, and estimates when the first core would fail.
#include <fmt/core.h>

#include <array>

#include "analysis/lifetime/from_history.hpp"
#include "analysis/logs/trace_wear.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "common/config_options.hpp"
#include "common/listings.hpp"
#include "files/load.hpp"
#include "lifetime/input_file.hpp"
#include "lifetime/lifetime_entry_points.hpp"
#include "lifetime/lifetime_query.hpp"

namespace haof::ctl {
namespace {

std::vector<std::string> typed_names(const Arguments& arguments, std::string_view option) {
    const std::string list = arguments.text(option).value_or("");
    const std::vector<std::string_view> names = words_of(list, ",");
    return {names.begin(), names.end()};
}

std::optional<Seconds> typed_span(const Arguments& arguments, std::string_view option) {
    const std::vector<Seconds> spans = read_spans(arguments, option);
    if (spans.size() > 1) {
        throw InputError{fmt::format("{}: give one duration, with a decimal point", option)};
    }
    return spans.empty() ? std::nullopt : std::optional{spans.front()};
}

TraceOptions read_trace_options(const Arguments& arguments) {
    constexpr std::array<std::string_view, 2> marks{"point", "comma"};
    constexpr std::array<std::string_view, 2> orders{"dmy", "mdy"};
    TraceOptions options{.interval = typed_span(arguments, "--interval"),
                         .max_gap = typed_span(arguments, "--max-gap"),
                         .time_column = arguments.text("--time-column").value_or(""),
                         .temperature_columns = typed_names(arguments, "--column"),
                         .load_columns = typed_names(arguments, "--load-column"),
                         .frequency_columns = typed_names(arguments, "--frequency-column"),
                         .units = typed_names(arguments, "--unit")};
    if (const std::optional<std::size_t> mark = arguments.choice("--decimal", marks)) {
        options.decimal_mark = *mark == 0 ? '.' : ',';
    }
    if (const std::optional<std::size_t> order = arguments.choice("--date-order", orders)) {
        options.date_order = static_cast<DateOrder>(*order);
    }
    return options;
}

/// The log may be of any board, so this machine and its configuration are not consulted.
System logged_system(const Arguments& arguments) {
    if (arguments.has("--config")) {
        return read_configuration(arguments).system;
    }
    System system{builtin_profile("jetson-tx2")};
    for (ClusterIndex cluster = 0; cluster < system.profile.clusters.size(); ++cluster) {
        for (const Cpu cpu : system.profile.clusters[cluster].cpus) {
            system.cores.push_back({cpu, cluster});
        }
    }
    std::ranges::sort(system.cores, {}, &Core::cpu);
    return system;
}

Listing traced_listing(const TraceWear& wear, const WearConstants& constants) {
    Listing listing{{{"cpu", "CPU", Unit::count},
                     {"sensor", "FROM"},
                     {"observed_s"},
                     {"mean_celsius", "MEAN", Unit::celsius},
                     {"hottest_celsius", "HOTTEST", Unit::celsius},
                     {"damage.initial"},
                     {"damage.em", "EM", Unit::number},
                     {"damage.tddb", "TDDB", Unit::number},
                     {"damage.sm", "SM", Unit::number},
                     {"damage.cycling", "CYCLING", Unit::number},
                     {"damage.total", "TOTAL", Unit::number},
                     {"wear_per_s"},
                     {"life_s", "LIFE LEFT", Unit::seconds}}};
    for (const TracedCore& core : wear.cores) {
        listing.rows.push_back(
            {core.cpu, core.sensor, core.observed, celsius_of(core.mean_temperature),
             celsius_of(core.hottest), core.initial_damage, core.damage.em, core.damage.tddb,
             core.damage.sm, core.damage.cycling, core.total_damage(), core.wear_per_s,
             remaining_life(constants, core.total_damage(), core.wear_per_s)});
    }
    return listing;
}

LifeEstimate first_failure_of(const TraceWear& wear, const WearConstants& constants) {
    std::vector<WearingCore> cores;
    for (const TracedCore& core : wear.cores) {
        cores.push_back({core.total_damage(), core.wear_per_s});
    }
    return estimate_life(without_replanning(cores, constants.weibull_slope, cores.size()),
                         {.precision = 1e-3});
}

std::vector<std::string> parse_notes(const ParseReport& parse_report) {
    std::vector<std::string> lines;
    if (const auto& [count, line, cause] = parse_report.skipped; count > 0) {
        lines.push_back(fmt::format("Skipped {}{} line {}: {}.", counted(count, "line"),
                                    count == 1 ? "," : ", the first being", line, cause));
    }
    return lines + parse_report.notes;
}

Seconds duration_of(const TraceWear& wear) {
    return std::ranges::max_element(wear.cores, {}, &TracedCore::observed)->observed;
}

Json trace_json(const TraceWear& wear, const Listing& listing, const LifeEstimate& first_failure) {
    Json cores = listing.json();
    for (CoreIndex core = 0; core < wear.cores.size(); ++core) {
        Json::List cycles;
        for (const auto& [range_kelvin, count] : wear.cores[core].cycles) {
            cycles.emplace_back(Json::Object{{"range_k", range_kelvin}, {"count", count}});
        }
        std::get<Json::Object>(std::get<Json::List>(cores.value)[core].value)
            .emplace_back("cycles", std::move(cycles));
    }
    const std::vector<std::string> notes = parse_notes(wear.parse_report);
    return Json::Object{{"source", wear.parse_report.format},
                        {"samples", wear.parse_report.samples},
                        {"skipped_lines", wear.parse_report.skipped.count},
                        {"duration_s", duration_of(wear)},
                        {"first_failure_s", first_failure.mean()},
                        {"first_failure_b10_s", first_failure.curve.time_to_lose(0.1)},
                        {"cores", std::move(cores)},
                        {"notes", Json::List(notes.begin(), notes.end())}};
}

void print_trace_csv(const TraceWear& wear, const Listing& listing) {
    listing.print(Format::csv, "", {{"source", wear.parse_report.format}});
    for (const std::string& note : parse_notes(wear.parse_report)) {
        fmt::print(stderr, "haofctl: {}\n", note);
    }
}

void print_trace_table(const TraceWear& wear, const System& system, const Listing& listing,
                       const LifeEstimate& first_failure) {
    fmt::print("Read {} over {}, for the profile {}.\n",
               counted(wear.parse_report.samples, "sample"), readable(duration_of(wear)),
               printable(system.profile.name));
    for (const std::string& note : parse_notes(wear.parse_report)) {
        fmt::print("{}\n", note);
    }
    fmt::print("\n");
    listing.print_table();
    fmt::print(
        "\nIf it goes on like this, the first core fails after {} on average, and within {} on one "
        "board in ten.\nDamage is modelled, and a total of 1 is one mean life.\n",
        readable(first_failure.mean()), readable(first_failure.curve.time_to_lose(0.1)));
    if (duration_of(wear) < std::chrono::days{1}) {
        fmt::print("A log of under a day may not be typical: its cycles are taken to repeat.\n");
    }
}

}  // namespace

std::vector<Option> trace_options() {
    return {{"--trace", "FILE", "Instead of the history: tegrastats, CSV or .ttrace; - is stdin"},
            {"--config", "FILE", "The board of that log (a jetson-tx2, with all its CPUs)"},
            {"--interval", "D", "Between two samples, instead of their times"},
            {"--column", "NAME[,...]", "The temperature of all cores, or of each"},
            {"--time-column", "NAME", "The time. A column may also be given by its number"},
            {"--load-column", "NAME[,...]", "The load, or none for always busy"},
            {"--frequency-column", "NAME[,...]", "The frequency, or none for the top step"},
            {"--unit", "UNIT[,...]", "Of any of those columns, as in fahrenheit,ms,percent,khz"},
            {"--decimal", "point|comma", "The decimal mark, where 3,600 could be either"},
            {"--date-order", "dmy|mdy", "Where 01/02/2024 could be either"},
            {"--max-gap", "D", "After a longer pause in the log, the board was off"}};
}

bool is_about_a_trace(const Arguments& arguments) {
    if (arguments.has("--trace")) {
        return true;
    }
    for (const Option& option : trace_options()) {
        if (arguments.has(option.name)) {
            throw InputError{fmt::format(
                "{} is about a log; give one with --trace, or leave it out", option.name)};
        }
    }
    return false;
}

int wear_of_trace(const Arguments& arguments) {
    const Format format = arguments.format();
    const TraceOptions options = read_trace_options(arguments);
    const System system = logged_system(arguments);
    LineReader lines = open_lines(arguments.text("--trace").value());
    const TraceWear wear = wear_of_log(lines, system, options);
    const Listing listing = traced_listing(wear, system.profile.wear);
    if (format == Format::csv) {
        print_trace_csv(wear, listing);
    } else if (format == Format::json) {
        print_json(trace_json(wear, listing, first_failure_of(wear, system.profile.wear)));
    } else {
        print_trace_table(wear, system, listing, first_failure_of(wear, system.profile.wear));
    }
    return 0;
}

}  // namespace haof::ctl
