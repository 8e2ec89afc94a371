// `haofctl tasks` prints each task's job counts, and its measured run time beside the declared one.
#include <algorithm>

#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

bool runs_on(const std::optional<PlanRecord>& plan, const std::string& name, Cpu cpu) {
    return plan && std::ranges::any_of(plan->tasks, [&](const PlannedTask& task) {
               return task.name == name &&
                      std::ranges::find(task.copies, cpu, &PlannedCopy::cpu) != task.copies.end();
           });
}

int run_tasks(const Arguments& arguments) {
    Filter filter = read_filter(arguments);
    filter.last.reset();
    const bool sums = names_a_period(arguments) || arguments.has("--all-runs");
    const HistoryView history = sums ? open_history(arguments) : open_snapshot(arguments);
    const Snapshot snapshot = read_snapshot(history.reader);
    JobTotals progress = sums ? history.reader.progress_within(history.in_boot(filter, arguments))
                              : snapshot.progress;
    std::erase_if(progress.tasks, [&](const TaskTotals& task) {
        return filter.task.value_or(task.name) != task.name ||
               (filter.cpu && !runs_on(snapshot.plan, task.name, *filter.cpu));
    });
    history.print(arguments.format(), "tasks", job_listing(progress));
    return 0;
}

}  // namespace

Command tasks_command() {
    return {"tasks", "Each task's jobs, and its measured against its declared run time",
            "haofctl tasks --since 7d --csv",
            period_options() +
                std::vector<Option>{
                    {"--all-runs", "", "Sum over all of the daemon's runs, not only the latest"},
                    task_filter,
                    {"--cpu", "CPU", "Only the tasks that the latest plan has on this core"},
                    json_option,
                    csv_option},
            run_tasks};
}

}  // namespace haof::ctl
