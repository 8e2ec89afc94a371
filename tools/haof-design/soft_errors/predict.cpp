// The command `haof-design soft-errors predict`, which prints a trained model's soft-error rate at
// one voltage, temperature and particle flux.

#include <fmt/core.h>

#include "base/errors.hpp"
#include "cli/json.hpp"
#include "files/load.hpp"
#include "model/fault_rate.hpp"
#include "soft_errors/soft_error_commands.hpp"

namespace haof::design {
namespace {

OperatingConditions read_conditions(const Arguments& arguments) {
    OperatingConditions at{.volts = arguments.number("--volts", {0, 1000}).value(),
                           .celsius = arguments.number("--celsius", {-273.15, 1000}).value(),
                           .charge_fc = arguments.number("--charge-fc", {0, 1e6})};
    at.flux = arguments.parsed("--flux", parse_flux).value();
    return at;
}

/// Returns the factor that scales the model's cross-section to the device's, as [soft_errors] does
/// in a configuration.
double device_scale(const Arguments& arguments, const LearnedModel& model) {
    const std::optional<double> device_cm2 = arguments.number("--cross-section", {0, 1e3});
    const std::optional<double> top_volts = arguments.number("--top-volts", {0, 1000});
    if (device_cm2.has_value() != top_volts.has_value()) {
        throw InputError{"--cross-section and --top-volts go together; give both or neither"};
    }
    return device_cm2 ? *device_cm2 / model.cross_section_cm2(reference_conditions(*top_volts)) : 1;
}

Json ranges_json(const LearnedModel& model) {
    const auto ends = [](const TrainedRange& range) { return Json::List{range.low, range.high}; };
    return Json::Object{
        {"volts", ends(model.volts)}, {"celsius", ends(model.celsius)}, {"flux", ends(model.flux)}};
}

int run_predict(const Arguments& arguments) {
    const OperatingConditions at = read_conditions(arguments);
    const LearnedModel model =
        load_model(arguments.text("--model").value_or(std::string{builtin_model_name}));
    const double cross_section_cm2 = model.cross_section_cm2(at) * device_scale(arguments, model);
    const double rate_per_s = cross_section_cm2 * at.flux;
    const bool knows_charge = model.charge_fc.high > 0;
    const double charge_fc = model.critical_charge_fc(at);
    const std::optional<std::string> warning = beyond_training(model, at);
    if (warning) {
        fmt::print(stderr, "warning: {}\n", *warning);
    }
    if (arguments.format() == Format::json) {
        print_json(Json::Object{{"rate", rate_per_s},
                                {"cross_section_cm2", cross_section_cm2},
                                {"flux", at.flux},
                                {"charge_fc", knows_charge ? Json(charge_fc) : Json()},
                                {"in_range", !warning},
                                {"warning", warning},
                                {"range", ranges_json(model)}});
        return 0;
    }
    constexpr double seconds_per_fit = 1e9 * 3600;
    fmt::print("Rate             {:.4g} faults/s ({:.4g} FIT){}\n", rate_per_s,
               rate_per_s * seconds_per_fit,
               arguments.has("--cross-section") ? "" : ", not scaled to a device");
    fmt::print("Flux             {}\n", readable_flux(at.flux));
    fmt::print("Cross-section    {:.4g} cm2\n", cross_section_cm2);
    if (knows_charge) {
        fmt::print("Critical charge  {:.4g} fC\n", charge_fc);
    }
    return 0;
}

}  // namespace

Command predict_command() {
    return {"soft-errors predict",
            "Give a model's soft-error rate at a voltage, a temperature and a flux",
            "haof-design soft-errors predict --volts 0.9 --celsius 50 --flux 3.6",
            {{"--model", "FILE", "A trained model (the built-in one)"},
             {"--volts", "V", "The supply voltage", true},
             {"--celsius", "T", "The chip's temperature", true},
             {"--flux", "F", "Particles per cm2 and second, or an altitude such as 11000m", true},
             {"--charge-fc", "Q", "The critical charge (the model's at V and T)"},
             {"--cross-section", "CM2", "Scale the rate to a device with this cross-section"},
             {"--top-volts", "V", "The voltage at which the device has its --cross-section"},
             json_option},
            run_predict};
}

}  // namespace haof::design
