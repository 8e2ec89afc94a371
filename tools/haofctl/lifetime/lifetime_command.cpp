// `haofctl lifetime` estimates how long a board lasts as its cores wear out and fail. It reads a
// LifetimeSubject (the board) and a LifetimeQuery (what is asked), and prints the LifetimeReport
// that they give.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "common/config_options.hpp"
#include "common/output_file.hpp"
#include "lifetime/lifetime_entry_points.hpp"
#include "lifetime/lifetime_report.hpp"
#include "posix/atomic_file.hpp"

namespace haof::ctl {
namespace {

void print_paragraph(std::span<const std::string> lines) {
    fmt::print("{}", lines.empty() ? "" : "\n");
    for (const std::string& line : lines) {
        fmt::print("{}\n", line);
    }
}

void print_report(const LifetimeReport& report, const LifetimeSubject& subject, Format format) {
    const Json::Object about{{"source", subject.source}};
    if (format == Format::json) {
        const Json::List notes(report.notes.begin(), report.notes.end());
        print_json(about + report.json + Json::Object{{"notes", notes}});
    } else if (format == Format::csv) {
        report.csv.print(format, "", about);
    } else {
        fmt::print("{}\n", report.subject);
        print_paragraph(report.sentences);
        for (const Listing& table : report.tables) {
            fmt::print("\n");
            table.print_table();
        }
        print_paragraph(report.notes);
    }
}

int run_lifetime(const Arguments& arguments) {
    const Format format = arguments.format();
    const LifetimeQuery query = read_lifetime_query(arguments);
    const bool is_sweep = query.what_ifs.size() > 1;
    if (is_sweep && (query.compare || arguments.has("--percentiles"))) {
        throw InputError{"--compare and --percentiles are for one ambient and load; give just one"};
    }
    const std::optional<std::string> plot = arguments.text("--plot");
    if (plot) {
        for (const std::string_view option : {"--table", "--config", "--state-dir"}) {
            refuse_to_overwrite(*plot, arguments.text(option).value_or(""),
                                fmt::format("--plot is the same file as {}; name another", option));
        }
    }
    const LifetimeSubject subject = read_subject(arguments);
    const LifetimeReport report = (is_sweep ? sweep_report : life_report)(subject, query);
    print_report(report, subject, format);
    if (plot) {
        Page page{"Lifetime"};
        report.add_to(page);
        replace_file(*plot, page.html());
    }
    return 0;
}

}  // namespace

Command lifetime_command() {
    return {
        "lifetime",
        "How long the board lasts as its cores fail: from its history, a configuration or a table",
        "haofctl lifetime --config examples/table2.toml --ambient 65 --mission 5y",
        {{"--config", "FILE", "A new board with this configuration; with --state-dir, that board"},
         {"--table", "FILE", "A CALIPER table of Weibull scales in hours"},
         {"--min-alive", "N", "It dies when fewer cores are left"},
         {"--remap-period", "D[,D...]", "How long each row of a table's repeated key holds"},
         {"--slope", "BETA", "The Weibull slope of a table's cores (2)"},
         policy_option,
         {"--ambient", "C", "Another ambient; a list or FROM:TO:STEP gives life against it"},
         {"--load", "X", "Multiplies the tasks' run times, as in 150%; or a list or range"},
         {"--phases", "D:+NK:N%,...", "A cycle of changes to ambient and load, such as seasons"},
         {"--mission", "D", "Give the chance of surviving this long"},
         {"--target", "D", "Find the hottest ambient at which the mean life is this long"},
         {"--survival", "P", "Instead of the mean, this share must reach --target, as in 90%"},
         {"--percentiles", "P,...", "By when these percentages have failed (1,10,50,90)"},
         {"--compare", "", "Also by exact integration, and by the usual shortcuts"},
         {"--precision", "X", "The interval's half-width, as a share of the mean (0.0001)"},
         {"--confidence", "P", "Of that interval (0.95)"},
         {"--max-trials", "N", "Stop here even if the precision is not reached (268435456)"},
         {"--seed", "N", "Of the sampling and the planner (1)"},
         {"--threads", "N", "The result is the same for any number (one for each CPU)"},
         {"--plot", "FILE.html", "Write the answer and its charts as a page"},
         json_option,
         {"--csv", "", "Print the survival curve, or the rows of a sweep, as CSV"}},
        run_lifetime};
}

}  // namespace haof::ctl
