#include "lifetime/lifetime_subject.hpp"

#include <fmt/format.h>

#include "analysis/lifetime/caliper_table.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "board/linux/detect.hpp"
#include "common/config_options.hpp"
#include "common/history_view.hpp"
#include "files/load.hpp"
#include "lifetime/input_file.hpp"

namespace haof::ctl {
namespace {

std::optional<std::size_t> typed_min_alive(const Arguments& arguments) {
    return arguments.integer("--min-alive", {1, max_sharing_cores});
}

std::optional<double> typed_slope(const Arguments& arguments) {
    return arguments.number("--slope", {0.2, 20});
}

std::size_t within_cores(std::size_t min_alive, std::size_t cores) {
    if (min_alive > cores) {
        throw InputError{fmt::format("--min-alive: {} in service; give from 1 to {}",
                                     cores == 1 ? "1 core is" : fmt::format("{} cores are", cores),
                                     cores)};
    }
    return min_alive;
}

std::string describe_scenario(const LifetimeScenario& scenario) {
    const System& system = scenario.system;
    return fmt::format("{} with {} on {} under {}", printable(system.profile.name),
                       counted(system.tasks.size(), "task"), counted(system.cores.size(), "core"),
                       scenario.policy.name);
}

LifetimeSubject table_subject(const Arguments& arguments, const std::string& path) {
    arguments.refuse_any({"--config", "--policy", "--ambient", "--load", "--phases", "--target"},
                         "does not go with --table, whose scales are fixed; leave one out");
    const CaliperOptions options{typed_min_alive(arguments),
                                 read_spans(arguments, "--remap-period"),
                                 typed_slope(arguments).value_or(2)};
    LineReader lines = open_lines(path);
    auto [system, notes] = read_caliper_table(lines, options);
    LifetimeSubject subject{
        .source = "table", .notes = std::move(notes), .fixed = std::move(system)};
    subject.description = fmt::format("{}, {} of Weibull slope {:g}", lines.file(),
                                      counted(subject.fixed.cores(), "core"), options.slope);
    return subject;
}

LifetimeScenario typed_scenario(const Arguments& arguments) {
    Config config = read_configuration(arguments);
    return {std::move(config.system), std::move(config.policy)};
}

LifetimeSubject configured_subject(const Arguments& arguments) {
    LifetimeScenario scenario = typed_scenario(arguments);
    scenario.min_alive =
        within_cores(typed_min_alive(arguments).value_or(1), scenario.system.cores.size());
    return {.source = "configuration",
            .description = describe_scenario(scenario),
            .scenario = scenario};
}

BoardRecord board_record(const HistoryReader& history, SessionId session) {
    BoardRecord record{history.wear(), history.progress(session)};
    history.epochs({.session = session, .last = 1}, [&](const RecordStamp&, const Epoch& epoch) {
        record.last_epoch = epoch.estimate;
    });
    history.plans({.session = session, .last = 1},
                  [&](const RecordStamp&, const PlanRecord& plan) { record.last_plan = plan; });
    return record;
}

/// Loads the session's configuration. If that is gone or no longer loads, this returns std::nullopt
/// and adds a note that says why.
std::optional<LifetimeScenario> recorded_scenario(const SessionInfo& session,
                                                  std::vector<std::string>& notes) {
    if (session.config.empty()) {
        return std::nullopt;
    }
    try {
        Config config = load_config(session.config, detect_profile_or_tx2);
        if (config.system.profile.name != session.profile) {
            throw InputError{fmt::format("{} is now for the profile {}, not {}",
                                         session.config.string(), config.system.profile.name,
                                         session.profile)};
        }
        if (session.policy != "observe") {
            config.policy.name = policy_named(session.policy).name;
        }
        return LifetimeScenario{std::move(config.system), std::move(config.policy)};
    } catch (const InputError& error) {
        notes.push_back(
            fmt::format("The run's configuration is of no use ({}); --config gives one.",
                        printable(error.what())));
        return std::nullopt;
    }
}

LifetimeSubject history_subject(const Arguments& arguments) {
    const HistoryView history = open_history(arguments);
    HistoryOverrides overrides{.min_alive = typed_min_alive(arguments)};
    if (arguments.has("--config")) {
        overrides.scenario = typed_scenario(arguments);
    }
    LifetimeSubject subject = subject_of(history.reader, overrides);
    if (!subject.scenario) {
        arguments.refuse_any(
            {"--policy", "--ambient", "--load", "--phases", "--target"},
            "needs tasks to plan, and this history leads to none; give a configuration "
            "with --config, as well as --state-dir");
    } else if (const std::optional<std::string> policy = arguments.text("--policy")) {
        subject.scenario->policy.name = policy_named(*policy).name;
    }
    return subject;
}

}  // namespace

LifetimeSubject subject_of(const HistoryReader& history, const HistoryOverrides& overrides) {
    const StoredSession session = history.last_session();
    const BoardRecord record = board_record(history, session.id);
    const std::vector<CoreWear> serving = record.cores_in_service();
    if (serving.empty()) {
        throw InputError{
            "the history has no wear of a core that is in service; let haofd run for a while, or "
            "give --config alone"};
    }
    LifetimeSubject subject{.source = std::string{name_of(session.info.source)}};
    std::optional<LifetimeScenario> scenario =
        overrides.scenario ? overrides.scenario : recorded_scenario(session.info, subject.notes);
    const bool ran_tasks = overrides.scenario || session.info.policy != "observe";
    if (scenario && ran_tasks && !scenario->system.tasks.empty()) {
        RecordedSystem recorded = recorded_system(scenario->system, record);
        scenario->system = std::move(recorded.system);
        scenario->min_alive = within_cores(overrides.min_alive.value_or(1), recorded.cores.size());
        subject.description = describe_scenario(*scenario);
        subject.scenario = std::move(scenario);
        subject.recorded = std::move(recorded.cores);
        subject.last_ambient = recorded.last_ambient;
    } else {
        std::ranges::transform(serving, std::back_inserter(subject.recorded), as_recorded);
        subject.fixed = without_replanning(
            subject.recorded,
            (scenario ? scenario->system.profile.wear : WearConstants{}).weibull_slope,
            within_cores(overrides.min_alive.value_or(serving.size()), serving.size()));
        subject.description = fmt::format("{} with {}", printable(session.info.profile),
                                          counted(serving.size(), "core"));
        subject.notes.emplace_back(
            "No plan is made for after a failure: each core goes on wearing as it has. "
            "--min-alive says how many are needed.");
    }
    const Seconds observed = std::ranges::max(serving, {}, &CoreWear::observed).observed;
    subject.description +=
        fmt::format(", after {} {}with damage up to {:.3g}", readable(observed),
                    session.info.source == Source::board ? "" : subject.source + " ",
                    std::ranges::max(subject.recorded, {}, &WearingCore::damage).damage);
    if (observed < std::chrono::days{1}) {
        subject.notes.emplace_back(
            "A record of under a day may not be typical of the years to come.");
    }
    return subject;
}

LifetimeSubject read_subject(const Arguments& arguments) {
    if (const std::optional<std::string> table = arguments.text("--table")) {
        return table_subject(arguments, *table);
    }
    arguments.refuse_any({"--remap-period"}, "is for --table; give --phases instead");
    arguments.refuse_any({"--slope"},
                         "is for --table; set wear.weibull_slope in the profile instead");
    const bool has_history =
        !arguments.has("--config") || arguments.has("--state-dir") || arguments.has("--socket");
    LifetimeSubject subject =
        has_history ? history_subject(arguments) : configured_subject(arguments);
    if (subject.scenario) {
        subject.scenario->phases = read_phases(arguments);
    }
    return subject;
}

}  // namespace haof::ctl
