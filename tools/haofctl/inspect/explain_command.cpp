// `haofctl explain` says why the daemon's latest plan was made, what limits the board's life, and
// which changes would lengthen it most.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"
#include "common/plan_details.hpp"
#include "inspect/explain_remedies.hpp"

namespace haof::ctl {
namespace {

constexpr std::size_t most_decisions_shown = 12;
constexpr std::string_view because = ", because ";

struct Mechanism {
    std::string_view key;
    std::string_view name;
    double share = 0;
};

struct Explanation {
    Snapshot snapshot;
    RecordStamp planned;
    std::vector<Event> decisions;  ///< the decisions that led to the plan
    std::optional<CoreEstimate> weakest;
    std::vector<Mechanism> mechanisms;  ///< of the weakest core's wear, the largest first
    Json tasks;  ///< null without the configuration, which the notes and the remedies also need
    std::vector<Event> notes;
    std::vector<Remedy> remedies;
    std::string without_remedies;  ///< why no remedy could be tried
};

std::vector<Mechanism> mechanisms_of(const CoreWear& wear) {
    const double sum = wear.damage.total() + wear.open_cycling;
    if (!(sum > 0)) {
        return {};
    }
    std::vector<Mechanism> mechanisms{{"em", "electromigration", wear.damage.em / sum},
                                      {"tddb", "oxide breakdown", wear.damage.tddb / sum},
                                      {"sm", "stress migration", wear.damage.sm / sum},
                                      {"cycling", "thermal cycling", wear.cycling() / sum}};
    std::ranges::stable_sort(mechanisms, std::greater{}, &Mechanism::share);
    return mechanisms;
}

void find_limit(Explanation& explanation) {
    const std::vector<CoreEstimate> cores =
        explanation.snapshot.estimate.value_or(MttfEstimate{}).cores;
    if (cores.empty()) {
        return;
    }
    explanation.weakest = std::ranges::min(cores, {}, &CoreEstimate::mttf);
    const auto wear =
        std::ranges::find(explanation.snapshot.wear, explanation.weakest->cpu, &CoreWear::cpu);
    if (wear != explanation.snapshot.wear.end()) {
        explanation.mechanisms = mechanisms_of(*wear);
    }
}

Explanation explanation_of(const HistoryView& history, const Arguments& arguments) {
    const HistoryReader& reader = history.reader;
    Explanation explanation{read_snapshot(reader)};
    find_limit(explanation);
    if (!explanation.snapshot.plan) {
        explanation.without_remedies = "there is no plan";
        return explanation;
    }
    reader.plans({.session = history.session.id, .last = 1},
                 [&](const RecordStamp& at, const PlanRecord&) { explanation.planned = at; });
    reader.events({.session = history.session.id,
                   .since = explanation.planned.time,
                   .until = explanation.planned.time},
                  [&](const RecordStamp&, const Event& event) {
                      if (event.change) {
                          explanation.decisions.push_back(event);
                      }
                  });
    try {
        const RunningConfig running = running_config(arguments, explanation.snapshot);
        explanation.tasks = detailed_plan_json(running.config.system, running.plan);
        explanation.notes = plan_notes(running.config.system, running.plan, PlanOrigin::policy);
        explanation.remedies = find_remedies(running);
    } catch (const InputError& error) {
        if (arguments.has(config_option.name)) {
            throw;
        }
        explanation.without_remedies =
            fmt::format("name the configuration with --config: {}", error.what());
    }
    return explanation;
}

Listing remedy_listing(const Explanation& explanation) {
    Listing listing{{{"kind"},
                     {"factor", "TIMES", Unit::number},
                     {"mttf_s", "MTTF", Unit::seconds},
                     {"action", "IF YOU"}}};
    for (const auto& [kind, action, factor] : explanation.remedies) {
        listing.rows.push_back(
            {kind, factor, factor * explanation.snapshot.mttf().value_or(forever), action});
    }
    return listing;
}

Json limit_json(const Explanation& explanation) {
    if (!explanation.weakest) {
        return {};
    }
    Json::Object shares;
    for (const Mechanism& mechanism : explanation.mechanisms) {
        shares.emplace_back(mechanism.key, mechanism.share);
    }
    const Json wear =
        explanation.mechanisms.empty() ? Json() : Json(explanation.mechanisms.front().key);
    return Json::Object{
        {"cpu", explanation.weakest->cpu},
        {"limited_by", mttf_cells(&*explanation.weakest).back()},
        {"mechanism", explanation.weakest->limited_by_wear() ? wear : "soft_errors"},
        {"mttf_transient_s", explanation.weakest->mttf_transient},
        {"mttf_permanent_s", explanation.weakest->mttf_permanent},
        {"celsius", celsius_of(explanation.weakest->temperature)},
        {"wear_shares", shares}};
}

Json explanation_json(const Explanation& explanation) {
    const std::optional<PlanRecord>& plan = explanation.snapshot.plan;
    Listing decisions{event_columns()};
    std::ranges::transform(explanation.decisions, std::back_inserter(decisions.rows), event_cells);
    return Json::Object{{"source", name_of(explanation.snapshot.session.info.source)},
                        {"policy", explanation.snapshot.policy()},
                        {"mttf_s", explanation.snapshot.mttf()},
                        {"planned", plan ? Json(iso_time(explanation.planned.time)) : Json()},
                        {"reason", plan ? Json(plan->reason) : Json()},
                        {"decisions", decisions.json()},
                        {"tasks", explanation.tasks},
                        {"notes", notes_json(explanation.notes)},
                        {"limit", limit_json(explanation)},
                        {"remedies", remedy_listing(explanation).json()},
                        {"remedies_untried", text_or_null(explanation.without_remedies)}};
}

void print_plan_reasons(const Explanation& explanation) {
    fmt::print("Why this plan\n");
    if (!explanation.snapshot.plan) {
        fmt::print("  There is none: haofd only observes.\n");
        return;
    }
    fmt::print("  {} made it at {} UTC: {}.\n", printable(explanation.snapshot.policy()),
               format_cell(iso_time(explanation.planned.time), Unit::utc),
               printable(explanation.snapshot.plan->reason));
    const std::size_t listed = std::min(explanation.decisions.size(), most_decisions_shown);
    // Decisions that were made together end in the same reason, which is said once.
    std::string_view last_reason;
    for (const Event& decision : std::span{explanation.decisions}.first(listed)) {
        const std::string_view message = decision.message;
        const std::size_t end = std::min(message.rfind(because), message.size());
        if (const std::string_view reason = message.substr(end);
            std::exchange(last_reason, reason) != reason && !reason.empty()) {
            fmt::print("  Because {}\n", printable(reason.substr(because.size())));
        }
        fmt::print("  - {}\n", printable(message.substr(0, end)));
    }
    if (listed < explanation.decisions.size()) {
        fmt::print("  - and {}, which haofctl events lists\n",
                   counted(explanation.decisions.size() - listed, "more decision"));
    }
}

void print_limit(const Explanation& explanation, const CoreEstimate& core) {
    fmt::print("\nWhat limits life\n  The modelled MTTF is {}.\n",
               describe_mttf(*explanation.snapshot.estimate));
    const std::string soft_errors =
        core.mttf_transient == forever
            ? "no soft error is expected to fail one of its jobs"
            : "a soft error fails one of its jobs every " + readable(core.mttf_transient);
    fmt::print("  That core is {:.0f}% busy at {}. It {}, and {}.\n", 100 * core.utilization,
               readable(core.temperature),
               core.mttf_permanent == forever ? "does not wear out"
                                              : "wears out in " + readable(core.mttf_permanent),
               soft_errors);
    std::vector<std::string> shares;
    for (const auto& [key, name, share] : explanation.mechanisms) {
        shares.push_back(fmt::format("{:.0f}% {}", 100 * share, name));
    }
    if (!shares.empty()) {
        fmt::print("  Its wear so far is {}.\n", listed(shares));
    }
}

void print_remedies(const Explanation& explanation) {
    fmt::print("\nWhat would help most\n");
    if (!explanation.without_remedies.empty()) {
        fmt::print("  Nothing could be tried; {}\n", printable(explanation.without_remedies));
    } else if (explanation.remedies.empty()) {
        fmt::print("  None of the changes that were tried wins 3%.\n");
    }
    for (const auto& [kind, action, factor] : explanation.remedies) {
        fmt::print("  {:>5.3g} times, to {}: {}\n", factor,
                   readable(factor * explanation.snapshot.mttf().value_or(forever)),
                   printable(action));
    }
}

int run_explain(const Arguments& arguments) {
    const Format format = arguments.format();
    const HistoryView history = open_history(arguments);
    const Explanation explanation = explanation_of(history, arguments);
    if (format == Format::json) {
        print_json(explanation_json(explanation));
        return 0;
    }
    history.print_source();
    print_plan_reasons(explanation);
    if (explanation.weakest) {
        print_limit(explanation, *explanation.weakest);
    }
    print_notes(explanation.notes);
    print_remedies(explanation);
    return 0;
}

}  // namespace

Command explain_command() {
    return {"explain",
            "Why the plan is what it is, what limits life, and what would help most",
            "haofctl explain",
            {{config_option.name, "FILE", "The configuration (the one that haofd ran with)"},
             json_option},
            run_explain};
}

}  // namespace haof::ctl
