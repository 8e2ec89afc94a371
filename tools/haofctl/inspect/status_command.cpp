// `haofctl status` prints whether haofd is running, the state and MTTFs of each core, the job
// counts and the plan.
#include <fmt/core.h>

#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/flux_options.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

Json status_json(const HistoryView& history, const Snapshot& latest) {
    const SessionInfo& session = history.session.info;
    const JobCounts jobs = latest.all_jobs();
    return Json::Object{
        {"running", history.daemon.running},
        {"pid", history.daemon.pid},
        {"history_failing", history.daemon.history_failing},
        {"source", name_of(session.source)},
        {"run", history.session.id},
        {"started", iso_time(start_of(session))},
        {"updated", iso_time(latest.newest.time)},
        {"elapsed_s", Seconds{latest.newest.elapsed}},
        {"config", session.config.string()},
        {"profile", session.profile},
        {"policy", latest.policy()},
        {"mttf_s", latest.mttf()},
        {"jobs", Json::Object{{"released", jobs.released},
                              {"ok", jobs.ok},
                              {"recovered", jobs.recovered},
                              {"failed", jobs.failed},
                              {"missed", jobs.missed},
                              {"uncompared", jobs.uncompared},
                              {"unpublished", jobs.unpublished}}},
        {"soft_errors", history.daemon.flux ? flux_json(*history.daemon.flux) : Json()},
        {"cores", core_listing(latest).json()},
        {"tasks", latest.plan ? plan_json(latest.plan->tasks) : Json::List{}}};
}

void print_summary(const HistoryView& history, const Snapshot& latest) {
    const JobCounts jobs = latest.all_jobs();
    fmt::print("haofd   {}{}\n", history.daemon.description(),
               history.daemon.history_failing ? ", but cannot write its history" : "");
    fmt::print("Run {:<3} {} long at its last record, {}\n", history.session.id,
               readable(latest.newest.elapsed), iso_time(latest.newest.time));
    fmt::print("Policy  {}, on {}, from {}\n", printable(latest.policy()),
               printable(history.session.info.profile),
               printable(history.session.info.config.string()));
    if (const std::optional<Seconds> mttf = latest.mttf()) {
        fmt::print("MTTF    {} (modelled)\n",
                   describe_mttf(latest.estimate.value_or(MttfEstimate{.mttf = *mttf})));
    }
    fmt::print("Jobs    {} released: {} ok, {} recovered, {} failed, {} missed\n", jobs.released,
               jobs.ok, jobs.recovered, jobs.failed, jobs.missed);
    if (jobs.uncompared + jobs.unpublished > 0) {
        fmt::print("Results {}\n", describe_results(jobs));
    }
    if (const std::optional<FluxReport>& flux = history.daemon.flux) {
        fmt::print("Faults  {}; the rate is {:.3g}/s\n", describe_faults(*flux), flux->rate_per_s);
    }
}

void print_status(const HistoryView& history, const Snapshot& latest) {
    history.print_source();
    print_summary(history, latest);
    if (const Listing cores = core_listing(latest); !cores.rows.empty()) {
        fmt::print("\n");
        cores.print_table();
    }
    if (latest.plan && !latest.plan->tasks.empty()) {
        fmt::print("\n");
        print_plan(latest.plan->tasks);
    }
}

int run_status(const Arguments& arguments) {
    const HistoryView history = open_snapshot(arguments);
    const Snapshot latest = read_snapshot(history.reader);
    if (arguments.format() == Format::json) {
        print_json(status_json(history, latest));
    } else {
        print_status(history, latest);
    }
    return 0;
}

}  // namespace

Command status_command() {
    return {"status",
            "Whether haofd runs, each core's state and MTTFs, and the plan",
            "haofctl status --json",
            {json_option},
            run_status};
}

}  // namespace haof::ctl
