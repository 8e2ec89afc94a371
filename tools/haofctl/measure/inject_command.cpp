// `haofctl inject` runs a fault-injection campaign on each task. It prints the task's vulnerability
// (the share of flipped bits that are not masked) and its coverage (the share of those that are
// detected).
#include <fmt/core.h>

#include <cmath>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "cli/progress_bar.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/listings.hpp"
#include "math/rng.hpp"
#include "math/wilson_interval.hpp"
#include "measure/injection_campaign.hpp"

namespace haof::ctl {
namespace {

/// These names are in the order of UpsetTarget. The last means both targets by turns.
constexpr std::array<std::string_view, 3> target_names{"registers", "memory", "both"};
constexpr std::size_t both = 2;

struct CampaignOptions {
    std::int64_t count = 0;
    std::size_t target = both;
    std::uint64_t seed = 0;
};

struct TaskResult {
    std::string task;
    Nanos run_time{};
    std::array<InjectionOutcomes, 2> by_target;

    [[nodiscard]] InjectionOutcomes total() const { return by_target[0] + by_target[1]; }
};

/// Holds a proportion, `hits` out of `trials`, and gives its 95% confidence interval.
struct Proportion {
    std::int64_t hits = 0;
    std::int64_t trials = 0;

    [[nodiscard]] std::optional<double> value() const {
        return trials == 0 ? std::nullopt
                           : std::optional{static_cast<double>(hits) / static_cast<double>(trials)};
    }
    [[nodiscard]] ProbabilityInterval interval() const {
        return wilson_interval(hits, trials, z_95);
    }
    [[nodiscard]] Row cells() const { return {value(), interval().low, interval().high}; }
    [[nodiscard]] std::string text() const {
        return trials == 0 ? "-"
                           : fmt::format("{:.3f} ({:.3f} to {:.3f})", *value(), interval().low,
                                         interval().high);
    }
};

Proportion vulnerability_of(const InjectionOutcomes& outcomes) {
    return {outcomes.unmasked(), outcomes.all()};
}

Proportion coverage_of(const InjectionOutcomes& outcomes) {
    return {outcomes.detected, outcomes.unmasked()};
}

TaskResult run_campaign(StandaloneRunner& runner, Nanos timeout, const CampaignOptions& options,
                        ProgressBar& bar) {
    InjectionCampaign campaign{runner, timeout};
    if (runner.can_act_as_root()) {
        bar.remark(
            fmt::format("haofctl: warning: task {} has no `user`, so a flipped bit can make it "
                        "harm root's files",
                        in_quotes(runner.name())));
    }
    TaskResult result{runner.name(), campaign.run_time()};
    Rng seeds{options.seed};
    for (std::int64_t done = 0; done < options.count; ++done) {
        const std::size_t target = options.target == both ? done % 2 : options.target;
        InjectionOutcomes& sum = result.by_target[target];
        sum = sum + campaign.inject(static_cast<UpsetTarget>(target), seeds());
        bar.advance(runner.name());
    }
    return result;
}

std::vector<TaskResult> run_campaigns(const Config& config, const CampaignOptions& options) {
    const SignalQueue signals;
    ProgressBar bar{options.count * std::ssize(config.programs)};
    std::vector<TaskResult> all;
    for (TaskIndex task = 0; task < config.programs.size(); ++task) {
        StandaloneRunner runner{config, task, signals};
        all.push_back(run_campaign(runner, hang_timeout_for(config.system.tasks[task].deadline),
                                   options, bar));
    }
    return all;
}

Row count_cells(const InjectionOutcomes& outcomes) {
    return {outcomes.masked, outcomes.detected, outcomes.silent, outcomes.delayed};
}

void print_result_rows(Format format, std::span<const TaskResult> all,
                       const CampaignOptions& options) {
    RowPrinter printer{format,
                       {{"seed", options.seed}, {"target", target_names[options.target]}},
                       "tasks",
                       // clang-format off
        {{"name"}, {"run_s"}, {"injections"}, {"masked"}, {"loud"}, {"silent"}, {"delayed"},
         {"vulnerability"}, {"vulnerability_ci95.low"}, {"vulnerability_ci95.high"},
         {"coverage"}, {"coverage_ci95.low"}, {"coverage_ci95.high"},
         {"registers.masked"}, {"registers.loud"}, {"registers.silent"}, {"registers.delayed"},
         {"memory.masked"}, {"memory.loud"}, {"memory.silent"}, {"memory.delayed"}}};
    // clang-format on
    for (const TaskResult& result : all) {
        const InjectionOutcomes total = result.total();
        printer.add(Row{result.task, Seconds{result.run_time}, total.all()} + count_cells(total) +
                    vulnerability_of(total).cells() + coverage_of(total).cells() +
                    count_cells(result.by_target[0]) + count_cells(result.by_target[1]));
    }
    printer.finish();
}

void print_table(std::span<const TaskResult> all) {
    Listing listing{{{"name", "TASK"},
                     {"masked", "MASKED", Unit::count},
                     {"loud", "LOUD", Unit::count},
                     {"silent", "SILENT", Unit::count},
                     {"delayed", "DELAYED", Unit::count},
                     {"vulnerability", "VULNERABILITY (95%)"},
                     {"coverage", "COVERAGE (95%)"}}};
    for (const TaskResult& result : all) {
        const InjectionOutcomes total = result.total();
        listing.rows.push_back(Row{Json(result.task)} + count_cells(total) +
                               Row{vulnerability_of(total).text(), coverage_of(total).text()});
    }
    listing.print_table();
}

void print_keys_to_paste(std::span<const TaskResult> all) {
    fmt::print("\n# To paste: the cautious end of each interval.\n");
    for (const TaskResult& result : all) {
        fmt::print("\n# {}\nvulnerability = {:.3f}\ncoverage = {:.3f}\n", printable(result.task),
                   std::ceil(1000 * vulnerability_of(result.total()).interval().high) / 1000,
                   std::floor(1000 * coverage_of(result.total()).interval().low) / 1000);
    }
}

// A campaign runs the same job over and over.
void leave_out_unrepeatable(Config& config) {
    std::vector<bool> repeatable;
    std::vector<std::string> others;
    for (const Task& task : config.system.tasks) {
        repeatable.push_back(task.repeatable);
        if (!task.repeatable) {
            others.push_back(in_quotes(task.name));
        }
    }
    keep_tasks(config, repeatable);
    const char* remedy = "--task names one that may be run many times all the same";
    if (config.programs.empty()) {
        throw InputError{fmt::format("no task is repeatable; {}", remedy)};
    }
    if (!others.empty()) {
        fmt::print(stderr, "haofctl: left out as not repeatable: {}; {}\n", listed(others), remedy);
    }
}

int run_inject(const Arguments& arguments) {
    const Format format = arguments.format();
    Config config = read_selected_tasks(arguments);
    const CampaignOptions options{arguments.integer("--count", {1, 10'000'000}).value_or(1000),
                                  arguments.choice("--target", target_names).value_or(both),
                                  config.policy.seed};
    if (!arguments.has(task_option.name)) {
        leave_out_unrepeatable(config);
    }
    const std::vector<TaskResult> all = run_campaigns(config, options);
    if (format == Format::table) {
        print_table(all);
        print_keys_to_paste(all);
    } else {
        print_result_rows(format, all, options);
    }
    return 0;
}

}  // namespace

Command inject_command() {
    return {"inject",
            "Flip bits in runs of the tasks, to measure their vulnerability and coverage",
            "haofctl inject --config examples/table2.toml --task crc --count 200",
            {config_option,
             task_option,
             {"--count", "N", "Flips for each task (1000)"},
             {"--target", "WHERE", "registers, memory, or both by turns (both)"},
             {seed_option.name, "N", "Chooses the moments and the bits"},
             json_option,
             csv_option},
            run_inject};
}

}  // namespace haof::ctl
