#include "model/wear.hpp"

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace haof::inline model {
namespace {

constexpr double boltzmann_ev_per_kelvin = 8.617333262e-5;

double arrhenius(double activation_ev, Kelvin reference, Kelvin temperature) {
    return std::exp(activation_ev / boltzmann_ev_per_kelvin *
                    (1 / reference.value - 1 / temperature.value));
}

double current_stress(const WearConstants& wear, const Cluster& cluster, StepIndex step) {
    const double current =
        cluster.steps[step].volts / cluster.steps.back().volts * relative_speed(cluster, step);
    return std::pow(current, wear.em_exponent);
}

double electromigration(const WearConstants& wear, const Cluster& cluster, const Usage& usage,
                        Kelvin temperature) {
    double stress = 0;
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        if (usage.busy_share[step] > 0) {
            stress += usage.busy_share[step] * current_stress(wear, cluster, step);
        }
    }
    return stress * arrhenius(wear.em_activation_ev, wear.reference_temperature, temperature);
}

/// Returns ln g(V, T), where g is the model's stress on the gate oxide.
double log_oxide_stress(const WearConstants& wear, double volts, Kelvin temperature) {
    const double t = temperature.value;
    const double barrier_ev =
        wear.tddb_x_ev + wear.tddb_y_ev_kelvin / t + wear.tddb_z_ev_per_kelvin * t;
    return (wear.tddb_a - wear.tddb_b_per_kelvin * t) * std::log(volts) -
           barrier_ev / (boltzmann_ev_per_kelvin * t);
}

double oxide_breakdown(const WearConstants& wear, const Cluster& cluster, const Usage& usage,
                       Kelvin temperature) {
    const double reference =
        log_oxide_stress(wear, cluster.steps.back().volts, wear.reference_temperature);
    const auto stress_at = [&](StepIndex step) {
        return std::exp(log_oxide_stress(wear, cluster.steps[step].volts, temperature) - reference);
    };
    double stress = std::max(1 - usage.utilization(), 0.0) * stress_at(usage.idle_step);
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        if (usage.busy_share[step] > 0) {
            stress += usage.busy_share[step] * stress_at(step);
        }
    }
    return stress;
}

double stress_migration(const WearConstants& wear, Kelvin temperature) {
    const double stress_free = wear.sm_stress_free_temperature.value;
    const double strain =
        (stress_free - temperature.value) / (stress_free - wear.reference_temperature.value);
    return std::pow(std::abs(strain), wear.sm_exponent) *
           arrhenius(wear.sm_activation_ev, wear.reference_temperature, temperature);
}

/// Returns -ln R(D), where R is the probability of surviving the damage D.
double cumulative_hazard(const WearConstants& wear, double damage) {
    return std::pow(damage * std::tgamma(1 + 1 / wear.weibull_slope), wear.weibull_slope);
}

/// Returns the damage that a core is expected to survive from now on: e^z Gamma(a, z) / Gamma(a),
/// where a is 1 / slope and z is the cumulative hazard.
double remaining_damage(const WearConstants& wear, double damage) {
    const double a = 1 / wear.weibull_slope;
    const double z = cumulative_hazard(wear, damage);
    if (z > 600) {  // e^z would overflow; the asymptotic series is good to 1e-9 here.
        const double series = 1 + (a - 1) / z * (1 + (a - 2) / z * (1 + (a - 3) / z));
        return std::pow(z, a - 1) * series / std::tgamma(a);
    }
    // Long double is done in software on AArch64.
    using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return std::exp(z) *
           (a == 0.5 ? std::erfc(std::sqrt(z)) : boost::math::gamma_q(a, z, InDouble{}));
}

}  // namespace

Damage& Damage::operator+=(const Damage& more) {
    em += more.em;
    tddb += more.tddb;
    sm += more.sm;
    cycling += more.cycling;
    return *this;
}

Damage DamageRate::over(Seconds time) const {
    return {em_per_s * time.count(), tddb_per_s * time.count(), sm_per_s * time.count()};
}

DamageRate damage_rate(const WearConstants& wear, const Cluster& cluster, const Usage& usage,
                       Kelvin temperature) {
    const double third_per_s = 1 / (3 * wear.reference_mttf.count());
    return {third_per_s * electromigration(wear, cluster, usage, temperature),
            third_per_s * oxide_breakdown(wear, cluster, usage, temperature),
            third_per_s * stress_migration(wear, temperature)};
}

std::vector<StepStress> step_stresses(const WearConstants& wear, const Cluster& cluster,
                                      Kelvin temperature) {
    const double third_per_s = 1 / (3 * wear.reference_mttf.count());
    const double em = arrhenius(wear.em_activation_ev, wear.reference_temperature, temperature);
    const double sm = stress_migration(wear, temperature);
    const double reference =
        log_oxide_stress(wear, cluster.steps.back().volts, wear.reference_temperature);
    std::vector<StepStress> stresses(cluster.steps.size());
    for (StepIndex step = 0; step < stresses.size(); ++step) {
        const double idle =
            sm +
            std::exp(log_oxide_stress(wear, cluster.steps[step].volts, temperature) - reference);
        stresses[step] = {third_per_s * idle,
                          third_per_s * (idle + em * current_stress(wear, cluster, step))};
    }
    return stresses;
}

double cycle_damage(const WearConstants& wear, const Cycle& cycle) {
    return cycle.count *
           std::pow(cycle.range / wear.cycling_reference_range_kelvin, wear.cycling_exponent) *
           arrhenius(wear.cycling_activation_ev, wear.cycling_reference_peak, Kelvin{cycle.peak}) /
           wear.cycling_reference_cycles;
}

Seconds remaining_life(const WearConstants& wear, double damage, double rate_per_s) {
    return rate_per_s > 0 ? Seconds{remaining_damage(wear, damage) / rate_per_s} : forever;
}

double log_survival(const WearConstants& wear, double damage, double more) {
    return cumulative_hazard(wear, damage) - cumulative_hazard(wear, damage + more);
}

}  // namespace haof::model
