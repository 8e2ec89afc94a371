// The command `haof-design inspect`. It checks a file of task graphs without a search, and lists
// its graphs, its processors and any obvious reason why no design can exist.

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "cli/rows.hpp"
#include "design/graphs/hyper_period.hpp"
#include "design/graphs/longest_paths.hpp"
#include "design/graphs/platform.hpp"
#include "design/graphs/problem.hpp"
#include "graphs/application_input.hpp"
#include "graphs/graph_commands.hpp"

namespace haof::design {
namespace {

/// Both times assume that every task runs on the platform's fastest processor for it, and that
/// messages take no time.
std::pair<Seconds, Seconds> work_and_critical_path(const Application& application,
                                                   const Graph& graph) {
    Seconds work{};
    const auto visit = [&](std::size_t task, const auto& /*predecessors*/) {
        Seconds fastest = forever;
        for (KindIndex kind = 0; kind < application.kinds.size(); ++kind) {
            const std::optional<Nanos> wcet = graph.tasks[task].wcet[kind];
            if (wcet && application.platform[kind] > 0) {
                fastest = std::min<Seconds>(fastest, *wcet);
            }
        }
        work += fastest;
        return fastest;
    };
    const std::vector<Seconds> paths = longest_paths<Seconds>(graph, application.file, visit);
    return {work, std::ranges::max(paths)};
}

Listing graph_listing(const Application& application, const HyperPeriod& hyper, Seconds unit) {
    Listing listing{{{"name", "GRAPH"},
                     {"tasks", "TASKS", Unit::count},
                     {"arcs", "ARCS", Unit::count},
                     {"period"},
                     {"period_s", "PERIOD", Unit::seconds},
                     {"instances", "INSTANCES", Unit::count},
                     {"deadline_s", "LAST DEADLINE", Unit::seconds},
                     {"critical_path_s", "CRITICAL PATH", Unit::seconds},
                     {"work_s", "WORK", Unit::seconds}}};
    for (std::size_t g = 0; g < application.graphs.size(); ++g) {
        const Graph& graph = application.graphs[g];
        const auto [work, critical_path] = work_and_critical_path(application, graph);
        const std::optional<Seconds> deadline =
            std::ranges::max_element(graph.tasks, {}, &GraphTask::deadline)->deadline;
        listing.rows.push_back({graph.name, graph.tasks.size(), graph.arcs.size(),
                                graph.period / unit, graph.period, hyper.instances[g], deadline,
                                critical_path, work});
    }
    return listing;
}

Listing kind_listing(const Application& application) {
    Listing listing{{{"name", "PROCESSOR"},
                     {"count", "USED", Unit::count},
                     {"runnable_tasks", "CAN RUN", Unit::count},
                     {"price", "PRICE", Unit::number},
                     {"faults_per_s", "FAULTS/S", Unit::number},
                     {"description", "DESCRIPTION"}}};
    for (KindIndex k = 0; k < application.kinds.size(); ++k) {
        std::int64_t runnable = 0;
        for (const Graph& graph : application.graphs) {
            runnable += std::ranges::count_if(
                graph.tasks, [&](const GraphTask& task) { return task.wcet[k].has_value(); });
        }
        const ProcessorKind& kind = application.kinds[k];
        listing.rows.push_back({kind.name, application.platform[k], runnable, kind.price,
                                kind.fault_rate_per_s, text_or_null(kind.description)});
    }
    return listing;
}

int run_inspect(const Arguments& arguments) {
    const Format format = arguments.format();
    const Application application = read_application(arguments);
    const std::optional<std::string> infeasibility = obvious_infeasibility(unroll(application, {}));
    const HyperPeriod hyper = hyper_period_of(application);
    const Seconds unit =
        arguments.duration(time_unit_option.name).value_or(std::chrono::seconds{1});
    const Listing graphs = graph_listing(application, hyper, unit);
    if (format == Format::csv) {
        graphs.print(format, "graphs");
    } else if (format == Format::json) {
        print_json(Json::Object{
            {"hyper_period_s", Seconds{hyper.length}},
            {"jobs", hyper.jobs},
            {"graphs", graphs.json()},
            {"processors", kind_listing(application).json()},
            {"obstacle", infeasibility},
            {"notes", Json::List(application.notes.begin(), application.notes.end())}});
    } else {
        graphs.print_table();
        fmt::print("\n");
        kind_listing(application).print_table();
        fmt::print("\nThe hyper-period of {} holds {}.\n", readable(hyper.length),
                   counted(hyper.jobs, "job"));
        for (const std::string& note : application.notes) {
            fmt::print("{}\n", printable(note));
        }
        if (infeasibility) {
            fmt::print("No design is feasible: {}.\n", printable(*infeasibility));
        }
    }
    return 0;
}

}  // namespace

Command inspect_command() {
    return {"inspect", "Check a file of task graphs, and show what it holds",
            "haof-design inspect examples/design/camera.toml",
            application_options() + std::vector{json_option, csv_option}, run_inspect};
}

}  // namespace haof::design
