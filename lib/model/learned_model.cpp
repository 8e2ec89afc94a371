#include "model/learned_model.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <vector>

#include "base/format.hpp"

namespace haof::inline model {

// This computes tanh at a third of the library's cost. Near 0 it loses relative precision, which
// does not matter in a sum.
double Network::Unit::activation(const Inputs& inputs) const {
    const double sum = std::inner_product(weights.begin(), weights.end(), inputs.begin(), bias);
    return 1 - 2 / (std::exp(2 * sum) + 1);
}

double Network::output(const Inputs& inputs) const {
    double sum = output_bias;
    for (const Unit& unit : units) {
        sum += unit.output_weight * unit.activation(inputs);
    }
    return sum;
}

ChargeTerms LearnedModel::charge_terms(const OperatingConditions& at) const {
    const double v = volts.scaled(at.volts);
    const double t = celsius.scaled(at.celsius);
    ChargeTerms terms{};
    std::size_t next = 0;
    double power_of_v = 1;
    for (std::size_t i = 0; i <= charge_degree; ++i, power_of_v *= v) {
        double term = power_of_v;
        for (std::size_t j = 0; i + j <= charge_degree; ++j, term *= t) {
            terms[next++] = term;
        }
    }
    return terms;
}

double LearnedModel::critical_charge_fc(const OperatingConditions& at) const {
    if (at.charge_fc) {
        return *at.charge_fc;
    }
    const ChargeTerms terms = charge_terms(at);
    return std::inner_product(terms.begin(), terms.end(), charge_coefficients.begin(), 0.0);
}

Network::Inputs LearnedModel::inputs(const OperatingConditions& at) const {
    const TrainedRange log_flux{std::log(flux.low), std::log(flux.high)};
    return {volts.scaled(at.volts), celsius.scaled(at.celsius),
            log_flux.scaled(std::log(std::max(at.flux, flux.low))),
            charge_fc.scaled(critical_charge_fc(at))};
}

double LearnedModel::cross_section_cm2(const OperatingConditions& at) const {
    return std::exp(network.output(inputs(at)));
}

std::optional<std::string> beyond_training(const LearnedModel& model,
                                           const OperatingConditions& at) {
    std::vector<std::string> outside;
    const auto check = [&](const TrainedRange& range, double value, std::string_view unit) {
        if (!range.holds(value)) {
            outside.push_back(fmt::format("{0:.4g} {1} is outside the {2:g} to {3:g} {1}", value,
                                          unit, range.low, range.high));
        }
    };
    check(model.volts, at.volts, "V");
    check(model.celsius, at.celsius, "C");
    if (at.flux > 0) {  // Without particles there are no faults, whatever the model.
        check(model.flux, at.flux, "/cm2/s");
    }
    if (at.charge_fc) {
        check(model.charge_fc, *at.charge_fc, "fC");
    }
    if (outside.empty()) {
        return std::nullopt;
    }
    return listed(outside) +
           " that the soft-error model was trained on; it takes the cross-section at the edge of "
           "its range";
}

}  // namespace haof::model
