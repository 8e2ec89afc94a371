#include "startup_checks.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "board/linux/detect.hpp"
#include "board/linux/preconditions.hpp"
#include "config/parse_config.hpp"
#include "executor/worker_pool.hpp"
#include "files/load.hpp"
#include "history/wear_backup.hpp"
#include "metrics_server.hpp"
#include "phase_file.hpp"

namespace haof {
namespace {

Config load(const Options& options) {
    const auto detect = options.emulate ? detect_profile_or_tx2 : detect_profile;
    if (options.observe && !options.config && !std::filesystem::exists(default_config)) {
        return parse_config("[board]", {"the default configuration", "/",
                                        [&](const std::string&) { return detect(); }});
    }
    return load_config(options.config.value_or(default_config), detect);
}

std::filesystem::path real_path(const std::filesystem::path& path) {
    std::error_code ignored;
    return weakly_canonical(absolute(path), ignored);
}

// An `output` must not name one of these files, since publishing would silently replace it.
void protect_from_outputs(const Options& options, const Config& config) {
    const std::string history = options.state_dir / history_file_name;
    std::map<std::filesystem::path, std::string_view> protected_files{
        {real_path(options.config.value_or(default_config)), "the configuration"},
        {real_path(options.state_dir / phase_file_name), "the file of the tasks' phases"},
        {real_path(history), "the history"},
        {real_path(wear_backup_path(history)), "part of the history"},
        {real_path(history + "-wal"), "part of the history"},
        {real_path(history + "-shm"), "part of the history"}};
    for (const Program& program : config.programs) {
        if (!program.command.empty() && program.command.front().starts_with('/')) {
            protected_files.emplace(real_path(program.command.front()), "a task's program");
        }
        for (const auto& [path, fallback] : program.fallback_paths) {
            protected_files.emplace(real_path(fallback), "a task's program");
        }
    }
    protected_files.erase("");
    for (TaskIndex task = 0; task < config.programs.size(); ++task) {
        const std::filesystem::path& output = config.programs[task].output;
        if (!output.empty() && protected_files.contains(real_path(output))) {
            throw InputError{fmt::format("task {}: output: {} is {}; name another file",
                                         in_quotes(config.system.tasks[task].name), output.string(),
                                         protected_files[real_path(output)])};
        }
    }
}

}  // namespace

Config load_runnable(const Options& options) {
    Config config = load(options);
    check_metrics_address(config.metrics);
    if (options.observe) {
        config.system.tasks.clear();
        config.programs.clear();
        return config;
    }
    if (config.system.tasks.empty()) {
        throw InputError{fmt::format("{}: there is no [[task]]; add one, or use --observe",
                                     options.config.value_or(default_config).string())};
    }
    protect_from_outputs(options, config);
    require_feasible(config.system, config.policy);
    return config;
}

void check_machine(const Options& options, const Config& config) {
    check_users(config, ::geteuid());
    if (options.emulate) {
        return;
    }
    if (options.observe) {
        require(examine_sensing(config.system));
        return;
    }
    require(examine_real_time(config));
    require(examine_sensing(config.system));
    require(examine_control(config.system));
    check_throttling(config);
}

}  // namespace haof
