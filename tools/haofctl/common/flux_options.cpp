#include "common/flux_options.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "files/flux_file.hpp"
#include "model/fault_rate.hpp"
#include "posix/clock.hpp"

namespace haof::ctl {

std::optional<double> read_flux_option(const Arguments& arguments, std::string_view name) {
    const std::optional<std::string> text = arguments.text(name);
    try {
        return text ? std::optional{parse_flux(*text)} : std::nullopt;
    } catch (const InputError& error) {
        throw InputError{fmt::format("{} {}: {}", name, in_quotes(*text), error.what())};
    }
}

void resolve_flux(Config& config, std::optional<double> flux) {
    double& current = config.system.soft_errors.flux;
    if (flux) {
        current = *flux;
    } else if (!config.radiation.flux_file.empty()) {
        const FluxReading reading = FluxFile{config.radiation}.read(monotonic_now());
        current = reading.flux.value_or(current);
        if (!reading.error.empty()) {
            fmt::print(stderr, "warning: {}. The flux is taken as {}\n", reading.error,
                       readable_flux(current));
        }
    }
    if (const std::optional<std::string> warning = beyond_training(config.system)) {
        fmt::print(stderr, "warning: {}\n", *warning);
    }
}

Json soft_errors_json(const System& system) {
    return Json::Object{{"model", name_of_law(system.soft_errors)},
                        {"flux", system.soft_errors.flux},
                        {"rate_per_s", top_fault_rate_per_s(system)},
                        {"in_range", !beyond_training(system)}};
}

std::string describe_soft_errors(const System& system) {
    return fmt::format("{:.3g}/s at the top step, by the {} model at {}",
                       top_fault_rate_per_s(system), name_of_law(system.soft_errors),
                       readable_flux(system.soft_errors.flux));
}

Json flux_json(const FluxReport& report) {
    return Json::Object{{"flux", report.flux},
                        {"source", report.source},
                        {"file_fault", text_or_null(report.file_fault)},
                        {"model", report.model},
                        {"rate_per_s", report.rate_per_s},
                        {"warning", text_or_null(report.warning)},
                        {"faults_seen", report.faults_seen},
                        {"faults_predicted", report.faults_predicted},
                        {"correction", report.correction}};
}

std::string describe_faults(const FluxReport& report) {
    return fmt::format("{} showed a fault, where {:.3g} were predicted{}",
                       counted(report.faults_seen, "job"), report.faults_predicted,
                       report.correction > 1
                           ? fmt::format("; plans take {:.3g} times the rate", report.correction)
                           : "");
}

}  // namespace haof::ctl
