#include "plan/scenario_options.hpp"

#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/index_of.hpp"
#include "base/vectors.hpp"
#include "common/flux_options.hpp"
#include "files/text_file.hpp"
#include "parse/duration.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::ctl {
namespace {

using namespace std::chrono_literals;

/// This many jobs make about 100 MB, which Perfetto still opens in a browser.
constexpr double most_traced_jobs = 500'000;

/// Each change of the flux costs new fault probabilities for every task, and perhaps a search.
constexpr double most_flux_changes = 1e6;

Nanos span_named(const Arguments& arguments, std::string_view name) {
    const Nanos span = arguments.duration(name).value();
    if (span < 1ms || span > longest_simulation) {
        throw InputError{
            fmt::format("{}: give from 1 ms to {}", name, readable(longest_simulation))};
    }
    return span;
}

CoreLoss parse_loss(std::string_view text, const System& system, Nanos duration) {
    const std::size_t at = text.find('@');
    const std::optional<std::int64_t> cpu = integer_in(text.substr(0, at));
    if (at == std::string_view::npos || !cpu) {
        throw InputError{fmt::format("'{}' is not CPU@TIME; write for example 3@2y", text)};
    }
    const std::optional<CoreIndex> core = index_of(system.cores, *cpu, &Core::cpu);
    if (!core) {
        throw InputError{fmt::format("cpu {} is not a worker core; see board.cores", *cpu)};
    }
    const Nanos after = parse_duration(text.substr(at + 1));
    if (after >= duration) {
        throw InputError{fmt::format("{} is not before the end of --duration", readable(after))};
    }
    return {*core, after};
}

std::vector<CoreLoss> read_losses(const Arguments& arguments, const System& system,
                                  Nanos duration) {
    const auto parse_losses = [&](std::string_view list) {
        return mapped<CoreLoss>(words_of(list, ","), [&](std::string_view item) {
            return parse_loss(item, system, duration);
        });
    };
    return arguments.parsed("--lose", parse_losses).value_or(std::vector<CoreLoss>{});
}

Fidelity read_pace(const Arguments& arguments, const Config& config, Nanos duration) {
    constexpr std::array<std::string_view, 2> names{"exact", "fast-forward"};
    const std::optional<std::size_t> chosen = arguments.choice("--pace", names);
    const Fidelity fidelity =
        chosen ? static_cast<Fidelity>(*chosen) : default_fidelity(config, duration);
    if (!arguments.has("--trace")) {
        return fidelity;
    }
    if (const double jobs = jobs_within(config.system, duration); jobs > most_traced_jobs) {
        throw InputError{
            fmt::format("--trace: {:.0f} jobs are too many to view; give a --duration "
                        "under {}",
                        jobs, readable(duration * (most_traced_jobs / jobs)))};
    }
    if (chosen && fidelity != Fidelity::exact) {
        throw InputError{"--trace: a fast-forward has no schedule; leave out --pace"};
    }
    return Fidelity::exact;
}

std::optional<TimeSeries> read_flux_profile(const Arguments& arguments, Nanos duration) {
    const std::optional<std::string> text = arguments.text("--flux");
    if (!text) {
        return std::nullopt;
    }
    if (std::error_code error; !text->ends_with(".csv") && !std::filesystem::exists(*text, error)) {
        const TimeSeries::Point constant{.value = read_flux_option(arguments, "--flux").value()};
        return TimeSeries{{&constant, 1}};
    }
    TimeSeries profile = parse_flux_series(read_text_file(*text), *text);
    if (const double changes = profile.samples_within(duration); changes > most_flux_changes) {
        throw InputError{fmt::format(
            "--flux: it would change {:.0f} times, which is too often; give a --duration under {}",
            changes, readable(duration * (most_flux_changes / changes)))};
    }
    return profile;
}

}  // namespace

std::vector<Option> scenario_options() {
    return {{"--duration", "D", "How long to simulate, up to 50y", true},
            {"--ambient", "FILE.csv", "Rows of time_s,celsius, which repeat"},
            {"--flux", "F|FILE.csv", "A flux or an altitude, or rows of time_s,flux, which repeat"},
            {"--assume-flux", "F", "Plan for this flux, whatever the true one"},
            {"--lose", "CPU@TIME,...", "Cores that fail for good, such as 3@2y"},
            {"--keep-plan", "", "Change the first plan only when a core is lost"},
            {"--pace", "exact|fast-forward", "Job by job, or in long steps (by the duration)"},
            {"--epoch", "D", "How often the plan is reconsidered"},
            {"--trace", "FILE.json", "Write the schedule for Perfetto"}};
}

Scenario read_scenario(const Arguments& arguments, const Config& config) {
    const Nanos duration = span_named(arguments, "--duration");
    Scenario scenario{.duration = duration,
                      .fidelity = read_pace(arguments, config, duration),
                      .control_mode = arguments.has("--keep-plan") ? ControllerMode::keep_plan
                                                                   : ControllerMode::schedule,
                      .losses = read_losses(arguments, config.system, duration),
                      .flux = read_flux_profile(arguments, duration),
                      .assumed_flux = read_flux_option(arguments, "--assume-flux")};
    if (arguments.has("--epoch")) {
        scenario.epoch = span_named(arguments, "--epoch");
    }
    if (const std::optional<std::string> file = arguments.text("--ambient")) {
        scenario.ambient = parse_ambient_series(read_text_file(*file), *file);
    }
    return scenario;
}

}  // namespace haof::ctl
