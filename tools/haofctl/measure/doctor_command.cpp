// `haofctl doctor` checks all that haofd needs of the configuration, the board and the state
// folder. It prints a fix for each problem, and changes no setting.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "board/linux/detect.hpp"
#include "board/linux/flash_wear.hpp"
#include "board/linux/preconditions.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/listings.hpp"
#include "executor/program_checks.hpp"
#include "files/load.hpp"
#include "history/reader.hpp"
#include "ipc/address.hpp"
#include "measure/start_forecast.hpp"

namespace haof::ctl {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t ample_free_bytes = std::uintmax_t{256} << 20U;

std::string_view name_of(Verdict verdict) {
    constexpr std::array<std::string_view, 3> names{"ok", "warning", "failed"};
    return names.at(static_cast<std::size_t>(verdict));
}

/// Turns an error into a failed check. An error's message is its cause and then, after the last
/// semicolon, its remedy.
Finding failed_check(std::string subject, const std::exception& error, std::string usual_remedy) {
    const std::string message = error.what();
    const std::size_t separator = message.rfind("; ");
    return {
        Verdict::failed, std::move(subject), message.substr(0, separator),
        separator == std::string::npos ? std::move(usual_remedy) : message.substr(separator + 2)};
}

Finding examine_tasks(const Config& config) {
    const System& system = config.system;
    if (system.tasks.empty()) {
        return {Verdict::warning, "tasks", "there are none, so only haofd --observe can run",
                "add a [[task]] to the configuration"};
    }
    try {
        require_feasible(system, config.policy);
        check_throttling(config);
    } catch (const Infeasible& error) {
        return failed_check("tasks", error, "see haofctl plan");
    }
    return {Verdict::ok, "tasks", "a plan meets every deadline"};
}

Finding examine_folder(const fs::path& folder) {
    std::error_code error;
    fs::path nearest = fs::absolute(folder);
    while (!exists(nearest, error) && nearest.has_relative_path()) {
        nearest = nearest.parent_path();
    }
    if (!is_directory(nearest, error) || ::access(nearest.c_str(), W_OK | X_OK) != 0) {
        return {Verdict::failed, "state folder",
                fmt::format("{} is no folder that this user can write", nearest.string()),
                "run as root, or choose another --state-dir"};
    }
    const std::uintmax_t free_bytes = space(nearest, error).available;
    const std::string found = fmt::format("{}, {} MB free", folder.string(), free_bytes >> 20U);
    if (free_bytes < ample_free_bytes) {
        return {Verdict::warning, "state folder", found, "make room, or the history will stop"};
    }
    return {Verdict::ok, "state folder", found};
}

Finding examine_history(const fs::path& file) {
    try {
        const std::optional<HistoryReader> history = HistoryReader::open_if_exists(file);
        if (!history) {
            return {Verdict::ok, "history", "there is none yet"};
        }
        if (const Source source = history->last_session().info.source; source != Source::board) {
            return {Verdict::failed, "history",
                    fmt::format("{} is {}, and not this board's", file.string(), name_of(source)),
                    "move it away, or choose another --state-dir"};
        }
        return {Verdict::ok, "history",
                fmt::format("it has the wear of {}", counted(history->wear().size(), "core"))};
    } catch (const std::runtime_error& error) {
        return failed_check("history", error, "restore it from a copy, or move it away");
    }
}

std::vector<Finding> examine_configured(const fs::path& file) {
    try {
        const Config config = load_config(file, detect_profile);
        return std::vector<Finding>{
                   {Verdict::ok, "configuration",
                    fmt::format("{}, for {}", file.string(), config.system.profile.name)},
                   examine_tasks(config)} +
               examine_programs(config) + examine_flash_wear(config) + examine_real_time(config) +
               examine_sensing(config.system) + examine_control(config.system) +
               forecast_start(config);
    } catch (const InputError& error) {
        return std::vector{failed_check("configuration", error, "correct it, or give --config")} +
               examine_real_time(Config{});
    }
}

void print_findings(const std::vector<Finding>& findings) {
    Table table{{{"STATE"}, {"CHECK"}, {"FOUND"}}};
    for (const Finding& finding : findings) {
        table.add({std::string{name_of(finding.verdict)}, finding.subject, finding.found});
        if (!finding.remedy.empty()) {
            table.add({"", "", "fix: " + finding.remedy});
        }
    }
    table.print();
}

Json findings_json(const std::vector<Finding>& findings, bool ready) {
    Json::List checks;
    for (const Finding& finding : findings) {
        checks.emplace_back(Json::Object{{"check", finding.subject},
                                         {"state", name_of(finding.verdict)},
                                         {"found", finding.found},
                                         {"fix", text_or_null(finding.remedy)}});
    }
    return Json::Object{{"ready", ready}, {"checks", checks}};
}

int run_doctor(const Arguments& arguments) {
    const fs::path folder = arguments.text("--state-dir").value_or(std::string{default_state_dir});
    const std::vector<Finding> findings =
        examine_configured(configuration_path(arguments)) +
        std::vector{examine_folder(folder), examine_history(folder / history_file_name)};
    const auto failed = std::ranges::count(findings, Verdict::failed, &Finding::verdict);
    if (arguments.format() == Format::json) {
        print_json(findings_json(findings, failed == 0));
    } else {
        print_findings(findings);
        fmt::print("\n{}\n", failed == 0
                                 ? "The board is ready for haofd."
                                 : fmt::format("{} of {} checks failed.", failed, findings.size()));
    }
    return failed == 0 ? 0 : 1;
}

}  // namespace

Command doctor_command() {
    return {"doctor",
            "Check what haofd needs of this board, and print each fix; changes nothing",
            "sudo haofctl doctor",
            {config_option, json_option},
            run_doctor};
}

}  // namespace haof::ctl
