// Finds the longest paths through a task graph. They give a graph's critical path, and the order in
// which the schedulers take jobs.

#pragma once

#include <algorithm>
#include <vector>

#include "design/graphs/application.hpp"

namespace haof::design {

/// Returns, for each task, the length of the longest path that ends with it. It calls
/// `time_of(task, predecessors)` once for each task, after it has done so for all the predecessors.
/// Throws InputError for a cycle.
template <class Time, class TimeOf>
std::vector<Time> longest_paths(const Graph& graph, std::string_view file, TimeOf time_of) {
    std::vector<std::vector<std::size_t>> predecessors(graph.tasks.size());
    for (const Arc& arc : graph.arcs) {
        predecessors[arc.to].push_back(arc.from);
    }
    std::vector<Time> paths(graph.tasks.size());
    for (const std::size_t task : topological_order(graph, file)) {
        for (const std::size_t predecessor : predecessors[task]) {
            paths[task] = std::max(paths[task], paths[predecessor]);
        }
        paths[task] += time_of(task, predecessors[task]);
    }
    return paths;
}

}  // namespace haof::design
