// `haofctl history` lists the history's samples, epochs, plans or sessions, or summaries of the
// samples and epochs.
#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

std::vector<Column> sample_columns() {
    return {{"cpu", "CPU", Unit::count},
            {"celsius", "TEMP", Unit::celsius},
            {"mhz", "FREQUENCY", Unit::mhz},
            {"load", "LOAD", Unit::share},
            {"cpu_watts", "ALL CPUS", Unit::watts}};
}

std::vector<Row> rows_of(const Sample& sample, const Filter& /*applied*/) {
    std::vector<Row> rows;
    for (const CoreSample& core : sample.cores) {
        rows.push_back({core.cpu, celsius_of(core.temperature), mhz_of(core.frequency), core.load,
                        sample.cpu_watts});
    }
    return rows;
}

std::vector<Column> epoch_columns() {
    return std::vector<Column>{{"cpu", "CPU", Unit::count},
                               {"celsius", "TEMP", Unit::celsius},
                               {"utilization", "LOAD", Unit::share},
                               {"wear_per_s"}} +
           mttf_columns();
}

std::vector<Row> rows_of(const Epoch& epoch, const Filter& /*applied*/) {
    std::vector<Row> rows;
    for (const CoreEstimate& core : epoch.estimate.cores) {
        rows.push_back(
            Row{core.cpu, celsius_of(core.temperature), core.utilization, core.wear_per_s} +
            mttf_cells(&core));
    }
    return rows;
}

std::vector<Column> plan_columns() {
    return {{"policy"},          {"mttf_s", "MTTF", Unit::seconds}, {"task", "TASK"},
            {"mode", "MODE"},    {"cpu", "CPU", Unit::count},       {"mhz", "FREQUENCY", Unit::mhz},
            {"reason", "REASON"}};
}

std::vector<Row> rows_of(const PlanRecord& plan, const Filter& filter) {
    std::vector<Row> rows;
    for (const PlannedTask& task : plan.tasks) {
        if (filter.task.value_or(task.name) != task.name) {
            continue;
        }
        if (task.copies.empty() && !filter.cpu) {
            rows.push_back({plan.policy, plan.mttf, task.name, "shed", {}, {}, plan.reason});
        }
        for (const auto& [cpu, frequency] : task.copies) {
            if (filter.cpu.value_or(cpu) == cpu) {
                rows.push_back({plan.policy, plan.mttf, task.name, name_of(task.mode), cpu,
                                frequency.mhz(), plan.reason});
            }
        }
    }
    return rows;
}

std::vector<Column> summary_columns() {
    return {{"span_s", "OVER", Unit::seconds},
            {"cpu", "CPU", Unit::count},
            {"samples"},
            {"min_celsius", "COOLEST", Unit::celsius},
            {"celsius", "MEAN", Unit::celsius},
            {"max_celsius", "HOTTEST", Unit::celsius},
            {"mhz", "FREQUENCY", Unit::mhz},
            {"load", "LOAD", Unit::share},
            {"cpu_watts"},
            {"mttf_transient_s"},
            {"mttf_permanent_s"},
            {"mttf_s", "LEAST MTTF", Unit::seconds}};
}

Json divided(std::optional<double> value, double divisor) {
    return value ? Json(*value / divisor) : Json();
}

std::vector<Row> rows_of(const Summary& summary, const Filter& /*applied*/) {
    std::vector<Row> rows;
    for (const CoreTotals& core : summary.cores) {
        rows.push_back(
            {Seconds{summary.span}, core.cpu, core.load_ppm.terms,
             divided(core.least_millicelsius, 1e3), divided(core.millicelsius.mean(), 1e3),
             divided(core.most_millicelsius, 1e3), divided(core.khz.mean(), 1e3),
             divided(core.load_ppm.mean(), 1e6), divided(core.cpu_milliwatts.mean(), 1e3),
             core.least_mttf_transient, core.least_mttf_permanent, core.least_mttf});
    }
    return rows;
}

