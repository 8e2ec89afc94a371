// Lists the keys of a profile's [wear] table that hold plain numbers. The parser and the writer of
// profiles share the list, so that they cannot disagree.
#pragma once

#include <array>
#include <string_view>

#include "model/board_profile.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {

inline constexpr Bounds<double> activation_ev_bounds{0, 5};
inline constexpr Bounds<double> exponent_bounds{0, 20};

/// Ties one key to its member of WearConstants and to its allowed range.
struct WearNumber {
    std::string_view key;
    double WearConstants::*member;
    Bounds<double> bounds;
};

inline constexpr std::array<WearNumber, 15> wear_numbers{{
    {"weibull_slope", &WearConstants::weibull_slope, {0.2, 20}},
    {"em_activation_ev", &WearConstants::em_activation_ev, activation_ev_bounds},
    {"em_exponent", &WearConstants::em_exponent, exponent_bounds},
    {"tddb_a", &WearConstants::tddb_a, {0, 200}},
    {"tddb_b_per_kelvin", &WearConstants::tddb_b_per_kelvin, {-1, 1}},
    {"tddb_x_ev", &WearConstants::tddb_x_ev, activation_ev_bounds},
    {"tddb_y_ev_kelvin", &WearConstants::tddb_y_ev_kelvin, {-1000, 1000}},
    {"tddb_z_ev_per_kelvin", &WearConstants::tddb_z_ev_per_kelvin, {-0.1, 0.1}},
    {"sm_activation_ev", &WearConstants::sm_activation_ev, activation_ev_bounds},
    {"sm_exponent", &WearConstants::sm_exponent, exponent_bounds},
    {"cycling_exponent", &WearConstants::cycling_exponent, exponent_bounds},
    {"cycling_activation_ev", &WearConstants::cycling_activation_ev, activation_ev_bounds},
    {"cycling_reference_cycles", &WearConstants::cycling_reference_cycles, {1, 1e15}},
    {"cycling_reference_range_kelvin", &WearConstants::cycling_reference_range_kelvin, {1, 500}},
    {"cycling_noise_kelvin", &WearConstants::cycling_noise_kelvin, {0, 100}},
}};

}  // namespace haof::config
