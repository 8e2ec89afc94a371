// `haofctl reload` asks the running daemon to read its configuration again, and prints what
// changed.
#include <fmt/core.h>

#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"

namespace haof::ctl {
namespace {

/// Hundreds of tasks take a while to plan and to start.
constexpr std::chrono::seconds reload_timeout{60};

int run_reload(const Arguments& arguments) {
    const Format format = arguments.format();
    const std::string changes =
        command_daemon(arguments, "reload", reload_timeout).values["changes"];
    if (format == Format::json) {
        print_json(Json::Object{{"reloaded", true}, {"changes", changes}});
    } else {
        fmt::print("Reloaded: {}\n", printable(changes));
    }
    return 0;
}

}  // namespace

Command reload_command() {
    return {"reload",
            "Have haofd read its configuration again, while its tasks go on",
            "haofctl reload",
            {json_option},
            run_reload};
}

}  // namespace haof::ctl
