#include "config/parse_soft_errors.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "config/model_file.hpp"
#include "model/fault_rate.hpp"

namespace haof::inline config {
namespace {

/// This is for functional interrupts of a TX2 under 200 MeV protons (Wyrwas 2019, NASA NTRS
/// 20190031856).
constexpr double tx2_cross_section_cm2 = 1.02e-9;

void refuse_both(const TomlValue& table, std::string_view one, std::string_view other) {
    if (const TomlValue* second = table.find(other);
        second != nullptr && table.find(one) != nullptr) {
        second->refuse(fmt::format("{} already says this", one), "leave one of them out");
    }
}

void refuse_without(const TomlValue& table, std::string_view key, bool applies,
                    std::string_view needed) {
    if (const TomlValue* setting = table.find(key); setting != nullptr && !applies) {
        setting->refuse(fmt::format("it has no effect without {}", needed),
                        "set that, or leave this out");
    }
}

void read_law(const TomlValue& table, const ConfigContext& context, System& system) {
    const TomlValue* model = table.find("model");
    if (model != nullptr && model->text().find_first_of("/.") == std::string::npos) {
        constexpr std::array<std::string_view, 2> laws{"exponential", builtin_model_name};
        model = model->choice("model", laws) == 0 ? nullptr : model;
    }
    refuse_without(table, "sensitivity", model == nullptr, "model = \"exponential\"");
    table.read("sensitivity", system.soft_errors.sensitivity, {0, 20});
    if (model == nullptr) {
        return;
    }
    with_error_location(*model,
                        [&] { use_learned_model(system, context.find_model(model->text())); });
}

void read_rate(const TomlValue& table, SoftErrors& errors) {
    refuse_both(table, "rate", "cross_section_cm2");
    if (const TomlValue* cross_section = table.find("cross_section_cm2")) {
        errors.rate_per_s = cross_section->number({0, 1e3}) * sea_level_flux;
    } else if (errors.learned) {
        errors.rate_per_s = tx2_cross_section_cm2 * sea_level_flux;
    }
    table.read("rate", errors.rate_per_s, {0, 1e6});
}

void read_flux(const TomlValue& table, SoftErrors& errors) {
    refuse_both(table, "flux", "altitude_m");
    table.read("flux", errors.flux, {0, highest_flux});
    if (const TomlValue* altitude = table.find("altitude_m")) {
        errors.flux = flux_at_altitude(altitude->number({lowest_altitude_m, highest_altitude_m}));
    }
}

RadiationOptions parse_radiation_options(const TomlValue& table,
                                         const std::filesystem::path& folder) {
    RadiationOptions options;
    if (const TomlValue* file = table.find("flux_file")) {
        options.flux_file = (folder / file->text()).lexically_normal();
    }
    refuse_without(table, "flux_max_age", !options.flux_file.empty(), "flux_file");
    table.read("flux_max_age", options.flux_max_age,
               {std::chrono::milliseconds{100}, std::chrono::days{3653}});
    table.read("bayesian", options.bayesian);
    table.read("uncertainty", options.prior.uncertainty, {1, 1e12});
    table.read("memory", options.prior.memory);
    return options;
}

}  // namespace

void read_soft_errors(const TomlValue& table, const ConfigContext& context, Config& config) {
    table.allow_only({"model", "rate", "sensitivity", "cross_section_cm2", "flux", "altitude_m",
                      "flux_file", "flux_max_age", "bayesian", "uncertainty", "memory"});
    read_law(table, context, config.system);
    read_rate(table, config.system.soft_errors);
    read_flux(table, config.system.soft_errors);
    config.radiation = parse_radiation_options(table, context.folder);
}

}  // namespace haof::config
