// Connects a System to the model of its soft-error rate, which is either the exponential law or a
// learned one. The configuration parser installs the model, and the control loop checks that the
// board stays within the conditions that the model was trained on.
#pragma once

#include "model/learned_model.hpp"
#include "model/system.hpp"

namespace haof::inline model {

inline std::string_view name_of_law(const SoftErrors& errors) {
    return errors.learned ? "learned" : "exponential";
}

/// Returns whether either value is more than `factor` times the other. It does not divide, since a
/// flux or a rate may be 0.
inline bool differ_by(double factor, double one, double other) {
    return one > factor * other || other > factor * one;
}

/// Returns the conditions under which a device's cross-section is assumed to have been measured.
OperatingConditions reference_conditions(double top_volts);

/// Makes the learned model decide how the system's fault rate varies around rate_per_s. The chip's
/// temperature is set to that of the idle board.
void use_learned_model(System& system, const LearnedModel& model);

/// Returns the chip's temperature while no task runs.
Kelvin idle_temperature(const System& system);

/// Describes which of the system's voltages, temperature and flux are outside the learned model's
/// training range. Returns std::nullopt if none is, or if there is no learned model.
std::optional<std::string> beyond_training(const System& system);

/// Returns the faults per second of a busy core at its top step, for the worker core with the most.
double top_fault_rate_per_s(const System& system);

}  // namespace haof::model
