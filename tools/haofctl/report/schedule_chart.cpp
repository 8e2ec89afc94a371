#include "report/schedule_chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/format.hpp"
#include "control/job_log.hpp"
#include "control/task_id_map.hpp"
#include "simulation/virtual_cores.hpp"

namespace haof::ctl {
namespace {

constexpr std::size_t most_slots = 60;

using Slots = std::vector<ScheduleChart::Slot>;

double in_ms(Nanos time) {
    return std::chrono::duration<double, std::milli>{time}.count();
}

/// Splits one core's runs where they were preempted. Only a run's start and end are recorded, so a
/// run that starts within another must have preempted it.
Slots without_overlap(Slots runs) {
    std::ranges::sort(runs, {}, &ScheduleChart::Slot::from);
    Slots pieces;
    for (auto run = runs.begin(); run != runs.end(); ++run) {
        ScheduleChart::Slot piece = *run;
        for (auto later = run + 1; later != runs.end() && later->from < run->to; ++later) {
            if (later->from > piece.from) {
                pieces.emplace_back(piece).to = later->from;
            }
            piece.from = std::max(piece.from, later->to);
        }
        if (piece.from < piece.to) {
            pieces.push_back(piece);
        }
    }
    return pieces;
}

ScheduleChart chart_of(const std::map<Cpu, Slots>& by_cpu, std::string caption) {
    ScheduleChart chart{.title = "Schedule", .time = {"ms"}, .caption = std::move(caption)};
    for (const auto& [cpu, runs] : by_cpu) {
        for (ScheduleChart::Slot& slot : without_overlap(runs)) {
            slot.lane = chart.lanes.size();
            chart.slots.push_back(std::move(slot));
        }
        chart.lanes.push_back(fmt::format("cpu {}", cpu));
    }
    std::ranges::stable_sort(chart.slots, {}, &ScheduleChart::Slot::from);
    chart.slots.erase(
        chart.slots.begin(),
        chart.slots.end() - std::min<std::ptrdiff_t>(std::ssize(chart.slots), most_slots));
    const double origin = chart.slots.empty() ? 0 : chart.slots.front().from;
    for (ScheduleChart::Slot& slot : chart.slots) {
        slot.from -= origin;
        slot.to -= origin;
    }
    return chart;
}

void add_job(std::map<Cpu, Slots>& by_cpu, Nanos ended, const JobRecord& job) {
    const Nanos release = ended - job.response();
    for (const RunRecord& run : job.runs) {
        if (run.start) {
            by_cpu[run.cpu].push_back(
                {0, in_ms(release + *run.start), in_ms(release + run.end), job.task,
                 fmt::format("{}, job {} at {}{}", job.task, job.number, readable(run.frequency),
                             run.fault.empty() ? "" : ": " + run.fault)});
        }
    }
}

/// Simulates tasks whose every run takes its declared time and has no fault, and collects those
/// runs.
class FaultFreeTasks final : public TaskModel {
public:
    explicit FaultFreeTasks(const System& system) : system_(system) {}

    std::map<Cpu, Slots> by_cpu;

private:
    SimulatedRun simulate_run(const Job& job, std::size_t run) override {
        return {job.runs[run].slot.declared};
    }
    void table_adopted(std::uint64_t /*serial*/, Instant /*now*/) override {}
    void job_ended(const Job& job, Instant now) override {
        add_job(by_cpu, now.time_since_epoch(),
                job_record(system_, job, system_.tasks[position_of(job.task)].name));
    }

    const System& system_;
};

}  // namespace

std::optional<ScheduleChart> recorded_schedule(const HistoryReader& reader) {
    std::map<Cpu, Slots> by_cpu;
    reader.recent_jobs(
        {}, [&](const RecordStamp& at, const JobRecord& job) { add_job(by_cpu, at.elapsed, job); });
    if (by_cpu.empty()) {
        return std::nullopt;
    }
    return chart_of(by_cpu, "The last jobs that were recorded.");
}

ScheduleChart modelled_schedule(const RunningConfig& running) {
    const System& system = running.config.system;
    FaultFreeTasks task_model{system};
    const ActiveSet active = running.active();
    const DispatchTable table =
        TaskIdMap{running.config}.dispatch_table(system, active, active.narrow(running.plan));
    VirtualCores cores{system, table, {}, task_model};
    double jobs_per_s = 0;
    for (const Task& task : system.tasks) {
        jobs_per_s += 1 / Seconds{task.period}.count();
    }
    const Seconds enough{0.6 * most_slots / std::max(jobs_per_s, 1e-6)};
    cores.dispatcher().stop_releases(Instant{std::chrono::ceil<Nanos>(enough)});
    cores.run_out();
    return chart_of(task_model.by_cpu,
                    "Modelled: the latest plan, with every run at its declared time.");
}

}  // namespace haof::ctl
