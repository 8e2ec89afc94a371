#include "design/graphs/application.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"

namespace haof::design {
namespace {

/// Names a cycle in an InputError. Every task that still waits has an arc from another that does,
/// so following those arcs backwards must end in a cycle.
[[noreturn]] void refuse_cycle(const Graph& graph, const std::vector<std::size_t>& waits,
                               std::string_view file) {
    std::vector<const Arc*> arc_into(graph.tasks.size());
    std::size_t task = 0;
    for (const Arc& arc : graph.arcs) {
        if (waits[arc.from] > 0) {
            task = arc.to;
            arc_into[task] = &arc;
        }
    }
    for (std::size_t step = 0; step < graph.tasks.size(); ++step) {
        task = arc_into[task]->from;
    }
    std::vector<const Arc*> cycle{arc_into[task]};
    while (cycle.back()->from != task) {
        cycle.push_back(arc_into[cycle.back()->from]);
    }
    std::ranges::reverse(cycle);
    std::rotate(cycle.begin(), std::ranges::max_element(cycle, {}, &Arc::line), cycle.end());

    constexpr std::size_t shown = 8;
    std::string path = graph.tasks[cycle.front()->from].name;
    for (std::size_t i = 0; i < std::min(cycle.size(), shown); ++i) {
        path += " -> " + graph.tasks[cycle[i]->to].name;
    }
    refuse_line(
        file, cycle.front()->line,
        fmt::format("this arc closes a cycle: {}{}", path, cycle.size() > shown ? " -> ..." : ""),
        "remove one of its arcs");
}

[[noreturn]] void refuse_unknown_task(const Application& application, std::string_view name) {
    std::vector<std::string> known;
    for (std::size_t g = 0; g < application.graphs.size(); ++g) {
        for (std::size_t t = 0; t < application.graphs[g].tasks.size(); ++t) {
            known.push_back(name_of(application, {g, t}));
        }
    }
    const std::vector<std::string_view> views(known.begin(), known.end());
    throw InputError{fmt::format("unknown task {}; {}", in_quotes(name), suggestion(name, views))};
}

}  // namespace

std::vector<Detector> default_detectors() {
    return {{"none", 0, 0},
            {"light", 0.6, 0.15},
            {"medium", 0.9, 0.7},
            {"strong", 0.99, 2},
            {"full", 0.999, 4}};
}

void refuse_line(std::string_view file, std::size_t line, std::string_view cause,
                 std::string_view remedy) {
    throw InputError{printable(fmt::format("{}:{}: {}; {}", file, line, cause, remedy))};
}

std::string name_of(const Application& application, TaskKey key) {
    const std::string& name = application.task(key).name;
    return application.graphs.size() == 1 ? name : application.graphs[key.graph].name + "/" + name;
}

TaskKey task_named(const Application& application, std::string_view name) {
    std::vector<TaskKey> found;
    for (std::size_t g = 0; g < application.graphs.size(); ++g) {
        const Graph& graph = application.graphs[g];
        const std::string_view within =
            name.starts_with(graph.name + "/") ? name.substr(graph.name.size() + 1) : name;
        for (std::size_t t = 0; t < graph.tasks.size(); ++t) {
            if (name == graph.tasks[t].name || within == graph.tasks[t].name) {
                found.push_back({g, t});
            }
        }
    }
    if (found.empty()) {
        refuse_unknown_task(application, name);
    }
    if (found.size() > 1) {
        throw InputError{fmt::format("{} graphs have a task {}; name one, as in {}", found.size(),
                                     in_quotes(name), in_quotes(name_of(application, found[0])))};
    }
    return found.front();
}

std::vector<TaskKey> separated_group(const Application& application,
                                     const std::vector<std::string_view>& names) {
    if (names.size() > max_processors) {
        throw InputError{
            fmt::format("each task needs a processor of its own; name at most {}", max_processors)};
    }
    std::vector<TaskKey> group;
    for (const std::string_view name : names) {
        const TaskKey key = task_named(application, name);
        if (std::ranges::count(group, key) > 0) {
            throw InputError{
                fmt::format("{} cannot be kept from itself; name it once", in_quotes(name))};
        }
        group.push_back(key);
    }
    if (group.size() < 2) {
        throw InputError{"a separation is between tasks; name at least two"};
    }
    return group;
}

std::vector<std::size_t> topological_order(const Graph& graph, std::string_view file) {
    std::vector<std::size_t> waits(graph.tasks.size());
    std::vector<std::vector<std::size_t>> successors(graph.tasks.size());
    for (const Arc& arc : graph.arcs) {
        ++waits[arc.to];
        successors[arc.from].push_back(arc.to);
    }
    std::vector<std::size_t> order;
    for (std::size_t task = 0; task < waits.size(); ++task) {
        if (waits[task] == 0) {
            order.push_back(task);
        }
    }
    for (std::size_t next = 0; next < order.size(); ++next) {
        for (const std::size_t successor : successors[order[next]]) {
            if (--waits[successor] == 0) {
                order.push_back(successor);
            }
        }
    }
    if (order.size() < graph.tasks.size()) {
        refuse_cycle(graph, waits, file);
    }
    return order;
}

}  // namespace haof::design
