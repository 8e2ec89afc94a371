// Repeats the experiments in sections 6.2 to 6.4 of Huang et al. Their graphs are not published, so
// these are drawn to their description: 5 to 15 tasks on two RISC processors and two DSPs.

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "bench/design/benchmarks.hpp"
#include "design/search/explore.hpp"
#include "design/search/pareto_front.hpp"
#include "posix/threads.hpp"
#include "unit/design/random_problems.hpp"

namespace haof::bench {
namespace {

using namespace design;

constexpr std::array failure_targets{1e-5, 1e-6, 1e-7, 1e-8, 1e-9};

/// The paper's text gives figures for this target.
constexpr double quoted_target = 1e-8;

/// Returns the same ten graphs for any `deadline`, which is in critical paths.
std::vector<Application> drawn_graphs(double deadline) {
    Rng rng{1};
    std::vector<Application> graphs;
    std::generate_n(std::back_inserter(graphs), 10, [&] {
        return test::random_application(
            {.tasks = 5 + rng.below(11), .platform = {2, 2}, .deadline = deadline}, rng);
    });
    return graphs;
}

struct Explored {
    Problem problem;
    std::vector<ScoredDesign> front;
};

/// The result of exploring each graph.
using Fronts = std::vector<Explored>;

Fronts fronts_of(const std::vector<Application>& graphs, const Rules& rules) {
    Fronts fronts(graphs.size());
    on_threads().run(graphs.size(), [&](std::size_t graph, std::size_t /*thread*/) {
        auto& [problem, front] = fronts[graph];
        problem = unroll(graphs[graph], rules);
        if (!obvious_infeasibility(problem)) {
            front = explore(problem, {.generations = 1000}).front;
        }
    });
    return fronts;
}

std::optional<Seconds> least_time(const Explored& one, double target) {
    const std::optional<std::size_t> cheapest = cheapest_within(one.problem, one.front, target);
    return cheapest ? std::optional<Seconds>{one.front[*cheapest].score.processor_time}
                    : std::nullopt;
}

double mean_of(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

/// Prints on how many graphs each meets the target, and the processor time that the others need
/// beyond the first's. That is a mean over the graphs where all meet it, and is returned in
/// percent.
std::array<double, 2> compare_at(double target, const std::array<const Fronts*, 3>& contenders) {
    std::array<int, 3> met{};
    std::array<std::vector<double>, 2> extra;
    for (std::size_t graph = 0; graph < contenders[0]->size(); ++graph) {
        std::vector<Seconds> times;
        for (std::size_t c = 0; c < contenders.size(); ++c) {
            if (const std::optional<Seconds> time = least_time((*contenders[c])[graph], target)) {
                ++met[c];
                times.push_back(*time);
            }
        }
        for (std::size_t c = 0; times.size() == contenders.size() && c < extra.size(); ++c) {
            extra[c].push_back(100 * (times[c + 1] / times[0] - 1));
        }
    }
    const std::array means{mean_of(extra[0]), mean_of(extra[1])};
    fmt::print("{:8g} {:5} {:3} {:3} {:+11.1f}% {:+11.1f}%\n", target, met[0], met[1], met[2],
               means[0], means[1]);
    return means;
}

/// Returns the comparison at the quoted target.
std::array<double, 2> compare(std::array<std::string_view, 3> names,
                              const std::array<const Fronts*, 3>& contenders) {
    fmt::print("  target  graphs met {:>13} {:>12}  over {}\n", names[1], names[2], names[0]);
    std::array<double, 2> quoted{};
    for (const double target : failure_targets) {
        const std::array<double, 2> extra = compare_at(target, contenders);
        quoted = target == quoted_target ? extra : quoted;
    }
    return quoted;
}

/// `plain` are the fronts under the same scheme with no loss to survive.
void survival(Targets& targets, const std::vector<Application>& graphs, const Fronts& plain) {
    const Scheme scheme = plain.front().problem.rules.scheme;
    const Fronts unified = fronts_of(graphs, {scheme, Survival::virtual_mapping});
    const Fronts step_wise = fronts_of(graphs, {scheme, Survival::replication});
    fmt::print("\nThe loss of a processor, under {}\n",
               scheme_names[static_cast<std::size_t>(scheme)]);
    const auto extra = compare({"no loss", "unified", "step-wise"}, {&plain, &unified, &step_wise});
    targets.at_least("points that unified saves (the paper: 47 - 33)", extra[1] - extra[0], 0);
}

void sharing_and_survival(Targets& targets) {
    const std::vector<Application> graphs = drawn_graphs(2);
    const Fronts fixed = fronts_of(graphs, {Scheme::static_priority});
    const Fronts flexible = fronts_of(graphs, {Scheme::flexible_slack});
    const Fronts unshared = fronts_of(graphs, {Scheme::no_sharing});
    fmt::print("Slack sharing\n");
    const auto extra = compare({"tt-sp", "tt-fs", "no-sharing"}, {&fixed, &flexible, &unshared});
    targets.at_least("percent more without sharing (the paper: 25.7 and 75.7)", extra[1], 0);
    survival(targets, graphs, fixed);
    survival(targets, graphs, flexible);
}

/// What the choice of detectors makes of the most reliable design with perfect ones.
struct DetectorGains {
    /// This is the time saved by the cheapest design that is no worse in DUF or SDC.
    std::vector<double> percent_saved;
    /// DUF + SDC can fall by this many orders of magnitude for no more processor time.
    std::vector<double> orders;

    void add(const Score& perfect, const std::vector<ScoredDesign>& chosen) {
        Nanos time = perfect.processor_time;
        double failure = perfect.failure();
        for (const auto& [design, score, objectives] : chosen) {
            if (score.detected.high <= perfect.detected.high && score.silent <= perfect.silent) {
                time = std::min(time, score.processor_time);
            }
            if (score.processor_time <= perfect.processor_time) {
                failure = std::min(failure, score.failure());
            }
        }
        percent_saved.push_back(100 * (1 - Seconds{time} / perfect.processor_time));
        orders.push_back(std::log10(perfect.failure() / failure));
    }
};

DetectorGains detector_gains(double deadline) {
    std::vector<Application> graphs = drawn_graphs(deadline);
    const Fronts chosen = fronts_of(graphs, {Scheme::voting});
    for (Application& graph : graphs) {
        graph.detectors = {graph.detectors.back()};
    }
    const Fronts perfect = fronts_of(graphs, {Scheme::voting});
    DetectorGains gains;
    for (std::size_t graph = 0; graph < graphs.size(); ++graph) {
        const std::vector<ScoredDesign>& front = perfect[graph].front;
        const auto best = std::ranges::min_element(
            front, {}, [](const ScoredDesign& member) { return member.score.failure(); });
        if (best != front.end()) {
            gains.add(best->score, chosen[graph].front);
        }
    }
    return gains;
}

void detectors(Targets& targets) {
    fmt::print(
        "\nChosen detectors against the most reliable design with perfect ones\n"
        "deadline  graphs  time saved  orders gained\n");
    std::vector<double> saved;
    for (const double deadline : {5, 7, 10}) {
        const DetectorGains gains = detector_gains(deadline);
        saved.push_back(mean_of(gains.percent_saved));
        fmt::print("{:8} {:7} {:10.1f}% {:14.1f}\n", deadline, gains.orders.size(), saved.back(),
                   mean_of(gains.orders));
    }
    targets.at_least("percent that the choice saves (the paper: 35)", mean_of(saved), 0);
}

}  // namespace

void redundancy(Targets& targets) {
    sharing_and_survival(targets);
    detectors(targets);
}

}  // namespace haof::bench
