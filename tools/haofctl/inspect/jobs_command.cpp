// `haofctl jobs` lists the last jobs to end, or the jobs that had a fault, with their runs.
#include <fmt/format.h>

#include "base/errors.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

std::vector<Column> job_columns() {
    return {{"task", "TASK"},
            {"job", "JOB", Unit::count},
            {"outcome", "OUTCOME"},
            {"mode", "MODE"},
            {"cpus", "CPUS"},
            {"response_s", "TOOK", Unit::seconds},
            {"deadline_s", "DEADLINE", Unit::seconds},
            {"runs"},
            {"faults", "FAULTS"}};
}

Json run_json(const RunRecord& run) {
    return Json::Object{{"cpu", run.cpu},
                        {"mhz", run.frequency.mhz()},
                        {"start_s", std::optional<Seconds>{run.start}},
                        {"end_s", Seconds{run.end}},
                        {"cpu_time_s", Seconds{run.cpu_time}},
                        {"fault", text_or_null(run.fault)},
                        {"detail", text_or_null(run.detail)}};
}

Row job_cells(const JobRecord& job, Format format) {
    std::vector<Cpu> cpus;
    std::vector<std::string> faults;
    Json::List runs;
    for (const RunRecord& run : job.runs) {
        cpus.push_back(run.cpu);
        runs.push_back(run_json(run));
        if (!run.fault.empty()) {
            faults.push_back(fmt::format("on cpu {} {}{}", run.cpu, run.fault,
                                         run.detail.empty() ? "" : " (" + run.detail + ")"));
        }
    }
    return {job.task,
            job.number,
            name_of(job.outcome),
            name_of(job.mode),
            fmt::format("{}", fmt::join(cpus, " ")),
            Seconds{job.response()},
            Seconds{job.deadline},
            format == Format::json ? Json(runs) : Json(runs.size()),
            text_or_null(fmt::format("{}", fmt::join(faults, "; ")))};
}

int run_jobs(const Arguments& arguments) {
    const std::optional<std::size_t> outcome = arguments.choice("--kind", outcome_names);
    if (outcome == 0 && arguments.has("--failed")) {
        throw InputError{"--failed and --kind ok exclude each other; give one"};
    }
    const bool faulty = arguments.has("--failed") || outcome.value_or(0) > 0;
    Filter filter = read_filter(arguments);
    if (arguments.has("--boot")) {
        filter = open_history(arguments).in_boot(filter, arguments);
    }
    const HistoryView history = faulty ? open_history(arguments) : open_snapshot(arguments);
    print_records(arguments, history, job_columns(), [&](const PrintRecord& print) {
        const auto add = [&](const RecordStamp& stamp, const JobRecord& job) {
            print(stamp, {job_cells(job, arguments.format())});
        };
        faulty ? history.reader.faulty_jobs(filter, add) : history.reader.recent_jobs(filter, add);
    });
    return 0;
}

}  // namespace

Command jobs_command() {
    return {"jobs", "The last jobs to end, or those that had a fault",
            "haofctl jobs --failed --since yesterday",
            std::vector<Option>{
                {"--failed", "", "Those that were recovered, failed or missed, however long ago"},
                {"--kind", "OUTCOME", "Only ok, recovered, failed or missed"},
                task_filter} +
                filter_options(),
            run_jobs};
}

}  // namespace haof::ctl
