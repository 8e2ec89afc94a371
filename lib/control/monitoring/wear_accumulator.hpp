// Adds up one core's wear from measured temperatures and loads, over the whole life of the board.
#pragma once

#include "control/records.hpp"

namespace haof::inline control {

/// Accumulates damage by mechanism, and counts thermal cycles with the rainflow method.
class WearAccumulator {
public:
    WearAccumulator(const WearConstants& constants, CoreWear so_far);

    void add_time(const DamageRate& rate, Seconds elapsed);
    void add_temperature(Kelvin temperature);

    [[nodiscard]] const CoreWear& wear() const { return wear_; }

    /// Returns the mean rate of cycling damage, taken over at least a day. The warm-up of a new
    /// board says nothing of how often such a swing will come.
    [[nodiscard]] double cycling_per_s() const;

private:
    WearConstants constants_;
    CoreWear wear_;
    Rainflow rainflow_;
};

}  // namespace haof::control
