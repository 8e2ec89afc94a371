// `haofctl core` asks the running daemon to quarantine a core, or to reinstate it.
#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"

namespace haof::ctl {
namespace {

int run_core(const Arguments& arguments) {
    constexpr std::array<std::string_view, 2> directions{"out", "in"};
    const std::string_view direction = directions.at(*arguments.choice("direction", directions));
    const Cpu cpu = *arguments.cpu("cpu");
    const std::optional<std::string> reason = arguments.text("reason");
    if (reason && direction == "in") {
        throw InputError{"only core out takes a reason; leave it out"};
    }
    command_daemon(arguments,
                   fmt::format("core {} {}{}", direction, cpu, reason ? " " + *reason : ""));
    if (arguments.format() == Format::json) {
        print_json(Json::Object{{"cpu", cpu}, {"quarantined", direction == "out"}});
    } else {
        fmt::print("cpu {} is {}\n", cpu, direction == "out" ? "quarantined" : "reinstated");
    }
    return 0;
}

}  // namespace

Command core_command() {
    return {"core",
            "Take a core out of service, or put it back",
            "haofctl core out 3 \"wrong results since the storm\"",
            {{"direction", "out|in", "Quarantine the core, or reinstate it", true},
             {"cpu", "CPU", "Linux's number for the core", true},
             {"reason", "TEXT", "Why it is taken out, for the history"},
             json_option},
            run_core};
}

}  // namespace haof::ctl
