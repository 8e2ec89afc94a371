#include "design/graphs/platform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/errors.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "parse/number.hpp"

namespace haof::design {
namespace {

/// Sorts the kinds by how many tasks they can run, most first, and then by the load of those tasks,
/// least first.
std::vector<KindIndex> kinds_by_fitness(const Application& application) {
    std::vector<std::pair<std::size_t, double>> unfit(application.kinds.size());
    for (const Graph& graph : application.graphs) {
        for (const GraphTask& task : graph.tasks) {
            for (KindIndex kind = 0; kind < unfit.size(); ++kind) {
                unfit[kind].first += task.wcet[kind] ? 0 : 1;
                unfit[kind].second += task.wcet[kind].value_or(Nanos{}) / graph.period;
            }
        }
    }
    std::vector<KindIndex> kinds = indices_below<KindIndex>(unfit.size());
    std::ranges::sort(kinds, {}, [&](KindIndex kind) { return std::pair{unfit[kind], kind}; });
    return kinds;
}

KindIndex kind_named(const Application& application, std::string_view name) {
    std::vector<std::string_view> known;
    std::vector<KindIndex> with_that_index;
    for (const ProcessorKind& kind : application.kinds) {
        if (kind.name == name) {
            return known.size();
        }
        if (!name.empty() &&
            kind.name.substr(kind.name.find_last_not_of("0123456789") + 1) == name) {
            with_that_index.push_back(known.size());
        }
        known.emplace_back(kind.name);
    }
    if (with_that_index.size() != 1) {
        throw InputError{
            fmt::format("unknown processor {}; {}", in_quotes(name), suggestion(name, known))};
    }
    return with_that_index.front();
}

std::size_t count_in(std::string_view text) {
    const std::optional<std::size_t> count = parse_number<std::size_t>(text);
    if (!count || *count > max_processors) {
        throw InputError{fmt::format("{} is not a number of processors; give 0 to {}",
                                     in_quotes(text), max_processors)};
    }
    return *count;
}

}  // namespace

void choose_platform(Application& application) {
    constexpr std::size_t largest_plain_platform = 8;
    Platform& platform = application.platform;
    if (application.kinds.size() <= largest_plain_platform) {
        platform.assign(application.kinds.size(), 1);
        return;
    }
    const std::vector<KindIndex> ranked = kinds_by_fitness(application);
    platform.assign(ranked.size(), 0);
    platform[ranked[0]] = platform[ranked[1]] = 2;
    for (const Graph& graph : application.graphs) {
        for (const GraphTask& task : graph.tasks) {
            if (hosts_for(task, platform) == 0) {
                ++platform[*std::ranges::find_if(
                    ranked, [&](KindIndex kind) { return task.wcet[kind].has_value(); })];
            }
        }
    }
    application.is_catalogue = true;
}

Platform parse_platform(const Application& application, std::string_view text) {
    Platform platform(application.kinds.size());
    for (const std::string_view item : words_of(text, ", ")) {
        const std::size_t sign = std::min(item.find('='), item.size());
        const KindIndex kind = kind_named(application, item.substr(0, sign));
        platform[kind] += sign == item.size() ? 1 : count_in(item.substr(sign + 1));
        if (platform[kind] > application.kinds[kind].most()) {
            throw InputError{fmt::format("there are only {} of {}; ask for fewer",
                                         application.kinds[kind].most(),
                                         in_quotes(application.kinds[kind].name))};
        }
    }
    const std::size_t count = processor_count(platform);
    if (count == 0 || count > max_processors) {
        throw InputError{fmt::format("{} makes {} processors; choose 1 to {}, as in {}=2",
                                     in_quotes(text), count, max_processors,
                                     application.kinds.front().name)};
    }
    return platform;
}

std::string format_platform(const Application& application, const Platform& platform) {
    std::string text;
    for (KindIndex kind = 0; kind < platform.size(); ++kind) {
        if (platform[kind] > 0) {
            text += fmt::format("{}{}={}", text.empty() ? "" : ",", application.kinds[kind].name,
                                platform[kind]);
        }
    }
    return text;
}

std::size_t processor_count(const Platform& platform) {
    return std::accumulate(platform.begin(), platform.end(), std::size_t{0});
}

double price_of(const Application& application, const Platform& platform) {
    double price = 0;
    for (KindIndex kind = 0; kind < platform.size(); ++kind) {
        price += application.kinds[kind].price * static_cast<double>(platform[kind]);
    }
    return price;
}

std::size_t hosts_for(const GraphTask& task, const Platform& platform) {
    std::size_t hosts = 0;
    for (KindIndex kind = 0; kind < platform.size(); ++kind) {
        hosts += task.wcet[kind] ? platform[kind] : 0;
    }
    return hosts;
}

}  // namespace haof::design
