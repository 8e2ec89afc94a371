#include "control/monitoring/flux_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/fault_rate.hpp"
#include "model/soft_errors.hpp"

namespace haof::inline control {
namespace {

/// Smaller changes are followed too, but without an event.
constexpr double reported_factor = 2;

std::uint64_t visible_faults(const Counters& counters) {
    std::uint64_t faults = 0;
    for (const TaskCounters& task : counters.tasks) {
        faults += task.jobs.recovered + task.jobs.failed - task.undetected;
    }
    return faults;
}

}  // namespace

FluxMonitor::FluxMonitor(const Config& config, const Counters& counters)
    : errors_(config.system.soft_errors), counted_until_(counters.at) {
    reconfigure(config, counters);
}

void FluxMonitor::reconfigure(const Config& config, const Counters& counters) {
    if (config.radiation.flux_file != options_.flux_file) {
        file_flux_.reset();
        file_fault_.clear();
    }
    options_ = config.radiation;
    const Kelvin measured = errors_.temperature;
    errors_ = config.system.soft_errors;
    errors_.temperature = measured;
    errors_.correction = options_.bayesian ? evidence_.factor(options_.prior) : 1;
    configured_flux_ = errors_.flux;
    settle_flux();
    reported_flux_ = errors_.flux;
    reported_correction_ = errors_.correction;
    faults_counted_ = visible_faults(counters);
}

std::vector<Event> FluxMonitor::ingest(const BoardReading& reading, const Counters& counters) {
    std::vector<Event> events;
    count_faults(counters, events);
    take_flux(reading.flux, events);
    errors_.temperature = std::ranges::max(reading.cores, {}, &CoreReading::temperature)
                              .temperature.value_or(errors_.temperature);
    return events;
}

void FluxMonitor::count_faults(const Counters& counters, std::vector<Event>& events) {
    const Seconds elapsed = counters.at - std::exchange(counted_until_, counters.at);
    const std::uint64_t total = visible_faults(counters);
    const std::uint64_t seen = total - std::min(std::exchange(faults_counted_, total), total);
    const double predicted = predicted_per_s_ * elapsed.count();
    faults_.seen += seen;
    faults_.predicted += predicted;
    if (!options_.bayesian) {
        return;
    }
    evidence_.add(elapsed, static_cast<double>(seen), predicted, options_.prior);
    errors_.correction = evidence_.factor(options_.prior);
    if (differ_by(reported_factor, errors_.correction, reported_correction_)) {
        const bool rose =
            errors_.correction > std::exchange(reported_correction_, errors_.correction);
        events.push_back({rose ? Severity::warning : Severity::info, "fault_rate",
                          fmt::format("by the faults that were seen, the soft-error rate is now "
                                      "taken as {:.3g} times the predicted one",
                                      errors_.correction)});
    }
}

void FluxMonitor::take_flux(const FluxReading& reading, std::vector<Event>& events) {
    if (reading.flux) {
        file_flux_ = reading.flux;
        settle_flux();
    }
    if (reading.error != file_fault_) {
        file_fault_ = reading.error;
        events.push_back(
            file_fault_.empty()
                ? Event{Severity::info, "flux_file_back", "the flux file is sound again"}
                : Event{Severity::warning, "flux_file_failed",
                        fmt::format("{}. The flux is taken as {}", file_fault_,
                                    readable_flux(errors_.flux))});
    }
    if (differ_by(reported_factor, errors_.flux, reported_flux_)) {
        reported_flux_ = errors_.flux;
        events.push_back(
            {Severity::info, "flux", "the flux is now " + readable_flux(reported_flux_)});
    }
}

Event FluxMonitor::override_flux(std::optional<double> flux) {
    operator_flux_ = flux;
    settle_flux();
    reported_flux_ = errors_.flux;
    return {Severity::info, "flux",
            flux ? "the operator set the flux to " + readable_flux(*flux)
                 : fmt::format("the operator left the flux to the {}, which says {}", source(),
                               readable_flux(errors_.flux))};
}

void FluxMonitor::settle_flux() {
    errors_.flux = operator_flux_.value_or(file_flux_.value_or(configured_flux_));
}

std::string_view FluxMonitor::source() const {
    if (operator_flux_) {
        return "operator";
    }
    return file_flux_ ? "file" : "configuration";
}

void FluxMonitor::follow(const System& system, Plan plan) {
    plan_ = std::move(plan);
    predict_faults(system);
}

void FluxMonitor::predict_faults(System system) {
    system.soft_errors.correction = 1;
    predicted_per_s_ = 0;
    for (TaskIndex i = 0; i < plan_.tasks.size(); ++i) {
        const Task& task = system.tasks[i];
        predicted_per_s_ +=
            visible_fault_probability(system, task, plan_.tasks[i]) / Seconds{task.period}.count();
    }
}

std::optional<Event> FluxMonitor::check_range(const System& system) {
    const std::optional<std::string> warning = beyond_training(system);
    if (std::exchange(out_of_range_, warning.has_value()) || !warning) {
        return std::nullopt;
    }
    return Event{Severity::warning, "model_range", *warning};
}

}  // namespace haof::control
