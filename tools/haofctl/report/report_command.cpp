// `haofctl report` writes one HTML file with a summary of the history, its charts, the life that is
// left, the latest plan and the last events.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"
#include "common/output_file.hpp"
#include "lifetime/lifetime_entry_points.hpp"
#include "posix/atomic_file.hpp"
#include "report/history_charts.hpp"
#include "report/schedule_chart.hpp"

namespace haof::ctl {
namespace {

constexpr std::int64_t rows_listed = 30;

void add_summary(Page& page, const HistoryView& history, const Snapshot& snapshot,
                 const JobTotals& progress) {
    const SessionInfo& session = snapshot.session.info;
    page.paragraph(fmt::format(
        "{}, under {}, as of {} UTC. haofd was {}. Wear and lifetimes are modelled.{}",
        session.profile, snapshot.policy(), format_cell(iso_time(snapshot.newest.time), Unit::utc),
        history.daemon.description(),
        session.source == Source::board
            ? ""
            : fmt::format(
                  " This history is {}: its temperatures and frequencies come from a model.",
                  name_of(session.source))));
    const JobCounts jobs = Snapshot{.progress = progress}.all_jobs();
    const CoreWear worn =
        snapshot.wear.empty() ? CoreWear{} : std::ranges::max(snapshot.wear, {}, &CoreWear::total);
    page.facts(
        {{"MTTF", snapshot.estimate ? describe_mttf(*snapshot.estimate) : "-"},
         {"Most worn core", fmt::format("cpu {}, {:.3g} of a mean life", worn.cpu, worn.total())},
         {"Observed for", readable(worn.observed)},
         {"Jobs done",
          fmt::format("{}, of which {} recovered", jobs.ok + jobs.recovered, jobs.recovered)},
         {"Lost jobs", fmt::format("{} failed, {} missed", jobs.failed, jobs.missed)},
         {"Results", describe_results(jobs)}});
    page.table(core_listing(snapshot));
}

void add_plan(Page& page, const Snapshot& snapshot, const Arguments& arguments) {
    page.heading("The latest plan");
    page.paragraph("Why it was made: " + snapshot.plan->reason + ".");
    try {
        const std::optional<ScheduleChart> recorded =
            recorded_schedule(open_snapshot_quietly(arguments).reader);
        page.chart(recorded ? *recorded : modelled_schedule(running_config(arguments, snapshot)));
    } catch (const InputError& error) {
        page.paragraph(
            fmt::format("No jobs are listed, so a schedule needs --config: {}", error.what()));
    }
    Listing tasks{{{"name", "TASK"}, {"mode", "MODE"}, {"places", "RUNS ON"}}};
    for (const PlannedTask& task : snapshot.plan->tasks) {
        tasks.rows.push_back({task.name, name_of(task.mode), describe_places(task)});
    }
    page.table(tasks);
}

void add_events(Page& page, const HistoryReader& reader, Filter filter) {
    filter.last = rows_listed;
    Listing events{stamp_columns() + event_columns()};
    reader.events(filter, [&](const RecordStamp& stamp, const Event& event) {
        events.rows.push_back(stamp_cells(stamp) + event_cells(event));
    });
    page.heading("The last events");
    page.table(events);
}

int run_report(const Arguments& arguments) {
    const Format format = arguments.format();
    const std::string file = arguments.text("--output").value_or("haof-report.html");
    Filter filter = read_filter(arguments);
    filter.last.reset();
    const HistoryView history = open_history(arguments);
    protect_history(file, history.file);
    filter = history.in_boot(filter, arguments);
    const Snapshot snapshot = read_snapshot(history.reader);
    const JobTotals progress = history.reader.progress_within(filter);

    Page page{"haof report"};
    add_summary(page, history, snapshot, progress);
    page.heading("Over time");
    for (const Chart& chart : history_charts(history.reader, filter)) {
        page.chart(chart);
    }
    add_survival(page, history.reader);
    if (snapshot.plan) {
        add_plan(page, snapshot, arguments);
        page.heading("Jobs");
        page.table(job_listing(progress));
    }
    add_events(page, history.reader, filter);

    if (file == "-") {
        fmt::print("{}", page.html());
        return 0;
    }
    replace_file(file, page.html());
    if (format == Format::json) {
        print_json(Json::Object{{"file", file}});
    } else if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) {
        fmt::print("Wrote {}\n", printable(file));
    }
    return 0;
}

}  // namespace

Command report_command() {
    return {"report", "One HTML file with charts of the history, which needs no network",
            "haofctl report --since 30d --output board7.html",
            std::vector<Option>{{"--output", "FILE", "Where it goes, or - (haof-report.html)"}} +
                period_options() +
                std::vector<Option>{
                    cpu_filter,
                    {config_option.name, "FILE", "For the schedule, if the history lists no jobs"},
                    json_option},
            run_report};
}

}  // namespace haof::ctl
