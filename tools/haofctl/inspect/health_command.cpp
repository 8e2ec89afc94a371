// `haofctl health` prints one line for monitoring systems. It exits with 0 only if haofd is running
// and has no problem with its history, plan or cores, no lasting condition and no recent error.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"
#include "status/conditions.hpp"

namespace haof::ctl {
namespace {

constexpr Nanos default_window = std::chrono::hours{1};

using Problems = std::vector<std::string>;

/// Returns whether the core is off because the power mode has it so, and has not been on in this
/// session.
bool was_left_off(const HistoryReader& reader, SessionId session, Cpu cpu) {
    const auto has_event = [&](const char* kind) {
        bool found = false;
        reader.events({.session = session, .cpu = cpu, .kind = kind, .last = 1},
                      [&](const RecordStamp&, const Event&) { found = true; });
        return found;
    };
    return has_event("core_left_off") && !has_event("core_online") && !has_event("hotplug");
}

void check_cores(const HistoryReader& reader, const Snapshot& snapshot, Problems& problems) {
    for (const CoreSnapshot& core : cores_of(snapshot)) {
        const bool planned =
            snapshot.plan && std::ranges::any_of(snapshot.plan->tasks, [&](auto& task) {
                return std::ranges::count(task.copies, core.cpu, &PlannedCopy::cpu) > 0;
            });
        // A core that is off but still in the MTTF estimate was powered off to spare it.
        if (core.state == "quarantined" ||
            (snapshot.plan && core.state != "in service" && (planned || core.estimate == nullptr) &&
             !was_left_off(reader, snapshot.session.id, core.cpu))) {
            problems.push_back(fmt::format("cpu {} is {}", core.cpu, core.state));
        } else if (core.sample != nullptr && core.sample->frequency && !core.sample->temperature) {
            problems.push_back(fmt::format("cpu {} has no temperature", core.cpu));
        }
        if (core.wear != nullptr && core.wear->total() >= 1) {
            problems.push_back(fmt::format("cpu {} has used up a mean life", core.cpu));
        }
    }
}

void check_plan(const Snapshot& snapshot, Problems& problems) {
    for (const PlannedTask& task : snapshot.plan.value_or(PlanRecord{}).tasks) {
        if (task.copies.empty()) {
            problems.push_back(fmt::format("{} is shed", in_quotes(task.name)));
        }
    }
}

void check_conditions(const Snapshot& snapshot, Problems& problems) {
    for (const Event& began : conditions_of(snapshot)) {
        problems.push_back(began.message);
    }
}

/// Names the last error of each kind within the window, except for the kinds whose state another
/// check follows.
void check_errors(const Snapshot& snapshot, Nanos window, Problems& problems) {
    std::map<std::string, std::string> messages_by_kind;
    for (const auto& [at, event] : snapshot.latest_events) {
        const bool is_state =
            event.kind == "shed" || event.kind.starts_with("core_") || begins_condition(event);
        if (event.severity == Severity::error && !is_state &&
            snapshot.session.lasted - at.elapsed <= window) {
            messages_by_kind[event.kind] = event.message;
        }
    }
    for (const auto& [kind, message] : messages_by_kind) {
        problems.push_back(message);
    }
}

std::string describe_health(const Snapshot& snapshot) {
    std::string text = snapshot.plan ? counted(snapshot.plan->tasks.size(), "task") : "observing";
    const auto hottest =
        std::ranges::max_element(snapshot.sample.cores, {}, &CoreSample::temperature);
    if (hottest != snapshot.sample.cores.end() && hottest->temperature) {
        text += ", hottest core " + readable(*hottest->temperature);
    }
    if (const std::optional<Seconds> mttf = snapshot.mttf()) {
        text += ", modelled MTTF " + readable(*mttf);
    }
    return text;
}

/// Adds to `problems`, and returns the summary to print if there are none.
std::string check_daemon(const Arguments& arguments, Nanos window, Problems& problems) {
    const HistoryView history = open_snapshot_quietly(arguments);
    if (history.daemon.running != true) {
        problems.push_back("haofd is " + history.daemon.description());
        return {};
    }
    if (history.daemon.history_failing) {
        problems.emplace_back("the history cannot be written");
    }
    const Snapshot snapshot = read_snapshot(history.reader);
    check_plan(snapshot, problems);
    check_cores(history.reader, snapshot, problems);
    check_conditions(snapshot, problems);
    check_errors(snapshot, window, problems);
    return describe_health(snapshot);
}

int run_health(const Arguments& arguments) {
    const Format format = arguments.format();
    const Nanos window = arguments.duration("--within").value_or(default_window);
    Problems problems;
    std::string summary;
    try {
        summary = check_daemon(arguments, window, problems);
    } catch (const std::runtime_error& error) {
        problems.push_back(fmt::format("cannot check haofd: {}", error.what()));
    }
    if (!problems.empty()) {
        summary = fmt::format("{}", fmt::join(problems, "; "));
    }
    if (format == Format::json) {
        print_json(Json::Object{{"healthy", problems.empty()},
                                {"summary", summary},
                                {"problems", Json::List(problems.begin(), problems.end())}});
    } else {
        fmt::print("{}: {}\n", problems.empty() ? "OK" : "FAILING", printable(summary));
    }
    return problems.empty() ? 0 : 1;
}

}  // namespace

Command health_command() {
    return {
        "health",
        "One line, and exit status 0 only if all is well",
        "haofctl health --within 1d",
        {{"--within", "DURATION", "How long a lost job or another error counts (1h)"}, json_option},
        run_health};
}

}  // namespace haof::ctl
