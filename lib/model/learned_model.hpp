// Predicts the soft-error rate from voltage, temperature and flux with a small neural network,
// after Li, Wei, Zhou, Chen and Hu. Equation numbers are theirs. haof-design trains the model, and
// the planner only evaluates it. Predictions allocate nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>

namespace haof::inline model {

/// Gives the range that one input was trained on, both ends included.
struct TrainedRange {
    double low = 0;
    double high = 0;

    [[nodiscard]] bool holds(double value) const { return value >= low && value <= high; }

    /// Maps the range onto -1 to 1, and clamps a value outside it.
    [[nodiscard]] double scaled(double value) const {
        return high > low ? (2 * std::clamp(value, low, high) - low - high) / (high - low) : 0;
    }
    bool operator==(const TrainedRange&) const = default;
};

struct OperatingConditions {
    double volts = 0;
    double celsius = 0;
    double flux = 0;
    /// This is the system's critical charge (Eq. 14). With std::nullopt, the model's own estimate
    /// for that voltage and temperature is used.
    std::optional<double> charge_fc;
};

/// Implements Eq. 16 to 18: one hidden layer, with a linear output.
struct Network {
    static constexpr std::size_t input_count = 4;
    static constexpr std::size_t unit_count = 12;
    using Inputs = std::array<double, input_count>;

    struct Unit {
        Inputs weights{};
        double bias = 0;
        double output_weight = 0;

        [[nodiscard]] double activation(const Inputs& inputs) const;
        bool operator==(const Unit&) const = default;
    };

    std::array<Unit, unit_count> units;
    double output_bias = 0;

    [[nodiscard]] double output(const Inputs& inputs) const;
    bool operator==(const Network&) const = default;
};

/// The critical charge is a polynomial in the scaled voltage v and temperature t. Its terms are the
/// products v^i t^j with i + j up to this degree, ordered by i and then by j.
inline constexpr std::size_t charge_degree = 4;
using ChargeTerms = std::array<double, (charge_degree + 1) * (charge_degree + 2) / 2>;

struct LearnedModel {
    TrainedRange volts;
    TrainedRange celsius;
    TrainedRange flux;       ///< always above 0
    TrainedRange charge_fc;  ///< 0 to 0 where the samples had none

    ChargeTerms charge_coefficients{};
    /// The network gives the logarithm of rate / flux, so its errors are relative ones at every
    /// flux.
    Network network;

    [[nodiscard]] ChargeTerms charge_terms(const OperatingConditions& at) const;
    [[nodiscard]] double critical_charge_fc(const OperatingConditions& at) const;
    [[nodiscard]] Network::Inputs inputs(const OperatingConditions& at) const;

    /// Returns the faults per unit of flux. Outside the trained ranges it keeps its value at their
    /// edge.
    [[nodiscard]] double cross_section_cm2(const OperatingConditions& at) const;
    [[nodiscard]] double rate_per_s(const OperatingConditions& at) const {
        return cross_section_cm2(at) * at.flux;
    }
    bool operator==(const LearnedModel&) const = default;
};

/// Describes which conditions are outside the trained ranges, and what is assumed for them. Returns
/// std::nullopt if all are inside.
std::optional<std::string> beyond_training(const LearnedModel& model,
                                           const OperatingConditions& at);

}  // namespace haof::model
