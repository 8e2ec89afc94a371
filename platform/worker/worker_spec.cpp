#include "worker/worker_spec.hpp"

#include <unistd.h>

#include <cstdlib>

namespace haof::inline worker {
namespace {

constexpr std::string_view env_prefix = "HAOF_ENV_";

std::pair<std::string, std::string> split_at_equals(std::string_view text) {
    const std::size_t equals = std::min(text.find('='), text.size());
    return {std::string{text.substr(0, equals)},
            std::string{text.substr(std::min(equals + 1, text.size()))}};
}

void set_field(WorkerSpec& spec, const std::string& key, const std::string& value) {
    Program& program = spec.program;
    if (key == "task") {
        spec.task = value;
    } else if (key == "run") {
        spec.run = std::stoul(value);
    } else if (key == "builtin") {
        program.builtin = value;
    } else if (key == "resident") {
        program.resident = value == "1";
    } else if (key == "limit") {
        program.max_result_bytes = std::stoul(value);
    } else if (key == "output") {
        program.output = value;
    } else if (key == "directory") {
        program.directory = value;
    } else if (key == "user") {
        program.user = value;
    } else if (key == "ok") {
        program.ok_exit_codes.push_back(std::stoi(value));
    } else if (key == "command") {
        program.command.push_back(value);
    } else if (key == "check") {
        program.check.push_back(value);
    } else if (key == "command_fallback" && !value.empty()) {
        program.fallback_paths[program.command.front()] = value;
    } else if (key == "check_fallback" && !value.empty()) {
        program.fallback_paths[program.check.front()] = value;
    }
}

}  // namespace

std::vector<std::string> arguments_for(const WorkerSpec& spec) {
    const Program& program = spec.program;
    std::vector<std::string> arguments{std::string{worker_name},
                                       "task=" + spec.task,
                                       "run=" + std::to_string(spec.run),
                                       "builtin=" + program.builtin,
                                       program.resident ? "resident=1" : "resident=0",
                                       "limit=" + std::to_string(program.max_result_bytes),
                                       "output=" + program.output.string(),
                                       "directory=" + program.directory.string(),
                                       "user=" + program.user};
    for (const int code : program.ok_exit_codes) {
        arguments.push_back("ok=" + std::to_string(code));
    }
    for (const std::string& word : program.command) {
        arguments.push_back("command=" + word);
    }
    for (const std::string& word : program.check) {
        arguments.push_back("check=" + word);
    }
    if (!program.command.empty()) {
        arguments.push_back("command_fallback=" + program.fallback_for(program.command.front()));
    }
    if (!program.check.empty()) {
        arguments.push_back("check_fallback=" + program.fallback_for(program.check.front()));
    }
    return arguments;
}

std::vector<std::string> environment_for(const WorkerSpec& spec) {
    std::vector<std::string> environment;
    for (char* const* variable = environ; *variable != nullptr; ++variable) {
        environment.emplace_back(*variable);
    }
    for (const auto& [name, value] : spec.program.environment) {
        environment.emplace_back(env_prefix).append(name).append("=").append(value);
    }
    return environment;
}

WorkerSpec own_spec(std::span<char* const> arguments) {
    WorkerSpec spec;
    spec.program.ok_exit_codes.clear();
    for (const char* argument : arguments.subspan(1)) {
        const auto [key, value] = split_at_equals(argument);
        set_field(spec, key, value);
    }
    for (char* const* variable = environ; *variable != nullptr; ++variable) {
        if (const std::string_view text = *variable; text.starts_with(env_prefix)) {
            spec.program.environment.insert(split_at_equals(text.substr(env_prefix.size())));
        }
    }
    return spec;
}

void set_task_environment(const WorkerSpec& spec, const std::optional<Credentials>& credentials) {
    for (const char* name : {"NOTIFY_SOCKET", "WATCHDOG_PID", "WATCHDOG_USEC", "JOURNAL_STREAM",
                             "PWD", "HAOF_JOB", "HAOF_CPU", "HAOF_RELEASE_NS"}) {
        ::unsetenv(name);
    }
    if (credentials) {
        ::setenv("USER", credentials->name.c_str(), 1);
        ::setenv("LOGNAME", credentials->name.c_str(), 1);
        ::setenv("HOME", credentials->home.c_str(), 1);
    }
    for (const auto& [name, value] : spec.program.environment) {
        ::unsetenv((std::string{env_prefix} + name).c_str());
        ::setenv(name.c_str(), value.c_str(), 1);
    }
    ::setenv("HAOF_TASK", spec.task.c_str(), 1);
    ::setenv("HAOF_RUN", std::to_string(spec.run).c_str(), 1);
}

}  // namespace haof::worker
