#include "design/graphs/hyper_period.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/format.hpp"
#include "base/suggest.hpp"

namespace haof::design {
namespace {

Nanos whole_period(const Graph& graph) {
    return std::max(Nanos{1}, std::chrono::round<Nanos>(graph.period));
}

/// Returns the hyper-period if every period is a whole fraction of the stated one. TGFF prints six
/// digits, so 0.000333333 counts as a third of 0.001.
std::optional<HyperPeriod> fractions_of_stated(const Application& application) {
    if (!application.stated_hyper_period) {
        return std::nullopt;
    }
    HyperPeriod hyper;
    std::int64_t common = 0;
    for (const Graph& graph : application.graphs) {
        const double count = *application.stated_hyper_period / graph.period;
        if (count < 0.5 || count > max_jobs || std::abs(count - std::round(count)) > 1e-5 * count) {
            return std::nullopt;
        }
        hyper.instances.push_back(std::llround(count));
        common = std::gcd(common, hyper.instances.back());
    }
    hyper.length = std::max(Nanos{1}, std::chrono::round<Nanos>(*application.stated_hyper_period /
                                                                static_cast<double>(common)));
    for (std::int64_t& count : hyper.instances) {
        count /= common;
    }
    return hyper;
}

[[noreturn]] void refuse_period(const Application& application, const Graph& graph,
                                std::string_view excess) {
    refuse_line(application.file, graph.period_line,
                fmt::format("with the period of graph {}, the hyper-period {}",
                            in_quotes(graph.name), excess),
                "choose periods that are small multiples of each other, or use fewer tasks");
}

std::string past_limit(std::size_t limit, std::string_view things) {
    return fmt::format("holds more than the limit of {} {}", limit, things);
}

/// Works graph by graph, so that an error names the first period that passes a limit.
HyperPeriod least_common_multiple(const Application& application) {
    HyperPeriod hyper{.length = whole_period(application.graphs.front())};
    double jobs = 0;
    for (const Graph& graph : application.graphs) {
        const std::int64_t period = whole_period(graph).count();
        const std::int64_t common = std::gcd(hyper.length.count(), period);
        const std::int64_t stretch = period / common;
        const std::int64_t instances = hyper.length.count() / common;
        jobs = jobs * static_cast<double>(stretch) +
               static_cast<double>(instances) * static_cast<double>(graph.tasks.size());
        if (jobs > max_jobs) {
            refuse_period(application, graph, past_limit(max_jobs, "jobs"));
        }
        if (stretch > longest_time / hyper.length) {
            refuse_period(application, graph, "passes the limit of " + readable(longest_time));
        }
        hyper.length *= stretch;
    }
    for (const Graph& graph : application.graphs) {
        hyper.instances.push_back(hyper.length / whole_period(graph));
    }
    return hyper;
}

}  // namespace

HyperPeriod hyper_period_of(const Application& application) {
    const std::optional<HyperPeriod> stated = fractions_of_stated(application);
    HyperPeriod hyper = stated ? *stated : least_common_multiple(application);
    std::size_t transfers = 0;
    for (std::size_t g = 0; g < application.graphs.size(); ++g) {
        const Graph& graph = application.graphs[g];
        hyper.jobs += hyper.instances[g] * graph.tasks.size();
        transfers += hyper.instances[g] * graph.arcs.size();
        if (hyper.jobs > max_jobs) {
            refuse_period(application, graph, past_limit(max_jobs, "jobs"));
        }
        if (transfers > max_transfers) {
            refuse_period(application, graph, past_limit(max_transfers, "arcs"));
        }
    }
    return hyper;
}

}  // namespace haof::design
