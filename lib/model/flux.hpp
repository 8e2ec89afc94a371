// Deals with the particle flux that causes soft errors: its limits, its growth with altitude, and
// its text form. Flux is in particles per square centimetre and second throughout.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace haof::inline model {

/// The reference of JESD89A is 13 neutrons above 10 MeV per cm2 and hour, at sea level in New York.
inline constexpr double sea_level_flux = 13.0 / 3600;

/// This limit is more than an accelerator's beam.
inline constexpr double highest_flux = 1e12;

/// The altitude formula holds in this range. Higher up, the air is too thin to produce the neutrons
/// that it counts on.
inline constexpr double lowest_altitude_m = -500;
inline constexpr double highest_altitude_m = 20'000;

inline constexpr double metres_per_foot = 0.3048;

/// Holds the result of reading a source of flux, such as a file that another program keeps.
struct FluxReading {
    std::optional<double> flux;  ///< std::nullopt if the last value is to be kept
    std::string error;           ///< the error's place, cause and remedy; empty if there is none
};

/// Both throw InputError, with cause and remedy, for a number outside those limits.
double checked_flux(double flux);
double flux_at_altitude(double metres);

/// Parses a flux, "3.6" or "13 /cm2/h", or an altitude, "11000m", "11 km" or "35000ft", and returns
/// the flux. Throws an InputError whose message never repeats the text.
double parse_flux(std::string_view text);

/// Formats a flux as "3.61 /cm2/s (1000 x sea level)".
std::string readable_flux(double flux);

}  // namespace haof::model
