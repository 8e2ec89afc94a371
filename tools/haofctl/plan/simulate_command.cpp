// `haofctl simulate` runs a configuration on a modelled board in virtual time. It can also write a
// history, and a trace of the schedule.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/flux_options.hpp"
#include "common/listings.hpp"
#include "history/writer.hpp"
#include "plan/perfetto.hpp"
#include "plan/scenario_options.hpp"

namespace haof::ctl {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t records_per_batch = 10'000;

/// Opens the history for the simulation's records. Their wall times are set so that the simulation
/// ends now, and `history --since 1d` shows its last day.
HistoryWriter open_writer(const Arguments& arguments, const Config& config, Nanos duration) {
    const fs::path folder = arguments.text("--state-dir").value();
    std::error_code error;
    if (create_directories(folder, error); error) {
        throw InputError{fmt::format("cannot make {}: {}; choose another --state-dir",
                                     folder.string(), error.message())};
    }
    return {folder / history_file_name,
            {.source = Source::simulated,
             .profile = config.system.profile.name,
             .policy = config.policy.name,
             .config = fs::absolute(configuration_path(arguments)),
             .repair_time = config.repair_time,
             .wall_start = std::chrono::system_clock::now() - duration}};
}

SimulationResult simulate_and_record(const Arguments& arguments, const Config& config,
                                     Scenario& scenario) {
    std::optional<HistoryWriter> history;
    std::optional<PerfettoTrace> trace;
    std::vector<Record> batch;
    Observers observers;
    if (arguments.has("--state-dir")) {
        history.emplace(open_writer(arguments, config, scenario.duration));
        scenario.persisted.wear = history->stored_wear();
    }
    if (const std::optional<std::string> file = arguments.text("--trace")) {
        trace.emplace(*file, config.system);
        observers.slices = [&](const ExecutionSlice& slice) { trace->add(slice); };
    }
    observers.records = [&](std::vector<Record> records) {
        for (Record& record : records) {
            if (trace) {
                trace->add(record);
            }
            if (history) {
                batch.push_back(std::move(record));
            }
        }
        if (batch.size() >= records_per_batch) {
            history->write(std::exchange(batch, {}));
        }
    };
    SimulationResult result = simulate(config, scenario, observers);
    if (history) {
        history->write(batch);
    }
    if (trace) {
        trace->finish();
    }
    return result;
}

Listing task_listing(const SimulationResult& result) {
    Listing listing = job_listing(result.progress);
    for (Column& column : listing.columns) {
        // Simulated runs take their declared time, so there is nothing to compare.
        if (column.unit == Unit::seconds || column.unit == Unit::share) {
            column.heading = "";
        }
    }
    listing.columns.push_back({"undetected", "FAILED UNSEEN", Unit::count});
    for (TaskIndex task = 0; task < listing.rows.size(); ++task) {
        listing.rows[task].emplace_back(result.undetected[task]);
    }
    return listing;
}

Json result_json(const Config& config, const Scenario& scenario, const SimulationResult& result) {
    return Json::Object{{"source", name_of(Source::simulated)},
                        {"policy", config.policy.name},
                        {"duration_s", Seconds{scenario.duration}},
                        {"fast_forward", scenario.fidelity == Fidelity::fast_forward},
                        {"epoch_s", Seconds{result.epoch}},
                        {"plans", result.plans},
                        {"hottest_celsius", celsius_of(result.hottest)},
                        {"first_mttf_s", result.first_estimate.mttf},
                        {"mttf_s", result.last_estimate.mttf},
                        {"worn_out_after_s", std::optional<Seconds>{result.worn_out_after}},
                        {"expected_failures", result.expected_failures},
                        {"tasks", task_listing(result).json()},
                        {"cores", wear_listing(result.wear.cores).json()}};
}

void print_result(const Config& config, const Scenario& scenario, const SimulationResult& result) {
    fmt::print("Simulated  {} of {} on {}, {}\n", readable(scenario.duration), config.policy.name,
               printable(config.system.profile.name),
               scenario.fidelity == Fidelity::exact ? "job by job" : "in fast-forward");
    if (!scenario.persisted.wear.empty()) {
        fmt::print("           from the wear that the state folder already had\n");
    }
    fmt::print("Plans      {}, with an epoch of {}\n", result.plans, readable(result.epoch));
    fmt::print("Hottest    {}\n", readable(result.hottest));
    fmt::print("MTTF       at first {}\n", describe_mttf(result.first_estimate));
    fmt::print("           at the end {}\n", result.last_estimate.cores.empty()
                                                 ? "no core is left"
                                                 : describe_mttf(result.last_estimate));
    fmt::print("Failures   {:.3g} failed jobs are to be expected of these plans\n",
               result.expected_failures);
    if (result.worn_out_after) {
        fmt::print("Worn out   a core's damage reached one mean life after {}\n",
                   readable(*result.worn_out_after));
    }
    fmt::print("\n");
    task_listing(result).print_table();
    fmt::print("\n");
    wear_listing(result.wear.cores).print_table();
}

int run_simulate(const Arguments& arguments) {
    Config config = read_configuration(arguments);
    Scenario scenario = read_scenario(arguments, config);
    resolve_flux(config, scenario.flux ? std::optional{scenario.flux->highest()} : std::nullopt);
    require_feasible(config.system, config.policy);
    const SimulationResult result = simulate_and_record(arguments, config, scenario);
    if (arguments.format() == Format::json) {
        print_json(result_json(config, scenario, result));
    } else {
        print_result(config, scenario, result);
    }
    return 0;
}

}  // namespace

Command simulate_command() {
    return {"simulate", "Run a configuration on a modelled board, for seconds or for years",
            "haofctl simulate --config examples/table2.toml --duration 10y --ambient "
            "examples/daily.csv",
            std::vector{config_option} + scenario_options() +
                std::vector{policy_option, seed_option, json_option},
            run_simulate};
}

}  // namespace haof::ctl
