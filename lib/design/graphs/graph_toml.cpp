#include "design/graphs/graph_toml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "config/parse_cores.hpp"
#include "design/graphs/hyper_period.hpp"
#include "design/graphs/platform.hpp"
#include "model/soft_errors.hpp"

namespace haof::design {
namespace {

constexpr Bounds<Nanos> any_time{Nanos{0}, longest_time};
constexpr Bounds<Nanos> positive_time{Nanos{1}, longest_time};
constexpr Bounds<double> rate_bounds{0, 1e6};

/// The facts about the hardware that are needed to read a graph's tasks and arcs.
struct Hardware {
    std::vector<double> speeds;           ///< by KindIndex, as a share of the top frequency
    std::vector<std::string_view> names;  ///< by KindIndex
    std::optional<double> bytes_per_s;
};

template <class Thing>
std::string new_name(const TomlValue& table, const std::vector<Thing>& others) {
    const TomlValue& name = table.require("name");
    if (std::ranges::count(others, name.text(), &Thing::name) > 0) {
        name.refuse(in_quotes(name.text()) + " is taken", "give each a name of its own");
    }
    return name.text();
}

std::span<const TomlValue> tables_in(const TomlValue& table, std::string_view key,
                                     std::size_t most) {
    const TomlValue* list = table.find(key);
    const std::span tables = list == nullptr ? std::span<const TomlValue>{} : list->tables();
    if (tables.size() > most) {
        tables[most].refuse("there are too many", fmt::format("give at most {}", most));
    }
    return tables;
}

std::span<const TomlValue> required_tables_in(const TomlValue& table, std::string_view key,
                                              std::size_t most) {
    std::ignore = tables_in(table, key, most);
    return table.require(key).items();
}

/// Each cluster is a kind, and each of its worker cores a processor.
void read_board(const TomlValue& board, const SoftErrors& errors, const FindProfile& find_profile,
                Application& application, Hardware& hardware) {
    board.allow_only({"profile", "cores", "mhz"});
    const TomlValue& name = board.require("profile");
    const std::string& profile_name = name.text();
    const BoardProfile profile =
        with_error_location(name, [&] { return find_profile(profile_name); });
    const std::vector<Core> workers = parse_worker_cores(board, profile);
    double mhz = 1e6;
    board.read("mhz", mhz, {1, 1e6});
    for (ClusterIndex c = 0; c < profile.clusters.size(); ++c) {
        const Cluster& cluster = profile.clusters[c];
        const StepIndex step = step_at_most(cluster, Kilohertz::from_mhz(mhz));
        ProcessorKind kind{
            cluster.name,
            fmt::format("{} at {} MHz", profile.name, cluster.steps[step].frequency.mhz()),
            fault_rate_per_s(errors, cluster, step)};
        kind.units.emplace();
        for (const Core& core : workers) {
            if (core.cluster == c) {
                kind.units->push_back(fmt::format("cpu{}", core.cpu));
            }
        }
        application.platform.push_back(kind.units->size());
        application.kinds.push_back(std::move(kind));
        hardware.speeds.push_back(relative_speed(cluster, step));
    }
}

void read_processor(const TomlValue& table, const SoftErrors& errors, Application& application) {
    table.allow_only({"name", "count", "rate", "price"});
    ProcessorKind kind{.name = new_name(table, application.kinds),
                       .fault_rate_per_s = errors.rate_per_s};
    table.read("rate", kind.fault_rate_per_s, rate_bounds);
    table.read("price", kind.price, {0, 1e12});
    const TomlValue* count = table.find("count");
    application.platform.push_back(count == nullptr ? 1 : count->integer({0, max_processors}));
    application.kinds.push_back(std::move(kind));
}

Hardware read_hardware(const TomlValue& root, const FindProfile& find_profile,
                       Application& application) {
    SoftErrors errors;
    const TomlValue soft_errors = root.section("soft_errors");
    soft_errors.allow_only({"rate", "sensitivity"});
    soft_errors.read("rate", errors.rate_per_s, rate_bounds);
    soft_errors.read("sensitivity", errors.sensitivity, {0, 20});

    Hardware hardware;
    if (const TomlValue* board = root.find("board")) {
        read_board(*board, errors, find_profile, application, hardware);
    }
    for (const TomlValue& table : tables_in(root, "processor", max_kinds)) {
        read_processor(table, errors, application);
        hardware.speeds.push_back(1);
    }
    const std::size_t count = processor_count(application.platform);
    if (count == 0 || count > max_processors) {
        root.section("processor")
            .refuse(fmt::format("there are {} processors", count),
                    fmt::format("give 1 to {}, in a [board] or as [[processor]]", max_processors));
    }
    for (const ProcessorKind& kind : application.kinds) {
        hardware.names.emplace_back(kind.name);
    }
    if (const TomlValue* bus = root.find("bus")) {
        bus->allow_only({"bytes_per_second"});
        hardware.bytes_per_s = bus->require("bytes_per_second").number({1, 1e15});
    }
    return hardware;
}

GraphTask read_task(const TomlValue& table, const Graph& graph, const Hardware& hardware) {
    table.allow_only({"name", "wcet", "vulnerability", "deadline"});
    GraphTask task{new_name(table, graph.tasks), table.line};
    task.wcet.resize(hardware.speeds.size());
    const auto read_wcet = [&](KindIndex kind, const TomlValue& time) {
        task.wcet[kind] =
            std::chrono::ceil<Nanos>(std::min<std::chrono::duration<double, std::nano>>(
                time.duration(positive_time) / hardware.speeds[kind], 10 * longest_time));
    };
    const TomlValue& wcet = table.require("wcet");
    if (!wcet.is_table()) {
        for (KindIndex kind = 0; kind < task.wcet.size(); ++kind) {
            read_wcet(kind, wcet);
        }
    } else if (wcet.entries().empty()) {
        wcet.refuse("no processor can run task " + in_quotes(task.name), "give its time on one");
    } else {
        for (const TomlValue& entry : wcet.entries()) {
            read_wcet(entry.key_choice("processor", hardware.names), entry);
        }
    }
    table.read("vulnerability", task.vulnerability, share_bounds);
    if (const TomlValue* deadline = table.find("deadline")) {
        task.deadline = deadline->duration(positive_time);
        task.deadline_line = deadline->line;
    }
    return task;
}

Arc read_arc(const TomlValue& table, std::span<const std::string_view> tasks,
             const Hardware& hardware) {
    table.allow_only({"from", "to", "time", "bytes"});
    Arc arc{.from = table.require("from").choice("task", tasks),
            .to = table.require("to").choice("task", tasks),
            .line = table.line};
    table.read("time", arc.bus_time, any_time);
    if (const TomlValue* bytes = table.find("bytes")) {
        if (!hardware.bytes_per_s) {
            bytes->refuse("the bus has no speed", "add bytes_per_second under [bus]");
        }
        const double most = std::floor(Seconds{longest_time}.count() * *hardware.bytes_per_s);
        arc.bus_time +=
            Nanos{std::llround(std::ceil(bytes->number({0, most}) * 1e9 / *hardware.bytes_per_s))};
    }
    return arc;
}

Graph read_graph(const TomlValue& table, const Application& application, const Hardware& hardware) {
    table.allow_only({"name", "period", "deadline", "task", "arc"});
    const TomlValue& period = table.require("period");
    Graph graph{new_name(table, application.graphs), period.duration(positive_time), period.line};
    for (const TomlValue& task : required_tables_in(table, "task", max_jobs)) {
        graph.tasks.push_back(read_task(task, graph, hardware));
    }
    std::vector<std::string_view> names;
    const TomlValue* deadline = table.find("deadline");
    for (GraphTask& task : graph.tasks) {
        names.emplace_back(task.name);
        if (deadline != nullptr && !task.deadline) {
            task.deadline = deadline->duration(positive_time);
            task.deadline_line = deadline->line;
        }
    }
    for (const TomlValue& arc : tables_in(table, "arc", max_transfers)) {
        graph.arcs.push_back(read_arc(arc, names, hardware));
    }
    topological_order(graph, application.file);
    return graph;
}

void read_detectors(const TomlValue& root, Application& application) {
    if (root.find("detector") == nullptr) {
        return;
    }
    application.detectors.clear();
    for (const TomlValue& table : required_tables_in(root, "detector", max_detectors)) {
        table.allow_only({"name", "coverage", "overhead"});
        application.detectors.push_back(
            {new_name(table, application.detectors), table.require("coverage").number(share_bounds),
             table.require("overhead").number({0, max_detector_overhead})});
    }
}

std::vector<TaskKey> read_separation(const TomlValue& table, const Application& application) {
    table.allow_only({"tasks"});
    const TomlValue& tasks = table.require("tasks");
    const auto names = mapped<std::string_view>(tasks.items(), &TomlValue::text);
    return with_error_location(tasks, [&] { return separated_group(application, names); });
}

}  // namespace

Application parse_graph_toml(std::string_view text, std::string_view file,
                             const FindProfile& find_profile) {
    const TomlValue root = parse_toml(text, file);
    root.allow_only(
        {"board", "processor", "soft_errors", "bus", "overheads", "detector", "graph", "separate"});
    Application application{.file = std::string{file}};
    const Hardware hardware = read_hardware(root, find_profile, application);
    std::size_t tasks = 0;
    for (const TomlValue& graph : required_tables_in(root, "graph", max_jobs)) {
        application.graphs.push_back(read_graph(graph, application, hardware));
        tasks += application.graphs.back().tasks.size();
        if (tasks > max_jobs) {
            break;  // Each task has at least one job, so hyper_period_of() refuses the file.
        }
    }
    hyper_period_of(application);
    read_detectors(root, application);
    for (const TomlValue& table : tables_in(root, "separate", max_separations)) {
        application.separations.push_back(read_separation(table, application));
    }
    const TomlValue overheads = root.section("overheads");
    overheads.allow_only({"recovery", "voter"});
    overheads.read("recovery", application.recovery_time, any_time);
    overheads.read("voter", application.voter_time, any_time);
    return application;
}

}  // namespace haof::design
