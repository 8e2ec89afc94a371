#include "unit/design/drawn.hpp"

#include <algorithm>

namespace haof::test {
namespace {

using namespace design;
using std::chrono::milliseconds;

/// Adds tasks as TGFF does: each waits for up to three recent ones. Returns the critical path.
Nanos grow(Graph& graph, std::size_t tasks, const Recipe& recipe, Draws& draws) {
    std::vector<Nanos> finish(tasks);
    for (std::size_t t = 0; t < tasks; ++t) {
        const Nanos risc = milliseconds{100 + draws.below(901)};
        const Nanos dsp = milliseconds{100 + draws.below(901)};
        const Nanos mean = (risc + dsp) / 2;
        const double fault =
            recipe.least_fault * std::pow(recipe.most_fault / recipe.least_fault, draws.share());
        // The rate is one fault a second.
        graph.tasks.push_back(
            {"t" + std::to_string(t), 0, {risc, dsp}, fault / Seconds{mean}.count()});
        const std::size_t inputs = t == 0 ? 0 : 1 + draws.below(3) * draws.below(3) / 2;
        std::vector<std::size_t> sources;
        for (std::size_t input = 0; input < inputs; ++input) {
            const std::size_t from = t - 1 - draws.below(std::min<std::size_t>(t, 6));
            if (std::ranges::count(sources, from) == 0) {
                sources.push_back(from);
                graph.arcs.push_back({from, t, recipe.longest_message * draws.below(11) / 10});
                finish[t] = std::max(finish[t], finish[from]);
            }
        }
        finish[t] += mean;
    }
    return std::ranges::max(finish);
}

void set_times(Graph& graph, Nanos period, Nanos deadline) {
    graph.period = period;
    for (GraphTask& task : graph.tasks) {
        task.deadline = deadline;
    }
}

}  // namespace

Application drawn_application(const Recipe& recipe, Draws& draws) {
    Application application{.file = "drawn",
                            .graphs = {{"a"}},
                            .kinds = {{"risc", "", 1}, {"dsp", "", 1}},
                            .platform = recipe.platform};
    const Nanos path = grow(application.graphs[0], recipe.tasks, recipe, draws);
    const Nanos deadline = std::chrono::ceil<milliseconds>(path * recipe.deadline);
    const Nanos period = std::chrono::ceil<milliseconds>(deadline * recipe.period);
    set_times(application.graphs[0], period, deadline);
    if (recipe.second_graph > 0) {
        application.graphs.push_back({"b"});
        grow(application.graphs[1], recipe.second_graph, recipe, draws);
        set_times(application.graphs[1], period / 2, deadline / 2);
    }
    return application;
}

Problem drawn_problem(Scheme scheme, std::size_t most_tasks, Draws& draws) {
    const Recipe recipe{.tasks = 2 + draws.below(most_tasks - 1),
                        .platform = {1 + draws.below(2), 1 + draws.below(2)},
                        .deadline = 3 + 8 * draws.share(),
                        .period = draws.one_in(3) ? 0.3 + 0.7 * draws.share() : 1,
                        .least_fault = 0.02,
                        .most_fault = 0.3,
                        .longest_message = milliseconds{draws.one_in(4) ? 0 : 200},
                        .second_graph = draws.one_in(3) ? 1 + draws.below(most_tasks / 3) : 0};
    Application application = drawn_application(recipe, draws);
    application.recovery_time = milliseconds{10 * draws.below(2)};
    application.voter_time = milliseconds{20 * draws.below(2)};
    application.detectors = {{"none", 0, 0}, {"half", 0.5, 0.2}, {"most", 0.9, 0.5}};
    return unroll(application, {scheme, static_cast<Survival>(draws.below(3)), 2 + draws.below(2)});
}

Design drawn_design(const Problem& problem, Draws& draws) {
    Design design(problem.jobs.size());
    for (Gene& gene : design) {
        gene.patient = draws.one_in(2);
        for (std::size_t left = 1 + draws.below(problem.rules.max_replicas); left > 0; --left) {
            const auto anywhere =
                static_cast<ProcessorIndex>(draws.below(problem.processors.size()));
            gene.add({gene.count > 0 && draws.one_in(2) ? gene.room[0].processor : anywhere,
                      static_cast<DetectorIndex>(draws.below(problem.detectors.size()))});
        }
    }
    repair(problem, design, draws);
    return design;
}

}  // namespace haof::test
