#include "config/parse_config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "config/parse_cores.hpp"
#include "config/parse_history_metrics.hpp"
#include "config/parse_soft_errors.hpp"
#include "config/parse_task.hpp"

namespace haof::inline config {
namespace {

using namespace std::chrono_literals;

BoardProfile find_profile(const TomlValue& board, const ConfigContext& context) {
    std::string name = "auto";
    board.read("profile", name);
    return with_error_location(board.section("profile"),
                               [&] { return context.find_profile(name); });
}

void read_initial_damage(const TomlValue& table, System& system) {
    for (const TomlValue& entry : table.entries()) {
        Cpu cpu = 0;
        std::from_chars(entry.key.data(), entry.key.data() + entry.key.size(), cpu);
        if (std::to_string(cpu) != entry.key) {
            entry.refuse(in_quotes(entry.key) + " is not a CPU's number", "write { 1 = 0.6 }");
        }
        system.cores[worker_core_named(entry, system, cpu)].damage = entry.number({0, 100});
    }
}

Kilohertz parse_min_frequency(const TomlValue& setting, const System& system) {
    const Kilohertz minimum = Kilohertz::from_mhz(setting.number({0, 1e9}));
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system, core);
        if (minimum > cluster.steps.back().frequency) {
            setting.refuse(fmt::format("{} is above the top step of cluster {}", readable(minimum),
                                       in_quotes(cluster.name)),
                           fmt::format("give at most {}", cluster.steps.back().frequency.mhz()));
        }
    }
    return minimum;
}

void read_board(const TomlValue& board, const ConfigContext& context, Config& config) {
    board.allow_only({"profile", "cores", "ambient_celsius", "initial_damage", "max_celsius",
                      "min_mhz", "power_off_unused", "lift_rt_throttling"});
    System& system = config.system;
    system.profile = find_profile(board, context);
    system.cores = parse_worker_cores(board, system.profile);
    config.cores_named = board.find("cores") != nullptr;
    read_initial_damage(board.section("initial_damage"), system);
    board.read("ambient_celsius", system.ambient);
    board.read("max_celsius", system.max_temperature);
    if (const TomlValue* minimum = board.find("min_mhz")) {
        system.min_frequency = parse_min_frequency(*minimum, system);
    }
    board.read("power_off_unused", config.power_off_unused);
    board.read("lift_rt_throttling", config.lift_rt_throttling);
}

PolicyOptions parse_policy_options(const TomlValue& table) {
    PolicyOptions options;
    if (const TomlValue* name = table.find("name")) {
        std::vector<std::string_view> known;
        std::ranges::transform(all_policies(), std::back_inserter(known), &Policy::name);
        options.name = known[name->choice("policy", known)];
    }
    if (const TomlValue* initial = table.find("initial")) {
        options.initial = static_cast<InitialAssignment>(
            initial->choice("initial assignment", initial_assignment_names));
    }
    table.read("dominance", options.dominance, {1, 1e15});
    table.read("min_gain", options.min_gain, {0, 100});
    table.read("effort", options.effort, {0.01, 1000});
    table.read("extra_modes", options.extra_modes);
    if (const TomlValue* seed = table.find("seed")) {
        options.seed = seed->integer({0, std::numeric_limits<std::int64_t>::max()});
    }
    return options;
}

ControlOptions parse_control_options(const TomlValue& table) {
    constexpr Bounds<Nanos> interval_bounds{10ms, 1h};
    ControlOptions options;
    table.read("sample_period", options.sample_period, interval_bounds);
    table.read("min_epoch", options.min_epoch, interval_bounds);
    // Where only one end is given, the other's default yields to it.
    if (const TomlValue* longest = table.find("max_epoch")) {
        const Nanos least =
            table.find("min_epoch") != nullptr ? options.min_epoch : interval_bounds.low;
        options.max_epoch = longest->duration({least, interval_bounds.high});
        options.min_epoch = std::min(options.min_epoch, options.max_epoch);
    }
    options.max_epoch = std::max(options.min_epoch, options.max_epoch);
    return options;
}

void read_policy(const TomlValue& table, Config& config) {
    table.allow_only({"name", "mttr_ratio", "max_utilization", "job_overhead", "clock", "initial",
                      "dominance", "seed", "effort", "extra_modes", "repair_time", "min_gain",
                      "min_epoch", "max_epoch", "sample_period"});
    config.policy = parse_policy_options(table);
    config.control = parse_control_options(table);
    table.read("repair_time", config.repair_time);
    table.read("mttr_ratio", config.system.mttr_ratio, {1e-6, 1e15});
    table.read("max_utilization", config.system.max_utilization, {0.001, 1});
    table.read("job_overhead", config.system.job_overhead, {0s, 1min});
    if (const TomlValue* clock = table.find("clock")) {
        constexpr std::array<std::string_view, 2> names{"calendar", "busy"};
        config.system.clock = static_cast<MttfClock>(clock->choice("clock", names));
    }
}

void read_tasks(const TomlValue& list, const std::filesystem::path& folder, Config& config) {
    std::set<std::string> names;
    std::set<std::filesystem::path> outputs;
    for (const TomlValue& table : list.tables()) {
        if (names.size() == max_tasks) {
            table.refuse(fmt::format("this is over the limit of {} tasks", max_tasks),
                         "have one program do the work of several");
        }
        table.allow_only({"name",
                          "period",
                          "wcet",
                          "builtin",
                          "command",
                          "deadline",
                          "home",
                          "vulnerability",
                          "coverage",
                          "repeatable",
                          "mode",
                          "input",
                          "output",
                          "ok_exit_codes",
                          "resident",
                          "check",
                          "max_result_bytes",
                          "directory",
                          "user",
                          "env",
                          "importance",
                          "require_agreement",
                          "release_at_start",
                          "max_process_age",
                          "times"});
        Task task = parse_task(table, config.system);
        Program program = parse_program(table, folder);
        task.max_process_age = parse_max_process_age(table, program, config);
        if (!names.insert(task.name).second) {
            table.require("name").refuse("another task is called " + in_quotes(task.name),
                                         "give each its own name");
        }
        if (!program.output.empty() && !outputs.insert(program.output).second) {
            table.require("output").refuse("another task writes " + program.output.string(),
                                           "give each its own file");
        }
        config.system.tasks.push_back(std::move(task));
        config.programs.push_back(std::move(program));
    }
}

}  // namespace

Config parse_config(std::string_view text, const ConfigContext& context) {
    // Every key has a default, but an empty file is what a failed copy leaves, and it would run no
    // task.
    if (text.find_first_not_of(" \t\n") == std::string_view::npos) {
        throw InputError{fmt::format("{}: the file is empty; restore it, or start it with [board]",
                                     printable(context.file))};
    }
    const TomlValue document = parse_toml(text, context.file);
    document.allow_only({"board", "policy", "soft_errors", "history", "metrics", "task"});
    Config config;
    read_board(document.section("board"), context, config);
    read_policy(document.section("policy"), config);
    read_soft_errors(document.section("soft_errors"), context, config);
    if (const TomlValue* tasks = document.find("task")) {
        read_tasks(*tasks, context.folder, config);
    }
    config.history = parse_history_options(document.section("history"));
    config.metrics = parse_metrics_options(document.section("metrics"));
    return config;
}

}  // namespace haof::config
