// `haofctl metrics` prints the daemon's state in Prometheus's text format, or writes it to a file
// for node_exporter.
#include "history/metrics.hpp"

#include <fmt/core.h>

#include "commands/commands.hpp"
#include "history_view.hpp"
#include "output_file.hpp"
#include "posix/replace_file.hpp"

namespace haof::ctl {
namespace {

int run_metrics(const Arguments& arguments) {
    const HistoryView history = open_present(arguments);
    const std::string text =
        metrics_text(read_present(history.reader),
                     {history.daemon.running.value_or(false), history.daemon.history_failing});
    if (const std::optional<std::string> file = arguments.text("--output")) {
        protect_history(*file, history.file);
        replace_file(*file, text);
    } else {
        fmt::print("{}", text);
    }
    return 0;
}

}  // namespace

Command metrics_command() {
    return {
        "metrics",
        "How things stand, in Prometheus's text format",
        "haofctl metrics --output haof.prom",
        {{"--output", "FILE", "Replace this file, as node_exporter's textfile collector needs"}},
        run_metrics};
}

}  // namespace haof::ctl
