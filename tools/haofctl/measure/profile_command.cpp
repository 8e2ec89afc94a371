// `haofctl profile` measures the tasks' run times, and prints them as `wcet` and `times` keys to
// paste into the configuration.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/listings.hpp"
#include "measure/run_times.hpp"
#include "measure/standalone_runner.hpp"

namespace haof::ctl {
namespace {

std::string toml_duration(Nanos time, std::int64_t margin_percent) {
    const auto micros =
        std::chrono::ceil<std::chrono::microseconds>(time + time / 100 * margin_percent);
    return fmt::format("\"{}ms\"", static_cast<double>(micros.count()) / 1000);
}

std::string toml_key(std::string_view name) {
    const auto bare = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
    };
    return std::ranges::all_of(name, bare) ? std::string{name} : fmt::format("{:?}", name);
}

/// Returns the worst-case times by cluster, fastest step first. No step gets a shorter time than a
/// faster step did.
std::map<ClusterIndex, std::vector<MeasuredTime>> worst_cases(const System& system,
                                                              std::vector<Measurement> all) {
    std::map<ClusterIndex, std::vector<MeasuredTime>> clusters;
    std::ranges::reverse(all);
    for (const Measurement& times : all) {
        const auto [core, step] = *times.where;
        std::vector<MeasuredTime>& steps = clusters[system.cores[core].cluster];
        steps.push_back({cluster_of(system, core).steps[step].frequency,
                         std::max(times.longest, steps.empty() ? Nanos{} : steps.back().time)});
    }
    return clusters;
}

// Where the kernel did not allow the top step, the fastest step that was measured stands in for it,
// which errs on the safe side.
void print_board_times(const System& system, const std::vector<Measurement>& all,
                       std::int64_t margin) {
    std::vector<std::string> wcets;
    std::string tables;
    for (const auto& [cluster, steps] : worst_cases(system, all)) {
        const std::string key = toml_key(system.profile.clusters[cluster].name);
        wcets.push_back(fmt::format("{} = {}", key, toml_duration(steps.front().time, margin)));
        std::vector<std::string> entries;
        for (const auto& [frequency, time] : steps) {
            entries.push_back(
                fmt::format("\"{}\" = {}", frequency.mhz(), toml_duration(time, margin)));
        }
        tables += fmt::format("times.{} = {{ {} }}\n", key, fmt::join(entries, ", "));
    }
    fmt::print("wcet = {{ {} }}\n{}", fmt::join(wcets, ", "), tables);
}

std::vector<std::string> caveats_of(const RunTimeResults& results) {
    std::vector<std::string> caveats;
    if (results.frequency_problem) {
        caveats.push_back(fmt::format("No frequency was set ({}).", *results.frequency_problem));
        caveats.emplace_back(
            "These times are for this machine as it is. For the board's, run this there as root.");
    }
    if (results.priority_problem) {
        caveats.push_back(
            fmt::format("The runs had normal priority ({}), so other work counts too.",
                        *results.priority_problem));
    }
    if (!results.missed_steps.empty()) {
        caveats.push_back(fmt::format("The kernel's limits closed {}; see `nvpmodel -q`.",
                                      listed(results.missed_steps)));
    }
    return caveats;
}

void print_configuration(const System& system, const RunTimeResults& results, std::int64_t runs,
                         std::int64_t margin) {
    fmt::print("# The longest of {} runs, plus {}%. Paste each block into its [[task]].\n", runs,
               margin);
    for (const std::string& caveat : caveats_of(results)) {
        fmt::print("# {}\n", printable(caveat));
    }
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const std::vector<Measurement>& all = results.by_task[task];
        fmt::print("\n# {}", printable(system.tasks[task].name));
        if (results.frequency_problem) {
            fmt::print(": mean {}, longest {}\nwcet = {}\n", readable(all[0].mean),
                       readable(all[0].longest), toml_duration(all[0].longest, margin));
        } else {
            fmt::print("\n");
            print_board_times(system, all, margin);
        }
    }
}

Row place_cells(const System& system, const Task& task, const std::optional<Copy>& where) {
    if (!where) {
        return Row(3);
    }
    const Cluster& cluster = cluster_of(system, where->core);
    return {cluster.name, mhz_of(cluster.steps[where->step].frequency),
            worst_run_time(system, task, *where)};
}

void print_rows(Format format, const System& system, const RunTimeResults& results,
                std::int64_t runs) {
    RowPrinter printer{
        format,
        {{"runs", runs},
         {"caveats", text_or_null(fmt::format("{}", fmt::join(caveats_of(results), " ")))}},
        "rows",
        {{"task"}, {"cpu"}, {"cluster"}, {"mhz"}, {"declared_s"}, {"mean_s"}, {"longest_s"}}};
    for (TaskIndex index = 0; index < system.tasks.size(); ++index) {
        const Task& task = system.tasks[index];
        for (const Measurement& times : results.by_task[index]) {
            printer.add(Row{task.name, times.cpu} + place_cells(system, task, times.where) +
                        Row{Seconds{times.mean}, Seconds{times.longest}});
        }
    }
    printer.finish();
}

int run_profile(const Arguments& arguments) {
    const Format format = arguments.format();
    const std::int64_t runs = arguments.integer("--runs", {1, 1'000'000}).value_or(20);
    const std::int64_t margin = arguments.integer("--margin", {0, 1000}).value_or(20);
    const Config config = read_selected_tasks(arguments);
    const RunTimeResults results = measure_run_times(config, runs, arguments.has("--as-is"));
    if (format == Format::table) {
        print_configuration(config.system, results, runs, margin);
    } else {
        print_rows(format, config.system, results, runs);
    }
    return 0;
}

}  // namespace

Command profile_command() {
    return {"profile",
            "Time the tasks on each cluster and frequency, and print configuration to paste",
            "haofctl profile --config examples/table2.toml --task crc",
            {config_option,
             task_option,
             {"--runs", "N", "For each task at each frequency (20)"},
             {"--margin", "PERCENT", "Added to the longest run (20)"},
             {"--as-is", "", "Set no frequency: time the tasks once, as the machine is"},
             json_option,
             csv_option},
            run_profile};
}

}  // namespace haof::ctl
