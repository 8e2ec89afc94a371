// The command `haof-design explore`. It reads the options, runs the search of lib/design/search on
// one platform or on a sweep of platforms, verifies each schedule, and has the results printed.

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "cli/progress_bar.hpp"
#include "design/graphs/platform.hpp"
#include "design/schedules/verify.hpp"
#include "design/search/pareto_front.hpp"
#include "graphs/application_input.hpp"
#include "graphs/explore_results.hpp"
#include "graphs/graph_commands.hpp"
#include "posix/atomic_file.hpp"
#include "posix/threads.hpp"

namespace haof::design {
namespace {

/// All the options except those that describe the application. They are checked before the search
/// starts.
struct Request {
    Rules rules;
    SearchOptions options;
    Format format = Format::table;
    std::size_t threads = 0;
    std::size_t designs = 0;
    std::optional<double> target;
    std::optional<std::size_t> sweep_limit;
    std::optional<std::size_t> shown;  ///< the design that --show names, counted from 1
    std::optional<std::filesystem::path> page;
};

Rules read_rules(const Arguments& arguments) {
    Rules rules{static_cast<Scheme>(arguments.choice("--scheme", scheme_names).value_or(0)),
                static_cast<Survival>(arguments.choice("--survive", survival_names).value_or(0))};
    const std::int64_t fewest = rules.survival == Survival::replication ? 2 : 1;
    rules.max_replicas =
        arguments.integer("--replicas", {fewest, replica_limit}).value_or(rules.max_replicas);
    if (arguments.has("--detectors") && rules.scheme != Scheme::voting) {
        throw InputError{"--detectors: this scheme assumes perfect ones; add --scheme voting"};
    }
    return rules;
}

SearchOptions read_search_options(const Arguments& arguments) {
    SearchOptions options{.minimise_length = arguments.has("--shortest")};
    const auto read = [&](std::string_view name, auto& value, Bounds<std::int64_t> bounds) {
        value = arguments.integer(name, bounds).value_or(value);
    };
    read("--population", options.population, {2, 10'000});
    read("--generations", options.generations, {0, 100'000'000});
    read("--seed", options.seed, {0, std::numeric_limits<std::int64_t>::max()});
    read("--max-faults", options.limits.faults, {1, 16});
    return options;
}

std::optional<std::filesystem::path> read_page_path(const Arguments& arguments) {
    std::optional<std::filesystem::path> page = arguments.text("--html");
    std::error_code ignored;
    if (page && equivalent(*page, *arguments.text(graph_file_option.name), ignored)) {
        throw InputError{"--html: the page would replace the task graphs; give another name"};
    }
    if (page &&
        (is_directory(*page, ignored) || !is_directory(absolute(*page).parent_path(), ignored))) {
        throw InputError{fmt::format(
            "--html: {} cannot be a file; name one in a folder that exists", page->string())};
    }
    return page;
}

Request read_request(const Arguments& arguments) {
    Request request{.rules = read_rules(arguments),
                    .options = read_search_options(arguments),
                    .format = arguments.format(),
                    .target = arguments.number("--target", {1e-300, 1}),
                    .shown = arguments.integer("--show", {1, 10'000}),
                    .page = read_page_path(arguments)};
    request.threads = arguments.integer("--threads", {1, 1024}).value_or(0);
    request.designs = arguments.integer("--designs", {1, 10'000}).value_or(40);
    if (arguments.has("--sweep")) {
        request.sweep_limit =
            arguments.integer("--max-processors", {1, max_processors}).value_or(8);
        if (!request.target) {
            throw InputError{
                "--sweep needs a probability of failure in an hour; add --target 1e-9"};
        }
    } else if (arguments.has("--max-processors")) {
        throw InputError{"--max-processors bounds a sweep; add --sweep, or use --processors"};
    }
    return request;
}

Exploration search(const Problem& problem, const Request& request) {
    ProgressBar bar{static_cast<std::int64_t>(request.options.generations)};
    return explore(problem, request.options, on_threads(request.threads), [&](std::size_t designs) {
        bar.advance(fmt::format("{} on {} CPUs", designs, problem.processors.size()));
    });
}

[[noreturn]] void refuse_closest(const Problem& problem, const Design& closest) {
    const std::vector<std::string> violations =
        verify_schedule(problem, schedule_of(problem, closest));
    throw Infeasible{fmt::format(
        "no feasible design was found on {}{}; add processors with --processors, or search "
        "longer with --generations",
        format_platform(problem.application, problem.application.platform),
        violations.empty() ? "" : ": in the closest, " + violations.front())};
}

void explore_platform(const Application& application, const Request& request,
                      ExploreResults& results) {
    results.problem = unroll(application, request.rules);
    if (const std::optional<std::string> infeasibility = obvious_infeasibility(results.problem)) {
        throw Infeasible{*infeasibility};
    }
    Exploration exploration = search(results.problem, request);
    if (exploration.front.empty()) {
        refuse_closest(results.problem, exploration.closest);
    }
    results.front = std::move(exploration.front);
    results.exhaustive = exploration.exhaustive;
}

void explore_platforms(const Application& application, const Request& request,
                       ExploreResults& results) {
    // This refuses a task that none of the processors can run.
    std::ignore = unroll(application, request.rules);
    const auto search_and_keep = [&](const Problem& problem) {
        Exploration exploration = search(problem, request);
        results.problem = problem;
        results.front = exploration.front;
        results.exhaustive = exploration.exhaustive;
        return exploration;
    };
    results.sweep = sweep_platforms(application, request.rules,
                                    platforms_up_to(application, *request.sweep_limit),
                                    *request.target, search_and_keep);
    if (results.sweep.back().meets_target) {
        return;
    }
    const PlatformTrial best = std::ranges::min(results.sweep, {}, [](const PlatformTrial& trial) {
        return trial.least_failure_per_hour.value_or(2);
    });
    throw Infeasible{fmt::format(
        "no platform of up to {} meets the target: {}; raise --max-processors or --replicas",
        counted(processor_count(results.sweep.back().platform), "processor"),
        best.least_failure_per_hour
            ? fmt::format("the best, {}, fails in an hour with probability {:.3g}",
                          format_platform(application, best.platform), *best.least_failure_per_hour)
            : "none has a feasible design")};
}

void choose_and_verify(const Request& request, ExploreResults& results) {
    const auto choose = [&] {
        return request.target ? cheapest_within(results.problem, results.front, *request.target)
                              : std::nullopt;
    };
    results.designs_found = results.front.size();
    thin_front(results.front, request.designs, choose());
    results.chosen = choose();
    for (const ScoredDesign& member : results.front) {
        const std::vector<std::string> violations =
            verify_schedule(results.problem, schedule_of(results.problem, member.design));
        if (!violations.empty()) {
            throw std::logic_error{"a schedule failed its check, which is a bug in haof-design: " +
                                   violations.front()};
        }
    }
}

int run_explore(const Arguments& arguments) {
    const Request request = read_request(arguments);
    const Application application = read_application(arguments);
    ExploreResults results{.options = request.options, .target = request.target};
    (request.sweep_limit ? explore_platforms : explore_platform)(application, request, results);
    choose_and_verify(request, results);

    // What was found is shown even where the rest of the request cannot be met.
    const std::size_t count = results.front.size();
    const std::optional<std::size_t> shown =
        request.shown && *request.shown <= count ? std::optional{*request.shown - 1} : std::nullopt;
    print_results(results, request.format, shown);
    if (request.page) {
        std::fflush(stdout);
        replace_file(*request.page,
                     front_page(results, shown.value_or(results.chosen.value_or(count - 1))));
    }
    if (request.shown && !shown) {
        throw InputError{fmt::format("--show: there is no such design; give 1 to {}", count)};
    }
    if (request.target && !results.chosen) {
        throw Infeasible{
            "no design meets the target; try --sweep, or raise --replicas and "
            "--max-faults"};
    }
    return 0;
}

}  // namespace

Command explore_command() {
    const std::vector<Option> options{
        {"--scheme", "NAME", "tt-sp (the default), tt-fs, no-sharing, or voting with detectors"},
        {"--survive", "HOW",
         "How to survive the loss of any one processor: none (the default), virtual or replicas"},
        {"--separate", "LIST", "Tasks that must not share a processor, as in a,b:c,d"},
        {"--rate", "R", "Faults per second of every processor (the file's, or 1e-6)"},
        {"--detectors", "LIST", "Each detector's coverage and overhead, as in 0:0,0.9:0.7"},
        {"--replicas", "N", "The most replicas of one job, re-executions included (4)"},
        {"--max-faults", "N", "How many faults in a hyper-period the tree analysis follows (3)"},
        {"--shortest", "", "Minimise the schedule's length too"},
        {"--target", "P", "Choose the cheapest design with this probability of failure in an hour"},
        {"--sweep", "", "Find the smallest platform that meets the target"},
        {"--max-processors", "N", "The most processors that --sweep tries (8)"},
        {"--generations", "N", "How many generations the search runs for (300)"},
        {"--population", "N", "How many designs are in each generation (100)"},
        {"--seed", "N", "The same seed gives the same front (1)"},
        {"--threads", "N", "How many threads to search on (one for each core)"},
        {"--designs", "N", "The most designs to show, spread over the front (40)"},
        {"--show", "N", "List the schedule of design N, and its schedules for emergencies"},
        {"--html", "FILE", "Write a page with the front and a chart of each schedule"},
        json_option,
        csv_option};
    return {"explore", "Search mappings, replicas and detectors for the Pareto front",
            "haof-design explore examples/design/camera.toml --survive virtual --html front.html",
            application_options() + options, run_explore};
}

}  // namespace haof::design
