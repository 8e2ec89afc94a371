#include "process/readiness.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "posix/small_file.hpp"
#include "process/account.hpp"
#include "text/errors.hpp"

namespace haof {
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

void examine_program(const std::string& task, const Program& program,
                     std::vector<Finding>& findings) {
    const auto add = [&](Verdict verdict, std::string found, std::string remedy) {
        findings.push_back(
            {verdict, fmt::format("task '{}'", task), std::move(found), std::move(remedy)});
    };
    try {
        if (!program.user.empty()) {
            find_account(program.user);
        }
    } catch (const InputError& error) {
        add(Verdict::failed, error.what(), "add the user, or correct `user`");
    }
    for (const std::vector<std::string>* command : {&program.command, &program.check}) {
        if (!command->empty() && !can_be_started(command->front(), program)) {
            add(Verdict::failed, command->front() + " is missing or not executable",
                "install it, correct its path, or chmod +x it");
        }
    }
    for (const fs::path& folder : {program.directory, program.output.parent_path()}) {
        if (!folder.empty() && !is_folder(folder)) {
            add(Verdict::failed, "there is no folder " + folder.string(), "make it");
        }
    }
    if (!program.input.empty() && ::access(program.input.c_str(), R_OK) != 0) {
        add(Verdict::warning,
            program.input.string() + " cannot be read, and jobs fail until it can",
            "make the file, or correct `input`");
    }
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
    return findings;
}

}  // namespace haof
