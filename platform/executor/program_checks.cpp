#include "executor/program_checks.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "base/errors.hpp"
#include "executor/task_files.hpp"
#include "posix/sysfs_io.hpp"
#include "process/program_path.hpp"
#include "process/user_rights.hpp"
#include "process/worker_cgroup.hpp"

namespace haof::inline executor {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

bool is_executable(const fs::path& file) {
    return ::access(file.c_str(), X_OK) == 0 && !is_folder(file);
}

bool can_be_started(const std::string& name, const Program& program) {
    if (name.find('/') != std::string::npos) {
        return is_executable(name);
    }
    const auto own = program.environment.find("PATH");
    const char* path = own != program.environment.end() ? own->second.c_str() : std::getenv("PATH");
    return std::ranges::any_of(
        words_of(path != nullptr ? path : "/bin:/usr/bin", ":"),
        [&](std::string_view folder) { return is_executable(program.directory / folder / name); });
}

/// What the action threw, if anything.
template <class Action>
std::optional<std::string> failure_of(const Action& action) {
    try {
        action();
        return std::nullopt;
    } catch (const std::runtime_error& error) {
        return error.what();
    }
}

void examine_files(const std::string& subject, const Program& program,
                   const std::optional<Credentials>& credentials, std::vector<Finding>& findings) {
    const std::string by_user = credentials ? " by user " + credentials->name : "";
    const auto read = [&] {
        const UserRights rights{credentials};
        open_input(program.input);
    };
    if (const auto failure = program.input.empty() ? std::nullopt : failure_of(read)) {
        findings.push_back({Verdict::warning, subject,
                            fmt::format("{} cannot be read{}, and jobs fail until it can ({})",
                                        program.input.string(), by_user, *failure),
                            "make the file, allow the reading, or correct `input`"});
    }
    // Another user's answer would say nothing about a daemon that runs as root.
    const auto write = [&] { check_output_rights(program.output, credentials); };
    const bool checkable = ::geteuid() == 0 && is_folder(program.output.parent_path());
    if (const auto failure = checkable ? failure_of(write) : std::nullopt) {
        findings.push_back(
            {Verdict::failed, subject,
             fmt::format("results cannot be published to {} ({})", program.output.string(),
                         *failure),
             fmt::format("make its folder writable{}, or correct `output`", by_user)});
    }
}

void examine_program(const std::string& task, const Program& program,
                     std::vector<Finding>& findings) {
    const auto add = [&](Verdict verdict, std::string found, std::string remedy) {
        findings.push_back(
            {verdict, fmt::format("task '{}'", task), std::move(found), std::move(remedy)});
    };
    std::optional<Credentials> credentials;
    try {
        credentials = task_credentials(program.user);
    } catch (const InputError& error) {
        add(Verdict::failed, error.what(), "add the user, or correct `user`");
    }
    for (const std::vector<std::string>* command : {&program.command, &program.check}) {
        if (command->empty()) {
            continue;
        }
        const std::string fallback = program.fallback_for(command->front());
        const std::optional<std::string> path = choose_program_path(command->front(), fallback);
        if (!path) {
            add(Verdict::failed,
                fmt::format("{} is missing, and so is {}", command->front(), fallback),
                "install it, or correct its path or `directory`");
        } else if (!can_be_started(*path, program)) {
            add(Verdict::failed, *path + " is missing or not executable",
                "install it, correct its path, or chmod +x it");
        }
    }
    for (const fs::path& folder : {program.directory, program.output.parent_path()}) {
        if (!folder.empty() && !is_folder(folder)) {
            add(Verdict::failed, "there is no folder " + folder.string(), "make it");
        }
    }
    examine_files(fmt::format("task '{}'", task), program, credentials, findings);
}

}  // namespace

std::vector<Finding> examine_programs(const Config& config) {
    std::vector<Finding> findings;
    for (TaskIndex task = 0; task < config.programs.size(); ++task) {
        examine_program(config.system.tasks[task].name, config.programs[task], findings);
    }
    if (findings.empty() && !config.programs.empty()) {
        findings.push_back({Verdict::ok, "programs", "every task's program and files are there"});
    }
    if (::geteuid() == 0 && workers_must_scan_proc()) {
        findings.push_back({Verdict::warning, "cgroups",
                            "workers can make no cgroup, and this kernel lists no process's "
                            "children, so each kill and resident job reads all of /proc",
                            "mount the freezer cgroup at /sys/fs/cgroup/freezer"});
    }
    return findings;
}

}  // namespace haof::executor
