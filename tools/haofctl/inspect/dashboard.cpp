#include "inspect/dashboard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/format.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

constexpr int bar_width = 10;
constexpr double warm_celsius = 70;
constexpr double hot_celsius = 85;
constexpr std::int64_t most_events = 8;

TextStyle style_for(double value, double warning, double bad) {
    return value >= bad ? TextStyle::bad : value >= warning ? TextStyle::warning : TextStyle::good;
}

std::vector<ScreenLine> summary_lines(const HistoryView& history, const Snapshot& snapshot) {
    const SessionInfo& session = snapshot.session.info;
    const bool well = history.daemon.running == true && !history.daemon.history_failing;
    const JobCounts jobs = snapshot.all_jobs();
    return {{{"haofd ", TextStyle::heading},
             {history.daemon.description() +
                  (history.daemon.history_failing ? ", history failing" : ""),
              well ? TextStyle::good : TextStyle::bad},
             {printable(fmt::format(", {} for {} on {}", snapshot.policy(),
                                    readable(snapshot.newest.elapsed), session.profile))},
             {session.source == Source::board ? "" : fmt::format(" ({})", name_of(session.source)),
              TextStyle::warning}},
            {{"MTTF  ", TextStyle::heading},
             {snapshot.estimate ? describe_mttf(*snapshot.estimate) + " (modelled)" : "-"}},
            {{"Jobs  ", TextStyle::heading},
             {fmt::format("{} ok, {} recovered, ", jobs.ok, jobs.recovered)},
             {fmt::format("{} failed, {} missed", jobs.failed, jobs.missed),
              jobs.failed + jobs.missed > 0 ? TextStyle::bad : TextStyle::plain},
             {jobs.uncompared + jobs.unpublished > 0 ? "; " + describe_results(jobs) : "",
              TextStyle::bad}},
            {}};
}

ScreenLine core_line(const CoreSnapshot& core) {
    const CoreSample sample = core.sample != nullptr ? *core.sample : CoreSample{};
    const auto bar = static_cast<std::size_t>(
        std::clamp(std::ceil(sample.load * bar_width), 0.0, double{bar_width}));
    const double damage = core.wear != nullptr ? core.wear->total() : 0;
    const Row mttfs = mttf_cells(core.estimate);
    return {
        {fmt::format("{:>3} [", core.cpu)},
        {fmt::format("{:{}}", std::string(bar, '|'), bar_width), TextStyle::good},
        {fmt::format("]{:>4.0f}% {:>10} ", 100 * sample.load,
                     format_cell(mhz_of(sample.frequency), Unit::mhz))},
        {fmt::format("{:>7} ", format_cell(celsius_of(sample.temperature), Unit::celsius)),
         sample.temperature ? style_for(sample.temperature->celsius(), warm_celsius, hot_celsius)
                            : TextStyle::plain},
        {fmt::format("{:>8.3g} ", damage), style_for(damage, 0.5, 1)},
        {fmt::format("{:>9} {:>9} ", format_cell(mttfs[0], Unit::seconds),
                     format_cell(mttfs[1], Unit::seconds))},
        {std::string{core.state}, core.state == "in service" ? TextStyle::plain : TextStyle::bad}};
}

TextSpan count_span(std::uint64_t count, int width, TextStyle if_nonzero) {
    return {fmt::format("{:>{}} ", count, width), count > 0 ? if_nonzero : TextStyle::plain};
}

ScreenLine task_line(const PlannedTask& task, const TaskTotals& done) {
    std::vector<Cpu> cpus;
    std::ranges::transform(task.copies, std::back_inserter(cpus), &PlannedCopy::cpu);
    return {{fmt::format("{:16.16} ", printable(task.name))},
            {fmt::format("{:10} ", cpus.empty() ? "shed" : name_of(task.mode)),
             cpus.empty() ? TextStyle::bad : TextStyle::plain},
            {fmt::format("{:6} ", fmt::format("{}", fmt::join(cpus, ",")))},
            count_span(done.jobs.ok, 11, TextStyle::plain),
            count_span(done.jobs.recovered, 9, TextStyle::warning),
            count_span(done.jobs.failed, 7, TextStyle::bad),
            count_span(done.jobs.missed, 7, TextStyle::bad),
            {fmt::format("{:>5.0f}%", 100 * done.times.worst_share),
             style_for(done.times.worst_share, 0.9, 1)}};
}

/// The columns fill a terminal of 80, so the two rare counts get a line where there are any.
void add_task(const PlannedTask& task, const JobTotals& progress, std::vector<ScreenLine>& lines) {
    const auto found = std::ranges::find(progress.tasks, task.name, &TaskTotals::name);
    const TaskTotals done = found != progress.tasks.end() ? *found : TaskTotals{};
    lines.push_back(task_line(task, done));
    if (done.jobs.uncompared + done.jobs.unpublished > 0) {
        lines.push_back({{"  results: " + describe_results(done.jobs), TextStyle::bad}});
    }
}

ScreenLine event_line(const RecordStamp& at, const Event& event) {
    constexpr std::array styles{TextStyle::plain, TextStyle::warning, TextStyle::bad};
    return {{iso_time(at.time).substr(11, 8) + ' '},
            {printable(event.message), styles.at(static_cast<std::size_t>(event.severity))}};
}

}  // namespace

std::vector<ScreenLine> Dashboard::visible_lines(std::size_t height,
                                                 std::size_t& first_task) const {
    std::vector<ScreenLine> lines = head;
    const std::size_t room = std::min(height - std::min(height, head.size()), tasks.size());
    first_task = std::min(first_task, tasks.size() - room);
    std::ranges::copy(std::span{tasks}.subspan(first_task, room), std::back_inserter(lines));
    if (!events.empty() && height > lines.size() + 2) {
        lines.insert(lines.end(), {{}, {{"UTC      EVENT", TextStyle::heading}}});
        std::ranges::copy(std::span{events}.last(std::min(height - lines.size(), events.size())),
                          std::back_inserter(lines));
    }
    return lines;
}

Dashboard dashboard_of(const HistoryView& history) {
    const Snapshot snapshot = read_snapshot(history.reader);
    Dashboard dashboard{summary_lines(history, snapshot)};
    dashboard.head.push_back(
        {{"CPU LOAD               FREQUENCY    TEMP   DAMAGE    MTTF_T    MTTF_P STATE",
          TextStyle::heading}});
    std::ranges::transform(cores_of(snapshot), std::back_inserter(dashboard.head), core_line);
    if (snapshot.plan) {
        dashboard.head.insert(
            dashboard.head.end(),
            {{},
             {{"TASK             MODE       CPUS            OK RECOVERED  FAILED  MISSED  WORST",
               TextStyle::heading}}});
        for (const PlannedTask& task : snapshot.plan->tasks) {
            add_task(task, snapshot.progress, dashboard.tasks);
        }
    }
    history.reader.events({.session = snapshot.session.id, .last = most_events},
                          [&](const RecordStamp& at, const Event& event) {
                              dashboard.events.push_back(event_line(at, event));
                          });
    return dashboard;
}

}  // namespace haof::ctl
