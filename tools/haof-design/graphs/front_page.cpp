// Builds the page of `haof-design explore --html`, with charts of the Pareto front and a Gantt
// chart of each schedule. It implements front_page() of explore_results.hpp.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/format.hpp"
#include "design/graphs/platform.hpp"
#include "graphs/explore_results.hpp"
#include "html/page.hpp"

namespace haof::design {
namespace {

struct TimeUnit {
    std::string_view symbol;
    Seconds length;
};

TimeUnit unit_for(Nanos span) {
    using namespace std::chrono_literals;
    return span >= 10s    ? TimeUnit{"s", 1s}
           : span >= 10ms ? TimeUnit{"ms", 1ms}
                          : TimeUnit{"us", 1us};
}

/// Returns the name of the slot's entry in the legend, which also decides its colour.
std::string group_of(const Problem& problem, const Slot& slot) {
    if (problem.rules.scheme == Scheme::voting && slot.purpose == Purpose::run) {
        return "detector: " + problem.detectors[slot.detector].name;
    }
    constexpr std::array groups{"run", "re-execution", "slack", "kept for migration"};
    return groups[static_cast<std::size_t>(slot.purpose)];
}

std::string label_of(const Problem& problem, const Slot& slot) {
    constexpr std::size_t most_named = 6;
    std::vector<std::string> guests;
    for (std::size_t g = 0; g < std::min(slot.guests.size(), most_named); ++g) {
        guests.push_back(job_name(problem, slot.guests[g]));
    }
    if (slot.guests.size() > most_named) {
        guests.push_back(fmt::format("{} more", slot.guests.size() - most_named));
    }
    return (slot.purpose == Purpose::slack ? "slack" : job_name(problem, slot.job)) +
           (guests.empty() ? "" : ", shared with " + listed(guests));
}

ScheduleChart schedule_chart(const Problem& problem, const Schedule& schedule, std::string title,
                             Nanos span) {
    const auto [symbol, unit] = unit_for(span);
    ScheduleChart chart{std::move(title), {.title = fmt::format("time ({})", symbol), .low = 0}};
    chart.time.high = span / unit;
    for (const Processor& processor : problem.processors) {
        chart.lanes.push_back(processor.name);
    }
    std::vector<Slot> slots = schedule.slots;
    std::ranges::stable_sort(slots, {}, [](const Slot& slot) {
        return std::pair{slot.purpose, slot.detector};
    });
    for (const Slot& slot : slots) {
        chart.slots.push_back({slot.processor, slot.start / unit, slot.finish / unit,
                               group_of(problem, slot), label_of(problem, slot)});
    }
    const std::size_t bus = chart.lanes.size();
    for (const Message& message : schedule.messages) {
        const Transfer& transfer = problem.transfers[message.transfer];
        if (message.finish > message.start && message.after_loss_of == no_processor) {
            chart.lanes.resize(bus + 1, "the bus");
            chart.slots.push_back(
                {bus, message.start / unit, message.finish / unit, "message",
                 job_name(problem, transfer.from) + ", to " + job_name(problem, transfer.to)});
        }
    }
    return chart;
}

/// Returns one time span for all the charts, so that they can be compared.
Nanos common_span(const std::vector<Schedule>& schedules) {
    Nanos span{};
    for (const Schedule& schedule : schedules) {
        span = std::max(span, std::ranges::max_element(schedule.slots, {}, &Slot::finish)->finish);
    }
    return span;
}

/// A logarithmic axis has no place for a design that never fails.
std::vector<Chart> front_charts(const ExploreResults& results) {
    const Problem& problem = results.problem;
    const auto [symbol, unit] = unit_for(results.front.back().score.processor_time);
    Series cost{"designs", {}, Series::Style::dots};
    Series kinds = cost;
    Series length = cost;
    for (const auto& [design, score, objectives] : results.front) {
        if (score.failure() > 0) {
            cost.points.emplace_back(score.processor_time / unit,
                                     per_hour(problem, score.failure()));
            length.points.emplace_back(score.length / unit, per_hour(problem, score.failure()));
        }
        if (score.detected.high > 0 && score.silent > 0) {
            kinds.points.emplace_back(failures_in_time(problem, score.detected.high),
                                      failures_in_time(problem, score.silent));
        }
    }
    const Axis failures{"probability of failure in an hour", Axis::Scale::logarithmic};
    std::vector<Chart> charts{{"What reliability costs",
                               {fmt::format("processor time in a hyper-period ({})", symbol)},
                               failures,
                               {cost}}};
    if (results.target && !cost.points.empty()) {
        charts[0].series.push_back({"target",
                                    {{cost.points.front().first, *results.target},
                                     {cost.points.back().first, *results.target}},
                                    Series::Style::dashed});
    }
    if (!kinds.points.empty()) {
        charts.push_back({"Silent against detected failures",
                          {"DUF (FIT)", Axis::Scale::logarithmic},
                          {"SDC (FIT)", Axis::Scale::logarithmic},
                          {kinds}});
        charts.back().caption = "Designs that cannot fail in one of the two ways are left out.";
    }
    if (results.options.minimise_length) {
        charts.push_back({"Length", {fmt::format("length ({})", symbol)}, failures, {length}});
    }
    return charts;
}

}  // namespace

std::string front_page(const ExploreResults& results, std::size_t featured) {
    const Problem& problem = results.problem;
    Page page{"Designs for " + std::filesystem::path{problem.application.file}.filename().string()};
    page.paragraph(summary_of(results) +
                   " Every design meets every deadline. The rates of faults are assumptions.");
    for (const std::string& note : problem.application.notes) {
        page.paragraph(note);
    }
    if (results.chosen) {
        page.facts(
            {{"Target: probability of failure in an hour", fmt::format("{:g}", *results.target)},
             {"Cheapest design that meets it", std::to_string(*results.chosen + 1)}});
    }
    if (!results.sweep.empty()) {
        page.heading("Platforms tried");
        page.table(sweep_listing(results));
    }
    page.heading("The Pareto front");
    std::ranges::for_each(front_charts(results), [&](const Chart& chart) { page.chart(chart); });
    page.table(front_listing(results));

    std::vector<Schedule> schedules;
    for (const ScoredDesign& member : results.front) {
        schedules.push_back(schedule_of(problem, member.design));
    }
    const Nanos span = common_span(schedules);
    page.heading("Schedules");
    for (std::size_t i = 0; i < schedules.size(); ++i) {
        const Score& score = results.front[i].score;
        page.chart(schedule_chart(
            problem, schedules[i],
            fmt::format("Design {}: {} of processor time, probability {:.3g} of failure in an hour",
                        i + 1, readable(score.processor_time), per_hour(problem, score.failure())),
            span));
    }
    if (problem.rules.survival != Survival::none) {
        page.heading(fmt::format("Emergency schedules of design {}", featured + 1));
        for (ProcessorIndex lost = 0; lost < problem.processor_count(); ++lost) {
            page.chart(schedule_chart(problem,
                                      emergency_schedule(problem, schedules[featured], lost),
                                      "After the loss of " + problem.processors[lost].name, span));
        }
    }
    return page.html();
}

}  // namespace haof::design
