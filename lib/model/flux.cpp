#include "model/flux.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "parse/number.hpp"

namespace haof::inline model {
namespace {

/// Returns the mass of air overhead, in g/cm2, by the International Standard Atmosphere.
double atmospheric_depth(double metres) {
    constexpr double at_sea_level = 1033.2;
    constexpr double tropopause_m = 11'000;
    const double below = std::min(metres, tropopause_m);
    return at_sea_level * std::pow(1 - 2.25577e-5 * below, 5.25588) *
           std::exp(-(metres - below) / 6341.6);
}

struct FluxUnit {
    std::string_view name;
    double factor;
    double (*flux_of)(double);
};

constexpr std::array flux_units{
    FluxUnit{"", 1, checked_flux},
    FluxUnit{"/cm2/s", 1, checked_flux},
    FluxUnit{"/cm2/h", 1.0 / 3600, checked_flux},
    FluxUnit{"m", 1, flux_at_altitude},
    FluxUnit{"km", 1000, flux_at_altitude},
    FluxUnit{"ft", metres_per_foot, flux_at_altitude},
};

}  // namespace

double checked_flux(double flux) {
    if (!(flux >= 0 && flux <= highest_flux)) {
        throw InputError{
            fmt::format("the flux is not between 0 and {:g}; give particles per cm2 "
                        "and second, which at sea level is {:.2g}",
                        highest_flux, sea_level_flux)};
    }
    return std::abs(flux);  // This turns -0 into 0.
}

double flux_at_altitude(double metres) {
    if (!(metres >= lowest_altitude_m && metres <= highest_altitude_m)) {
        throw InputError{
            fmt::format("the altitude is not between {:g} m and {:g} m, where the "
                        "formula holds; give the flux itself",
                        lowest_altitude_m, highest_altitude_m)};
    }
    constexpr double attenuation_length = 131.3;  // g/cm2, JESD89B annex A
    return sea_level_flux *
           std::exp((atmospheric_depth(0) - atmospheric_depth(metres)) / attenuation_length);
}

double parse_flux(std::string_view text) {
    const std::vector<std::string_view> words = words_of(text);
    if (words.size() == 1 || words.size() == 2) {
        const std::size_t digits = std::min(words[0].find_first_of("/mMkKfF"), words[0].size());
        const std::string number{words[0].substr(0, digits)};
        const std::string name = lower_case(
            fmt::format("{}{}", words[0].substr(digits), words.size() == 2 ? words[1] : ""));
        // A point is not doubted, since that is how programs print three decimals.
        if (const std::size_t comma = number.find(',');
            comma != std::string::npos && may_be_thousands(number)) {
            throw InputError{fmt::format(
                "its comma may mark thousands or decimals; write {0}{1} or {0}.{1}, "
                "whichever you mean",
                printable(number.substr(0, comma)), printable(number.substr(comma + 1)))};
        }
        const auto* unit = std::ranges::find(flux_units, name, &FluxUnit::name);
        if (const std::optional<double> value = csv_number(number);
            value && unit != flux_units.end()) {
            return unit->flux_of(*value * unit->factor);
        }
    }
    throw InputError{
        "it is neither a flux nor an altitude; write particles per cm2 and second, "
        "such as 3.6, or an altitude in m, km or ft, such as 11000m"};
}

std::string readable_flux(double flux) {
    return fmt::format("{} /cm2/s ({} x sea level)", three_digits(flux, 1e7),
                       three_digits(flux / sea_level_flux, 1e7));
}

}  // namespace haof::model
