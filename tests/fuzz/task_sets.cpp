// Fuzz targets for descriptions of tasks: haof-design's task graphs and layers, and rt-app's files.
#include <set>

#include "design/graphs/graph_toml.hpp"
#include "design/graphs/tgff.hpp"
#include "design/mitigation/layered_model.hpp"
#include "fuzz/targets.hpp"
#include "parse/text_decoder.hpp"
#include "plan/rt_app.hpp"

namespace haof::fuzz {
namespace {

void require_valid(const design::Application& application) {
    const auto is_time = [](Nanos time) { return time >= Nanos{} && time <= design::longest_time; };
    for (const design::Graph& graph : application.graphs) {
        for (const design::GraphTask& task : graph.tasks) {
            require(task.wcet.size() == application.kinds.size(), "each kind has a run time");
            for (const std::optional<Nanos>& wcet : task.wcet) {
                require(is_time(wcet.value_or(Nanos{})), "a run time is within bounds");
            }
            require(is_time(task.deadline.value_or(Nanos{})), "a deadline is within bounds");
        }
        for (const design::Arc& arc : graph.arcs) {
            require(std::max(arc.from, arc.to) < graph.tasks.size(), "an arc joins tasks");
            require(is_time(arc.bus_time), "a bus time is within bounds");
        }
        design::topological_order(graph, "file");
    }
}

}  // namespace

void try_tgff(std::string_view bytes) {
    require_valid(design::parse_tgff(decode_text(bytes, "file"), "file"));
}

void try_graphs(std::string_view bytes) {
    require_valid(design::parse_graph_toml(decode_text(bytes, "file"), "file", the_profile));
}

void try_layers(std::string_view bytes) {
    for (const auto& layer :
         design::parse_layered_model(decode_text(bytes, "file"), "file").layers) {
        require(layer.passed_share() >= 0 && layer.passed_share() <= 1, "a layer passes a share");
    }
}

void try_rt_app(std::string_view bytes) {
    std::set<std::string> names;
    for (const auto& task : ctl::import_rt_app(decode_text(bytes, "file"), "file").tasks) {
        require(std::min({task.period, task.wcet, task.deadline}) > Nanos{}, "times are positive");
        require(std::max(task.period, task.wcet) <= std::chrono::days{30},
                "a configuration takes the times");
        require(names.insert(task.name).second, "names differ");
    }
}

}  // namespace haof::fuzz
