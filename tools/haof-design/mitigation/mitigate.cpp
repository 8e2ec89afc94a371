// The command `haof-design mitigate`, which compares no protection, triple modular redundancy (TMR)
// and checkpoints. It takes one piece of work from its options, a layered model from a file, or the
// tasks of a haofd configuration.

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "board/linux/detect.hpp"
#include "design/mitigation/composition.hpp"
#include "design/mitigation/planned_job.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"
#include "mitigation/metric_listings.hpp"
#include "mitigation/mitigation_commands.hpp"

namespace haof::design {
namespace {

std::string_view method_name(Method method) {
    return method_names[static_cast<std::size_t>(method)];
}

/// Returns the first row's cells as a JSON object, to become members of the result itself.
Json::Object first_row(const Listing& listing) {
    return std::get<Json::Object>(
        std::get<Json::List>(Listing{listing.columns, {listing.rows.front()}}.json().value)[0]
            .value);
}

void print_times(const TimeDistribution& distribution) {
    if (distribution.points.size() > 1) {
        fmt::print("\n");
        time_listing(distribution, Format::table).print_table();
    }
    if (!distribution.exact) {
        fmt::print(
            "\nThere are too many times to follow each, so the chance of being late is an "
            "upper bound.\n");
    }
}

/// Returns the protection that --method names, or all three.
std::vector<Protection> read_protections(const Arguments& arguments, double coverage) {
    Protection protection{
        .vote = arguments.duration("--vote").value_or(Nanos{}),
        .intervals = arguments.integer("--intervals", {1, max_intervals}),
        .validate = arguments.duration("--validate").value_or(Nanos{}),
        .save = arguments.duration("--save").value_or(Nanos{}),
        .coverage = arguments.number("--coverage", share_bounds).value_or(coverage)};
    const std::optional<std::size_t> only = arguments.choice("--method", method_names);
    std::vector<Protection> protections;
    for (std::size_t method = 0; method < method_names.size(); ++method) {
        protection.method = static_cast<Method>(method);
        if (only.value_or(method) == method) {
            protections.push_back(protection);
        }
    }
    return protections;
}

struct Assessment {
    WorkMetrics metrics;
    Row cells;
};

Assessment assess(const WorkMetrics& body, Protection protection, Seconds deadline) {
    const bool saves = protection.method == Method::checkpoint;
    if (saves && !protection.intervals) {
        protection.intervals = best_intervals(body, protection, deadline);
    }
    Assessment assessment{protect(body, protection)};
    assessment.cells =
        metric_cells(method_name(protection.method), saves ? protection.intervals : std::nullopt,
                     assessment.metrics, masking_factor(body, assessment.metrics), deadline);
    return assessment;
}

WorkMetrics read_body(const Arguments& arguments) {
    const std::optional<Nanos> time = arguments.duration("--time");
    const std::optional<double> rate = arguments.number("--rate", {0, 1e12});
    if (!time || !rate) {
        throw InputError{"mitigate needs --time and --rate, or a description's file, or --config"};
    }
    if (*time == Nanos{}) {
        throw InputError{"--time: there is nothing to protect; give more than zero"};
    }
    return unprotected_work(*time, *rate, arguments.number("--area", {0, 1e12}).value_or(1),
                            arguments.number("--watts", {0, 1e12}).value_or(1));
}

void mitigate_one(const Arguments& arguments, Format format) {
    const WorkMetrics body = read_body(arguments);
    const std::optional<Nanos> typed_deadline = arguments.duration("--deadline");
    const Seconds deadline = typed_deadline ? Seconds{*typed_deadline} : forever;
    const std::vector<Protection> protections = read_protections(arguments, 1);
    Listing methods{metric_columns()};
    Assessment last;
    for (const Protection& protection : protections) {
        last = assess(body, protection, deadline);
        methods.rows.push_back(last.cells);
    }
    std::optional<std::size_t> best;
    if (protections.back().method == Method::checkpoint) {
        best = best_intervals(body, protections.back(), deadline);
    }
    if (format == Format::json) {
        const Json::Object own =
            first_row(methods) +
            Json::Object{{"distribution", time_listing(last.metrics.time, format).json()}};
        print_json(Json::Object{{"deadline_s", deadline}, {"best_intervals", best}} +
                   (protections.size() == 1 ? own : Json::Object{{"methods", methods.json()}}));
        return;
    }
    methods.print(format, "methods");
    if (format == Format::table && best) {
        fmt::print("\nThe best for {} is {}, with {} between.\n",
                   typed_deadline ? "the deadline" : "the mean time", counted(*best, "interval"),
                   counted(*best - 1, "checkpoint"));
        print_times(last.metrics.time);
    }
}

Listing layer_listing(const std::vector<Layer>& layers) {
    Listing listing{{{"name", "LAYER"},
                     {"masking", "MASKS", Unit::share},
                     {"coverage", "CORRECTS", Unit::share},
                     {"masking_factor", "MASKING", Unit::number},
                     {"passed_share", "FAULTS LEFT", Unit::number}}};
    double passed = 1;
    for (const Layer& layer : layers) {
        passed *= layer.passed_share();
        listing.rows.push_back(
            {layer.name, layer.masking, layer.coverage, 1 / layer.passed_share(), passed});
    }
    return listing;
}

void mitigate_model(const Arguments& arguments, Format format) {
    arguments.refuse_any({"--method", "--time", "--rate", "--intervals", "--validate", "--save",
                          "--coverage", "--vote", "--area", "--watts"},
                         "comes from the description; leave it out");
    const std::string file = *arguments.text("file");
    LayeredModel model = parse_layered_model(read_text_file(file), file);
    if (const std::optional<Nanos> deadline = arguments.duration("--deadline")) {
        model.deadline = *deadline;
    }
    const std::vector<PartResult> results = compose(model);
    Listing parts{std::vector<Column>{{"name", "PART"}, {"kind", "KIND"}} + metric_columns()};
    for (const auto& [path, kind, protection, metrics, masking] : results) {
        const bool is_whole = kind == PartKind::application;
        parts.rows.push_back(Row{path, part_kind_names[static_cast<std::size_t>(kind)]} +
                             metric_cells(method_name(protection.method), protection.intervals,
                                          metrics, masking,
                                          is_whole ? std::optional{model.deadline} : std::nullopt));
    }
    const TimeDistribution& time = results.front().metrics.time;
    const Listing layers = layer_listing(model.layers);
    if (format == Format::json) {
        print_json(first_row(parts) +
                   Json::Object{{"deadline_s", model.deadline},
                                {"layers", layers.json()},
                                {"parts", parts.json()},
                                {"distribution", time_listing(time, format).json()}});
        return;
    }
    if (format == Format::table && !layers.rows.empty()) {
        layers.print_table();
        fmt::print("\n");
    }
    parts.print(format, "parts");
    if (format == Format::table) {
        print_times(time);
    }
}

void mitigate_configuration(const Arguments& arguments, Format format) {
    arguments.refuse_any({"--time", "--rate", "--deadline", "--area", "--watts"},
                         "comes from the configuration; leave it out");
    const Config config = load_config(*arguments.text("--config"), detect_profile_or_tx2);
    const System& system = config.system;
    const Plan plan = policy_named(config.policy.name).plan(system, config.policy).plan;
    Listing rows{std::vector<Column>{{"name", "TASK"}, {"cpu"}, {"mhz"}, {"deadline_s"}} +
                 metric_columns()};
    for (TaskIndex t = 0; t < system.tasks.size(); ++t) {
        const Task& task = system.tasks[t];
        const Assignment& assignment = plan.tasks[t];
        const auto [core, step] = assignment.copies.front();
        const Row place{task.name, system.cores[core].cpu,
                        cluster_of(system, core).steps[step].frequency.mhz(),
                        Seconds{task.deadline}};
        const WorkMetrics body = unprotected_job(system, task, assignment);
        for (Protection protection : read_protections(arguments, task.coverage)) {
            protection.save = arguments.duration("--save").value_or(system.job_overhead);
            rows.rows.push_back(place + assess(body, protection, task.deadline).cells);
        }
        const WorkMetrics planned = planned_job(system, task, assignment);
        rows.rows.push_back(place + metric_cells(fmt::format("haofd {}", name_of(assignment.mode)),
                                                 std::nullopt, planned,
                                                 masking_factor(body, planned), task.deadline));
    }
    rows.print(format, "rows");
    if (format == Format::table) {
        fmt::print(
            "\nEach is one job alone, on the core and at the frequency that {} plans for it. "
            "Area is in cores.\n",
            config.policy.name);
    }
}

int run_mitigate(const Arguments& arguments) {
    if (arguments.has("file") && arguments.has("--config")) {
        throw InputError{"a description and --config exclude each other; give one"};
    }
    (arguments.has("file")       ? mitigate_model
     : arguments.has("--config") ? mitigate_configuration
                                 : mitigate_one)(arguments, arguments.format());
    return 0;
}

}  // namespace

std::vector<Command> mitigation_commands() {
    return {
        {"mitigate",
         "Compare no protection, TMR and checkpoints by their Markov chains",
         "haof-design mitigate --time 100ms --rate 0.5 --validate 1ms --save 1ms --deadline 150ms",
         {{"file", "FILE", "A description of layers, tasks, modules and instructions"},
          {"--config", "FILE", "Compare the methods for each task of this configuration"},
          {"--time", "D", "Compare the methods for one piece of work that takes this long"},
          {"--rate", "R", "Faults per second during the work of --time"},
          {"--method", "NAME", "The method to assess: none, tmr or checkpoint (all three)"},
          {"--deadline", "D", "Also print the chance of finishing within this time"},
          {"--intervals", "N", "How many intervals checkpoints divide the work into (the best)"},
          {"--validate", "D", "The time to validate an interval (0s)"},
          {"--save", "D", "The time to save a checkpoint (0s, or haofd's job_overhead)"},
          {"--coverage", "X", "The share of faults that validation catches (1, or the task's)"},
          {"--vote", "D", "The time of TMR's voter (0s)"},
          {"--area", "X", "The area of one unprotected module (1)"},
          {"--watts", "X", "The power of one unprotected module (1)"},
          json_option,
          csv_option},
         run_mitigate}};
}

}  // namespace haof::design
