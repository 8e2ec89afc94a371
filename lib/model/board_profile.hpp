// Defines a board profile: the clusters, frequency steps, thermal constants and wear constants of
// one kind of board. A profile is read from TOML, and is part of every System.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::inline model {

/// Holds the data of one frequency step of a cluster. The power is that of one busy core.
struct OperatingPoint {
    Kilohertz frequency;
    double volts = 0;
    double busy_watts = 0;
};

/// Describes a group of identical CPUs.
struct Cluster {
    std::string name;
    std::vector<Cpu> cpus;
    std::string sensor;  ///< the `type` of its thermal zone; empty where it has none
    bool shared_frequency = false;
    std::vector<OperatingPoint> steps;  ///< the steps, slowest first; never empty
    double idle_watts = 0;
    double core_kelvin_per_watt = 0;
    Seconds core_time_constant{1};

    [[nodiscard]] StepIndex top_step() const { return steps.size() - 1; }
};

/// Describes how the chip's package heats up with the total power.
struct PackageThermal {
    double kelvin_per_watt = 0;
    Seconds time_constant{60};
    double other_watts = 0;  ///< the power of everything on the module but the worker cores

    /// This share of the thermal resistance lies within the chip, and so follows power quickly. It
    /// changes no steady state.
    double fast_share = 0;
    Seconds fast_time_constant{1};
};

/// Holds the constants of four wear mechanisms: electromigration (em), time-dependent dielectric
/// breakdown (tddb), stress migration (sm) and thermal cycling. The exponents are those of the RAMP
/// reliability model. The reference point and the cycling calibration are assumptions.
struct WearConstants {
    Kelvin reference_temperature = Kelvin::from_celsius(85);
    Seconds reference_mttf = 5 * year;
    double weibull_slope = 2;

    double em_activation_ev = 0.9;
    double em_exponent = 1.1;

    double tddb_a = 78;
    double tddb_b_per_kelvin = 0.081;
    double tddb_x_ev = 0.759;
    double tddb_y_ev_kelvin = -66.8;
    double tddb_z_ev_per_kelvin = -8.37e-4;

    double sm_activation_ev = 0.9;
    double sm_exponent = 2.5;
    Kelvin sm_stress_free_temperature{500};

    double cycling_exponent = 2.35;
    double cycling_activation_ev = 0.3;
    double cycling_reference_cycles = 3000;
    double cycling_reference_range_kelvin = 100;
    Kelvin cycling_reference_peak = Kelvin::from_celsius(100);
    double cycling_noise_kelvin = 2;
};

/// Holds all that is known about one kind of board.
struct BoardProfile {
    std::string name;
    std::optional<Cpu> housekeeping_cpu;
    Kilohertz regular_frequency;  ///< the frequency that the paper's policies start from
    std::string power_rail;       ///< the INA3221 rail that feeds the CPUs; empty where none
    WearConstants wear;
    PackageThermal package;
    std::vector<Cluster> clusters;
};

}  // namespace haof::model
