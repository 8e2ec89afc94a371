#pragma once

#include "model/rainflow.hpp"
#include "model/usage.hpp"

namespace haof {

/// Wear by mechanism. A total of 1 is one mean life.
struct Damage {
    double em = 0;
    double tddb = 0;
    double sm = 0;
    double cycling = 0;

    [[nodiscard]] double total() const { return em + tddb + sm + cycling; }
    Damage& operator+=(const Damage& more);
    bool operator==(const Damage&) const = default;
};

/// How fast the three mechanisms that act at a constant temperature add damage.
struct DamageRate {
    double em_per_s = 0;
    double tddb_per_s = 0;
    double sm_per_s = 0;

    [[nodiscard]] double total_per_s() const { return em_per_s + tddb_per_s + sm_per_s; }
    [[nodiscard]] Damage over(Seconds time) const;
};

DamageRate damage_rate(const WearConstants& wear, const Cluster& cluster, const Usage& usage,
                       Kelvin temperature);

/// The total of damage_rate() for a core that stays at one step.
struct StepStress {
    double idle_per_s = 0;
    double busy_per_s = 0;
};

/// By StepIndex. At one temperature, any usage wears by a weighted mean of these.
std::vector<StepStress> step_stresses(const WearConstants& wear, const Cluster& cluster,
                                      Kelvin temperature);

/// The damage of one thermal cycle or half cycle, given in kelvin.
double cycle_damage(const WearConstants& wear, const Cycle& cycle);

/// Mean remaining life of a core that has survived `damage` and now wears at `rate_per_s`.
Seconds remaining_life(const WearConstants& wear, double damage, double rate_per_s);

/// The logarithm of the chance that a core that has survived `damage` survives `more`.
double log_survival(const WearConstants& wear, double damage, double more);

}  // namespace haof
