// Models how a core wears out, by electromigration (em), time-dependent dielectric breakdown
// (tddb), stress migration (sm) and thermal cycling. Damage adds up over time, and a core's life
// follows a Weibull distribution in it. This gives MTTF_P, the mean time to a permanent failure.
#pragma once

#include "model/rainflow.hpp"
#include "model/usage.hpp"

namespace haof::inline model {

/// Holds the wear by each mechanism. A total of 1 is one mean life.
struct Damage {
    double em = 0;
    double tddb = 0;
    double sm = 0;
    double cycling = 0;

    [[nodiscard]] double total() const { return em + tddb + sm + cycling; }
    Damage& operator+=(const Damage& more);
    bool operator==(const Damage&) const = default;
};

/// Says how fast the three mechanisms that act at a constant temperature add damage.
struct DamageRate {
    double em_per_s = 0;
    double tddb_per_s = 0;
    double sm_per_s = 0;

    [[nodiscard]] double total_per_s() const { return em_per_s + tddb_per_s + sm_per_s; }
    [[nodiscard]] Damage over(Seconds time) const;
};

DamageRate damage_rate(const WearConstants& wear, const Cluster& cluster, const Usage& usage,
                       Kelvin temperature);

/// Holds the total of damage_rate() for a core that stays at one step.
struct StepStress {
    double idle_per_s = 0;
    double busy_per_s = 0;
};

/// Returns the stress of each step, by StepIndex. At one temperature, the damage rate of any usage
/// is a weighted mean of these.
std::vector<StepStress> step_stresses(const WearConstants& wear, const Cluster& cluster,
                                      Kelvin temperature);

/// Returns the damage of one thermal cycle or half cycle, whose range and peak are in kelvin.
double cycle_damage(const WearConstants& wear, const Cycle& cycle);

/// Returns the mean remaining life of a core that has survived `damage` and now wears at
/// `rate_per_s`.
Seconds remaining_life(const WearConstants& wear, double damage, double rate_per_s);

/// Returns the logarithm of the probability that a core that has survived `damage` survives `more`.
double log_survival(const WearConstants& wear, double damage, double more);

}  // namespace haof::model
