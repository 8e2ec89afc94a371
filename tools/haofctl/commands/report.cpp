// `haofctl report` writes one HTML file with a summary of the history, its charts, the life that is
// left, the latest plan and the last events.
#include <fmt/core.h>

#include "charts.hpp"
#include "commands/commands.hpp"
#include "configuration.hpp"
#include "history_view.hpp"
#include "lifetime/commands.hpp"
#include "listings.hpp"
#include "output_file.hpp"
#include "posix/replace_file.hpp"
#include "schedule_chart.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof::ctl {
namespace {

constexpr std::int64_t rows_listed = 30;

void add_summary(Page& page, const HistoryView& history, const Present& present,
                 const Progress& progress) {
    const RunInfo& run = present.run.info;
    page.paragraph(fmt::format(
        "{}, under {}, as of {} UTC. haofd was {}. Wear and lifetimes are modelled.{}", run.profile,
        present.policy(), shown(iso_time(present.newest.time), Unit::utc),
        history.daemon.description(),
        run.source == Source::board
            ? ""
            : fmt::format(
                  " This history is {}: its temperatures and frequencies come from a model.",
                  name_of(run.source))));
    const JobCounts jobs = Present{.progress = progress}.all_jobs();
    const CoreWear worn =
        present.wear.empty() ? CoreWear{} : std::ranges::max(present.wear, {}, &CoreWear::total);
    page.facts(
        {{"MTTF", present.outlook ? describe_mttf(*present.outlook) : "-"},
         {"Most worn core", fmt::format("cpu {}, {:.3g} of a mean life", worn.cpu, worn.total())},
         {"Observed for", readable(worn.observed)},
         {"Jobs done",
          fmt::format("{}, of which {} recovered", jobs.ok + jobs.recovered, jobs.recovered)},
         {"Lost jobs", fmt::format("{} failed, {} missed", jobs.failed, jobs.missed)},
         {"Results", describe_results(jobs)}});
    page.table(core_listing(present));
}

void add_plan(Page& page, const Present& present, const Arguments& arguments) {
    page.heading("The latest plan");
    page.paragraph("Why it was made: " + present.plan->reason + ".");
    try {
        const std::optional<ScheduleChart> recorded =
            recorded_schedule(open_present_quietly(arguments).reader);
        page.chart(recorded ? *recorded : modelled_schedule(running_config(arguments, present)));
    } catch (const InputError& error) {
        page.paragraph(
            fmt::format("No jobs are listed, so a schedule needs --config: {}", error.what()));
    }
    Listing tasks{{{"name", "TASK"}, {"mode", "MODE"}, {"places", "RUNS ON"}}};
    for (const PlannedTask& task : present.plan->tasks) {
        tasks.rows.push_back({task.name, name_of(task.mode), describe_places(task)});
    }
    page.table(tasks);
}

void add_events(Page& page, const HistoryReader& reader, Filter filter) {
    filter.last = rows_listed;
    Listing events{stamp_columns() + event_columns()};
    reader.events(filter, [&](const Stamp& stamp, const Event& event) {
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
    const Present present = read_present(history.reader);
    const Progress progress = history.reader.progress_within(filter);

    Page page{"haof report"};
    add_summary(page, history, present, progress);
    page.heading("Over time");
    for (const Chart& chart : history_charts(history.reader, filter)) {
        page.chart(chart);
    }
    add_survival(page, history.reader);
    if (present.plan) {
        add_plan(page, present, arguments);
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
