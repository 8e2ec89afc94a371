// `haofctl metrics` prints the daemon's state in Prometheus's text format, or writes it to a file
// for node_exporter.
#include "status/prometheus.hpp"

#include <fmt/core.h>

#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/output_file.hpp"
#include "posix/atomic_file.hpp"

namespace haof::ctl {
namespace {

int run_metrics(const Arguments& arguments) {
    const HistoryView history = open_snapshot(arguments);
    const std::string text =
        prometheus_text(read_snapshot(history.reader),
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
