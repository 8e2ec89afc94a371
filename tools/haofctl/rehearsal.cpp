#include "rehearsal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "configuration.hpp"
#include "posix/clock.hpp"
#include "posix/failure.hpp"
#include "posix/scheduling.hpp"
#include "posix/small_file.hpp"
#include "process/input_reader.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"
#include "text/suggest.hpp"

namespace haof::ctl {
namespace {

using namespace std::chrono_literals;

constexpr Nanos patience_at_start = 60s;
constexpr Nanos between_reviews = 10ms;
constexpr Nanos between_looks_for_signals = 50ms;

Descriptor read_input(const WorkerSpec& spec) {
    if (spec.program.input.empty()) {
        return {};
    }
    InputReader reader{spec.program.input, task_account(spec.program.user)};
    reader.request(0);
    std::ignore = reader.descriptor().wait_for(POLLIN, monotonic_now() + patience_at_start);
    const Snapshot snapshot = reader.take().value_or(Snapshot{.error = Detail{"it has stalled"}});
    if (snapshot.file < 0) {
        throw InputError{fmt::format("task '{}': {}: {}", spec.task, spec.program.input.string(),
                                     snapshot.error.text())};
    }
    return Descriptor{snapshot.file};
}

std::vector<bool> tasks_named(const System& system, std::string_view list) {
    std::vector<std::string_view> names;
    for (const Task& task : system.tasks) {
        names.push_back(task.name);
    }
    // A name may itself hold a comma.
    const bool one = std::ranges::count(names, list) > 0 || words_of(list, ",").empty();
    std::vector<bool> named(names.size());
    for (const std::string_view name : one ? std::vector{list} : words_of(list, ",")) {
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) {
            throw InputError{fmt::format("--task: there is no task {}; {}", in_quotes(name),
                                         suggestion(name, names))};
        }
        named[found - names.begin()] = true;
    }
    return named;
}

}  // namespace

Config read_tasks_to_rehearse(const Arguments& arguments) {
    Config config = read_configuration(arguments);
    if (config.programs.empty()) {
        throw InputError{configuration_path(arguments).string() +
                         ": there is no [[task]]; add one"};
    }
    if (const std::optional<std::string> list = arguments.text(task_option.name)) {
        keep_tasks(config, tasks_named(config.system, *list));
    }
    check_users(config, ::geteuid());
    return config;
}

void keep_tasks(Config& config, const std::vector<bool>& wanted) {
    for (auto task = std::ssize(wanted) - 1; task >= 0; --task) {
        if (!wanted[task]) {
            config.system.tasks.erase(config.system.tasks.begin() + task);
            config.programs.erase(config.programs.begin() + task);
        }
    }
}

Rehearsal::Rehearsal(const Config& config, TaskIndex task, const Signals& signals)
    : signals_(signals),
      spec_{config.system.tasks[task].name, 0, config.programs[task]},
      input_(read_input(spec_)),
      crew_(config) {}

void Rehearsal::restart() {
    worker_ = {};
    worker_ = start_worker(spec_);
    if (!hear(patience_at_start)) {
        throw std::runtime_error{fmt::format("task '{}' did not say \"ready\" within {}", name(),
                                             readable(patience_at_start))};
    }
    Crew::reap();
}

RehearsedRun Rehearsal::run(const WorkerOrder& order) {
    if (const int error = pin(worker_.pid, order.host_cpu)) {
        throw std::runtime_error{fmt::format("task '{}' cannot be put on cpu {} ({})", name(),
                                             order.host_cpu, error_text(error))};
    }
    // Without the privilege the worker is only less prompt.
    set_priority(worker_.pid, order.priority + 1);
    const Instant began = monotonic_now();
    WorkerOrder released = order;
    released.release = began;
    send_message(worker_.socket, released, input_.get());
    std::optional<WorkerReport> report = hear(order.budget);
    while (!report) {
        send_message(worker_.socket, WorkerOrder{WorkerOrder::Kind::review, order.job});
        report = hear(between_reviews);
    }
    return {*report, monotonic_now() - began};
}

RehearsedRun Rehearsal::run_soundly(const WorkerOrder& order) {
    const RehearsedRun done = run(order);
    if (const Fault fault = done.report.result.fault; fault != Fault::none) {
        const std::string_view detail = done.report.detail.text();
        throw std::runtime_error{fmt::format(
            "task '{}' {} in an ordinary run{}; correct it, or name others with --task", name(),
            name_of(fault), detail.empty() ? "" : fmt::format(" ({})", detail))};
    }
    return done;
}

std::optional<WorkerReport> Rehearsal::hear(Nanos patience) {
    for (const Instant end = monotonic_now() + patience; monotonic_now() < end;) {
        if (signals_.take()) {
            throw std::runtime_error{"interrupted"};
        }
        const Instant pause = std::min(end, monotonic_now() + between_looks_for_signals);
        if (worker_.socket.wait_for(POLLIN, pause)) {
            WorkerReport report;
            Descriptor unpublished;
            if (receive_message(worker_.socket, report, unpublished) != Receipt::message) {
                throw std::runtime_error{fmt::format("the worker of task '{}' died", name())};
            }
            if (report.kind == WorkerReport::Kind::ready ||
                report.kind == WorkerReport::Kind::ended) {
                return report;
            }
        }
    }
    return std::nullopt;
}

Nanos patience_for(Seconds declared) {
    return std::chrono::ceil<Nanos>(std::clamp<Seconds>(10 * declared, 10s, year));
}

}  // namespace haof::ctl
