#pragma once

#include <limits>
#include <vector>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// A directed graph as a matrix: `lengths[from * nodes + to]`, with 0 for no edge.
struct Graph {
    int nodes = 0;
    Bytes lengths;
};

/// The last step of a shortest path.
struct Route {
    static constexpr int unreachable = std::numeric_limits<int>::max();

    int distance = unreachable;
    int previous = -1;
};

/// The route from `source` to each node.
std::vector<Route> shortest_routes(const Graph& graph, int source);

Computation prepare_dijkstra();

}  // namespace haof::workloads
