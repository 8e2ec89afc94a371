#include "workloads/dijkstra.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "workloads/checksum.hpp"

namespace haof::workloads {
namespace {

constexpr int node_count = 200;
constexpr int source_count = 100;

}  // namespace

// The graph is dense, so a scan for the nearest node costs no more than relaxing its edges.
std::vector<Route> shortest_routes(const Graph& graph, int source) {
    std::vector<Route> routes(graph.nodes);
    routes[source].distance = 0;
    std::vector<int> open(graph.nodes);
    std::iota(open.begin(), open.end(), 0);

    while (!open.empty()) {
        const auto nearest =
            std::ranges::min_element(open, {}, [&](int node) { return routes[node].distance; });
        const int from = *nearest;
        const int distance = routes[from].distance;
        if (distance == Route::unreachable) {
            break;
        }
        open.erase(nearest);
        for (const int to : open) {
            const int length = graph.lengths[from * graph.nodes + to];
            if (length != 0 && distance + length < routes[to].distance) {
                routes[to] = {.distance = distance + length, .previous = from};
            }
        }
    }
    return routes;
}

Computation prepare_dijkstra() {
    Generator generator{2};
    return [graph = Graph{node_count, random_bytes(generator, node_count * node_count)}] {
        int longest = 0;
        std::uint64_t sum = 0;
        for (int source = 0; source < source_count; ++source) {
            const std::vector<Route> routes = shortest_routes(graph, source);
            longest = std::max(longest, std::ranges::max(routes, {}, &Route::distance).distance);
            sum = checksum(routes, sum);
        }
        return fmt::format("sources={} longest={} checksum={:016x}", source_count, longest, sum);
    };
}

}  // namespace haof::workloads
