// The built-in workload `dijkstra`, which finds the shortest paths from 100 sources in a dense
// graph of 200 nodes.
#pragma once

#include <limits>
#include <vector>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Holds a directed graph as a matrix: `lengths[from * nodes + to]`, with 0 for no edge.
struct Graph {
    int nodes = 0;
    Bytes lengths;
};

/// Holds the length of a shortest path, and the node before its end.
struct Route {
    static constexpr int unreachable = std::numeric_limits<int>::max();

    int distance = unreachable;
    int previous = -1;
};

/// Returns the route from `source` to each node.
std::vector<Route> shortest_routes(const Graph& graph, int source);

Computation prepare_dijkstra();

}  // namespace haof::workloads
