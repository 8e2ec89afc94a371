// `haofctl calibrate` fits the thermal and power constants of a board profile to a recording,
// prints how well the fit predicts data that it left out, and can save the new profile.
#include <fcntl.h>
#include <fmt/core.h>

#include <system_error>

#include "analysis/calibration/power_fit.hpp"
#include "analysis/calibration/thermal_fit.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "common/command_list.hpp"
#include "common/listings.hpp"
#include "config/format_profile.hpp"
#include "config/parse_profile.hpp"
#include "measure/recording.hpp"
#include "parse/number.hpp"
#include "posix/descriptor.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::ctl {
namespace {

struct Calibration {
    std::string source;
    ThermalTrace record;
    std::optional<PowerFit> power;
    ThermalFit heat;
};

Kelvin parse_ambient(std::string_view text) {
    const std::optional<double> celsius = csv_number(text);
    if (!celsius || *celsius < -100 || *celsius > 150) {
        throw InputError{fmt::format(
            "{} is not a temperature from -100 to 150; give degrees Celsius as a plain number",
            in_quotes(text))};
    }
    return Kelvin::from_celsius(*celsius);
}

Calibration calibrate(Recording recording, std::optional<Kelvin> ambient) {
    Calibration result{.source = recording.source};
    BoardProfile& profile = recording.profile;
    if (const auto* log = std::get_if<std::vector<Activity>>(&recording.data)) {
        result.power = fit_power(profile, *log);
        profile = result.power ? result.power->profile : profile;
        result.record = thermal_trace(profile, *log);
    } else {
        result.record = std::get<ThermalTrace>(std::move(recording.data));
    }
    result.record.ambient = ambient;
    result.heat = fit_thermal(profile, result.record);
    return result;
}

Listing constant_listing(const Calibration& result) {
    Listing listing{{{"key", "CONSTANT"},
                     {"cluster", "CLUSTER"},
                     {"before", "BEFORE", Unit::number},
                     {"after", "AFTER", Unit::number},
                     {"fitted", "FITTED"}}};
    const auto add = [&](const std::vector<FittedConstant>& constants) {
        for (const auto& [key, cluster, before, after, fitted] : constants) {
            listing.rows.push_back({key, text_or_null(cluster), before, after, fitted});
        }
    };
    add(result.heat.constants);
    if (result.power) {
        add(result.power->constants);
    }
    return listing;
}

/// Writes the fitted profile. It never replaces a file, since the one in the way may be a profile
/// in use, or the recording.
void write_profile(const std::string& path, const Calibration& result) {
    const std::string text = fmt::format(
        "# Calibrated on {} of {} data, with an error of {:.2f} K RMS on data left out.\n\n{}",
        readable(result.record.length()), result.source, result.heat.errors_kelvin.left_out,
        format_profile(result.heat.profile));
    parse_profile(text, "the fitted profile");
    const Descriptor file{::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644)};
    const int error = file ? write_all(file.get(), text) : errno;
    if (error != 0) {
        if (file) {
            ::unlink(path.c_str());
        }
        throw InputError{fmt::format("cannot write {}: {}; choose another --output",
                                     printable(path), std::generic_category().message(error))};
    }
}

Json errors_json(const FitErrors& errors, std::string_view unit) {
    return Json::Object{{fmt::format("left_out_rms_{}", unit), errors.left_out},
                        {fmt::format("worst_stretch_rms_{}", unit), errors.worst_fold},
                        {fmt::format("before_rms_{}", unit), errors.before}};
}

Json result_json(const Calibration& result) {
    return Json::Object{
        {"source", result.source},
        {"profile", result.heat.profile.name},
        {"samples", result.record.intervals.size()},
        {"duration_s", result.record.length()},
        {"ambient_celsius", result.heat.ambient.celsius()},
        {"assumed_cold_start", result.heat.assumed_cold_start},
        {"temperature", errors_json(result.heat.errors_kelvin, "k")},
        {"power", result.power ? errors_json(result.power->errors_watts, "watts") : Json{}},
        {"constants", constant_listing(result).json()}};
}

void print_errors(std::string_view label, const FitErrors& errors, std::string_view unit) {
    fmt::print(
        "{0:<12} {1:.2f} {4} RMS on data left out (worst fifth {2:.2f} {4}; before {3:.2f} {4})\n",
        label, errors.left_out, errors.worst_fold, errors.before, unit);
}

void print_result(const Calibration& result) {
    fmt::print("Recording    {} samples over {} ({})\n", result.record.intervals.size(),
               readable(result.record.length()), result.source);
    fmt::print("Profile      {}\n", printable(result.heat.profile.name));
    fmt::print("Ambient      {}, {}\n", readable(result.heat.ambient),
               result.record.ambient            ? "as given"
               : result.heat.assumed_cold_start ? "assuming that the trace starts cold"
                                                : "fitted");
    print_errors("Temperature", result.heat.errors_kelvin, "K");
    if (result.power) {
        print_errors("CPU power", result.power->errors_watts, "W");
    }
    fmt::print("\n");
    constant_listing(result).print_table();
    fmt::print("\nTimes are seconds, and busy_watts is that of the top step.\n");
    if (!result.heat.constants.front().fitted) {
        fmt::print(
            "The package's resistance does not show: record idle and load in turn, or give "
            "--ambient.\n");
    }
    if (result.source == "emulated" || result.source == "simulated") {
        fmt::print(
            "This history comes from a model, so the fit says nothing about a real board.\n");
    }
}

int run_calibrate(const Arguments& arguments) {
    const std::optional<Kelvin> ambient = arguments.parsed("--ambient", parse_ambient);
    const Calibration result = calibrate(read_recording(arguments), ambient);
    const std::optional<std::string> output = arguments.text("--output");
    if (output) {
        write_profile(*output, result);
    }
    if (arguments.format() == Format::json) {
        print_json(result_json(result));
        return 0;
    }
    print_result(result);
    if (output) {
        fmt::print("Wrote {}. Name it as profile in [board].\n", printable(*output));
    } else {
        fmt::print("Give --output FILE to save this profile.\n");
    }
    return 0;
}

}  // namespace

Command calibrate_command() {
    return {
        "calibrate", "Fit a profile's heat and watts to the history, tegrastats or HotSpot",
        "haofctl calibrate --tegrastats tegrastats.log --output my-board.toml",
        recording_options() +
            std::vector<Option>{{"--ambient", "CELSIUS", "The ambient temperature, where known"},
                                {"--output", "FILE", "Save the profile as this new file"},
                                json_option},
        run_calibrate};
}

}  // namespace haof::ctl
