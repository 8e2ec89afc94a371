#include "unit/design/random_problems.hpp"

#include <algorithm>

namespace haof::test {
namespace {

using namespace design;
using std::chrono::milliseconds;

/// Adds tasks as TGFF does: each waits for up to three recent ones. Returns the critical path.
Nanos grow(Graph& graph, std::size_t tasks, const GraphParams& params, Rng& rng) {
    std::vector<Nanos> finish(tasks);
    for (std::size_t t = 0; t < tasks; ++t) {
        const Nanos risc = milliseconds{100 + rng.below(901)};
        const Nanos dsp = milliseconds{100 + rng.below(901)};
        const Nanos mean = (risc + dsp) / 2;
        const double fault =
            params.least_fault * std::pow(params.most_fault / params.least_fault, rng.uniform());
        // The rate is one fault a second.
        graph.tasks.push_back(
            {"t" + std::to_string(t), 0, {risc, dsp}, fault / Seconds{mean}.count()});
        const std::size_t inputs = t == 0 ? 0 : 1 + rng.below(3) * rng.below(3) / 2;
        std::vector<std::size_t> sources;
        for (std::size_t input = 0; input < inputs; ++input) {
            const std::size_t from = t - 1 - rng.below(std::min<std::size_t>(t, 6));
            if (std::ranges::count(sources, from) == 0) {
                sources.push_back(from);
                graph.arcs.push_back({from, t, params.longest_message * rng.below(11) / 10});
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

Application random_application(const GraphParams& params, Rng& rng) {
    Application application{.file = "drawn",
                            .graphs = {{"a"}},
                            .kinds = {{"risc", "", 1}, {"dsp", "", 1}},
                            .platform = params.platform};
    const Nanos path = grow(application.graphs[0], params.tasks, params, rng);
    const Nanos deadline = std::chrono::ceil<milliseconds>(path * params.deadline);
    const Nanos period = std::chrono::ceil<milliseconds>(deadline * params.period);
    set_times(application.graphs[0], period, deadline);
    if (params.second_graph > 0) {
        application.graphs.push_back({"b"});
        grow(application.graphs[1], params.second_graph, params, rng);
        set_times(application.graphs[1], period / 2, deadline / 2);
    }
    return application;
}

Problem random_problem(Scheme scheme, std::size_t most_tasks, Rng& rng) {
    const GraphParams params{.tasks = 2 + rng.below(most_tasks - 1),
                             .platform = {1 + rng.below(2), 1 + rng.below(2)},
                             .deadline = 3 + 8 * rng.uniform(),
                             .period = rng.one_in(3) ? 0.3 + 0.7 * rng.uniform() : 1,
                             .least_fault = 0.02,
                             .most_fault = 0.3,
                             .longest_message = milliseconds{rng.one_in(4) ? 0 : 200},
                             .second_graph = rng.one_in(3) ? 1 + rng.below(most_tasks / 3) : 0};
    Application application = random_application(params, rng);
    application.recovery_time = milliseconds{10 * rng.below(2)};
    application.voter_time = milliseconds{20 * rng.below(2)};
    application.detectors = {{"none", 0, 0}, {"half", 0.5, 0.2}, {"most", 0.9, 0.5}};
    return unroll(application, {scheme, static_cast<Survival>(rng.below(3)), 2 + rng.below(2)});
}

Design random_design(const Problem& problem, Rng& rng) {
    Design design(problem.jobs.size());
    for (Gene& gene : design) {
        gene.waits_to_combine = rng.one_in(2);
        for (std::size_t left = 1 + rng.below(problem.rules.max_replicas); left > 0; --left) {
            const auto anywhere = static_cast<ProcessorIndex>(rng.below(problem.processors.size()));
            gene.add({gene.count > 0 && rng.one_in(2) ? gene.storage[0].processor : anywhere,
                      static_cast<DetectorIndex>(rng.below(problem.detectors.size()))});
        }
    }
    repair(problem, design, rng);
    return design;
}

}  // namespace haof::test
