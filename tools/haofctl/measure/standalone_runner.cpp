#include "measure/standalone_runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "common/config_options.hpp"
#include "executor/input_reader.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::ctl {
namespace {

using namespace std::chrono_literals;

constexpr Nanos start_timeout = 60s;
constexpr Nanos budget_check_interval = 10ms;
constexpr Nanos signal_poll_interval = 50ms;

Descriptor read_input(const WorkerSpec& spec) {
    if (spec.program.input.empty()) {
        return {};
    }
    InputReader reader{spec.program.input, task_credentials(spec.program.user)};
    reader.request(0);
    std::ignore = reader.descriptor().wait_for(POLLIN, monotonic_now() + start_timeout);
    const InputCopy snapshot =
        reader.take().value_or(InputCopy{.error = FaultText{"it has stalled"}});
    if (snapshot.file < 0) {
        throw InputError{fmt::format("task '{}': {}: {}", spec.task, spec.program.input.string(),
                                     snapshot.error.text())};
    }
    return Descriptor{snapshot.file};
}

std::vector<bool> tasks_named(const System& system, std::string_view list) {
    const auto names = mapped<std::string_view>(system.tasks, &Task::name);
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

Config read_selected_tasks(const Arguments& arguments) {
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

StandaloneRunner::StandaloneRunner(const Config& config, TaskIndex task, const SignalQueue& signals)
    : signals_(signals),
      spec_{config.system.tasks[task].name, 0, config.programs[task]},
      input_(read_input(spec_)),
      pool_(config) {}

void StandaloneRunner::restart() {
    worker_ = {};
    worker_ = start_worker(spec_);
    if (!await_report(start_timeout)) {
        throw std::runtime_error{fmt::format("task '{}' did not say \"ready\" within {}", name(),
                                             readable(start_timeout))};
    }
    WorkerPool::reap();
}

TimedRun StandaloneRunner::run(const WorkerCommand& command) {
    if (const int error = pin(worker_.pid, command.host_cpu)) {
        throw std::runtime_error{fmt::format("task '{}' cannot be put on cpu {} ({})", name(),
                                             command.host_cpu, error_text(error))};
    }
    // Without the privilege the worker is only less prompt.
    set_priority(worker_.pid, command.priority + 1);
    const Instant began = monotonic_now();
    WorkerCommand released = command;
    released.release = began;
    send_message(worker_.socket, released, input_.get());
    std::optional<WorkerReport> report = await_report(command.budget);
    while (!report) {
        send_message(worker_.socket, WorkerCommand{WorkerCommand::Kind::check_budget, command.job});
        report = await_report(budget_check_interval);
    }
    return {*report, monotonic_now() - began};
}

TimedRun StandaloneRunner::run_or_throw(const WorkerCommand& command) {
    const TimedRun done = run(command);
    if (const Fault fault = done.report.result.fault; fault != Fault::none) {
        const std::string_view detail = done.report.detail.text();
        throw std::runtime_error{fmt::format(
            "task '{}' {} in an ordinary run{}; correct it, or name others with --task", name(),
            name_of(fault), detail.empty() ? "" : fmt::format(" ({})", detail))};
    }
    return done;
}

std::optional<WorkerReport> StandaloneRunner::await_report(Nanos timeout) {
    for (const Instant end = monotonic_now() + timeout; monotonic_now() < end;) {
        if (signals_.take()) {
            throw std::runtime_error{"interrupted"};
        }
        const Instant pause = std::min(end, monotonic_now() + signal_poll_interval);
        if (worker_.socket.wait_for(POLLIN, pause)) {
            WorkerReport report;
            Descriptor unpublished;
            if (receive_message(worker_.socket, report, unpublished) != ReceiveStatus::message) {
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

Nanos hang_timeout_for(Seconds declared) {
    return std::chrono::ceil<Nanos>(std::clamp<Seconds>(10 * declared, 10s, year));
}

}  // namespace haof::ctl
