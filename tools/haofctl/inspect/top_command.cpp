// `haofctl top` shows the dashboard on the terminal, and refreshes it until the user quits.
#include <fmt/core.h>
#include <unistd.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "inspect/dashboard.hpp"

namespace haof::ctl {
namespace {

using namespace std::chrono_literals;

void print_once(const Dashboard& dashboard) {
    std::size_t first_task = 0;
    for (const ScreenLine& line :
         dashboard.visible_lines(std::numeric_limits<int>::max(), first_task)) {
        for (const TextSpan& span : line) {
            fmt::print("{}", span.text);
        }
        fmt::print("\n");
    }
}

/// Reads the dashboard again. An error is shown in its place, so that the view outlives a daemon
/// that restarts or a history that is replaced.
Dashboard refreshed_dashboard(const Arguments& arguments) {
    try {
        return dashboard_of(open_snapshot_quietly(arguments));
    } catch (const std::runtime_error& error) {
        return {{{{printable(error.what()), TextStyle::bad}}}};
    }
}

int run_top(const Arguments& arguments) {
    const Nanos interval = arguments.duration("--interval").value_or(1s);
    if (interval < 100ms || interval > 1h) {
        throw InputError{"--interval: give a time from 100ms to 1h"};
    }
    Dashboard dashboard = dashboard_of(open_snapshot(arguments));
    if (arguments.has("--once") || ::isatty(STDOUT_FILENO) == 0 || ::isatty(STDIN_FILENO) == 0) {
        print_once(dashboard);
        return 0;
    }
    const Screen screen;
    for (std::size_t first_task = 0;; dashboard = refreshed_dashboard(arguments)) {
        screen.show(dashboard.visible_lines(screen.height(), first_task));
        const Screen::Key key =
            screen.await_key(std::chrono::floor<std::chrono::milliseconds>(interval));
        if (key == Screen::Key::quit) {
            return 0;
        }
        first_task += key == Screen::Key::down ? 1 : 0;
        first_task -= key == Screen::Key::up && first_task > 0 ? 1 : 0;
    }
}

}  // namespace

Command top_command() {
    return {"top",
            "A live view of cores, wear and jobs; the arrows scroll and q quits",
            "haofctl top --interval 2s",
            {{"--interval", "DURATION", "Between two updates (1s)"},
             {"--once", "", "Print it once as plain text, as without a terminal"}},
            run_top};
}

}  // namespace haof::ctl
