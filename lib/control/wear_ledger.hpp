#pragma once

#include "control/records.hpp"

namespace haof {

/// One core's damage, added up from what was measured over the life of the board.
class WearLedger {
public:
    WearLedger(const WearConstants& constants, CoreWear so_far);

    void add_time(const DamageRate& rate, Seconds elapsed);
    void add_temperature(Kelvin temperature);

    [[nodiscard]] const CoreWear& wear() const { return wear_; }

    /// The mean so far, over at least a day: the warm-up of a new board says nothing of how
    /// often such a swing will come.
    [[nodiscard]] double cycling_per_s() const;

private:
    WearConstants constants_;
    CoreWear wear_;
    Rainflow rainflow_;
};

}  // namespace haof
