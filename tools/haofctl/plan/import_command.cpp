// `haofctl import` writes a configuration for the periodic tasks of an rt-app file, and names all
// that a configuration cannot express.
#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "board/linux/detect.hpp"
#include "cli/json.hpp"
#include "common/command_list.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"
#include "plan/rt_app.hpp"
#include "posix/atomic_file.hpp"

namespace haof::ctl {
namespace {

std::string duration_text(Nanos time) {
    const std::int64_t count = time.count();
    return count % 1'000'000 == 0 ? fmt::format("{}ms", count / 1'000'000)
                                  : fmt::format("{}us", static_cast<double>(count) / 1e3);
}

/// Quotes text as a TOML string. The text must be printable.
std::string toml_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
    return quoted + '"';
}

std::string describe_omission(const Omission& omission) {
    return printable(omission.task.empty()
                         ? omission.what
                         : fmt::format("{}{}: {}", in_quotes(omission.task),
                                       omission.whole_task ? " is left out" : "", omission.what));
}

bool is_worker(const BoardProfile& profile, Cpu cpu) {
    return cpu != profile.housekeeping_cpu &&
           std::ranges::any_of(profile.clusters, [&](const Cluster& cluster) {
               return std::ranges::count(cluster.cpus, cpu) > 0;
           });
}

std::string configuration_text(const RtAppImport& imported, const std::string& profile_name) {
    const BoardProfile profile = load_profile(profile_name, {}, detect_profile_or_tx2);
    std::string text =
        "# Imported from rt-app, whose threads only burn time. Give each task its real command.\n";
    for (const Omission& omission : imported.omissions) {
        text += fmt::format("# {}\n", describe_omission(omission));
    }
    text += fmt::format("\n[board]\nprofile = {}\n", toml_string(printable(profile_name)));
    for (const ImportedTask& task : imported.tasks) {
        text += fmt::format("\n[[task]]\nname = {}\nperiod = \"{}\"\nwcet = \"{}\"\n",
                            toml_string(task.name), duration_text(task.period),
                            duration_text(task.wcet));
        if (task.deadline != task.period) {
            text += fmt::format("deadline = \"{}\"\n", duration_text(task.deadline));
        }
        if (task.home && is_worker(profile, *task.home)) {
            text += fmt::format("home = {}\n", *task.home);
        }
        text += "command = [\"true\"]\n";
    }
    return text;
}

Json import_json(const RtAppImport& imported, const std::string& text) {
    Json::List tasks;
    for (const ImportedTask& task : imported.tasks) {
        tasks.emplace_back(Json::Object{{"name", task.name},
                                        {"period_s", Seconds{task.period}},
                                        {"wcet_s", Seconds{task.wcet}},
                                        {"deadline_s", Seconds{task.deadline}}});
    }
    Json::List omissions;
    for (const auto& [task, whole_task, what] : imported.omissions) {
        omissions.emplace_back(
            Json::Object{{"task", text_or_null(task)}, {"left_out", whole_task}, {"what", what}});
    }
    return Json::Object{{"tasks", tasks}, {"omissions", omissions}, {"configuration", text}};
}

int run_import(const Arguments& arguments) {
    const std::string file = *arguments.text("file");
    const std::optional<std::string> output = arguments.text("--output");
    if (std::error_code ignored; output && std::filesystem::is_regular_file(*output, ignored)) {
        throw InputError{fmt::format("{} exists; name a new file", *output)};
    }
    const RtAppImport imported = import_rt_app(read_text_file(file), file);
    const bool json = arguments.format() == Format::json;
    for (const Omission& omission : imported.omissions) {
        if (!json || imported.tasks.empty()) {
            fmt::print(stderr, "haofctl: {}\n", describe_omission(omission));
        }
    }
    if (imported.tasks.empty()) {
        throw InputError{fmt::format("{}: it has no independent periodic task", file)};
    }
    const std::string text =
        configuration_text(imported, arguments.text("--profile").value_or("jetson-tx2"));
    if (output) {
        replace_file(*output, text);
    }
    if (json) {
        print_json(import_json(imported, text));
    } else if (!output) {
        fmt::print("{}", text);
    }
    return 0;
}

}  // namespace

Command import_command() {
    return {"import",
            "Turn the periodic tasks of an rt-app file into a configuration",
            "haofctl import examples/rt-app.json --output imported.toml",
            {{"file", "FILE", "rt-app's JSON", true},
             {"--output", "FILE", "A new file, instead of standard output"},
             {"--profile", "NAME", "The board (jetson-tx2)"},
             json_option},
            run_import};
}

}  // namespace haof::ctl