std::optional<Nanos> summary_span(const Arguments& arguments) {
    const std::optional<Nanos> span = arguments.duration("--every");
    if (span && (*span == Nanos{} || *span % std::chrono::minutes{1} != Nanos{})) {
        throw InputError{"--every: give a whole number of minutes, such as 10min, 1h or 7d"};
    }
    return span;
}

void list_sessions(const Arguments& arguments, const HistoryView& history, const Filter& filter) {
    Listing listing{stamp_columns() + std::vector<Column>{{"lasted_s", "LASTED", Unit::seconds},
                                                          {"boot", "BOOT", Unit::count},
                                                          {"boot_id", "BOOT ID"},
                                                          {"profile"},
                                                          {"policy", "POLICY"},
                                                          {"config", "CONFIGURATION"}}};
    *std::ranges::find(listing.columns, "run", &Column::key) = {"run", "RUN", Unit::count};
    const std::vector<std::string> boots = boots_of(history.reader);
    for (const auto& [id, session, lasted, first, last] : history.reader.sessions(filter)) {
        listing.rows.push_back(
            stamp_cells({id, {}, first}) +
            Row{Seconds{lasted}, std::ranges::find(boots, session.boot_id) - boots.begin() + 1,
                session.boot_id, session.profile, session.policy, session.config.string()});
    }
    history.print(arguments.format(), "rows", listing);
    mention_limit(arguments, std::ssize(listing.rows));
}

void mention_pruning(const HistoryView& history, const Filter& filter) {
    const std::optional<WallTime> pruned = history.reader.samples_pruned_until();
    if (pruned && (filter.since ? filter.since < pruned : filter.until && filter.until < pruned)) {
        fmt::print(stderr, "haofctl: samples before {} are kept as summaries; add --every 1h\n",
                   iso_time(*pruned));
    }
}

int run_history(const Arguments& arguments) {
    constexpr std::array<std::string_view, 4> kinds{"samples", "epochs", "plans", "runs"};
    const std::string_view kind = kinds.at(arguments.choice("records", kinds).value_or(0));
    const std::optional<Nanos> span = summary_span(arguments);
    if (span && (kind == "plans" || kind == "runs")) {
        throw InputError{"--every sums up samples and epochs only; leave it out"};
    }
    if (arguments.has("--task") && kind != "plans") {
        throw InputError{"--task goes with history plans, and with events, jobs and tasks"};
    }
    Filter filter = read_filter(arguments);
    const HistoryView history = open_history(arguments);
    const HistoryReader& reader = history.reader;
    filter = history.in_boot(filter, arguments);
    const auto list = [&](const std::vector<Column>& columns, auto read, auto... more) {
        print_records(arguments, history, columns, [&](const PrintRecord& print) {
            (reader.*read)(filter, more..., [&](const RecordStamp& stamp, const auto& record) {
                print(stamp, rows_of(record, filter));
            });
        });
    };
    if (span) {
        list(summary_columns(), &HistoryReader::summaries, *span);
    } else if (kind == "samples") {
        list(sample_columns(), &HistoryReader::samples);
        mention_pruning(history, filter);
    } else if (kind == "epochs") {
        list(epoch_columns(), &HistoryReader::epochs);
    } else if (kind == "plans") {
        list(plan_columns(), &HistoryReader::plans);
    } else {
        list_sessions(arguments, history, filter);
    }
    return 0;
}

}  // namespace

Command history_command() {
    return {"history", "Temperatures and loads, MTTFs, plans or runs over time",
            "haofctl history --since yesterday --every 1h --cpu 3 --csv",
            std::vector<Option>{
                {"records", "KIND", "samples (the default), epochs, plans or runs"},
                {"--every", "DURATION", "Summaries this long; these reach back for years"},
                task_filter} +
                filter_options(),
            run_history};
}

}  // namespace haof::ctl
