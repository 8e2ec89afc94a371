#include "graphs/explore_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/vectors.hpp"
#include "design/graphs/platform.hpp"

namespace haof::design {
namespace {

bool votes(const Problem& problem) {
    return problem.rules.scheme == Scheme::voting;
}

Listing slot_listing(const Problem& problem, const Schedule& schedule, Format format) {
    const bool flexible = problem.rules.scheme == Scheme::flexible_slack;
    Listing listing{{{"processor", "PROCESSOR"},
                     {"start_s", "START", Unit::seconds},
                     {"finish_s", "FINISH", Unit::seconds},
                     {"latest_finish_s", flexible ? "AT WORST" : "", Unit::seconds},
                     {"purpose", "PURPOSE"},
                     {"job", "JOB"},
                     {"detector", votes(problem) ? "DETECTOR" : ""},
                     {"guests", votes(problem) ? "" : "SHARED WITH"}}};
    std::vector<SlotIndex> order = in_time_order(schedule);
    std::ranges::stable_sort(order, {}, [&](SlotIndex s) { return schedule.slots[s].processor; });
    for (const SlotIndex s : order) {
        const Slot& slot = schedule.slots[s];
        const auto guests = mapped<std::string>(
            slot.guests, [&](JobIndex guest) { return job_name(problem, guest); });
        listing.rows.push_back(
            {problem.processors[slot.processor].name, Seconds{slot.start}, Seconds{slot.finish},
             Seconds{slot.latest_finish}, purpose_names[static_cast<std::size_t>(slot.purpose)],
             slot.purpose == Purpose::slack ? Json{} : job_name(problem, slot.job),
             problem.detectors[slot.detector].name,
             format == Format::json ? Json{Json::List(guests.begin(), guests.end())}
                                    : text_or_null(listed(guests))});
    }
    return listing;
}

Listing message_listing(const Problem& problem, const Schedule& schedule) {
    Listing listing{{{"sender", "SENDER"},
                     {"start_s", "START", Unit::seconds},
                     {"finish_s", "FINISH", Unit::seconds},
                     {"from", "FROM"},
                     {"to", "TO"}}};
    std::vector<Message> messages = schedule.messages;
    std::ranges::stable_sort(messages, {}, &Message::start);
    for (const Message& message : messages) {
        const Transfer& transfer = problem.transfers[message.transfer];
        if (message.after_loss_of == no_processor) {
            listing.rows.push_back({problem.processors[message.sender].name, Seconds{message.start},
                                    Seconds{message.finish}, job_name(problem, transfer.from),
                                    job_name(problem, transfer.to)});
        }
    }
    return listing;
}

/// Returns the number of emergency schedules: one for each processor, if the rules provide for a
/// loss.
ProcessorIndex emergency_count(const Problem& problem) {
    return problem.rules.survival == Survival::none ? 0 : problem.processor_count();
}

Row schedule_cells(const Problem& problem, const Design& design) {
    const Schedule schedule = schedule_of(problem, design);
    Json::List emergencies;
    for (ProcessorIndex lost = 0; lost < emergency_count(problem); ++lost) {
        const Schedule table = emergency_schedule(problem, schedule, lost);
        emergencies.emplace_back(
            Json::Object{{"lost", problem.processors[lost].name},
                         {"slots", slot_listing(problem, table, Format::json).json()},
                         {"messages", message_listing(problem, table).json()}});
    }
    return {slot_listing(problem, schedule, Format::json).json(),
            message_listing(problem, schedule).json(), std::move(emergencies)};
}

void print_schedule(const Problem& problem, const Schedule& schedule, std::string_view title) {
    fmt::print("\n{}:\n", printable(title));
    slot_listing(problem, schedule, Format::table).print_table();
    const Listing messages = message_listing(problem, schedule);
    if (!messages.rows.empty()) {
        fmt::print("\n");
        messages.print_table();
    }
}

void print_tables(const ExploreResults& results, std::optional<std::size_t> shown) {
    const Problem& problem = results.problem;
    if (!results.sweep.empty()) {
        sweep_listing(results).print_table();
        fmt::print("\n");
    }
    fmt::print("{}\n\n", printable(summary_of(results)));
    front_listing(results).print_table();
    fmt::print("\n");
    if (results.chosen) {
        fmt::print("Design {} is the cheapest within the target of {:g} in an hour.\n",
                   *results.chosen + 1, *results.target);
    }
    if (results.exhaustive) {
        fmt::print("The problem is small, so every design was tried.\n");
    }
    if (results.designs_found > results.front.size()) {
        fmt::print("These are {} of the {} on the front; --designs shows more.\n",
                   results.front.size(), results.designs_found);
    }
    for (const std::string& note : problem.application.notes) {
        fmt::print("{}\n", printable(note));
    }
    if (shown) {
        const Schedule schedule = schedule_of(problem, results.front[*shown].design);
        print_schedule(problem, schedule, fmt::format("Design {}", *shown + 1));
        for (ProcessorIndex lost = 0; lost < emergency_count(problem); ++lost) {
            print_schedule(problem, emergency_schedule(problem, schedule, lost),
                           "After the loss of " + problem.processors[lost].name);
        }
    }
}

Json::Object about_search(const ExploreResults& results) {
    const Problem& problem = results.problem;
    const Application& application = problem.application;
    Json::List processors;
    for (const Processor& processor : problem.processors) {
        const ProcessorKind& kind = application.kinds[processor.kind];
        processors.emplace_back(Json::Object{{"name", processor.name},
                                             {"kind", kind.name},
                                             {"faults_per_s", kind.fault_rate_per_s}});
    }
    return {{"scheme", scheme_names[static_cast<std::size_t>(problem.rules.scheme)]},
            {"survive", survival_names[static_cast<std::size_t>(problem.rules.survival)]},
            {"seed", results.options.seed},
            {"hyper_period_s", Seconds{problem.hyper_period}},
            {"jobs", problem.jobs.size()},
            {"platform", format_platform(application, application.platform)},
            {"processors", std::move(processors)},
            {"notes", Json::List(application.notes.begin(), application.notes.end())},
            {"target_per_hour", results.target},
            {"chosen", results.chosen ? Json{*results.chosen + 1} : Json{}},
            {"sweep", sweep_listing(results).json()},
            {"exhaustive", results.exhaustive},
            {"designs_found", results.designs_found}};
}

}  // namespace

Listing front_listing(const ExploreResults& results) {
    const Problem& problem = results.problem;
    Listing listing{{{"design", "DESIGN", Unit::count},
                     {"processor_time_s", "CPU TIME", Unit::seconds},
                     {"load", "LOAD", Unit::share},
                     {"length_s", "LENGTH", Unit::seconds},
                     {"replicas", "REPLICAS", Unit::number},
                     {"coverage", votes(problem) ? "COVERAGE" : "", Unit::share},
                     {"failure_probability.low"},
                     {"failure_probability.high"},
                     {"failure_per_hour", "FAILS/HOUR", Unit::number},
                     {"failure_per_hour_low", votes(problem) ? "" : "AT LEAST", Unit::number},
                     {"duf_fit", votes(problem) ? "DUF FIT" : "FIT", Unit::number},
                     {"sdc_fit", votes(problem) ? "SDC FIT" : "", Unit::number}}};
    const Seconds capacity = Seconds{problem.hyper_period} * problem.processors.size();
    for (const auto& [design, score, objectives] : results.front) {
        double replicas = 0;
        double coverage = 0;
        for (const Gene& gene : design) {
            for (const Replica replica : gene.replicas()) {
                replicas += 1;
                coverage += problem.detectors[replica.detector].coverage;
            }
        }
        const double least = std::min(1.0, score.detected.low + score.silent);
        listing.rows.push_back(
            {listing.rows.size() + 1, Seconds{score.processor_time},
             score.processor_time / capacity, Seconds{score.length}, replicas / problem.job_count(),
             coverage / replicas, least, score.failure(), per_hour(problem, score.failure()),
             per_hour(problem, least), failures_in_time(problem, score.detected.high),
             failures_in_time(problem, score.silent)});
    }
    return listing;
}

Listing sweep_listing(const ExploreResults& results) {
    const Application& application = results.problem.application;
    Listing listing{{{"processors", "PROCESSORS", Unit::count},
                     {"price", "PRICE", Unit::number},
                     {"failure_per_hour", "BEST FAILS/HOUR", Unit::number},
                     {"meets_target", "MEETS TARGET"},
                     {"platform", "PLATFORM"}}};
    for (const auto& [platform, least_failure_per_hour, meets_target] : results.sweep) {
        listing.rows.push_back({processor_count(platform), price_of(application, platform),
                                least_failure_per_hour, meets_target,
                                format_platform(application, platform)});
    }
    return listing;
}

std::string summary_of(const ExploreResults& results) {
    constexpr std::array schemes{"TT-SP", "TT-FS", "Unshared slots", "Voting"};
    constexpr std::array survivals{"", ", surviving any processor's loss by virtual mapping",
                                   ", surviving any processor's loss by replicas"};
    const Problem& problem = results.problem;
    return fmt::format("{} on {}: {} every {}{}.",
                       schemes[static_cast<std::size_t>(problem.rules.scheme)],
                       format_platform(problem.application, problem.application.platform),
                       counted(problem.jobs.size(), "job"), readable(problem.hyper_period),
                       survivals[static_cast<std::size_t>(problem.rules.survival)]);
}

void print_results(const ExploreResults& results, Format format, std::optional<std::size_t> shown) {
    if (format == Format::table) {
        print_tables(results, shown);
        return;
    }
    const bool json = format == Format::json;
    const Listing front = front_listing(results);
    const std::vector<Column> schedules{{"slots"}, {"messages"}, {"emergencies"}};
    RowPrinter printer{format, json ? about_search(results) : Json::Object{}, "front",
                       json ? front.columns + schedules : front.columns};
    for (std::size_t i = 0; i < front.rows.size(); ++i) {
        printer.add(json ? front.rows[i] + schedule_cells(results.problem, results.front[i].design)
                         : front.rows[i]);
    }
    printer.finish();
}

}  // namespace haof::design
