#include "control/monitoring/wear_accumulator.hpp"

#include <algorithm>

namespace haof::inline control {

WearAccumulator::WearAccumulator(const WearConstants& constants, CoreWear so_far)
    : constants_(constants),
      wear_(std::move(so_far)),
      rainflow_(constants.cycling_noise_kelvin, wear_.residue_kelvin) {}

void WearAccumulator::add_time(const DamageRate& rate, Seconds elapsed) {
    wear_.damage += rate.over(elapsed);
    wear_.observed += elapsed;
}

void WearAccumulator::add_temperature(Kelvin temperature) {
    const double before = wear_.cycling();
    rainflow_.add(temperature.value, [&](const Cycle& closed) {
        wear_.damage.cycling += cycle_damage(constants_, closed);
    });
    double open = 0;
    rainflow_.count_residue([&](const Cycle& half) { open += cycle_damage(constants_, half); });
    // Pairing the reversals anew can round the sum down, and wear must never go back.
    wear_.open_cycling = std::max(open, before - wear_.damage.cycling);
    wear_.residue_kelvin = rainflow_.residue();
}

double WearAccumulator::cycling_per_s() const {
    return wear_.cycling() / std::max<Seconds>(wear_.observed, std::chrono::days{1}).count();
}

}  // namespace haof::control
